//! Repairing a regex.

mod beam;
mod copies;
mod edits;
mod sample;
mod term;

use self::beam::{Beam, Reached};
use self::edits::{Change, Vocabulary};
use self::sample::Sample;
use self::term::{Factor, Leaves, Sequence, length};
use super::{Fix, MOST_EDITS, Search};
use crate::automata::{Dfa, SymbolId};
use crate::diagnostic::{Diagnostic, Feedback, Span};
use crate::grading::language::Case;
use crate::notation::Answer;
use crate::random::Random;
use crate::regex::{Class, Dialect, Kind, Printer, Regex, Repetition};
use crate::text::quote;

/// In matches of one symbol against the sample.
const STEPS: usize = 650_000;

/// Beyond this many nodes, trying each single edit would use up the steps.
const MOST_NODES: usize = 600;

pub fn search(case: &Case, answer: &Answer, regex: &Regex) -> Search {
    if regex.nodes().count() > MOST_NODES || case.alphabet.len() > 256 {
        return Search::default();
    }
    let mut leaves = Leaves::default();
    let tree = leaves.sequence(regex);
    let vocabulary = &vocabulary(case, &mut leaves);
    let longest = [
        case.target.shortest_word().as_ref(),
        case.comparison.only_left.first(),
        case.comparison.only_right.first(),
    ]
    .into_iter()
    .flatten()
    .map(Vec::len)
    .max();
    let found = match longest.unwrap_or(0) {
        0..=12 => run::<16>(case, &leaves, vocabulary, tree),
        _ => run::<64>(case, &leaves, vocabulary, tree),
    };
    let Some(found) = found else { return Search::default() };

    let repaired = leaves.regex(&found.tree);
    let written = if let Answer::Regex(written) = answer { Some(written) } else { None };
    let part = written
        .zip(found.span)
        .and_then(|(written, span)| written.text.get(span.range()))
        .filter(|part| !part.is_empty());
    let place = part.map_or("the whole regex".into(), |part| format!("the part {}", quote(part)));
    let span = written.zip(found.span).map(|(written, span)| written.place.map(span));
    let changes =
        vec![format!("write {}", quote(Printer::new(case.problem.dialect, case.alphabet).print(&repaired)))];
    let slip = slip(&found, &place).map(|slip| slip.at(span).shown_from(Feedback::Hint));
    let answer = Answer::from_regex(repaired, case.problem.dialect);
    Search {
        best: Some(Fix { edits: found.cost, answer, changes, place, span, regex_span: found.span }),
        slip,
    }
}

fn slip(found: &Reached, place: &str) -> Option<Diagnostic> {
    let (code, message) = match found.change {
        _ if found.cost > 1 => return None,
        Change::AddParentheses => (
            "missing-parentheses",
            format!("parentheses are missing in {place}: `*` binds tightest, and union loosest"),
        ),
        Change::StarToPlus => (
            "star-for-plus",
            format!("in {place}, `*` also allows no repetition at all, where at least one is needed"),
        ),
        Change::PlusToStar => (
            "plus-for-star",
            format!("{place} demands at least one repetition, where none should be allowed too"),
        ),
        Change::AddStar => ("missing-star", format!("a repetition is missing at {place}")),
        Change::Regroup => {
            ("misplaced-parentheses", format!("the parentheses are in the wrong place in {place}"))
        }
        Change::Other => return None,
    };
    Some(Diagnostic::note(code, message))
}

fn run<const N: usize>(
    case: &Case,
    leaves: &Leaves,
    vocabulary: &Vocabulary,
    tree: Sequence,
) -> Option<Reached> {
    let mut sample = Sample::<N>::new(leaves, case.alphabet, STEPS);
    let telling = case.target.telling_words(28, &mut case.limits.for_feedback().budget());
    let known = case.comparison.only_left.iter().chain(&case.comparison.only_right).cloned().chain(telling);
    let mut seen = rustc_hash::FxHashSet::default();
    let words = known
        .chain(near_misses(case.target, N * 3 / 4).take(400))
        .filter(|word| word.len() < N && seen.insert(word.clone()));
    words.take(64).for_each(|word| sample.add(&word, case.target.accepts(&word)));
    Beam { case, leaves, vocabulary, sample, most_steps: STEPS }.search(tree, MOST_EDITS)
}

/// Random accepted words of up to about `length` symbols, each followed by a copy with one symbol changed, added or dropped.
fn near_misses(dfa: &Dfa, length: usize) -> impl Iterator<Item = Vec<SymbolId>> + '_ {
    let (mut random, dead) = (Random::new(0), dfa.dead_state());
    let pairs = std::iter::repeat_with(move || {
        let (mut word, mut state, least) = (Vec::new(), Dfa::START, 2 + random.below(length - 4));
        while word.len() < length + 3 && (word.len() < least || !dfa.is_accepting(state)) {
            let live: Vec<SymbolId> =
                dfa.symbols().filter(|&symbol| Some(dfa.next(state, symbol)) != dead).collect();
            let Some(&symbol) = random.pick(&live) else { break };
            word.push(symbol);
            state = dfa.next(state, symbol);
        }
        let changed = (0..6).map(|_| {
            let at = random.below(word.len() + 1);
            let new = dfa.symbols().nth(random.below(dfa.symbol_count() + 1));
            word[..at]
                .iter()
                .copied()
                .chain(new)
                .chain(word[at..].iter().copied().skip(random.below(2)))
                .collect::<Vec<_>>()
        });
        let miss = changed.into_iter().find(|changed| !dfa.accepts(changed));
        dfa.accepts(&word).then_some(word).into_iter().chain(miss)
    });
    pairs.take(200).flatten()
}

fn vocabulary(case: &Case, leaves: &mut Leaves) -> Vocabulary {
    let declared = case.alphabet.declared();
    let column = |symbol| case.target.states().map(move |state| case.target.next(state, symbol));
    // In a large alphabet, symbols that the reference treats alike are only tried as a class.
    let is_special = |&symbol: &SymbolId| {
        declared.len() <= 4
            || SymbolId::up_to(declared.len()).filter(|&other| column(other).eq(column(symbol))).count() <= 2
    };
    let singles = SymbolId::up_to(declared.len())
        .filter(is_special)
        .take(12)
        .map(|symbol| Kind::Symbol(case.alphabet.name(symbol).clone()));
    let mut symbols: Vec<usize> = singles
        .chain((declared.len() > 1).then_some(Kind::Class(Class::ANY)))
        .map(|kind| leaves.index(&kind))
        .collect();
    let mut pieces: Vec<(Sequence, usize)> = symbols
        .iter()
        .map(|&symbol| (vec![Factor::leaf(symbol, Span::default()).times(Repetition::STAR)], 2))
        .collect();

    let mut counts = Vec::new();
    if let Some(reference) = case
        .reference
        .answer
        .as_ref()
        .and_then(Answer::as_regex)
        .filter(|regex| regex.nodes().count() <= MOST_NODES)
    {
        for node in reference.nodes() {
            match &node.kind {
                Kind::Class(_) if declared.len() > 2 => symbols.push(leaves.index(&node.kind)),
                Kind::Repeat(_, count) if count.min > 1 || count.max.is_some_and(|max| max > 1) => {
                    counts.push(*count)
                }
                _ => {}
            }
        }
        let mut reference = reference;
        reference.map_spans(&|_| Span::default());
        add_pieces(&leaves.sequence(&reference), &mut pieces);
    }
    counts.extend((case.problem.dialect == Dialect::Unix).then_some(Repetition::exactly(2)));
    dedup(&mut symbols);
    dedup(&mut counts);
    let mut seen = rustc_hash::FxHashSet::default();
    pieces.retain(|(piece, _)| seen.insert(leaves.regex(piece)) && seen.len() <= 24);
    Vocabulary { symbols, pieces, counts }
}

fn dedup<T: Copy + Eq + std::hash::Hash>(items: &mut Vec<T>) {
    let mut seen = rustc_hash::FxHashSet::default();
    items.retain(|&item| seen.insert(item));
}

/// The runs of the reference that are short enough to paste.
fn add_pieces(sequence: &Sequence, pieces: &mut Vec<(Sequence, usize)>) {
    for (start, factor) in sequence.iter().enumerate() {
        let runs = (start + 1..=sequence.len())
            .map(|end| (sequence[start..end].to_vec(), length(&sequence[start..end])));
        pieces.extend(runs.take_while(|&(_, cost)| cost <= MOST_EDITS).filter(|&(_, cost)| cost > 1));
        factor.branches().iter().for_each(|branch| add_pieces(branch, pieces));
    }
}
