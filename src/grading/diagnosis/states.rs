//! What is wrong with a DFA, in the terms of Myhill and Nerode.
//!
//! Either one of its states is reached by two words that must be told apart, or each state stands for one class
//! of words and some state accepts wrongly.

use super::hint;
use crate::automata::{Dfa, Product, StateId, SymbolId};
use crate::diagnostic::Diagnostic;
use crate::grading::language::Case;
use crate::notation::{AnswerKind, Machine};
use crate::text::quote;

pub fn confusion(case: &Case) -> Option<Diagnostic> {
    let machine = case.answer.machine().filter(|_| case.answer.kind() == AnswerKind::Dfa)?;
    let (table, start) = (machine.to_table(case.alphabet), machine.starts().next()?);
    let product =
        Product::from_states((&table, start), (case.target, Dfa::START), &mut case.limits.budget()).ok()?;
    let moves = product.accepting_when(|_, _| false);
    let (pairs, word_to) = (product.pairs(), moves.access_words());
    let mut partners: Vec<Vec<StateId>> = vec![Vec::new(); table.state_count()];
    moves.states().zip(pairs).for_each(|(pair, &(own, _))| partners[own].push(pair));

    // The states on the counterexample's path come first, since the student has just been shown that.
    let (word, _) = case.comparison.shortest()?;
    let on_path: Vec<StateId> =
        (0..=word.len()).filter_map(|read| moves.run(Dfa::START, &word[..read])).take(1000).collect();
    let should_accept = |pair: StateId| case.target.is_accepting(pairs[pair.index()].1);
    let is_own = |state: StateId| state.index() < machine.states.len();

    let clash = |pair: StateId| {
        let own = pairs[pair.index()].0;
        let other = *partners[own].iter().find(|&&other| other != pair).filter(|_| is_own(own))?;
        let (earlier, later) = (other.min(pair), other.max(pair));
        let suffix = case
            .target
            .distinguishing_word(pairs[earlier.index()].1, pairs[later.index()].1, &mut case.limits.budget())
            .ok()??;
        Some(told_apart(case, machine, own, [word_to(earlier)?, word_to(later)?], &suffix))
    };
    let wrong_flag = |pair: StateId| {
        let own = pairs[pair.index()].0;
        let is_wrong =
            is_own(own) && partners[own].iter().all(|&other| should_accept(other) != table.is_accepting(own));
        let (should, why) = if should_accept(pair) {
            ("should", "is in the language")
        } else {
            ("should not", "is outside the language")
        };
        let message = || {
            format!("{} {should} accept, since every word that reaches it {why}", quote(machine.name(own)))
        };
        is_wrong.then(|| hint("wrong-acceptance", message()).at(machine.states[own].span))
    };
    // The first word to a state has the better claim to it, so a later one that differs is the likely cause.
    let is_latecomer = |&&pair: &&StateId| partners[pairs[pair.index()].0].first() != Some(&pair);
    let stuck = || {
        let read = on_path.iter().position(|pair| !is_own(pairs[pair.index()].0))?;
        let (state, symbol) = (pairs[on_path[read - 1].index()].0, case.alphabet.name(word[read - 1]));
        let (name, accepted) = (quote(machine.name(state)), case.quote(word));
        let message = format!(
            "{name} needs a move on {}: without one, {} can never go on to {accepted}",
            quote(symbol),
            case.quote(&word[..read])
        );
        let message = if read == word.len() {
            format!("{name} needs a move on {}, to a state that should accept", quote(symbol))
        } else {
            message
        };
        Some(hint("dead-end", message).at(machine.states[state].span))
    };
    (on_path.iter().filter(is_latecomer).find_map(|&pair| clash(pair)))
        .or_else(|| on_path.last().and_then(|&pair| wrong_flag(pair)))
        .or_else(|| {
            on_path
                .iter()
                .copied()
                .chain(moves.states())
                .find_map(|pair| wrong_flag(pair).or_else(|| clash(pair)))
        })
        .or_else(stuck)
}

fn told_apart(
    case: &Case,
    machine: &Machine,
    state: StateId,
    words: [Vec<SymbolId>; 2],
    suffix: &[SymbolId],
) -> Diagnostic {
    let mut completed = words.each_ref().map(|word| [word, suffix].concat());
    completed.sort_by_key(|word| !case.target.accepts(word));
    let ([first, second], [inside, outside]) =
        (words.map(|word| case.quote(&word)), completed.map(|word| case.quote(&word)));
    let add =
        if suffix.is_empty() { String::new() } else { format!("add {} to each, and ", case.quote(suffix)) };
    let message = format!(
        "{first} and {second} both reach {}, but must be told apart: {add}{inside} is in the language while {outside} is not",
        quote(machine.name(state))
    );
    hint("words-confused", message).at(machine.states[state].span)
}
