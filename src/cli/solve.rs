//! `nerode solve`.

use std::path::PathBuf;

use super::spec::Spec;
use super::{Exit, Status, console, failure};
use crate::diagnostic::Diagnostic;
use crate::limits::Limits;
use crate::notation::entries;
use crate::text::quote;

#[derive(clap::Args)]
pub struct Args {
    /// The assignment
    spec: PathBuf,
    /// Only this problem's answer, without its id
    #[arg(long, short, value_name = "ID")]
    problem: Option<String>,
}

pub fn run(args: &Args, limits: Limits) -> Status {
    let spec = Spec::load(&args.spec, limits)?;
    let only = args.problem.as_ref().map(|id| spec.problem(id)).transpose()?;
    let mut exit = Exit::Done;
    for (_, problem) in spec
        .assignment
        .problems
        .iter()
        .enumerate()
        .filter(|&(index, _)| only.is_none_or(|only| only == index))
    {
        match problem.solution(&spec.assignment.limits).map_err(failure)? {
            Some(solution) if only.is_some() => console::raw(solution)?,
            Some(solution) => console::raw(entries::entry(&problem.id, &solution))?,
            None => {
                console::notices(&[Diagnostic::warning(
                    "impossible",
                    format!("the spec holds no answer to {}", quote(&problem.id)),
                )
                .in_file("")]);
                exit = Exit::Negative;
            }
        }
    }
    Ok(exit)
}
