//! Judging a Mealy or Moore machine by its outputs.

use super::diagnosis::Marks;
use super::{Outcome, Verdict};
use crate::assignment::{Key, LanguageTask, Problem};
use crate::automata::Alphabet;
use crate::course::{Output, Transducer};
use crate::diagnostic::{Diagnostic, Feedback};
use crate::limits::Limits;
use crate::notation::{Answer, Machine, Read};
use crate::text::quote;

pub fn judge(
    problem: &Problem,
    task: &LanguageTask,
    machine: &Machine,
    alphabet: &Alphabet,
    limits: &Limits,
) -> Read<(Outcome, Marks)> {
    let own = Transducer::new(machine, alphabet)?;
    let verdict = |right| Outcome::new(problem, if right { Verdict::Correct } else { Verdict::Incorrect });
    let reference = match &task.key {
        Key::Open(reference) => reference.answer.as_ref().and_then(Answer::machine).unwrap_or(machine),
        Key::Sealed(seal) => {
            // Unless both are Moore machines, one list has a single digest, which leaves out the first output.
            let digests = own.fingerprints(&seal.salt);
            let right = digests.iter().rev().zip(seal.hashes.iter().rev()).all(|(own, sealed)| own == sealed);
            let note = Diagnostic::note(
                "no-counterexample",
                "the outputs are not the right ones, and a sealed spec cannot show on which input",
            );
            return Ok((if right { verdict(true) } else { verdict(false).with(note) }, Marks::default()));
        }
    };
    let reference = Transducer::new(reference, alphabet)?;
    let Some(input) = own.difference(&reference, &mut limits.budget())? else {
        return Ok((verdict(true), Marks::default()));
    };

    let [found, expected] = [&own, &reference].map(|side| side.run(&input, own.both_moore(&reference)));
    let written =
        |output: &Output| if output.text.is_empty() { "nothing".into() } else { quote(&output.text) };
    let word = alphabet.spell(&input);
    let message = match (found.finished, expected.finished) {
        (false, _) => format!(
            "on the input {}, your machine runs out of moves, but it should write {}",
            quote(&word),
            written(&expected)
        ),
        (_, false) => format!(
            "on the input {}, your machine writes {}, but it should have no move",
            quote(&word),
            written(&found)
        ),
        _ => format!(
            "on the input {}, your machine writes {}, but it should write {}",
            quote(&word),
            written(&found),
            written(&expected)
        ),
    };
    let mut outcome =
        verdict(false).with(Diagnostic::note("wrong-output", message).shown_from(Feedback::Counterexample));
    outcome.wrong_output_on = Some(word);
    outcome.group = own.fingerprints("").first().map(|digest| format!("{}-{}", problem.id, &digest[..12]));

    let mut marks = Marks::default();
    if problem.feedback >= Feedback::Hint {
        let path = own.path(&input);
        let steps = path.iter().copied().zip(0..).collect::<Vec<_>>();
        let message =
            format!("it goes {}", quote(super::diagnosis::written_path(machine, alphabet, &input, &steps)));
        outcome.diagnostics.push(Diagnostic::note("trace", message).shown_from(Feedback::Hint));
        marks.show_path(&path);
    }
    super::credit::for_transducer(problem, &own, &reference, limits, &mut outcome);
    Ok((outcome, marks))
}
