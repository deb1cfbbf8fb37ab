//! `nerode autograder`.

use std::collections::BTreeMap;
use std::path::{Component, Path, PathBuf};

use super::spec::Spec;
use super::storage::{self, unwritable};
use super::{Exit, Status, console, usage};
use crate::diagnostic::{Diagnostic, Error};
use crate::intake::read_file;
use crate::limits::Limits;
use crate::text::quote;

#[derive(clap::Args)]
pub struct Args {
    /// The assignment
    spec: PathBuf,
    /// Where to write the zip
    #[arg(long, short, value_name = "FILE", default_value = "autograder.zip")]
    out: PathBuf,
    /// A static Linux build of Nerode [default: this program]
    #[arg(long, value_name = "FILE")]
    binary: Option<PathBuf>,
}

pub fn run(args: &Args, limits: Limits) -> Status {
    let mut spec = Spec::load(&args.spec, limits)?;
    let path = args
        .binary
        .clone()
        .or_else(|| std::env::current_exe().ok())
        .ok_or_else(|| usage("name a build of Nerode with `--binary`"))?;
    let binary = read_file(&path)?;
    let about = |diagnostic: Diagnostic| {
        diagnostic
            .with_hint("pass the static Linux binary from a release with `--binary`")
            .in_file(path.display().to_string())
    };
    if !binary.starts_with(b"\x7fELF") {
        return Err(about(Diagnostic::error(
            "unknown-format",
            "this is not a Linux program, so Gradescope cannot run it",
        ))
        .into());
    }
    // A program that is not static names its loader near its start.
    if binary[..binary.len().min(4096)].windows(4).any(|window| window == b"/ld-") {
        console::notices(&[about(Diagnostic::warning(
            "not-static",
            "this program is not static, so it may not run on Gradescope's image",
        ))]);
    }

    // The spec lies as deep as its `..`s need.
    let depth = spec.named.iter().map(|name| name.matches("..").count()).max().unwrap_or(0);
    let home = format!("assignment{}", "/in".repeat(depth));
    let own_name = format!(
        "{}.yaml",
        spec.assignment.id.replace(|c: char| !c.is_alphanumeric() && !"-_. ".contains(c), "_")
    );
    let folder = args.spec.parent().unwrap_or(Path::new(""));
    let mut files = BTreeMap::from([(packed(&home, &own_name)?, read_file(&args.spec)?)]);
    for name in &spec.named {
        files.insert(packed(&home, name)?, read_file(&folder.join(name))?);
    }
    let run =
        include_str!("autograder/run_autograder").replace("assignment.yaml", &format!("{home}/{own_name}"));
    let programs = [
        ("setup.sh", include_str!("autograder/setup.sh").as_bytes()),
        ("run_autograder", run.as_bytes()),
        ("nerode", &binary),
    ];
    let entries = programs
        .map(|(name, bytes)| (name, bytes, 0o755))
        .into_iter()
        .chain(files.iter().map(|(name, bytes)| (&**name, &**bytes, 0o644)));
    spec.files.extend(path.canonicalize());
    storage::write(
        &args.out,
        &storage::zip(entries).map_err(|error| unwritable(&args.out, &error))?,
        &spec.files,
    )?;
    Ok(Exit::Done)
}

/// Where in the zip a file lies that the spec in `home` calls `name`.
fn packed(home: &str, name: &str) -> Result<String, Error> {
    let mut parts: Vec<&str> = home.split('/').collect();
    for part in Path::new(name).components() {
        match part {
            Component::Normal(part) => parts.extend(part.to_str()),
            Component::ParentDir => _ = parts.pop(),
            Component::CurDir => {}
            _ => {
                return Err(usage(format!(
                    "{} must be named relative to the spec, so that it can be packed",
                    quote(name)
                )));
            }
        }
    }
    Ok(parts.join("/"))
}
