//! Every edit of one sequence: insert or change a symbol or an operator, regroup, delete, or paste.

use std::ops::Range;

use super::term::{Atom, Factor, ONCE, Sequence};
use crate::diagnostic::Span;
use crate::regex::Repetition;

/// Longer runs are only edited as a whole when they reach an end of their sequence.
const LONGEST_RUN: usize = 6;

const OPERATORS: [Repetition; 3] = [Repetition::STAR, Repetition::PLUS, Repetition::OPTIONAL];

/// The kinds of edit that undo a classic slip come first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Change {
    AddParentheses,
    StarToPlus,
    PlusToStar,
    AddStar,
    Regroup,
    Other,
}

#[derive(Clone)]
pub struct Edit {
    pub run: Range<usize>,
    pub change: Change,
    pub cost: usize,
}

/// What may be put into a regex.
pub struct Vocabulary {
    /// Single symbols, and the one for any symbol.
    pub symbols: Vec<usize>,
    /// Longer pieces with their costs, such as parts of the reference.
    pub pieces: Vec<(Sequence, usize)>,
    /// Counts such as `{3}` that are worth trying, beside the operators.
    pub counts: Vec<Repetition>,
}

/// Offers each edit that costs at most `most`, with what it puts in place of its run.
pub fn each(
    sequence: &Sequence,
    vocabulary: &Vocabulary,
    most: usize,
    offer: &mut impl FnMut(Edit, &[Factor]),
) {
    let mut edits = Edits { sequence, vocabulary, most, offer };
    for index in 0..sequence.len() {
        edits.of_factor(index);
        edits.of_group(index);
    }
    for start in 0..=sequence.len() {
        edits.insertions(start);
        let is_worth_trying =
            |&end: &usize| end - start <= LONGEST_RUN || start == 0 || end == sequence.len();
        (start + 1..=sequence.len()).filter(is_worth_trying).for_each(|end| edits.of_run(start..end));
    }
}

/// The place of a run, or of the factor beside an empty one.
pub fn span(sequence: &Sequence, run: &Range<usize>) -> Option<Span> {
    let beside = || sequence.get(run.start.saturating_sub(1)).map(|factor| factor.span);
    sequence[run.clone()].iter().map(|factor| factor.span).reduce(Span::to).or_else(beside)
}

struct Edits<'a, F> {
    sequence: &'a Sequence,
    vocabulary: &'a Vocabulary,
    most: usize,
    offer: &'a mut F,
}

impl<F: FnMut(Edit, &[Factor])> Edits<'_, F> {
    fn put(&mut self, run: Range<usize>, change: Change, replacement: &[Factor]) {
        (self.offer)(Edit { run, change, cost: 1 }, replacement);
    }

    fn paste(&mut self, run: Range<usize>, surcharge: usize) {
        for (piece, cost) in self.vocabulary.pieces.iter().filter(|(_, cost)| cost + surcharge <= self.most) {
            (self.offer)(Edit { run: run.clone(), change: Change::Other, cost: cost + surcharge }, piece);
        }
    }

    fn insertions(&mut self, gap: usize) {
        let span = span(self.sequence, &(gap..gap)).unwrap_or_default();
        for &symbol in &self.vocabulary.symbols {
            self.put(gap..gap, Change::Other, &[Factor::leaf(symbol, span)]);
        }
        self.paste(gap..gap, 0);
        if gap > 0 && gap < self.sequence.len() {
            let (head, tail) = self.sequence.split_at(gap);
            self.put(
                0..self.sequence.len(),
                Change::Other,
                &[Factor::group([head.to_vec(), tail.to_vec()], span)],
            );
        }
    }

    fn of_factor(&mut self, index: usize) {
        let (factor, run) = (&self.sequence[index], index..index + 1);
        let Repetition { min, max } = factor.count;
        let is_counted = factor.count != ONCE && !OPERATORS.contains(&factor.count);
        let nearby = [
            (min + 1, max),
            (min.saturating_sub(1), max),
            (0, max),
            (min, None),
            (min, max.map(|max| max + 1)),
            (min, max.map(|max| max.saturating_sub(1))),
        ];
        let shifted = [min + 1, min.saturating_sub(1)].map(|count| (count, Some(count)));
        let adjusted = nearby
            .into_iter()
            .chain(shifted)
            .filter(|&(min, max)| is_counted && max.is_none_or(|max| min <= max && max > 0))
            .map(|(min, max)| Repetition { min, max });
        for count in OPERATORS
            .into_iter()
            .chain([ONCE])
            .chain(self.vocabulary.counts.iter().copied())
            .chain(adjusted)
            .filter(|&count| count != factor.count)
        {
            let change = match (factor.count, count) {
                (Repetition::STAR, Repetition::PLUS) => Change::StarToPlus,
                (Repetition::PLUS, Repetition::STAR) => Change::PlusToStar,
                (ONCE, Repetition::STAR) => Change::AddStar,
                _ => Change::Other,
            };
            self.put(run.clone(), change, &[factor.clone().times(count)]);
        }
        if let Atom::Leaf(own) = factor.atom {
            for &symbol in self.vocabulary.symbols.iter().filter(|&&symbol| symbol != own) {
                self.put(
                    run.clone(),
                    Change::Other,
                    &[Factor::leaf(symbol, factor.span).times(factor.count)],
                );
                if factor.count != ONCE {
                    let (old, new) = (factor.clone().times(ONCE), Factor::leaf(symbol, factor.span));
                    for branches in [
                        vec![vec![old.clone()], vec![new.clone()]],
                        vec![vec![old.clone(), new.clone()]],
                        vec![vec![new, old]],
                    ] {
                        self.put(
                            run.clone(),
                            Change::Other,
                            &[Factor::group(branches, factor.span).times(factor.count)],
                        );
                    }
                }
            }
            self.paste(run, 0);
        }
    }

    /// Edits of a choice's list of branches, and of where its parentheses stand.
    fn of_group(&mut self, index: usize) {
        let (sequence, run) = (self.sequence, index..index + 1);
        let (factor, branches) = (&sequence[index], sequence[index].branches());
        let rebuilt = |range: Range<usize>, new: &[Sequence]| {
            Factor::group([&branches[..range.start], new, &branches[range.end..]].concat(), factor.span)
                .times(factor.count)
        };
        let end = branches.len();
        if matches!(factor.atom, Atom::Leaf(_)) {
            return;
        }
        self.paste(run.clone(), 1);
        for &symbol in &self.vocabulary.symbols {
            self.put(
                run.clone(),
                Change::Other,
                &[rebuilt(end..end, &[vec![Factor::leaf(symbol, factor.span)]])],
            );
        }
        for at in (0..end).filter(|_| end > 1) {
            self.put(run.clone(), Change::Other, &[rebuilt(at..at + 1, &[])]);
        }
        for (at, pair) in branches.windows(2).enumerate() {
            let (left, right) = (&pair[0], &pair[1]);
            self.put(run.clone(), Change::Other, &[rebuilt(at..at + 2, &[[&left[..], right].concat()])]);
            // `xa|by` as `x(a|b)y`.
            let cuts = (0..left.len())
                .flat_map(|x| (1..=right.len()).map(move |y| (x, y)))
                .filter(|&(x, y)| x > 0 || y < right.len());
            for (x, y) in cuts.take(36) {
                let inner = Factor::group([left[x..].to_vec(), right[..y].to_vec()], factor.span);
                self.put(
                    run.clone(),
                    Change::AddParentheses,
                    &[rebuilt(at..at + 2, &[[&left[..x], &[inner], &right[y..]].concat()])],
                );
            }
        }
        let (Some(first), Some(last)) = (branches.first(), branches.last()) else { return };
        // `a|b*` as `(a|b)*`.
        if let Some((tail, head)) =
            last.split_last().filter(|(tail, _)| end > 1 && factor.count == ONCE && tail.count != ONCE)
        {
            let bare = [head, &[tail.clone().times(ONCE)]].concat();
            self.put(
                run.clone(),
                Change::AddParentheses,
                &[rebuilt(end - 1..end, &[bare]).times(tail.count)],
            );
        }
        // The parentheses go, and any operator is left with the last factor.
        let mut opened = branches.to_vec();
        if let Some(tail) =
            opened[end - 1].last_mut().filter(|tail| tail.count == ONCE || factor.count == ONCE)
        {
            tail.count = if factor.count == ONCE { tail.count } else { factor.count };
            opened[end - 1].extend_from_slice(&sequence[index + 1..]);
            opened[0].splice(0..0, sequence[..index].iter().cloned());
            self.put(0..sequence.len(), Change::Regroup, &[Factor::group(opened, factor.span)]);
        }
        // One parenthesis moves past some factors, outwards or inwards.
        for reach in 1..=3 {
            if let Some(before) = index.checked_sub(reach).map(|from| &sequence[from..index]) {
                self.put(
                    index - reach..index + 1,
                    Change::Regroup,
                    &[rebuilt(0..1, &[[before, first].concat()])],
                );
            }
            if let Some(after) = sequence.get(index + 1..index + 1 + reach) {
                self.put(
                    index..index + 1 + reach,
                    Change::Regroup,
                    &[rebuilt(end - 1..end, &[[last, after].concat()])],
                );
            }
            if first.len() > reach {
                self.put(
                    run.clone(),
                    Change::Regroup,
                    &[&first[..reach], &[rebuilt(0..1, &[first[reach..].to_vec()])]].concat(),
                );
            }
            if let Some(kept) = last.len().checked_sub(reach).filter(|&kept| kept > 0) {
                self.put(
                    run.clone(),
                    Change::Regroup,
                    &[&[rebuilt(end - 1..end, &[last[..kept].to_vec()])], &last[kept..]].concat(),
                );
            }
        }
    }

    fn of_run(&mut self, run: Range<usize>) {
        let (factors, span) = (&self.sequence[run.clone()], span(self.sequence, &run).unwrap_or_default());
        self.put(run.clone(), Change::Other, &[]);
        if run.len() == 1 || run.len() == self.sequence.len() {
            for &symbol in &self.vocabulary.symbols {
                self.put(
                    run.clone(),
                    Change::Other,
                    &[Factor::group([factors.to_vec(), vec![Factor::leaf(symbol, span)]], span)],
                );
            }
        }
        let Some((last, others)) = factors.split_last().filter(|(_, others)| !others.is_empty()) else {
            return;
        };
        let whole = Factor::group([factors.to_vec()], span);
        for count in OPERATORS {
            self.put(
                run.clone(),
                if count == Repetition::STAR { Change::AddStar } else { Change::Other },
                &[whole.clone().times(count)],
            );
        }
        // `ab*` as `(ab)*`.
        if last.count != ONCE {
            self.put(
                run,
                Change::AddParentheses,
                &[Factor::group([[others, &[last.clone().times(ONCE)]].concat()], span).times(last.count)],
            );
        }
    }
}
