//! The command line. Each subcommand has a file, with its arguments and a `run`.

mod autograder;
mod check;
mod console;
mod convert;
mod equiv;
mod export;
mod generate;
mod grade;
mod info;
mod init;
mod lint;
mod manual;
mod operands;
mod run;
mod seal;
mod solve;
mod spec;
mod storage;

use std::process::ExitCode;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};

use crate::diagnostic::{Diagnostic, Error};
use crate::limits::{LimitReached, Limits};

/// Grades regular expressions and finite automata exactly, and tells each student what is wrong.
#[derive(Parser)]
#[command(name = "nerode", version, max_term_width = 100)]
#[command(
    after_help = "Exit codes: 0 done, equivalent or all correct; 1 a negative answer; 2 could not do the job; 3 undecided within the limits."
)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    /// Lift the limits on sizes and steps, for input that you trust
    #[arg(long, global = true, display_order = 100)]
    no_limits: bool,
}

#[derive(Subcommand)]
enum Command {
    /// Grade a class from a folder, an archive or a sheet
    Grade(grade::Args),
    /// Grade one student's files and print the feedback
    Check(check::Args),
    /// Compare two languages
    Equiv(equiv::Args),
    /// Describe a language: its kind, alphabet, sizes and first words
    Info(info::Args),
    /// Trace words through a regex or a machine
    Run(run::Args),
    /// Convert between regexes, machines and grammars, and between file formats
    Convert(convert::Args),
    /// Find mistakes in an assignment before students do
    Lint(lint::Args),
    /// Write a spec that students can check against, and that holds no answers
    Seal(seal::Args),
    /// Print a model answer to each problem
    Solve(solve::Args),
    /// Write the gradebook import and the feedback files for an LMS
    Export(export::Args),
    /// Write an autograder zip for Gradescope
    Autograder(autograder::Args),
    /// Make a course folder that grades at once
    Init(init::Args),
    /// Write a spec of seeded practice problems
    Generate(generate::Args),
    /// Print the JSON Schema of a spec, for editors
    Schema,
    /// Print a shell's completions
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Print the man page
    Man,
}

#[derive(Clone, Copy, PartialEq)]
enum Exit {
    Done = 0,
    Negative = 1,
    Failed = 2,
    Undecided = 3,
}

type Status = Result<Exit, Error>;

/// Trees are walked on the stack. This holds the deepest that the nesting limit's ceiling allows.
const STACK: usize = 256 << 20;

/// Runs the command that the process was given.
pub fn main() -> ExitCode {
    let matches = Cli::command().get_matches();
    let cli = Cli::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    let limits = if cli.no_limits { Limits::lifted() } else { Limits::default() };
    let run = move || match &cli.command {
        Command::Grade(args) => grade::run(args, limits),
        Command::Check(args) => check::run(args, limits),
        Command::Equiv(args) => {
            equiv::run(args, matches.subcommand().map_or(&matches, |(_, own)| own), limits)
        }
        Command::Info(args) => info::run(args, limits),
        Command::Run(args) => run::run(args, limits),
        Command::Convert(args) => convert::run(args, limits),
        Command::Lint(args) => lint::run(args, limits),
        Command::Seal(args) => seal::run(args, limits),
        Command::Solve(args) => solve::run(args, limits),
        Command::Export(args) => export::run(args),
        Command::Autograder(args) => autograder::run(args, limits),
        Command::Init(args) => init::run(args),
        Command::Generate(args) => generate::run(args),
        Command::Schema => manual::schema(),
        Command::Completions { shell } => manual::completions(*shell),
        Command::Man => manual::man(),
    };
    let worker = std::thread::Builder::new().stack_size(STACK).spawn(run);
    let exit = match worker.map(std::thread::JoinHandle::join) {
        Ok(Ok(Ok(exit))) => exit,
        Ok(Ok(Err(error))) => {
            console::notices(error.notices());
            let errors = || error.notices().iter().filter(|notice| notice.diagnostic.is_error());
            if errors().all(|notice| notice.diagnostic.is_limit()) { Exit::Undecided } else { Exit::Failed }
        }
        // The panic has printed itself.
        Ok(Err(_)) => Exit::Failed,
        Err(error) => {
            console::notices(
                &failure(Diagnostic::error(
                    "internal-error",
                    format!("cannot start a thread: {}", crate::text::cause(&error)),
                ))
                .0,
            );
            Exit::Failed
        }
    };
    ExitCode::from(exit as u8)
}

/// An error that is about no file.
fn failure(error: Diagnostic) -> Error {
    operands::with_flag_hint(error.in_file("").into())
}

fn at_limit(reached: LimitReached) -> Error {
    failure(reached.into())
}

fn usage(message: impl Into<String>) -> Error {
    failure(Diagnostic::error("usage", message))
}

/// An argument whose values are those of a table of names.
fn choice<T: Copy + Send + Sync + 'static>(
    names: &'static [(&'static str, T)],
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(names.iter().map(|&(name, _)| name)).try_map(|typed| {
        names.iter().find(|(name, _)| *name == typed).map(|&(_, value)| value).ok_or("unknown value")
    })
}

/// Text for people, or JSON for programs.
#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum TextOrJson {
    Text,
    Json,
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_arguments_are_consistent() {
        Cli::command().debug_assert();
        assert!(Cli::try_parse_from(["nerode", "equiv", "-e", "-a", "x.jff", "--no-limits"]).is_ok());
    }
}
