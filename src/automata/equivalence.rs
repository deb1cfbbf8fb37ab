//! Comparing two NFAs on the fly, where their minimal DFAs are not needed or are out of reach.
//!
//! Each method is exponential on some inputs that another finds easy, and so is each direction of reading. So
//! they take turns, by the steps that each has used, and the first answer counts.

use rustc_hash::{FxBuildHasher, FxHashSet};

use super::antichain::Inclusion;
use super::hopcroft_karp::HopcroftKarp;
use super::subsets::LazyDfa;
use super::words::WordTree;
use super::{Dfa, Nfa, SymbolId};
use crate::limits::{Budget, Limit, LimitReached, Limits};

type Found = Option<Vec<SymbolId>>;

/// Both methods on one pair of automata, sharing the subsets that either builds.
struct Race<'a> {
    dfas: [LazyDfa<'a>; 2],
    /// It can tell only equality, so it drops out if the question is inclusion and they are not equal.
    merging: Option<HopcroftKarp>,
    /// The inclusions that are still open, each with the side that must include it.
    inclusions: Vec<(Inclusion<'a>, usize)>,
    asks_equality: bool,
}

impl<'a> Race<'a> {
    fn new(sides: [&'a Nfa; 2], asks_equality: bool) -> Self {
        let symbol_count = sides[0].symbol_count().max(sides[1].symbol_count());
        let inclusions = [1, 0]
            .into_iter()
            .take(1 + usize::from(asks_equality))
            .map(|larger| (Inclusion::new(sides[1 - larger]), larger));
        Race {
            dfas: sides.map(|nfa| LazyDfa::new(nfa, symbol_count)),
            merging: Some(HopcroftKarp::new()),
            inclusions: inclusions.collect(),
            asks_equality,
        }
    }

    /// Gives each method about `steps` steps.
    fn turn(&mut self, steps: u64, budget: &mut Budget) -> Result<Option<bool>, LimitReached> {
        if let Some(merging) = &mut self.merging {
            match for_steps(steps, budget, |budget| merging.advance(&mut self.dfas, budget))? {
                Some(false) if !self.asks_equality => self.merging = None,
                Some(equal) => return Ok(Some(equal)),
                None => {}
            }
        }
        let share = steps / self.inclusions.len() as u64;
        for index in (0..self.inclusions.len()).rev() {
            let (inclusion, larger) = &mut self.inclusions[index];
            match for_steps(share, budget, |budget| inclusion.advance(&mut self.dfas[*larger], budget))? {
                Some(false) => return Ok(Some(false)),
                Some(true) => drop(self.inclusions.remove(index)),
                None => {}
            }
        }
        Ok(self.inclusions.is_empty().then_some(true))
    }
}

fn for_steps(
    steps: u64,
    budget: &mut Budget,
    mut advance: impl FnMut(&mut Budget) -> Result<Option<bool>, LimitReached>,
) -> Result<Option<bool>, LimitReached> {
    let end = budget.left().saturating_sub(steps);
    loop {
        match advance(budget)? {
            None if budget.left() > end => {}
            answer => return Ok(answer),
        }
    }
}

/// Whether the first language is equal to the second, or else whether it is included in it.
pub(super) fn decide(sides: [&Nfa; 2], asks_equality: bool, limits: &Limits) -> Result<bool, LimitReached> {
    const TURN: u64 = 500;
    let budget = &mut limits.budget();
    let mut forwards = Race::new(sides, asks_equality);
    // Reversing takes time too, so it waits until about as much has been spent without it.
    for _ in 0..10 + (sides[0].size() + sides[1].size()) as u64 / TURN {
        if let Some(answer) = forwards.turn(TURN, budget)? {
            return Ok(answer);
        }
    }
    let reversed = sides.map(Nfa::reversed);
    let mut races = vec![Race::new(reversed.each_ref(), asks_equality), forwards];
    loop {
        for index in (0..races.len()).rev() {
            match races[index].turn(20 * TURN, budget) {
                Ok(Some(answer)) => return Ok(answer),
                Ok(None) => {}
                Err(reached) if races.len() == 1 => return Err(reached),
                Err(_) => drop(races.remove(index)),
            }
        }
    }
}

pub fn equivalent(left: &Nfa, right: &Nfa, limits: &Limits) -> Result<bool, LimitReached> {
    decide([left, right], true, limits).or_else(|_| Ok(by_minimal_dfas(left, right, limits)? == [None, None]))
}

/// The shortest word that only `left` accepts, and the shortest that only `right` does.
pub fn shortest_differences(left: &Nfa, right: &Nfa, limits: &Limits) -> Result<[Found; 2], LimitReached> {
    on_the_fly(left, right, limits).or_else(|_| by_minimal_dfas(left, right, limits))
}

fn by_minimal_dfas(left: &Nfa, right: &Nfa, limits: &Limits) -> Result<[Found; 2], LimitReached> {
    let (left, right) = (left.minimal(&mut limits.budget())?, right.minimal(&mut limits.budget())?);
    let difference = super::Difference::between(&left, &right, &mut limits.budget())?;
    Ok(difference
        .map(|found| [found.only_left.shortest_word(), found.only_right.shortest_word()])
        .unwrap_or_default())
}

/// The same, without the minimal DFAs.
pub(super) fn on_the_fly(left: &Nfa, right: &Nfa, limits: &Limits) -> Result<[Found; 2], LimitReached> {
    let mut found = [None, None];
    let brief = limits.get(Limit::Steps).min(20_000 + 4 * (left.size() + right.size()) as u64);
    if by_product(left, right, &mut found, &mut limits.with(Limit::Steps, brief).budget()).is_ok()
        || (found == [None, None] && decide([left, right], true, limits) == Ok(true))
    {
        return Ok(found);
    }
    for (found, sides) in
        found.iter_mut().zip([[left, right], [right, left]]).filter(|(found, _)| found.is_none())
    {
        if decide(sides, false, limits) != Ok(true) {
            *found = sides[0].shortest_word_not_in(sides[1], &mut limits.budget())?;
        }
    }
    Ok(found)
}

/// Searches the product of the subset automata breadth first, until it has a word in each direction.
fn by_product(
    left: &Nfa,
    right: &Nfa,
    found: &mut [Found; 2],
    budget: &mut Budget,
) -> Result<(), LimitReached> {
    let symbol_count = left.symbol_count().max(right.symbol_count());
    let (mut left, mut right) = (LazyDfa::new(left, symbol_count), LazyDfa::new(right, symbol_count));
    let (mut pairs, mut seen) =
        (Vec::with_capacity(56), FxHashSet::with_capacity_and_hasher(56, FxBuildHasher));
    pairs.push((Dfa::START, Dfa::START));
    seen.insert(pairs[0]);
    let mut words = WordTree::new();
    let mut next = 0;
    while let Some(&(p, q)) = pairs.get(next).filter(|_| found.iter().any(Option::is_none)) {
        let in_right = right.subsets.is_accepting(q);
        if left.subsets.is_accepting(p) != in_right {
            found[usize::from(in_right)].get_or_insert_with(|| words.word(next));
        }
        budget.spend(4 * symbol_count)?;
        for (symbol, (&p, &q)) in
            SymbolId::up_to(symbol_count).zip(left.row(p, budget)?.iter().zip(right.row(q, budget)?))
        {
            if seen.insert((p, q)) {
                pairs.push((p, q));
                words.push(next, symbol);
            }
        }
        next += 1;
    }
    Ok(())
}
