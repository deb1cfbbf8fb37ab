//! Pairs of students who share rare things. These are leads for staff, and prove nothing.

use std::collections::BTreeMap;
use std::hash::Hash;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use crate::grading::{Exhibit, Outcome, Results, Student};
use crate::notation::AnswerKind;
use crate::text::quote_list;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Lead {
    pub students: [String; 2],
    /// What they share, each as a phrase.
    pub shared: Vec<String>,
}

/// Shorter texts are the same by chance.
const LEAST_TEXT: usize = 40;

/// Each kind of thing, and in how many problems a pair must share it.
const KINDS: [(&str, usize); 3] =
    [("the same file", 1), ("the same drawing coordinates", 1), ("the same rare wrong language", 3)];

const MOST_LEADS: usize = 100;

/// The strongest leads first.
pub fn find(results: &Results) -> Vec<Lead> {
    let mut shared: BTreeMap<(usize, usize), [Vec<&str>; 3]> = BTreeMap::new();
    for (index, problem) in results.problems.iter().enumerate() {
        let same_text =
            rare_pairs(results, index, |outcome| outcome.digest.as_ref().filter(|_| is_distinctive(outcome)));
        let same_places = rare_pairs(results, index, coordinates)
            .into_iter()
            .filter(|pair| same_text.binary_search(pair).is_err())
            .collect();
        for (kind, pairs) in
            [same_text, same_places, rare_pairs(results, index, |outcome| outcome.group.as_ref())]
                .into_iter()
                .enumerate()
        {
            pairs.into_iter().for_each(|pair| shared.entry(pair).or_default()[kind].push(&problem.id));
        }
    }
    let team =
        |student: &Student| student.platform.as_ref().and_then(|platform| platform.ids.get("team").cloned());
    let lead = |((a, b), problems): ((usize, usize), [Vec<&str>; 3])| {
        let (a, b) = (&results.students[a], &results.students[b]);
        let found: Vec<_> =
            KINDS.iter().zip(problems).filter(|((_, least), problems)| problems.len() >= *least).collect();
        let weight: usize = found.iter().map(|((_, least), problems)| 3 * problems.len() / least).sum();
        let shared = found
            .into_iter()
            .map(|((kind, _), problems)| format!("{kind} for {}", quote_list(problems, "and")))
            .collect();
        (weight > 0 && team(a).is_none_or(|own| Some(own) != team(b)))
            .then(|| (weight, Lead { students: [a.id.clone(), b.id.clone()], shared }))
    };
    let mut leads: Vec<(usize, Lead)> = shared.into_iter().filter_map(lead).collect();
    leads.sort_by_key(|&(weight, _)| std::cmp::Reverse(weight));
    leads.into_iter().take(MOST_LEADS).map(|(_, lead)| lead).collect()
}

/// The pairs of students with the same key, among keys that at most a few have. In order.
fn rare_pairs<'a, K: Eq + Hash>(
    results: &'a Results,
    problem: usize,
    key: impl Fn(&'a Outcome) -> Option<K>,
) -> Vec<(usize, usize)> {
    let few = (results.students.len() / 8).clamp(2, 5);
    let mut holders: FxHashMap<K, Vec<usize>> = FxHashMap::default();
    for (student, (_, outcome)) in results.outcomes(problem).enumerate() {
        key(outcome).into_iter().for_each(|key| holders.entry(key).or_default().push(student));
    }
    let rare = holders.values().filter(|students| students.len() <= few);
    let mut pairs: Vec<_> = rare
        .flat_map(|students| {
            students.iter().flat_map(move |&a| students.iter().filter(move |&&b| a < b).map(move |&b| (a, b)))
        })
        .collect();
    pairs.sort_unstable();
    pairs
}

fn is_distinctive(outcome: &Outcome) -> bool {
    match outcome.exhibit.as_deref() {
        Some(Exhibit::Text { text, .. }) => {
            text.len() >= LEAST_TEXT && outcome.kind == Some(AnswerKind::Regex)
        }
        Some(Exhibit::Machine { machine, .. }) => machine.states.len() >= 6 || coordinates(outcome).is_some(),
        None => false,
    }
}

/// Where the states were put by hand. Round numbers come from a grid or a template, and say nothing.
fn coordinates(outcome: &Outcome) -> Option<Vec<(u32, u32)>> {
    let Exhibit::Machine { machine, .. } = outcome.exhibit.as_deref()? else { return None };
    let places: Vec<(f32, f32)> = machine.states.iter().map(|state| state.position).collect::<Option<_>>()?;
    let is_freehand = places.len() >= 2 && places.iter().any(|(x, y)| x % 5.0 != 0.0 || y % 5.0 != 0.0);
    let mut bits: Vec<_> = places.into_iter().map(|(x, y)| (x.to_bits(), y.to_bits())).collect();
    bits.sort_unstable();
    is_freehand.then_some(bits)
}
