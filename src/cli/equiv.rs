//! `nerode equiv`.

use std::path::PathBuf;

use serde_json::json;

use super::operands::{Operand, Reading};
use super::{Exit, Status, TextOrJson, at_limit, console, failure, usage};
use crate::automata::Word;
use crate::course::Transducer;
use crate::diagnostic::{Diagnostic, Error};
use crate::language::Language;
use crate::limits::Limits;
use crate::notation::{Answer, Machine};
use crate::report::json;
use crate::text::quote;

#[derive(clap::Args)]
pub struct Args {
    /// Two files in any notation, or regexes after `-e`, in the order given; `-` is standard input
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    reading: Reading,
    /// Give the exit code alone, and stop at the first difference
    #[arg(long, short)]
    quiet: bool,
    /// Who will read the result
    #[arg(long, value_enum, default_value = "text")]
    format: TextOrJson,
}

pub fn run(args: &Args, matches: &clap::ArgMatches, limits: Limits) -> Status {
    let places = |id| matches.indices_of(id).into_iter().flatten();
    let files = places("files").zip(args.files.iter().cloned().map(Operand::File));
    let mut operands: Vec<_> = files
        .chain(places("regexes").zip(args.reading.regexes.iter().cloned().map(Operand::Regex)))
        .collect();
    operands.sort_by_key(|&(place, _)| place);
    let [(_, left), (_, right)] = &operands[..] else {
        return Err(usage("give two languages, each as a file or as a regex after `-e`"));
    };
    let (left, right) = (&args.reading.read(left, limits, false)?, &args.reading.read(right, limits, false)?);

    let (equivalent, text, value) = match [left, right]
        .map(|side| side.answer().filter(|answer| answer.is_transducer()).and_then(Answer::machine))
    {
        [None, None] if args.quiet => {
            (left.is_equivalent(right).map_err(at_limit)?, String::new(), json!(null))
        }
        [None, None] => {
            let comparison = left.compare(right).map_err(at_limit)?;
            let line = |word: Option<&Word>, side| {
                word.map(|word| format!("Only the {side} has {}.\n", quote(word))).unwrap_or_default()
            };
            (
                comparison.is_equivalent(),
                line(comparison.only_left(), "first") + &line(comparison.only_right(), "second"),
                json!(comparison),
            )
        }
        [Some(first), Some(second)] => transducers([first, second], left, right)?,
        _ => {
            return Err(failure(Diagnostic::error(
                "wrong-kind",
                "a transducer can be compared only with another transducer",
            )));
        }
    };
    match args.format {
        _ if args.quiet => {}
        TextOrJson::Text => {
            console::text(&format!("{}\n{text}", if equivalent { "Equivalent." } else { "Not equivalent." }))?
        }
        TextOrJson::Json => console::raw(json::text(&value))?,
    }
    Ok(if equivalent { Exit::Done } else { Exit::Negative })
}

fn transducers(
    machines: [&Machine; 2],
    left: &Language,
    right: &Language,
) -> Result<(bool, String, serde_json::Value), Error> {
    let alphabet = &left.shared_alphabet(right);
    let [first, second] = machines.map(|machine| Transducer::new(machine, alphabet).map_err(failure));
    let (first, second) = (first?, second?);
    let Some(input) = first.difference(&second, &mut left.limits.budget()).map_err(at_limit)? else {
        return Ok((true, String::new(), json!({"equivalent": true, "only_left": null, "only_right": null})));
    };
    let (word, outputs) =
        (alphabet.spell(&input), [&first, &second].map(|side| side.run(&input, first.both_moore(&second))));
    let [a, b] = outputs.each_ref().map(|output| {
        if output.finished { format!("writes {}", quote(&output.text)) } else { "runs out of moves".into() }
    });
    let [left, right] = outputs.each_ref().map(|output| output.finished.then_some(&output.text));
    let value = json!({"equivalent": false, "only_left": null, "only_right": null, "input": word, "left_output": left, "right_output": right});
    Ok((false, format!("On {}, the first {a} and the second {b}.\n", quote(&word)), value))
}
