//! Beam search over edits, ranked by how many of the sample's words are misjudged.
//!
//! Every single edit is tried. Of the regexes one, two and three edits away, only the most promising are edited
//! further, and only in ways that seem to help. An edit is scored in its context, so only the part that it touches is
//! matched again.

use std::hash::BuildHasher;
use std::rc::Rc;

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::copies;
use super::edits::{self, Change, Edit, Vocabulary};
use super::sample::{Marks, Sample, Words};
use super::term::{Factor, Leaves, ONCE, Sequence, Site, length, patched};
use crate::automata::{Comparison, Language};
use crate::diagnostic::Span;
use crate::grading::language::Case;
use crate::grading::repair::MOST_EDITS;
use crate::regex::Repetition;

/// How much of the work is done by the time the regexes at each distance have been edited, in percent.
const SHARES: [usize; MOST_EDITS] = [100, 35, 72, 100];

/// How many regexes that misjudge the same words are worth editing further.
const MOST_ALIKE: usize = 2;

/// The most work that goes into editing all copies of a part at once.
const COPY_STEPS: usize = 80_000;

/// The most regexes kept at one distance.
const WIDTH: usize = 600;

/// A regex that has been reached.
pub struct Reached {
    pub tree: Sequence,
    pub cost: usize,
    /// The last edit's kind, and the first one's place.
    pub change: Change,
    pub span: Option<Span>,
}

/// An edit of a reached regex, not yet carried out.
struct Candidate {
    errors: Words,
    parent: Rc<Reached>,
    site: Site,
    replacement: Sequence,
    edit: Edit,
    span: Option<Span>,
}

impl Candidate {
    fn rank(&self) -> (u32, Change) {
        (self.errors.count_ones(), if self.errors == 0 { self.edit.change } else { Change::Other })
    }

    fn carried_out(&self) -> Reached {
        let tree = patched(&self.parent.tree, &self.site, &self.replacement);
        Reached {
            tree,
            cost: self.parent.cost + self.edit.cost,
            change: self.edit.change,
            span: self.parent.span.or(self.span),
        }
    }
}

/// The best candidates at one distance.
#[derive(Default)]
struct Pool {
    candidates: Vec<Candidate>,
    alike: FxHashMap<Words, usize>,
    /// Once it has overflowed, the number of errors that is too many.
    cutoff: Option<u32>,
}

impl Pool {
    fn admits(&mut self, errors: Words) -> bool {
        if self.candidates.len() >= 2 * WIDTH {
            self.candidates.sort_by_key(Candidate::rank);
            self.candidates.truncate(WIDTH);
            self.cutoff = self.candidates.last().map(|worst| worst.errors.count_ones());
        }
        self.cutoff.is_none_or(|cutoff| errors.count_ones() < cutoff) && {
            let alike = self.alike.entry(errors).or_default();
            *alike += 1;
            *alike <= 6 * MOST_ALIKE
        }
    }
}

/// What surrounds a sequence: where its matches may begin and must end, and the words accepted without it.
#[derive(Clone, Copy)]
struct Context<'a, const N: usize> {
    entry: Marks<N>,
    exit: Marks<N>,
    others: Words,
    /// A word may pass through a repetition many times, so inside one this only gives an estimate. The exact
    /// result comes from the outermost repeated factor, in its own context.
    repeated: Option<(&'a Factor, &'a Context<'a, N>)>,
}

pub struct Beam<'a, const N: usize> {
    pub case: &'a Case<'a>,
    pub leaves: &'a Leaves,
    pub vocabulary: &'a Vocabulary,
    pub sample: Sample<N>,
    pub most_steps: usize,
}

/// One regex being edited in every way.
struct Expansion<'a, const N: usize> {
    sample: &'a Sample<N>,
    vocabulary: &'a Vocabulary,
    parent: &'a Rc<Reached>,
    /// How many words an edit may seem to misjudge and still be worth scoring exactly.
    promising: u32,
    /// The most that a repair may cost to be of interest.
    most: usize,
    pools: &'a mut [Pool],
    hits: Vec<Candidate>,
}

impl<const N: usize> Beam<'_, N> {
    /// The cheapest repair found for at most `most` edits.
    pub fn search(&mut self, tree: Sequence, mut most: usize) -> Option<Reached> {
        let mut pools: Vec<Pool> = (0..MOST_EDITS).map(|_| Pool::default()).collect();
        let mut seen = FxHashSet::from_iter([FxBuildHasher.hash_one(&tree)]);
        let mut best = self.expand(
            Reached { tree, cost: 0, change: Change::Other, span: None },
            most,
            &mut pools,
            &mut seen,
        );
        for distance in 1..MOST_EDITS {
            let mut candidates = std::mem::take(&mut pools[distance].candidates);
            candidates.sort_by_key(Candidate::rank);
            // The first few of each kind go ahead of the rest, which keeps the search from dwelling on one idea.
            let mut alike: FxHashMap<Words, usize> = FxHashMap::default();
            let (first, rest): (Vec<_>, Vec<_>) = candidates.into_iter().partition(|candidate| {
                *alike.entry(candidate.errors).and_modify(|count| *count += 1).or_insert(1) <= MOST_ALIKE
            });
            for candidate in first.into_iter().chain(rest) {
                most = best.as_ref().map_or(most, |best| best.cost - 1);
                if distance >= most || self.sample.steps.get() * 100 > self.most_steps * SHARES[distance] {
                    break;
                }
                let reached = candidate.carried_out();
                self.sample.spend(100);
                if seen.insert(FxBuildHasher.hash_one(&reached.tree)) {
                    best = self.expand(reached, most, &mut pools, &mut seen).or(best);
                }
            }
        }
        best
    }

    /// Tries every edit of one regex, and returns the cheapest that makes it right.
    fn expand(
        &mut self,
        reached: Reached,
        most: usize,
        pools: &mut [Pool],
        seen: &mut FxHashSet<u64>,
    ) -> Option<Reached> {
        let parent = &Rc::new(reached);
        let errors = self.sample.accepted(&parent.tree, None) ^ self.sample.inside;
        let mut expansion = Expansion {
            promising: if parent.cost == 0 { Words::BITS } else { errors.count_ones().saturating_sub(1) },
            sample: &self.sample,
            vocabulary: self.vocabulary,
            parent,
            most,
            pools,
            hits: Vec::new(),
        };
        expansion.visit(
            &parent.tree,
            &Context { entry: self.sample.starts, exit: self.sample.ends, others: 0, repeated: None },
        );
        if parent.cost == 0 {
            expansion.visit_copies();
        }
        let mut hits = expansion.hits;
        hits.sort_by_key(|hit| (hit.edit.cost, hit.edit.change));
        for mut hit in hits {
            let reached = hit.carried_out();
            let errors = |sample: &Sample<N>| sample.accepted(&reached.tree, None) ^ sample.inside;
            if errors(&self.sample) == 0
                && !seen.contains(&FxBuildHasher.hash_one(&reached.tree))
                && self.is_right(&reached.tree)
            {
                return Some(reached);
            }
            hit.errors = errors(&self.sample);
            pools
                .get_mut(reached.cost)
                .into_iter()
                .zip([hit])
                .for_each(|(pool, hit)| pool.candidates.push(hit));
        }
        None
    }

    /// Decides by equivalence. A counterexample joins the sample, so that the same mistake is caught sooner.
    fn is_right(&mut self, tree: &Sequence) -> bool {
        let (case, limits) = (self.case, &self.case.limits.for_feedback());
        if self.sample.is_spent() {
            return false;
        }
        let compared = || -> Option<(Comparison, usize)> {
            let language = Language::new(
                self.leaves.regex(tree).to_nfa(case.alphabet, &mut limits.budget()).ok()?,
                limits,
            );
            let size = language.nfa.state_count() * language.dfa().ok()?.state_count();
            Some((language.compare(&case.reference.language, 1, limits).ok()?, size))
        };
        let Some((comparison, size)) = compared() else {
            self.sample.spend(self.most_steps / 4);
            return false;
        };
        self.sample.spend(2000 + 4 * size);
        comparison.shortest().into_iter().for_each(|(word, is_extra)| self.sample.add(word, !is_extra));
        comparison.is_equal()
    }
}

impl<const N: usize> Expansion<'_, N> {
    /// Keeps an edit that fits the sample, or that is among the best at its distance.
    fn consider(
        &mut self,
        errors: Words,
        (sequence, edit): (&Sequence, Edit),
        replacement: &[Factor],
        span: Option<Span>,
    ) {
        let cost = self.parent.cost + edit.cost;
        let list = match errors {
            0 => &mut self.hits,
            _ if cost < self.most && self.pools[cost].admits(errors) => &mut self.pools[cost].candidates,
            _ => return,
        };
        self.sample.spend(20);
        list.push(Candidate {
            errors,
            parent: Rc::clone(self.parent),
            site: Site::new(sequence, edit.run.clone()),
            replacement: replacement.to_vec(),
            span: span.or_else(|| edits::span(sequence, &edit.run)),
            edit,
        });
    }

    fn visit_copies(&mut self) {
        let (sample, tree) = (self.sample, &self.parent.tree);
        let (most_steps, size) = (sample.steps.get() + COPY_STEPS, length(tree));
        copies::each(tree, self.vocabulary, self.most, &mut |edited, cost, span| {
            sample.spend(10 * size);
            let edit = Edit { run: 0..tree.len(), change: Change::Other, cost };
            self.consider(sample.accepted(&edited, None) ^ sample.inside, (tree, edit), &edited, Some(span));
            sample.steps.get() < most_steps
        });
    }

    fn visit(&mut self, sequence: &Sequence, context: &Context<N>) {
        let (sample, left) = (self.sample, self.most - self.parent.cost);
        // The last edit cannot take back a word that is wrongly accepted some other way.
        if sample.is_spent() || (left == 1 && context.others & !sample.inside != 0) {
            return;
        }
        let (mut entries, mut exits) = (vec![context.entry], vec![context.exit]);
        for (first, last) in sequence.iter().zip(sequence.iter().rev()) {
            entries.push(sample.factor::<false>(first, entries[entries.len() - 1], None));
            exits.push(sample.factor::<true>(last, exits[exits.len() - 1], None));
        }
        exits.reverse();
        let exactly = |site: &Site, replacement: &[Factor]| {
            let (factor, outer) = context.repeated?;
            Some(sample.factor::<false>(factor, outer.entry, Some((site, replacement))).meet(&outer.exit))
        };
        let nothing = [Factor::group([], Span::default())];
        let elsewhere = context.others | exactly(&Site::new(sequence, 0..0), &nothing).unwrap_or(0);

        edits::each(sequence, self.vocabulary, left, &mut |edit, replacement| {
            sample.spend(6);
            if sample.is_spent() {
                return;
            }
            let site = Site::new(sequence, edit.run.clone());
            let once =
                sample.run::<false>(replacement, entries[edit.run.start], None).meet(&exits[edit.run.end]);
            if ((once | elsewhere) ^ sample.inside).count_ones() > self.promising {
                return;
            }
            let through = exactly(&site, replacement).unwrap_or(once);
            self.consider((through | context.others) ^ sample.inside, (sequence, edit), replacement, None);
        });

        for (index, factor) in sequence.iter().enumerate().filter(|(_, factor)| !factor.branches().is_empty())
        {
            let mut outer = Context { entry: entries[index], exit: exits[index + 1], ..*context };
            if context.repeated.is_none() && factor.count.min == 0 {
                outer.others |= outer.entry.meet(&outer.exit);
            }
            let mut inner = outer;
            if factor.count != ONCE && factor.count != Repetition::OPTIONAL {
                let further = factor.clone().times(Repetition::STAR);
                inner.entry = sample.factor::<false>(&further, outer.entry, None);
                inner.exit = sample.factor::<true>(&further, outer.exit, None);
                inner.repeated = context.repeated.or(Some((factor, &outer)));
            }
            let through = |branch| {
                if inner.repeated.is_none() {
                    sample.sequence::<false>(branch, inner.entry, None).meet(&inner.exit)
                } else {
                    0
                }
            };
            let accepted: Vec<Words> = factor.branches().iter().map(through).collect();
            for (own, branch) in factor.branches().iter().enumerate() {
                let others = accepted
                    .iter()
                    .enumerate()
                    .filter(|&(other, _)| other != own)
                    .fold(inner.others, |words, (_, more)| words | more);
                self.visit(branch, &Context { others, ..inner });
            }
        }
    }
}
