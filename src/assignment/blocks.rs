//! The named building blocks of references, each as a small automaton.

use crate::automata::{Alphabet, Dfa, Nfa, NfaBuilder, SymbolId};
use crate::diagnostic::Diagnostic;
use crate::limits::{Limit, Limits};
use crate::notation::Read;
use crate::notation::data::{Node, Value};
use crate::regex::spelling::{self, Meaning};
use crate::text::quote;

type Block = fn(&Node, &Alphabet, &Limits) -> Read<Nfa>;

pub const BLOCKS: [(&str, Block); 8] = [
    ("contains", |node, alphabet, _| words(node, alphabet, (true, true))),
    ("starts_with", |node, alphabet, _| words(node, alphabet, (false, true))),
    ("ends_with", |node, alphabet, _| words(node, alphabet, (true, false))),
    ("words", |node, alphabet, _| words(node, alphabet, (false, false))),
    ("count", count),
    ("length", length),
    ("divisible", divisible),
    ("nth_from_end", nth_from_end),
];

/// A word in a spec: text to split into symbols, or a list of symbols.
pub fn word(node: &Node, alphabet: &Alphabet) -> Read<Vec<SymbolId>> {
    if let Value::List(symbols) = &node.value {
        return symbols.iter().map(|name| symbol(name, alphabet)).collect();
    }
    let text = node.text()?;
    alphabet.split(text).or_else(|c| match spelling::whole(text) {
        Some(Meaning::Epsilon) => Ok(Vec::new()),
        _ => Err(foreign(&c.to_string(), alphabet).at(node.span())),
    })
}

fn symbol(node: &Node, alphabet: &Alphabet) -> Read<SymbolId> {
    let name = node.text()?;
    alphabet.id(name).ok_or_else(|| foreign(name, alphabet).at(node.span()))
}

pub fn foreign(symbol: &str, alphabet: &Alphabet) -> Diagnostic {
    Diagnostic::error(
        "foreign-symbol",
        format!(
            "{} is not in the alphabet {}",
            quote(symbol),
            quote(Alphabet::new(alphabet.declared().iter().cloned()))
        ),
    )
}

/// Any of the listed words, with anything before it, after it, or both.
fn words(node: &Node, alphabet: &Alphabet, (before, after): (bool, bool)) -> Read<Nfa> {
    let listed = if let Value::List(items) = &node.value { items } else { std::slice::from_ref(node) };
    let words = listed.iter().map(|item| word(item, alphabet)).collect::<Read<Vec<_>>>()?;
    Ok(NfaBuilder::between(alphabet.len(), |builder, start, accept| {
        for (state, _) in [(start, before), (accept, after)].into_iter().filter(|&(_, loops)| loops) {
            SymbolId::up_to(alphabet.len()).for_each(|symbol| builder.add_move(state, symbol, state));
        }
        for word in words {
            let end = word.into_iter().fold(start, |at, symbol| {
                let next = builder.add_state(false);
                builder.add_move(at, symbol, next);
                next
            });
            builder.add_epsilon_move(end, accept);
        }
    }))
}

/// A number that will become as many states.
fn size(node: &Node, least: usize, limits: &Limits) -> Read<usize> {
    let number = node.whole_number().ok().filter(|&number| number >= least);
    let number = number.ok_or_else(|| node.expected(&format!("a whole number from {least} up")))?;
    limits.check(Limit::Repetition, number).map_err(|reached| Diagnostic::from(reached).at(node.span()))?;
    Ok(number)
}

fn remainder(node: &Node, modulus: usize) -> Read<usize> {
    let Some(given) = node.get("remainder") else { return Ok(0) };
    given
        .whole_number()
        .ok()
        .filter(|&remainder| remainder < modulus)
        .ok_or_else(|| given.expected(&format!("a remainder below {modulus}")))
}

const CONDITIONS: [&str; 5] = ["exactly", "at_least", "at_most", "modulo", "remainder"];

fn count(node: &Node, alphabet: &Alphabet, limits: &Limits) -> Read<Nfa> {
    node.check_keys(&[&["symbol"], &CONDITIONS[..]].concat())?;
    let counted = node
        .require("symbol")?
        .one_or_more()
        .into_iter()
        .map(|name| symbol(name, alphabet))
        .collect::<Read<Vec<_>>>()?;
    counter(node, alphabet, limits, |symbol| counted.contains(&symbol))
}

fn length(node: &Node, alphabet: &Alphabet, limits: &Limits) -> Read<Nfa> {
    node.check_keys(&CONDITIONS)?;
    counter(node, alphabet, limits, |_| true)
}

/// Counts up to just past the highest bound, and from there on around the modulus.
fn counter(
    node: &Node,
    alphabet: &Alphabet,
    limits: &Limits,
    counts: impl Fn(SymbolId) -> bool,
) -> Read<Nfa> {
    let bound = |key, least| node.get(key).map(|value| size(value, least, limits)).transpose();
    let [exactly, at_least, at_most] = [bound("exactly", 0)?, bound("at_least", 0)?, bound("at_most", 0)?];
    let past_bounds = [exactly, at_least, at_most].into_iter().flatten().max().map(|highest| highest + 1);
    let modulus = match bound("modulo", 1)? {
        None if past_bounds.is_none() || node.has("remainder") => {
            return Err(node
                .missing("modulo")
                .with_hint("give `exactly`, `at_least`, `at_most`, or `modulo` and `remainder`"));
        }
        modulus => modulus.unwrap_or(1),
    };
    let (remainder, states) = (remainder(node, modulus)?, past_bounds.unwrap_or(0) + modulus);
    let next = |n: usize, symbol| match n + usize::from(counts(symbol)) {
        next if next == states => states - modulus,
        next => next,
    };
    let accepts = |n: usize| {
        exactly.is_none_or(|bound| n == bound)
            && at_least.is_none_or(|bound| n >= bound)
            && at_most.is_none_or(|bound| n <= bound)
            && n % modulus == remainder
    };
    Ok(Dfa::from_fn(states, alphabet.len(), next, accepts).to_nfa())
}

/// Numerals with the most significant digit first. Leading zeros are allowed, and the empty word is zero.
fn divisible(node: &Node, alphabet: &Alphabet, limits: &Limits) -> Read<Nfa> {
    node.check_keys(&["by", "base", "remainder"])?;
    let modulus = size(node.require("by")?, 1, limits)?;
    let base = node.require("base")?;
    let radix: u32 = base
        .whole_number()
        .ok()
        .filter(|radix| (2..=36).contains(radix))
        .ok_or_else(|| base.expected("a base from 2 to 36"))?;
    let digit = |name: &crate::automata::Symbol| {
        let value = name.parse::<char>().ok().and_then(|c| c.to_digit(radix));
        value.ok_or_else(|| {
            Diagnostic::error(
                "foreign-symbol",
                format!("the symbol {} is no digit in base {radix}", quote(name)),
            )
            .at(base.span())
        })
    };
    let digits: Vec<u32> = alphabet.symbols().iter().map(digit).collect::<Read<_>>()?;
    let remainder = remainder(node, modulus)?;
    let next = |value: usize, symbol: SymbolId| (value * radix as usize + digits[symbol] as usize) % modulus;
    Ok(Dfa::from_fn(modulus, alphabet.len(), next, |value| value == remainder).to_nfa())
}

fn nth_from_end(node: &Node, alphabet: &Alphabet, limits: &Limits) -> Read<Nfa> {
    node.check_keys(&["n", "symbol"])?;
    let (n, wanted) = (size(node.require("n")?, 1, limits)?, symbol(node.require("symbol")?, alphabet)?);
    let mut builder = NfaBuilder::new(alphabet.len());
    let states: Vec<_> = (0..=n).map(|index| builder.add_state(index == n)).collect();
    builder.add_start(states[0]);
    builder.add_move(states[0], wanted, states[1]);
    for symbol in SymbolId::up_to(alphabet.len()) {
        builder.add_move(states[0], symbol, states[0]);
        states[1..].windows(2).for_each(|pair| builder.add_move(pair[0], symbol, pair[1]));
    }
    Ok(builder.build())
}
