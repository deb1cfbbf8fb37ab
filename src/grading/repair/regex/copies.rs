//! One edit made in every copy of a group, at the cost of one edit for each.
//!
//! A student who writes `(a|b)*` for `b*` does so each time, and mending one copy alone may not help at all.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use super::edits::{self, Vocabulary};
use super::term::{Factor, Sequence, Site, patched};
use crate::diagnostic::Span;

/// Offers each edited tree with its cost and the first copy's place, for as long as `offer` says to go on.
pub fn each(
    tree: &Sequence,
    vocabulary: &Vocabulary,
    most: usize,
    offer: &mut impl FnMut(Sequence, usize, Span) -> bool,
) {
    let groups: Vec<(u64, &Factor)> = sequences(tree)
        .into_iter()
        .flatten()
        .filter(|factor| !factor.branches().is_empty())
        .map(|group| (FxBuildHasher.hash_one(group), group))
        .collect();
    let mut goes_on = true;
    for (index, &(hash, group)) in groups.iter().enumerate() {
        let copies = groups.iter().filter(|(other, _)| *other == hash).count();
        if !(2..=most).contains(&copies) || groups[..index].iter().any(|(other, _)| *other == hash) {
            continue;
        }
        let alone = vec![group.clone()];
        for sequence in sequences(&alone) {
            edits::each(sequence, vocabulary, most / copies, &mut |edit, replacement| {
                goes_on = goes_on && {
                    let edited = patched(&alone, &Site::new(sequence, edit.run), replacement);
                    offer(replaced(tree, hash, &edited), copies * edit.cost, group.span)
                };
            });
        }
    }
}

/// A sequence and all those inside it.
fn sequences(sequence: &Sequence) -> Vec<&Sequence> {
    let inner = sequence.iter().flat_map(Factor::branches).flat_map(sequences);
    std::iter::once(sequence).chain(inner).collect()
}

/// The tree with `new` in place of each group that has this hash.
fn replaced(sequence: &Sequence, hash: u64, new: &Sequence) -> Sequence {
    let rewritten = |factor: &Factor| match factor.branches() {
        [] => vec![factor.clone()],
        _ if FxBuildHasher.hash_one(factor) == hash => new.clone(),
        branches => {
            let branches: Vec<Sequence> = branches.iter().map(|branch| replaced(branch, hash, new)).collect();
            vec![Factor::group(branches, factor.span).times(factor.count)]
        }
    };
    sequence.iter().flat_map(rewritten).collect()
}
