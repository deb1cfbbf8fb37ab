//! `nerode grade`.

use std::fs;
use std::io::{self, BufWriter, Write};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use indicatif::{ProgressBar, ProgressStyle};

use super::spec::Spec;
use super::storage::{Staging, check_not_input, unwritable};
use super::{Exit, STACK, Status, choice, console, usage};
use crate::diagnostic::{Diagnostic, Error, Severity};
use crate::grading::class::overrides::Overrides;
use crate::grading::class::{self, changes, leads};
use crate::grading::{Results, Student, Verdict};
use crate::intake::roster::Roster;
use crate::intake::{Intake, Layout, read_file};
use crate::limits::Limits;
use crate::parallel;
use crate::report::{gradebook, html, json, markdown, terminal};
use crate::text::{plural, visible};

#[derive(clap::Args)]
pub struct Args {
    /// The assignment
    spec: PathBuf,
    /// A folder of students, a download from an LMS, or a sheet with a row for each student
    submissions: PathBuf,
    /// Where to write the results [default: reports/ID, by the assignment's id]
    #[arg(long, short, value_name = "DIR")]
    out: Option<PathBuf>,
    /// How many threads to use [default: one for each core]
    #[arg(long, short, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    /// A list or sheet of the class, so that those who handed in nothing appear
    #[arg(long, value_name = "FILE")]
    roster: Option<PathBuf>,
    /// How the submissions are laid out [default: detected]
    #[arg(long, value_parser = choice(&Layout::NAMES))]
    layout: Option<Layout>,
    /// Points and comments set by hand [default: DIR/overrides.yaml, if it is there]
    #[arg(long, value_name = "FILE")]
    overrides: Option<PathBuf>,
}

/// `results.json` is put in place last, since it says which reports are Nerode's.
const FILES: [&str; 3] = ["index.html", "grades.csv", "results.json"];
const STUDENTS: &str = "students";

/// The most warnings about students' files that are printed. `index.html` has them all.
const MOST_PRINTED: usize = 20;

pub fn run(args: &Args, limits: Limits) -> Status {
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(args.jobs.map_or(0, |jobs| jobs.get().min(256)))
        .stack_size(STACK)
        .build();
    pool.map_err(|error| usage(format!("cannot start the threads: {}", crate::text::cause(&error))))?
        .install(|| grade(args, limits))
}

fn grade(args: &Args, limits: Limits) -> Status {
    let Spec { assignment, files: mut inputs, .. } = Spec::load(&args.spec, limits)?;
    let out = &args.out.clone().unwrap_or_else(|| Path::new("reports").join(&assignment.id));
    let overrides_path =
        args.overrides.clone().or_else(|| Some(out.join("overrides.yaml")).filter(|path| path.exists()));
    let overrides = overrides_path
        .as_ref()
        .map(|path| Overrides::parse(&path.display().to_string(), &read_file(path)?))
        .transpose()?;
    let roster =
        args.roster.as_ref().map(|path| Roster::read(&file_name(path), read_file(path)?)).transpose()?;
    inputs.extend(
        [&args.submissions]
            .into_iter()
            .chain(&args.roster)
            .chain(&overrides_path)
            .filter_map(|path| path.canonicalize().ok()),
    );
    for target in FILES.iter().chain([&STUDENTS, &""]) {
        check_not_input(&out.join(target), &inputs)?;
    }

    inputs.extend(out.canonicalize());
    let mut handed =
        Intake { assignment: &assignment, excluded: &inputs }.class(&args.submissions, args.layout)?;
    if let Some(roster) = roster {
        roster.apply(&mut handed, &assignment.id);
    }
    if handed.submissions.is_empty() {
        let error = Diagnostic::error("no-submissions", "no student's work was found here")
            .with_hint("each student needs a folder, or a file such as `ana.yaml`; one student's files are for `nerode check`");
        handed.notices.push(error.in_file(args.submissions.display().to_string()));
        return Err(Error(handed.notices));
    }

    let style = ProgressStyle::with_template("Grading {bar:30} {pos}/{len} distinct answers");
    let bar = ProgressBar::no_length().with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
    let is_shown = !bar.is_hidden();
    let advance = |total: usize| {
        if is_shown {
            bar.set_length(total as u64);
            bar.inc(1);
        }
    };
    let mut results = class::grade(&assignment, &handed.submissions, &advance);
    bar.finish_and_clear();
    // Freeing a large class takes a while, and nothing has to wait for it.
    rayon::spawn(|| drop(handed.submissions));
    let unused = overrides.map(|overrides| overrides.apply(&mut results)).unwrap_or_default();
    let (doubts, leads) = rayon::join(|| results.doubts(&assignment), || leads::find(&results));
    results.diagnostics = [handed.notices, doubts, unused].concat();
    (results.leads, results.ignored_files) = (leads, handed.ignored_files);

    let (staging, _lock) = Staging::exclusive(out).map_err(|error| unwritable(out, &error))?;
    let (previous, staged) = rayon::join(|| previous_results(out), || stage(&results, &staging));
    let previous = previous?;
    staged.and_then(|()| commit(staging, previous.as_ref())).map_err(|error| unwritable(out, &error))?;
    summarize(&results, previous.as_ref(), out)?;
    // The process is about to end, and freeing a large class piece by piece would only delay that.
    std::mem::forget((results, previous));
    Ok(Exit::Done)
}

fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

/// A file that cannot be read as results is not Nerode's to replace.
fn previous_results(out: &Path) -> Result<Option<Results>, Error> {
    let path = out.join("results.json");
    let read = || {
        let refused = |error: Diagnostic| Diagnostic {
            hint: error.hint.clone().or(Some("move it away, or choose another `--out`".into())),
            ..error
        };
        Results::from_json(&read_file(&path)?)
            .map_err(|error| Error::from(refused(error).in_file(path.display().to_string())))
    };
    path.exists().then(read).transpose()
}

fn report_names(student: &Student) -> [String; 2] {
    ["md", "html"].map(|extension| format!("{}.{extension}", student.report))
}

fn stage(results: &Results, staging: &Staging) -> io::Result<()> {
    let folder = staging.path(STUDENTS);
    fs::create_dir(&folder)?;
    let report = |student: &Student| {
        let ([markdown, page], student) = (report_names(student), &results.limited(student));
        fs::write(folder.join(markdown), markdown::student(results, student))?;
        fs::write(folder.join(page), html::student(results, student))
    };
    let class_files = || {
        staging
            .write("results.json", |file| json::write(results, BufWriter::with_capacity(1 << 16, file)))?;
        staging.write("grades.csv", |file| file.write_all(&gradebook::grades(results)))?;
        staging.write("index.html", |file| file.write_all(html::index::page(results).as_bytes()))
    };
    let (class_files, reports) = rayon::join(class_files, || parallel::map(&results.students, report));
    reports.into_iter().chain([class_files]).collect()
}

fn commit(staging: Staging, previous: Option<&Results>) -> io::Result<()> {
    let own = previous.iter().flat_map(|previous| &previous.students).flat_map(report_names).collect();
    staging.commit_folder(STUDENTS, &own)?;
    FILES.iter().try_for_each(|name| staging.commit_file(name))
}

fn summarize(results: &Results, previous: Option<&Results>, out: &Path) -> Result<(), Error> {
    let of_students = results.students.iter().flat_map(|student| &student.diagnostics);
    let warnings: Vec<_> = results
        .diagnostics
        .iter()
        .chain(of_students.filter(|notice| notice.diagnostic.severity != Severity::Note))
        .collect();
    for notice in warnings.iter().take(MOST_PRINTED) {
        let brief = Diagnostic { hint: None, excerpt: None, ..notice.diagnostic.clone() };
        let label = if brief.severity == Severity::Note { "note" } else { "warning" };
        console::aside(&format!("{0}{label}:{0:#} {1}\n", terminal::BOLD, brief.in_file(&notice.file)));
    }
    if warnings.len() > MOST_PRINTED {
        console::aside(&format!("… and {}.\n", plural(warnings.len() - MOST_PRINTED, "more warning")));
    }

    let mut text = format!(
        "{0}{1}{0:#}: {2}\n{3}",
        terminal::BOLD,
        visible(results.heading()),
        plural(results.students.len(), "student"),
        terminal::summary(results)
    );
    match previous.map(|previous| changes::between(previous, results)) {
        Some(changes) if changes.is_empty() => text += "No points changed since the last run.\n",
        Some(changes) => {
            text += &format!("Changed since the last run:\n{}", terminal::indented(&changes.join("\n")))
        }
        None => {}
    }
    let outcomes = results.students.iter().flat_map(|student| &student.problems);
    if let waiting @ 1.. =
        outcomes.filter(|outcome| outcome.verdict == Verdict::Undecided && outcome.points.is_none()).count()
    {
        text += &format!(
            "A person has to decide {}; until then those totals are blank.\n",
            plural(waiting, "answer")
        );
    }
    console::text(&format!("{text}Start at {}\n", visible(&out.join("index.html").display().to_string())))
}
