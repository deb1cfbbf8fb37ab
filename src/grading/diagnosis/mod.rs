//! Why an answer is wrong. Every claim is checked by the engine first, and none reveals the reference.

mod slips;
mod states;
mod trace;

pub use trace::{trace, written_path};

use super::language::Case;
use super::repair::Search;
use crate::automata::StateId;
use crate::diagnostic::{Diagnostic, Feedback, Span};
use crate::notation::write::diagram::Highlight;
use crate::text::{list, plural};

/// What a report marks in the answer: a path in a machine, or places in a regex's text.
#[derive(Default)]
pub struct Marks {
    pub highlight: Highlight,
    pub spans: Vec<Span>,
}

impl Marks {
    pub fn show_path(&mut self, path: &[StateId]) {
        let edges = path.windows(2).map(|pair| (pair[0], pair[1])).collect();
        self.highlight =
            Highlight { states: path.into(), edges, ends: path.last().copied().into_iter().collect() };
    }
}

fn hint(code: &'static str, message: impl Into<String>) -> Diagnostic {
    Diagnostic::note(code, message).shown_from(Feedback::Hint)
}

/// What follows the counterexample and its trace: the cause, the extent, and where to look.
pub fn explain(case: &Case, search: &Search, marks: &mut Marks) -> Vec<Diagnostic> {
    let slip = slips::find(case, search);
    let mut found: Vec<Diagnostic> = states::confusion(case).into_iter().chain([extent(case)]).collect();
    if let Some(fix) = &search.best {
        marks.spans = fix
            .regex_span
            .filter(|span| !span.range().is_empty())
            .map_or(std::mem::take(&mut marks.spans), |span| vec![span]);
        let message = format!("{} would make it right; look at {}", plural(fix.edits, "edit"), fix.place);
        // A slip says where to look already, and says it better.
        found.extend(slip.is_none().then(|| hint("repair-hint", message).at(fix.span)));
        found.extend(slip);
        found.push(
            Diagnostic::note("repair", format!("to make it right, {}", list(&fix.changes, "and")))
                .shown_from(Feedback::Solution),
        );
    } else {
        found.extend(slip);
    }
    found
}

/// Too much, too little or both, and whether only a few words are wrong.
fn extent(case: &Case) -> Diagnostic {
    const FEW: usize = 3;
    let [extra, lacking] =
        [&case.difference.only_left, &case.difference.only_right].map(|words| words.first_words(FEW + 1));
    let (code, sense) = match (extra.is_empty(), lacking.is_empty()) {
        (false, true) => {
            ("accepts-too-much", "your answer accepts every word that it should, but others too")
        }
        (true, false) => {
            ("accepts-too-little", "every word that your answer accepts is right, but some are left out")
        }
        _ => (
            "too-much-and-too-little",
            "your answer accepts some words that it should not, and leaves out others",
        ),
    };
    match [extra, lacking].concat().as_slice() {
        [word] if word.is_empty() => {
            hint("off-by-epsilon", "the empty word `ε` is the only word that your answer gets wrong")
        }
        [word] => {
            hint("off-by-few", format!("{} is the only word that your answer gets wrong", case.quote(word)))
        }
        words if words.len() <= FEW => hint(
            "off-by-few",
            format!(
                "{} are the only words that your answer gets wrong",
                list(words.iter().map(|word| case.quote(word)), "and")
            ),
        ),
        _ => hint(code, sense),
    }
}
