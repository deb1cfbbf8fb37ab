//! Partitions of a given machine's states, as students write them: `{A,C} {B}`, `{A,C}, B`, `AC, B` or `A C | B`.

use super::names::Names;
use crate::automata::StateId;
use crate::diagnostic::{Diagnostic, Span};
use crate::notation::{Machine, Read, Reader, latex, typed};
use crate::text::quote;

/// One partition as it was written.
pub struct Round {
    pub blocks: Vec<Vec<StateId>>,
    pub span: Span,
}

const OPENERS: [char; 3] = ['{', '[', '('];
const CLOSERS: [char; 3] = ['}', ']', ')'];
const HINT: &str = "write classes as `{q0,q2} {q1}`";

/// One partition to a line, or several with arrows between them.
pub fn read(reader: &mut Reader, text: &str, given: &Machine) -> Read<Vec<Round>> {
    let names = Names::new(given);
    let mut rounds: Vec<Round> = Vec::new();
    let mut labels = rustc_hash::FxHashSet::default();
    for line in typed::lines(reader, text) {
        let (span, plain) = (Span::of(line, text), latex::plain(line));
        let (label, value) =
            plain.split_once('=').map_or(("", ""), |(label, value)| (label.trim(), value.trim()));
        // `P2 = P1` only says that nothing changed.
        if !value.is_empty() && labels.contains(value) && names.set(value).is_none() {
            continue;
        }
        labels.insert(label.to_string());
        let block = |part: &&str| {
            names.set(part).ok_or_else(|| {
                let message = format!("{} is not a set of the given states", quote(part));
                Diagnostic::error("unknown-state", message).at(span).with_hint(HINT)
            })
        };
        let has_brackets = plain.contains(OPENERS);
        let mut rest = Some(plain.as_str());
        while let Some(text) = rest {
            let arrow = typed::split_arrow(text).filter(|_| has_brackets);
            rest = arrow.map(|(_, after)| after);
            let text = arrow.map_or(text, |(before, _)| before);
            let mut parts = if has_brackets { bracketed(text) } else { bare(text, &names) };
            parts.retain(|part| !has_brackets || names.set(part).is_some() || !typed::is_prose(reader, part));
            match parts.iter().map(block).collect::<Read<Vec<_>>>() {
                Err(_) if !has_brackets && typed::is_prose(reader, line) => {}
                Ok(blocks) if blocks.is_empty() => {}
                Ok(blocks) if !has_brackets && rounds.is_empty() && is_unclear(&blocks, given, text) => {
                    let message = "this could be one class, or a class for each state";
                    return Err(Diagnostic::error("ambiguous", message).at(span).with_hint(HINT));
                }
                blocks => rounds.push(Round { blocks: blocks?, span }),
            }
        }
    }
    // One class to a line is one partition, too.
    if rounds.len() > 1
        && rounds.iter().map(|round| round.blocks.concat().len()).sum::<usize>() <= given.states.len()
    {
        let span = rounds[0].span.to(rounds[rounds.len() - 1].span);
        rounds = vec![Round { blocks: rounds.into_iter().flat_map(|round| round.blocks).collect(), span }];
    }
    if rounds.is_empty() {
        return Err(Diagnostic::error("empty-answer", "there are no classes here").with_hint(HINT));
    }
    Ok(rounds)
}

/// Whether a line is just a list of all the states.
fn is_unclear(blocks: &[Vec<StateId>], given: &Machine, line: &str) -> bool {
    matches!(blocks, [only] if only.len() == given.states.len() && only.len() > 1 && line.contains([' ', ',']))
}

fn items(list: &str) -> impl Iterator<Item = &str> {
    list.split([' ', '\t', ',', '.', ';', '|']).filter(|item| !item.is_empty())
}

/// What each innermost pair of brackets holds. A name outside those is a class of its own, unless it is a label.
fn bracketed(line: &str) -> Vec<&str> {
    // A label may hold brackets itself, as `Π(0) =` does. One line may also name each class, as `G1 = {A}` does.
    let names_each =
        line.split([':', '=']).skip(1).filter(|after| after.trim_start().starts_with(OPENERS)).count() > 1;
    let line = if names_each {
        line
    } else {
        line.rsplit([':', '=']).find(|part| part.contains(OPENERS)).unwrap_or(line)
    };
    let (mut parts, mut is_inside) = (Vec::new(), false);
    for piece in line.split_inclusive(|c| OPENERS.contains(&c) || CLOSERS.contains(&c)) {
        let text = piece.trim_end_matches(OPENERS).trim_end_matches(CLOSERS);
        match is_inside && piece.ends_with(CLOSERS) {
            true => parts.extend(Some(text.trim_matches([' ', ','])).filter(|block| !block.is_empty())),
            false => parts.extend(items(text.rsplit([':', '=']).next().unwrap_or(text))),
        }
        is_inside = piece.ends_with(OPENERS);
    }
    parts
}

/// Classes with bars between them, or with their states run together, or else one class.
fn bare<'a>(line: &'a str, names: &Names) -> Vec<&'a str> {
    let line = line.rsplit([':', '=']).next().unwrap_or(line);
    let is_run_together = |item: &str| names.set(item).is_some_and(|states| states.len() > 1);
    if !line.contains(['|', ';', '/']) && items(line).any(is_run_together) {
        return items(line).collect();
    }
    let parts = line.split(['|', ';', '/']).map(|part| part.trim_matches([' ', ',', '.']));
    parts.filter(|part| !part.is_empty()).collect()
}
