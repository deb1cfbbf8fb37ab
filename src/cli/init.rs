//! `nerode init`.

use std::path::PathBuf;

use super::storage::{self, unwritable};
use super::{Exit, Status, console};
use crate::text::visible;

#[derive(clap::Args)]
pub struct Args {
    /// The folder to fill. Nothing in it is replaced
    #[arg(default_value = ".")]
    dir: PathBuf,
}

const FILES: [(&str, &str); 6] = [
    ("README.md", include_str!("starter/README.md")),
    ("assignments/hw1.yaml", include_str!("starter/hw1.yaml")),
    ("assignments/spec.schema.json", super::manual::SCHEMA),
    ("submissions/hw1/example-right/answers.txt", include_str!("starter/right.txt")),
    ("submissions/hw1/example-wrong/q1.txt", "b*ab*(aa)*\n"),
    ("submissions/hw1/example-wrong/q2.txt", "      a  b\n-> p  q  p\n   q  p  r\n * r  q  p\n"),
];

pub fn run(args: &Args) -> Status {
    let files = FILES.map(|(name, text)| (args.dir.join(name), text));
    // A repository has a README of its own.
    let files = &files[usize::from(files[0].0.exists())..];
    if let Some((taken, _)) = files.iter().find(|(path, _)| path.symlink_metadata().is_ok()) {
        return Err(unwritable(taken, &std::io::Error::other("it is there already, so nothing was written")));
    }
    files.iter().try_for_each(|(path, text)| storage::write(path, text.as_bytes(), &[]))?;
    let enter = if args.dir.as_os_str() == "." {
        String::new()
    } else {
        format!("    cd {}\n", visible(&args.dir.display().to_string()))
    };
    console::raw(format!(
        "Wrote an assignment and two invented students. Grade them with:\n\n{enter}    nerode grade assignments/hw1.yaml submissions/hw1\n"
    ))?;
    Ok(Exit::Done)
}
