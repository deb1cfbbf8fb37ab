//! Derivations, checked line by line against the true languages.

use super::{Marking, Mistake, compare};
use crate::automata::{Alphabet, Dfa};
use crate::course::Desk;
use crate::course::equations::{System, evaluate, has_variables, variable_of};
use crate::diagnostic::{Diagnostic, Span};
use crate::notation::{Place, Read, Reader, typed};
use crate::regex::{Definition, Dialect, Kind, Regex, Syntax};
use crate::text::quote;

/// What may lead from one line to the next.
const SO: [&str; 9] = ["=>", "⇒", "⟹", "∴", "so", "then", "thus", "hence", "therefore"];

/// A line without the reason after it, the word or number before it, and its full stop.
fn bare_step<'a>(reader: &Reader, line: &'a str) -> &'a str {
    let line = ["(by ", "[by ", " by ", "  --"]
        .iter()
        .fold(line, |line, marker| line.split(marker).next().unwrap_or(line));
    let is_reason = |reason: &str| !reason.contains(['*', '+', '=']) && typed::is_prose(reader, reason);
    let line = line
        .strip_suffix([')', ']'])
        .and_then(|open| open.rsplit_once(['(', '[']))
        .filter(|(step, reason)| step.ends_with(' ') && is_reason(reason))
        .map_or(line, |(step, _)| step);
    let line = line
        .split_once(' ')
        .filter(|(word, _)| {
            SO.contains(&&*word.trim_end_matches([',', ':']).to_lowercase())
                && reader.alphabet.is_none_or(|alphabet| alphabet.split(word).is_err())
        })
        .map_or(line, |(_, step)| step);
    let numbered = line.split_once(". ").or_else(|| line.split_once(") ")).filter(|(number, rest)| {
        number.trim_start_matches('(').parse::<u32>().is_ok()
            && rest.contains('=')
            && !reader.declares(number.trim_start_matches('('))
    });
    let line = numbered.map_or(line, |(_, rest)| rest).trim().trim_end_matches("\\\\");
    line.strip_suffix('.')
        .filter(|_| !reader.declares(".") && reader.dialect == Dialect::Textbook)
        .unwrap_or(line)
}

/// The sides that a line's equals signs separate, and whether it goes on from the line before.
fn sides<'a>(reader: &Reader, line: &'a str) -> (Vec<&'a str>, bool) {
    let sides: Vec<&str> = bare_step(reader, line)
        .split(['=', '≡'])
        .map(|side| side.trim_matches([' ', '\t', '&', '$']))
        .collect();
    (sides.iter().copied().filter(|side| !side.is_empty()).collect(), sides[0].is_empty())
}

fn parse(reader: &mut Reader, side: &str, definitions: &[Definition], text: &str) -> Read<(Regex, Span)> {
    let place = Place::of(side, text);
    let regex = reader.regex(&Syntax { definitions, ..reader.syntax() }, side, place)?;
    if let Some((symbol, span)) =
        regex.symbols().find(|(symbol, _)| !reader.declares(symbol) && variable_of(symbol).is_none())
    {
        let what = if definitions.is_empty() {
            "not in the alphabet"
        } else {
            "neither in the alphabet nor a variable"
        };
        return Err(
            Diagnostic::error("foreign-symbol", format!("{} is {what}", quote(symbol))).at(place.map(span))
        );
    }
    Ok((regex, place.span))
}

fn work_lines<'a>(reader: &Reader, text: &'a str) -> Vec<&'a str> {
    let mut lines = typed::lines(reader, text);
    lines.retain(|line| {
        line.contains(['=', '≡'])
            || !(typed::is_prose(reader, line) || line.starts_with("\\begin") || line.starts_with("\\end"))
    });
    lines
}

/// A chain from `given` to `goal`. Each link is checked against the one before, whatever came earlier.
pub fn equalities(
    reader: &mut Reader,
    text: &str,
    [given, goal]: [&Regex; 2],
    desk: &mut Desk,
) -> Read<Marking> {
    let mut marking = Marking::new(4);
    let mut chain = vec![given.clone()];
    for side in
        work_lines(reader, text).into_iter().flat_map(|line| sides(reader, line).0).collect::<Vec<_>>()
    {
        let (regex, span) = parse(reader, side, &[], text)?;
        let previous = &chain[chain.len() - 1];
        if regex == *previous {
            continue;
        }
        let comparison = compare(
            regex.to_nfa(desk.alphabet, &mut desk.budget)?,
            previous.to_nfa(desk.alphabet, &mut desk.budget)?,
            desk,
        )?;
        let mistake = || {
            Mistake::new(format!("the step to {} is false", quote(side)), span).shown_by(
                &comparison,
                desk,
                ["it", "the expression before"],
            )
        };
        // Going round in a circle is no progress.
        if !comparison.is_equal() || !chain.contains(&regex) {
            marking.check(comparison.is_equal(), mistake);
        }
        chain.push(regex);
    }
    let is_goal = |regex: &Regex| shape(regex, desk.alphabet) == shape(goal, desk.alphabet);
    if marking.mistakes.is_empty() && !chain.last().is_some_and(is_goal) {
        marking.right = marking.right.min(1);
        marking.mistakes.push(Mistake::new(
            format!("every step is true, but the chain does not reach {}", quote(desk.printer().print(goal))),
            None,
        ));
    } else if chain
        .iter()
        .all(|regex| is_goal(regex) || shape(regex, desk.alphabet) == shape(given, desk.alphabet))
    {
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

/// `variable = side`, as the student wrote it.
struct Line {
    variable: usize,
    side: Regex,
    span: Span,
    number: usize,
}

pub fn equations(reader: &mut Reader, text: &str, system: &System, desk: &mut Desk) -> Read<Marking> {
    let definitions = system.definitions();
    let mut lines: Vec<Line> = Vec::new();
    for (line, number) in work_lines(reader, text).into_iter().zip(1..) {
        let (sides, continues) = sides(reader, line);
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
