//! `nerode export`.

use std::path::{Path, PathBuf};

use super::storage::{self, unwritable};
use super::{Exit, Status, choice, console, failure};
use crate::grading::{Results, Student};
use crate::intake::read_file;
use crate::intake::roster::Roster;
use crate::report::gradebook::{self, Lms};
use crate::report::html;
use crate::text::{name_of, plural, visible};

#[derive(clap::Args)]
pub struct Args {
    /// The `results.json` that `grade` wrote, or its folder
    results: PathBuf,
    /// The platform
    #[arg(long, value_name = "PLATFORM", value_parser = choice(&Lms::NAMES))]
    to: Lms,
    /// The gradebook or grading worksheet, as the platform exports it
    #[arg(long, value_name = "FILE")]
    sheet: Option<PathBuf>,
    /// The assignment's name in the gradebook [default: the spec's title]
    #[arg(long, value_name = "NAME")]
    column: Option<String>,
    /// The folder to write to, or the name of the `.csv` [default: beside the results]
    #[arg(long, short, value_name = "PATH")]
    out: Option<PathBuf>,
}

pub fn run(args: &Args) -> Status {
    let path = &if args.results.is_dir() { args.results.join("results.json") } else { args.results.clone() };
    let results =
        Results::from_json(&read_file(path)?).map_err(|error| error.in_file(path.display().to_string()))?;
    let sheet = args
        .sheet
        .as_ref()
        .map(|path| Roster::read(&path.display().to_string(), read_file(path)?))
        .transpose()?;
    console::notices(sheet.iter().flat_map(|roster| &roster.sheet.warning));
    let export =
        gradebook::export(&results, args.to, sheet.as_ref(), args.column.as_deref()).map_err(failure)?;
    export.warnings.iter().for_each(|warning| console::notices(&[warning.clone().in_file("")]));

    let folder = path.parent().unwrap_or(Path::new(""));
    let inputs: Vec<PathBuf> =
        args.sheet.iter().chain([path]).filter_map(|input| input.canonicalize().ok()).collect();
    let save = |name: &str, bytes: &[u8], count: String| {
        let own_name = format!("{}-{name}", name_of(&Lms::NAMES, args.to));
        let path = match args.out.as_deref().unwrap_or(folder) {
            sheet if sheet.extension().is_some_and(|own| own == "csv") => {
                if name.ends_with(".csv") {
                    sheet.into()
                } else {
                    sheet.with_file_name(own_name)
                }
            }
            folder => folder.join(own_name),
        };
        storage::write(&path, bytes, &inputs)?;
        console::raw(format!("Wrote {count} to {}\n", visible(&path.display().to_string())))
    };
    save("grades.csv", &export.sheet, plural(export.graded, "grade"))?;
    if !export.feedback.is_empty() {
        // Only the stored page has the drawings, since the results do not hold the answers.
        let page = |student: &Student| {
            let stored = (!student.report.contains(['/', '\\', ':']))
                .then(|| std::fs::read(folder.join(format!("students/{}.html", student.report))).ok());
            stored.flatten().unwrap_or_else(|| html::student(&results, &results.limited(student)).into())
        };
        let pages: Vec<Vec<u8>> = export.feedback.iter().map(|(_, student)| page(student)).collect();
        let zip = storage::zip(
            export.feedback.iter().zip(&pages).map(|((name, _), page)| (&**name, &**page, 0o644)),
        );
        save(
            "feedback.zip",
            &zip.map_err(|error| unwritable(folder, &error))?,
            plural(pages.len(), "report"),
        )?;
    }
    Ok(Exit::Done)
}
