//! `nerode check`.

use std::io::{IsTerminal, Write};
use std::path::PathBuf;
use std::time::Duration;

use super::spec::Spec;
use super::storage::unwritable;
use super::{Exit, Status, console};
use crate::diagnostic::Error;
use crate::grading::{Results, Student, Submission, Verdict, class};
use crate::intake::Intake;
use crate::limits::Limits;
use crate::report::ci::{autograders, github, junit};
use crate::report::{json, markdown, terminal};

#[derive(clap::Args)]
pub struct Args {
    /// The assignment, full or sealed
    spec: PathBuf,
    /// The student's files and folders; `-` is standard input
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Who will read the result
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    /// Check only this problem. A file that is named outright is its answer, whatever it is called
    #[arg(long, short, value_name = "ID")]
    problem: Option<String>,
    /// Check again whenever a file is saved
    #[arg(long, short)]
    watch: bool,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Format {
    Text,
    Json,
    Junit,
    Github,
    Gradescope,
    Classroom50,
    Prairielearn,
    Autolab,
}

impl Format {
    /// Whether its platform takes any other exit code than 0 for a broken grader.
    fn always_succeeds(self) -> bool {
        matches!(self, Format::Gradescope | Format::Classroom50 | Format::Prairielearn | Format::Autolab)
    }
}

pub fn run(args: &Args, limits: Limits) -> Status {
    if !args.watch {
        return check(args, limits);
    }
    let mut seen = None;
    loop {
        let now = Some(stamps(args));
        if now != std::mem::replace(&mut seen, now.clone()) {
            console::raw(if std::io::stdout().is_terminal() { "\x1b[2J\x1b[H" } else { "" })?;
            // An editor may be half way through saving, so a failure is only shown.
            _ = check(args, limits).inspect_err(|error| console::notices(error.notices()));
            console::aside("\nWatching for changes. Press Ctrl-C to stop.\n");
        }
        std::thread::sleep(Duration::from_millis(200));
    }
}

/// What changes when a file is saved. Polling works on every disk, and with editors that save by renaming.
fn stamps(args: &Args) -> Vec<(PathBuf, u64, Option<std::time::SystemTime>)> {
    let is_shown = |entry: &walkdir::DirEntry| {
        entry.depth() == 0 || !entry.file_name().as_encoded_bytes().starts_with(b".")
    };
    let walk =
        |path| walkdir::WalkDir::new(path).sort_by_file_name().into_iter().filter_entry(is_shown).flatten();
    let stamp = |entry: walkdir::DirEntry| {
        let found = entry.path().metadata().ok().filter(std::fs::Metadata::is_file)?;
        Some((entry.into_path(), found.len(), found.modified().ok()))
    };
    args.paths.iter().chain([&args.spec]).flat_map(walk).filter_map(stamp).collect()
}

fn check(args: &Args, limits: Limits) -> Status {
    let mut spec = Spec::load(&args.spec, limits)?;
    let only = args.problem.as_ref().map(|id| spec.problem(id)).transpose()?;
    let mut submission =
        match (Intake { assignment: &spec.assignment, excluded: &spec.files }).student(&args.paths, only) {
            Ok(submission) => submission,
            Err(error) if matches!(args.format, Format::Text | Format::Json) => return Err(error),
            Err(Error(diagnostics)) => Submission {
                student: Student { id: "student".into(), diagnostics, ..Student::default() },
                ..Submission::default()
            },
        };
    if let Some(only) = only {
        spec.assignment.problems = vec![spec.assignment.problems.swap_remove(only)];
        submission.answers = submission.answers.into_iter().skip(only).take(1).collect();
    }
    let results = &class::grade(&spec.assignment, std::slice::from_ref(&submission), &|_| {}).for_students();
    let student = &results.students[0];
    let variable = |name: &str| std::env::var(name).ok().filter(|value| !value.is_empty());
    match args.format {
        Format::Text => console::text(&terminal::student(results, student)),
        Format::Json => console::raw(json::text(results)),
        Format::Junit => console::raw(junit::report(results, student)),
        Format::Github => report_to_github(results, student, &submission),
        Format::Gradescope => console::raw(autograders::gradescope(results, student)),
        Format::Classroom50 => console::raw(autograders::classroom50(results, student, variable)),
        Format::Prairielearn => console::raw(autograders::prairielearn(results, student)),
        Format::Autolab => console::raw(autograders::autolab(results, student)),
    }?;
    let verdicts = || {
        student.problems.iter().map(|outcome| outcome.verdict).filter(|&verdict| verdict != Verdict::Correct)
    };
    Ok(match () {
        () if args.format.always_succeeds() || verdicts().next().is_none() => Exit::Done,
        () if verdicts().all(|verdict| verdict == Verdict::Undecided) => Exit::Undecided,
        () => Exit::Negative,
    })
}

fn report_to_github(results: &Results, student: &Student, submission: &Submission) -> Result<(), Error> {
    let start =
        |problem: usize| Some(submission.answers.get(problem)?.first()?.source.as_ref().ok()?.origin.line);
    console::raw(github::log(results, student, start))?;
    for (variable, text) in [
        ("GITHUB_STEP_SUMMARY", markdown::student(results, student)),
        ("GITHUB_OUTPUT", github::outputs(results, student)),
    ] {
        let Some(path) = std::env::var_os(variable).filter(|path| !path.is_empty()).map(PathBuf::from) else {
            continue;
        };
        // GitHub drops a summary of more than 1 MiB altogether.
        let kept = &text[..text.floor_char_boundary(1_000_000)];
        let file = std::fs::OpenOptions::new().create(true).append(true).open(&path);
        file.and_then(|mut file| file.write_all(kept.as_bytes()))
            .map_err(|error| unwritable(&path, &error))?;
    }
    Ok(())
}
