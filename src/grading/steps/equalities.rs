//! A chain of regex equalities, checked link by link.

use super::lines::{parse, sides, work_lines};
use super::{Marking, Mistake, compare};
use crate::automata::Alphabet;
use crate::course::Desk;
use crate::diagnostic::{Diagnostic, Span};
use crate::notation::{Read, Reader};
use crate::regex::{Kind, Regex};
use crate::text::quote;

/// A chain between `given` and `goal`, from either end. Each link is checked against the one before, whatever came
/// earlier. A line that stands alone and is about another language is a lemma, which only has to be true.
pub fn check(reader: &mut Reader, text: &str, [given, goal]: [&Regex; 2], desk: &mut Desk) -> Read<Marking> {
    let mut marking = Marking::new(4);
    let mut chain = vec![given.clone()];
    let (mut lemma, mut is_open): (Option<Regex>, bool) = (None, false);
    for line in work_lines(reader, text) {
        let (sides, continues) = sides(reader, line, text);
        let stands_alone = !continues && !is_open && sides.len() > 1;
        is_open = line.trim_end().ends_with('=');
        lemma.take_if(|_| stands_alone);
        for (index, side) in sides.into_iter().enumerate() {
            let (regex, span) = match side.replace('.', "").as_str() {
                "LHS" => (given.clone(), Span::of(side, text)),
                "RHS" => (goal.clone(), Span::of(side, text)),
                _ => parse(reader, side, &[], text)?,
            };
            let previous = lemma.as_ref().unwrap_or(&chain[chain.len() - 1]);
            if regex == *previous {
                continue;
            }
            let comparison = compare(
                regex.to_nfa(desk.alphabet, &mut desk.budget)?,
                previous.to_nfa(desk.alphabet, &mut desk.budget)?,
                desk,
            )?;
            let begins_lemma = stands_alone && index == 0 && !comparison.is_equal();
            if !comparison.is_equal() && !begins_lemma {
                let mistake = Mistake::new(format!("the step to {} is false", quote(side)), span);
                marking.mistakes.push(mistake.shown_by(&comparison, desk, ["it", "the expression before"]));
            }
            if begins_lemma || lemma.is_some() {
                lemma = Some(regex);
            } else {
                // Going round in a circle is no progress.
                marking.right += usize::from(comparison.is_equal() && !chain.contains(&regex));
                chain.push(regex);
            }
        }
    }
    let shapes: Vec<String> = chain.iter().map(|regex| shape(regex, desk.alphabet)).collect();
    let ends = [given, goal].map(|end| shape(end, desk.alphabet));
    if marking.mistakes.is_empty() && !shapes.contains(&ends[1]) {
        marking.right = marking.right.min(1);
        marking.mistakes.push(Mistake::new(
            format!("every step is true, but the chain does not reach {}", quote(desk.printer().print(goal))),
            None,
        ));
    } else if marking.mistakes.is_empty() && shapes.iter().all(|shape| ends.contains(shape)) {
        marking.shortfall = Some(
            Diagnostic::error("no-work", "this only restates what was to be shown")
                .with_hint("write the steps between the two sides"),
        );
    }
    Ok(marking)
}

/// A regex as text, without what only grouping and the order of branches make different.
fn shape(regex: &Regex, alphabet: &Alphabet) -> String {
    fn parts(regex: &Regex, root: &Kind, alphabet: &Alphabet) -> Vec<String> {
        match std::mem::discriminant(&regex.kind) == std::mem::discriminant(root) {
            true => regex.children().iter().flat_map(|child| parts(child, root, alphabet)).collect(),
            false => vec![shape(regex, alphabet)],
        }
    }
    match &regex.kind {
        Kind::Concat(_) => format!("({})", parts(regex, &regex.kind, alphabet).join(" ")),
        Kind::Union(_) => {
            let mut branches = parts(regex, &regex.kind, alphabet);
            branches.sort();
            format!("({})", branches.join("|"))
        }
        Kind::Repeat(body, count) => format!("{}{count:?}", shape(body, alphabet)),
        _ => crate::regex::Printer::neutral(alphabet).print(regex),
    }
}
