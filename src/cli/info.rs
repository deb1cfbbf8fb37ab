//! `nerode info`.

use std::path::PathBuf;

use serde::Serialize;
use serde_json::value::RawValue;

use super::operands::Reading;
use super::{Exit, Status, TextOrJson, at_limit, console};
use crate::automata::{Symbol, Word};
use crate::course::Transducer;
use crate::language::Body;
use crate::limits::Limits;
use crate::notation::AnswerKind;
use crate::report::json;
use crate::text::{thousands, visible};

#[derive(clap::Args)]
pub struct Args {
    /// A file in any notation; `-` is standard input
    file: Option<PathBuf>,
    #[command(flatten)]
    reading: Reading,
    /// Who will read the result
    #[arg(long, value_enum, default_value = "text")]
    format: TextOrJson,
}

const LONGEST_COUNTED: usize = 8;
const WORDS: usize = 8;

#[derive(Serialize)]
struct Info<'a> {
    kind: AnswerKind,
    alphabet: &'a [Symbol],
    states: Option<usize>,
    deterministic: Option<bool>,
    minimal_states: Option<usize>,
    /// Written out in full, since a count can pass 64 bits.
    counts: Option<Vec<Box<RawValue>>>,
    first_words: Option<Vec<Word>>,
}

pub fn run(args: &Args, limits: Limits) -> Status {
    let language = args.reading.read(&args.reading.only(args.file.as_ref())?, limits, false)?;
    let alphabet = &language.alphabet;
    let (kind, states, deterministic) = match &language.body {
        Body::Written(answer) => {
            let machine = answer.machine();
            (
                answer.kind(),
                machine.map(|machine| machine.states.len()),
                machine.map(|machine| machine.nondeterminism().is_none()),
            )
        }
        Body::Explicit(nfa) => match nfa.is_deterministic() {
            true => (AnswerKind::Dfa, Some(nfa.state_count()), Some(true)),
            false => (AnswerKind::Nfa, Some(nfa.state_count()), Some(false)),
        },
    };
    let mut info = Info {
        kind,
        alphabet: alphabet.symbols(),
        states,
        deterministic,
        minimal_states: None,
        counts: None,
        first_words: None,
    };
    let mut reached = None;
    match language.answer().filter(|answer| answer.is_transducer()).and_then(|answer| answer.machine()) {
        Some(_) if args.format == TextOrJson::Json => {}
        Some(machine) => {
            info.minimal_states =
                Transducer::new(machine, alphabet).ok().map(|transducer| transducer.minimal_states())
        }
        None => match language.minimal() {
            Ok(dfa) => {
                info.minimal_states = Some(dfa.state_count());
                info.counts = dfa
                    .counts()
                    .take(LONGEST_COUNTED + 1)
                    .map(|count| RawValue::from_string(count.to_string()).ok())
                    .collect();
                info.first_words =
                    Some(dfa.first_words(WORDS).iter().map(|word| alphabet.spell(word)).collect());
            }
            Err(limit) => reached = Some(limit),
        },
    }
    match args.format {
        TextOrJson::Json => console::raw(json::text(&info))?,
        TextOrJson::Text => console::text(&text(&info))?,
    }
    reached.map_or(Ok(Exit::Done), |reached| Err(at_limit(reached)))
}

fn text(info: &Info) -> String {
    let words = |words: &Vec<Word>| match words.len() {
        0 => "none".into(),
        count => {
            words.iter().map(Word::to_string).collect::<Vec<_>>().join(", ")
                + if count == WORDS { ", …" } else { "" }
        }
    };
    let counts = |counts: &Vec<Box<RawValue>>| {
        counts.iter().map(|count| count.get()).collect::<Vec<_>>().join(", ") + ", …"
    };
    let rows = [
        ("kind", Some(info.kind.described().into())),
        ("alphabet", Some(format!("{{{}}}", info.alphabet.join(", ")))),
        ("states", info.states.map(|count| thousands(count as u64))),
        ("minimal states", info.minimal_states.map(|count| thousands(count as u64))),
        ("first words", info.first_words.as_ref().map(words)),
        ("words by length", info.counts.as_ref().map(counts)),
    ];
    rows.into_iter()
        .filter_map(|(name, value): (_, Option<String>)| Some(format!("{name:16} {}\n", visible(&value?))))
        .collect()
}
