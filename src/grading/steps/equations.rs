//! A system of language equations, checked line by line against the true languages.

use super::lines::{parse, sides, work_lines};
use super::{Marking, Mistake, compare};
use crate::automata::Dfa;
use crate::course::Desk;
use crate::course::equations::{System, evaluate, has_variables, variable_of};
use crate::diagnostic::{Diagnostic, Span};
use crate::notation::{Read, Reader};
use crate::regex::{Kind, Regex};
use crate::text::quote;

/// `variable = side`, as the student wrote it.
struct Line {
    variable: usize,
    side: Regex,
    span: Span,
    number: usize,
}

pub fn check(reader: &mut Reader, text: &str, system: &System, desk: &mut Desk) -> Read<Marking> {
    let definitions = system.definitions();
    let mut lines: Vec<Line> = Vec::new();
    for (line, number) in work_lines(reader, text).into_iter().zip(1..) {
        let (sides, continues) = sides(reader, line, text);
        let unclear = || {
            Diagnostic::error("syntax", "expected an equation with one variable on the left")
                .at(Span::of(line, text))
                .with_hint(format!("the variables are {}", crate::text::quote_list(&system.names, "and")))
        };
        let mut sides = sides.into_iter();
        let variable = match continues {
            true => lines.last().map(|line| line.variable),
            false => sides.next().and_then(|left| parse(reader, left, &definitions, text).ok()).and_then(
                |(left, _)| if let Kind::Symbol(name) = &left.kind { variable_of(name) } else { None },
            ),
        };
        let variable = variable.filter(|_| sides.len() > 0).ok_or_else(unclear)?;
        for side in sides {
            let (side, span) = parse(reader, side, &definitions, text)?;
            lines.push(Line { variable, side, span, number });
        }
    }
    // Some courses let a variable stand for the words that reach its state. The first term with one tells which.
    let mut terms = lines
        .iter()
        .flat_map(|line| line.side.branches())
        .filter(|term| term.factors().len() > 1 && has_variables(term));
    let leftward = terms.next().is_some_and(|term| has_variables(&term.factors()[0]));
    let oriented = system.machine().map(|machine| System::oriented(machine, desk.alphabet, leftward));
    mark(&lines, oriented.as_ref().unwrap_or(system), desk)
}

fn mark(lines: &[Line], system: &System, desk: &mut Desk) -> Read<Marking> {
    let mut marking = Marking::new(2 * system.names.len() + 1);
    // The true languages, and then those that the student has been working with since each mistake.
    let mut models: Vec<Vec<Dfa>> = system.solution(desk.alphabet, &mut desk.budget)?.into_iter().collect();
    let mut latest = system.clone();
    for (index, line) in lines.iter().enumerate() {
        let mut comparisons = Vec::new();
        for values in &models {
            comparisons.push(compare(
                evaluate(&line.side, values, desk.alphabet, &mut desk.budget)?,
                values[line.variable].to_nfa(),
                desk,
            )?);
        }
        let is_idle =
            matches!(&line.side.kind, Kind::Symbol(name) if variable_of(name) == Some(line.variable));
        if !is_idle {
            latest.sides[line.variable] = line.side.clone();
        }
        if comparisons.iter().any(crate::automata::Comparison::is_equal) {
            let is_new = !is_idle
                && lines[..index]
                    .iter()
                    .all(|earlier| (earlier.variable, &earlier.side) != (line.variable, &line.side));
            marking.right += usize::from(is_new);
        } else if let Some(comparison) = comparisons.first() {
            let name = quote(&system.names[line.variable]);
            marking.mistakes.push(
                Mistake::new(format!("equation {} is false", line.number), line.span).shown_by(
                    comparison,
                    desk,
                    ["its right side", &name],
                ),
            );
            let mut alone = system.clone();
            alone.sides[line.variable] = line.side.clone();
            for believed in [&latest, &alone] {
                models.extend(believed.solution(desk.alphabet, &mut desk.budget)?);
            }
        }
    }

    let is_solved =
        |&&goal: &&usize| lines.iter().any(|line| line.variable == goal && !has_variables(&line.side));
    if let Some(&goal) = system.goals.iter().find(|goal| !is_solved(goal)) {
        marking.right = marking.right.min(marking.expected / 4);
        marking.mistakes.push(Mistake::new(
            format!("no line gives {} without variables", quote(&system.names[goal])),
            None,
        ));
    } else if system.sides.iter().any(has_variables) && !lines.iter().any(|line| has_variables(&line.side)) {
        marking.shortfall = Some(
            Diagnostic::error("no-work", "only the result is given")
                .with_hint("write the equations and each step of solving them"),
        );
    }
    Ok(marking)
}
