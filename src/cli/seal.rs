//! `nerode seal`.

use std::path::PathBuf;

use super::spec::Spec;
use super::{Exit, Status, console, storage};
use crate::assignment::Task;
use crate::diagnostic::Diagnostic;
use crate::intake::read_file;
use crate::limits::Limits;
use crate::text::quote;

#[derive(clap::Args)]
pub struct Args {
    /// The assignment
    spec: PathBuf,
    /// Where to write the sealed spec; `-` is standard output
    #[arg(long, short, value_name = "FILE")]
    out: PathBuf,
    /// How many labelled words each problem gets. More give better feedback, and give more away
    #[arg(long, value_name = "N", default_value = "40", value_parser = clap::value_parser!(u16).range(..=10_000))]
    words: u16,
    /// The self-check page, to write a copy of with the sealed spec inside
    #[arg(long, value_name = "HTML")]
    page: Option<PathBuf>,
}

/// The element in which the self-check page looks for a spec.
const SLOT: &str = r#"<script id="spec" type="application/json">"#;

pub fn run(args: &Args, limits: Limits) -> Status {
    let mut spec = Spec::load(&args.spec, limits)?;
    let mut text = spec.assignment.seal(args.words.into())?;
    for problem in spec
        .assignment
        .problems
        .iter()
        .filter(|problem| matches!(&problem.task, Task::Words(task) if !task.shown))
    {
        let message = format!(
            "{} cannot be sealed, so students' answers to it are checked for form only",
            quote(&problem.id)
        );
        console::notices(&[Diagnostic::note("not-sealed", message).in_file("")]);
    }
    if let Some(path) = &args.page {
        let page = String::from_utf8_lossy(&read_file(path)?).into_owned();
        let parts =
            page.split_once(SLOT).and_then(|(head, rest)| Some((head, rest.split_once("</script>")?.1)));
        let error = || {
            Diagnostic::error("unknown-format", "this is not Nerode's self-check page")
                .in_file(path.display().to_string())
        };
        let (head, tail) = parts.ok_or_else(error)?;
        // With no `<` in it, no prompt can end the element.
        text = format!(
            "{head}{SLOT}{}</script>{tail}",
            serde_json::Value::from(text).to_string().replace('<', "\\u003c")
        );
        spec.files.extend(path.canonicalize());
    }
    storage::write(&args.out, text.as_bytes(), &spec.files)?;
    Ok(Exit::Done)
}
