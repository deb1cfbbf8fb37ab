//! `nerode convert`.

use std::path::PathBuf;

use super::operands::Reading;
use super::{Exit, Status, choice, console, failure, usage};
use crate::course::convert::{Conversion, Method, Target};
use crate::course::{Block, Desk};
use crate::limits::Limits;
use crate::notation::write::{self, Format, Settings};
use crate::notation::{Answer, Read};
use crate::regex::Printer;
use crate::report::work::{self, Style};

#[derive(clap::Args)]
pub struct Args {
    /// A file in any notation; `-` is standard input
    file: Option<PathBuf>,
    #[command(flatten)]
    reading: Reading,
    /// What to convert it to [default: what it is]
    #[arg(long, value_name = "KIND", value_parser = choice(&Target::NAMES))]
    to: Option<Target>,
    /// The file format [default: yaml for a machine, plain text for a regex or a grammar]
    #[arg(long = "as", value_name = "FORMAT", value_parser = choice(&Format::NAMES))]
    format: Option<Format>,
    /// Show the work, as a textbook does
    #[arg(long, value_name = "STYLE", num_args = 0..=1, require_equals = true, default_missing_value = "text", value_parser = choice(&Style::NAMES))]
    steps: Option<Style>,
    /// The construction, where courses differ [default: thompson, elimination]
    #[arg(long, value_delimiter = ',', value_parser = choice(&Method::NAMES))]
    method: Vec<Method>,
    /// The states to eliminate first [default: an order that keeps the regex short]
    #[arg(long, value_name = "p,q", value_delimiter = ',')]
    order: Vec<String>,
}

pub fn run(args: &Args, limits: Limits) -> Status {
    let language = args.reading.read(&args.reading.only(args.file.as_ref())?, limits, true)?;
    let Some(answer) = language.answer() else { return Ok(Exit::Failed) };
    let holds_regex = matches!(args.format, None | Some(Format::Yaml | Format::Jflap));
    if !holds_regex && args.to == Some(Target::Regex) {
        return Err(usage("that format has no place for a regex; leave out `--as`, or use `--to gnfa`"));
    }
    let target = args.to.or(matches!(answer, Answer::Regex(_) if !holds_regex).then_some(Target::Nfa));
    let desk =
        &mut Desk::new(&language.alphabet, args.reading.dialect, &limits).showing_work(args.steps.is_some());
    let converted = target
        .map(|target| Conversion { target, methods: &args.method, order: &args.order }.apply(answer, desk))
        .transpose()
        .map_err(failure)?;
    let answer = converted.as_ref().unwrap_or(answer);

    let settings = Settings::new(&language.alphabet, args.reading.dialect);
    let settings =
        &Settings { printer: Printer::standalone(settings.dialect, settings.alphabet), ..settings };
    let Some(style) = args.steps else {
        return console::raw(written(answer, args.format, settings, &limits).map_err(failure)?)
            .map(|()| Exit::Done);
    };
    match answer.machine() {
        _ if args.format.is_some() => {}
        Some(machine) => desk.conclude(Block::Table(write::table::cells(machine, settings))),
        None => desk.conclude(Block::Lines(write::plain(answer, settings).lines().map(Into::into).collect())),
    }
    let file =
        args.format.map(|_| written(answer, args.format, settings, &limits)).transpose().map_err(failure)?;
    console::text(&work::set(desk.work.as_deref().unwrap_or_default(), style))?;
    console::raw(file.map(|file| format!("\n{file}")).unwrap_or_default())?;
    Ok(Exit::Done)
}

fn written(answer: &Answer, format: Option<Format>, settings: &Settings, limits: &Limits) -> Read<String> {
    match (answer, format) {
        (Answer::Regex(_) | Answer::Grammar(_), None) => Ok(write::plain(answer, settings)),
        _ => write::checked(answer, format.unwrap_or(Format::Yaml), settings, limits),
    }
}
