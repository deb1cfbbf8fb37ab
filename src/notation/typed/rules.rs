//! Lists of moves: `δ(p,a) = q`, `p, a -> q`, `p -a-> q`, `p -> q : a` or `p a q`.

use super::cells::Rows;
use super::facts::{Facts, skip_title};
use super::{ARROWS, is_prose, split_arrow, split_outside};
use crate::diagnostic::{Diagnostic, Span};
use crate::notation::label::Style;
use crate::notation::sketch::Sketch;
use crate::notation::{Answer, Place, Read, Reader, latex};
use crate::regex::spelling::{self, Meaning};
use crate::text::unquoted;

/// Source, label and targets, as slices of the text.
type Rule<'a> = [&'a str; 3];

pub fn read(reader: &mut Reader, text: &str) -> Option<Read<Answer>> {
    let mut lines = super::lines(reader, text);
    let mut facts = Facts::extract(&mut lines);
    if lines.iter().any(|line| line_rules(line).is_some()) {
        facts.extract_bare(&mut lines);
        return Some(
            written_rules(reader, text, &lines).and_then(|rules| build(reader, text, &facts, &rules)),
        );
    }
    facts.extract_bare(&mut lines);
    facts.start()?;
    let lines = super::unlisted(&lines);
    let by_state: Option<Vec<_>> =
        facts.accepting().and_then(|_| lines.iter().map(|line| moves_of_one(line)).collect());
    let rules = match by_state.filter(|rules| !rules.is_empty()) {
        Some(rules) => Ok(rules.concat()),
        None => triples(reader, text, &facts, &lines)?,
    };
    Some(rules.and_then(|rules| build(reader, text, &facts, &rules)))
}

fn written_rules<'a>(reader: &mut Reader, text: &str, lines: &[&'a str]) -> Read<Vec<Rule<'a>>> {
    let mut rules = Vec::new();
    for line in lines {
        match line_rules(line) {
            Some(more) => rules.extend(more),
            None if rules.is_empty() && !line.contains('=') && split_arrow(line).is_none() => {
                skip_title(reader, line, text)
            }
            None => {
                let error = Diagnostic::error("syntax", "this line is not a move").at(Span::of(line, text));
                return Err(error.with_hint(
                    "write moves as `δ(p, a) = q`, and the rest as `start: p` and `accept: q, r`",
                ));
            }
        }
    }
    Ok(rules)
}

/// The moves on one line, which may hold several.
fn line_rules(line: &str) -> Option<Vec<Rule<'_>>> {
    let line = line
        .trim_start_matches("- ")
        .trim_end_matches("\\\\")
        .trim_matches(['$', ' ', '\t'])
        .trim_end_matches([',', ';', '.']);
    let several =
        |separator| split_outside(line, move |c| c == separator).map(rule).collect::<Option<Vec<_>>>();
    several(';')
        .filter(|rules| rules.len() > 1)
        .or_else(|| several(','))
        .or_else(|| Some(vec![rule(line)?]))
        .or_else(|| side_by_side(line))
}

/// Moves in columns, with only space or LaTeX's `&` and `\quad` between them.
fn side_by_side(line: &str) -> Option<Vec<Rule<'_>>> {
    let name = ["δ(", "\\delta("].into_iter().find(|name| line.starts_with(name))?;
    let cuts: Vec<usize> = line.match_indices(name).map(|(at, _)| at).chain([line.len()]).collect();
    let is_filler = |c: char| c.is_whitespace() || ",;&$".contains(c);
    let mut rules: Vec<Rule> = Vec::new();
    for ends in cuts.windows(2).rev() {
        let text = line[ends[0]..ends[1]].trim_end_matches(is_filler);
        let [from, label, own] =
            rule(text.trim_end_matches("\\qquad").trim_end_matches("\\quad").trim_end_matches(is_filler))?;
        // In `δ(p,a) = δ(p,b) = q` both lead to `q`.
        let shared = rules.last().map(|&[.., target]| target).filter(|_| own.is_empty());
        rules.push([from, label, shared.unwrap_or(own)]);
    }
    rules.reverse();
    Some(rules)
}

fn rule(text: &str) -> Option<Rule<'_>> {
    let text = text.trim_matches(['$', ' ', '\t']);
    let function =
        ["δ", "𝛿", "∂", "Δ", "\\delta", "delta", "Delta", "d", "T", "f", ""].iter().find_map(|name| {
            let (arguments, rest) =
                latex::enclosed(text.strip_prefix(name)?.trim_start_matches(['\'', '′', ' ']), '(', ')')?;
            let rest = rest.trim_start_matches([' ', '&']);
            let target = split_arrow(rest)
                .filter(|(before, _)| before.is_empty())
                .map(|(_, after)| after)
                .or_else(|| rest.strip_prefix('='))?;
            Some((arguments, target))
        });
    let (source, target) = function.or_else(|| split_arrow(text))?;
    if target.contains('=') || split_arrow(target).is_some() {
        return None;
    }
    let from = split_outside(source, |c| c == ',').next()?;
    let parts =
        match source[from.len()..].strip_prefix(',').filter(|_| !from.contains(" -") && !from.contains("--"))
        {
            Some(label) => [from, label, target],
            None => match (
                source.split_once(['-', '—']),
                target.split_once(':').or_else(|| target.split_once(" on ")),
            ) {
                (Some((from, label)), _) => {
                    [from, label.trim_start_matches(['-', '—']).trim_end_matches('-'), target]
                }
                (None, Some((to, label))) => [source, label, to],
                (None, None) => return None,
            },
        };
    let parts = parts.map(str::trim);
    let is_name = split_outside(parts[0], char::is_whitespace).count() == 1 && !parts[0].is_empty();
    (is_name && !parts[1].is_empty()).then_some(parts)
}

/// `p: a -> q, b -> r`.
fn moves_of_one(line: &str) -> Option<Vec<Rule<'_>>> {
    let (from, moves) = line.split_once(':').filter(|(from, _)| split_arrow(from).is_none())?;
    let one = |text| {
        split_arrow(text)
            .filter(|(_, to)| split_arrow(to).is_none())
            .map(|(label, to)| [from.trim(), label, to])
    };
    split_outside(moves, |c| c == ',' || c == ';')
        .map(one)
        .collect::<Option<_>>()
        .or_else(|| Some(vec![one(moves)?]))
}

/// A line's fields, if it has three. Unless the text has accepting states, a line with an arrow is a grammar's.
fn three_fields(line: &str, has_accepting: bool) -> Option<Rule<'_>> {
    let line = latex::enclosed(line, '(', ')')
        .filter(|(_, after)| after.len() <= 1)
        .map_or(line, |(inside, _)| inside);
    let (arrows, fields): (Vec<_>, Vec<_>) =
        split_outside(line, |c| c == ',' || c == ';' || c == '|' || c.is_whitespace())
            .map(unquoted)
            .filter(|field| !field.is_empty())
            .partition(|field| ARROWS.contains(field));
    let [first, second, third]: Rule = fields.try_into().ok()?;
    let Some(arrow) = arrows.first() else { return Some([first, second, third]) };
    let bracketed = [('[', ']'), ('(', ')')]
        .iter()
        .find_map(|&(open, close)| third.strip_prefix(open)?.strip_suffix(close))
        .filter(|inside| !inside.is_empty());
    (has_accepting && !line.starts_with(arrow) && !line.contains('|')).then_some([
        first,
        second,
        bracketed.unwrap_or(third),
    ])
}

/// Lines of three bare fields, if the text is that and not a table. Which field is the symbol is never guessed.
fn triples<'a>(
    reader: &mut Reader,
    text: &str,
    facts: &Facts,
    lines: &[&'a str],
) -> Option<Read<Vec<Rule<'a>>>> {
    let fields = |line: &'a str| three_fields(line, facts.accepting().is_some());
    let tuples =
        |line: &'a str| split_outside(line, move |c| c == ',' && line.starts_with('(')).map(str::trim);
    let lines: Vec<&str> =
        lines.iter().flat_map(|line| tuples(line)).filter(|line| !line.is_empty()).collect();
    let is_symbol_heading =
        |field: &str| matches!(field.to_lowercase().as_str(), "symbol" | "input" | "on" | "read" | "label");
    let states = facts.named_states();
    let is_state = |field: &str| states.contains(&latex::plain(field));
    let is_title = |line: &&&'a str| {
        is_prose(reader, line)
            && fields(line)
                .is_none_or(|row| !row.into_iter().any(|field| is_symbol_heading(field) || is_state(field)))
    };
    let (titles, lines) = lines.split_at(lines.iter().take(1).take_while(is_title).count());
    let mut rows: Vec<Rule> = lines.iter().map(|line| fields(line)).collect::<Option<_>>()?;

    let heading =
        rows.first()?.iter().position(|field| is_symbol_heading(field)).filter(|&column| column > 0);
    let [first, second, third] = rows[0];
    let is_move = reader.declares(second) && !reader.declares(third) && is_state(third);
    if heading.is_some() {
        rows.remove(0);
    } else if !(is_move || is_state(first) || rows[1..].iter().any(|row| row.contains(&first))) {
        // The corner of a table is the one field that is mentioned nowhere else.
        return None;
    }
    let listed = facts.symbols();
    let is_source = rows.iter().map(|row| row[0]).collect::<rustc_hash::FxHashSet<_>>();
    let holds_symbols = |column: usize| {
        let mut labels = rows.iter().map(|row| row[column]);
        match reader.alphabet.is_some() || !listed.is_empty() {
            true => labels.all(|label| {
                reader.declares(label)
                    || listed.iter().any(|symbol| symbol == label)
                    || spelling::whole(label) == Some(Meaning::Epsilon)
            }),
            false => !labels.any(|label| is_source.contains(label) || is_state(label)),
        }
    };
    let holds_states =
        |column: usize| rows.iter().any(|row| is_source.contains(row[column]) || is_state(row[column]));
    let column = heading.or(match (holds_symbols(1), holds_symbols(2)) {
        (true, false) => Some(1),
        (false, true) => Some(2),
        _ => [(1, 2), (2, 1)]
            .into_iter()
            .find(|&(symbols, states)| !holds_states(symbols) && holds_states(states))
            .map(|(symbols, _)| symbols),
    });
    if column.is_none()
        && !holds_symbols(1)
        && !holds_symbols(2)
        && rows.len() == is_source.len()
        && !titles.is_empty()
    {
        return None;
    }
    titles.iter().for_each(|title| skip_title(reader, title, text));
    Some(match column {
        Some(column) => Ok(rows.iter().map(|row| [row[0], row[column], row[3 - column]]).collect()),
        None => Err(Diagnostic::error(
            "ambiguous",
            "it is not clear whether the second or the third field is the symbol",
        )
        .at(Span::of(lines[0], text))
        .with_hint("write moves as `δ(p, a) = q`, or put the heading `from symbol to` above them")),
    })
}

fn build(reader: &mut Reader, text: &str, facts: &Facts, rules: &[Rule]) -> Read<Answer> {
    let mut sketch = Sketch::default();
    for [from, ..] in rules {
        reader.charge(from, Span::of(from, text))?;
        sketch.mention(&latex::plain(from), Span::of(from, text));
    }
    for state in facts.states() {
        sketch.mention(&state, Span::default());
    }
    let mut rows = Rows::new(sketch, true);
    if facts.accepting().is_none() {
        rows.find_pairs(rules.iter().map(|&[.., targets]| targets));
    }
    for &[from, label, targets] in rules {
        let from = rows.sketch.mention(&latex::plain(from), Span::of(from, text));
        rows.add_moves(reader, from, (label, Place::of(label, text)), targets, Span::of(targets, text))?;
    }
    let [starts, accepting] = facts.resolve(reader, &mut rows, text)?;
    rows.check_connected(&starts)?;
    let answer = rows.finish(reader, &starts, &accepting)?.finish(reader, Style::Typed)?;
    if facts.accepting().is_none() && !answer.is_transducer() {
        return Err(Diagnostic::error("no-accepting", "no line says which states accept")
            .with_hint("add a line such as `accept: q, r`, or `accept: {}` for none"));
    }
    Ok(answer)
}
