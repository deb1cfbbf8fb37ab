//! Typed grammars: `S -> aS | ε`.

use super::facts::{Facts, skip_title};
use super::{split_arrow, split_outside};
use crate::automata::{Alphabet, Symbol};
use crate::diagnostic::{Diagnostic, Span};
use crate::limits::Limit;
use crate::notation::grammar::{self, Item, Production, not_regular};
use crate::notation::{Answer, Read, Reader, latex};
use crate::regex::spelling::{self, Meaning};
use crate::text::quote;

pub fn read(reader: &mut Reader, text: &str) -> Option<Read<Answer>> {
    let mut lines = super::lines(reader, text);
    if !reader.declares("}") {
        lines = super::unlisted(&lines);
    }
    lines.retain(|line| !line.starts_with("\\begin") && !line.starts_with("\\end"));
    // Over an alphabet with `-` and `>`, an arrow is part of a regex.
    let has_arrows = (!reader.declares(">") || text.contains('→'))
        && lines.iter().any(|line| sides(line).is_some_and(|(left, _)| is_variable(left)));
    if !has_arrows {
        let rules = equations(reader, &lines)?;
        let warning = Diagnostic::warning(
            "read-as",
            "this was read as a grammar, since a name is used before it is defined",
        );
        reader.warn(warning.at(Span::of(lines[0], text)).with_hint("write rules as `S -> aS | ε`"));
        return Some(
            productions(reader, text, rules)
                .and_then(|productions| grammar::to_answer(reader, None, &productions)),
        );
    }
    let from_tuple = lines.iter().filter_map(|line| tuple_ending(line)).next().unwrap_or_default();
    let facts = Facts::extract(&mut lines);
    if let Some(accepting) = facts.accepting() {
        let error = Diagnostic::error(
            "ambiguous",
            "the lines with arrows read as a grammar, but a grammar has no accepting states",
        );
        return Some(Err(error
            .at(Span::of(accepting, text))
            .with_hint("write moves as `δ(p, a) = q`, or end a derivation with a rule such as `B -> ε`")));
    }
    Some(rules(reader, text, &lines).and_then(|rules| {
        let has_rule = |name: &Symbol| rules.iter().any(|(left, _)| left == name);
        let start =
            facts.start().map(|start| latex::plain(start).into()).or(from_tuple.into_iter().find(has_rule));
        productions(reader, text, rules)
            .and_then(|productions| grammar::to_answer(reader, start, &productions))
    }))
}

/// The last two parts of `G = (V, T, P, S)`. Books differ on which is the start, but the other is `P` or `R`.
fn tuple_ending(line: &str) -> Option<Vec<Symbol>> {
    let (inside, _) = latex::enclosed(line.split_once('=')?.1.trim_start(), '(', ')')?;
    let parts: Vec<&str> = split_outside(inside, |c| c == ',').take(5).collect();
    let [_, _, third, fourth] = parts[..] else { return None };
    let mut ending: Vec<Symbol> = [fourth, third].map(|part| latex::plain(part).into()).into();
    ending.sort_by_key(|name| matches!(name.as_str(), "P" | "R"));
    Some(ending)
}

/// Rules that are written `S = aS | b` or `S: aS | b`, if they could not be the definitions before a regex.
fn equations<'a>(reader: &Reader, lines: &[&'a str]) -> Option<Vec<(Symbol, &'a str)>> {
    let rule = |line: &&'a str| {
        let (left, right) =
            line.split_once(['=', ':']).filter(|_| !reader.declares("=") && !reader.declares(":"))?;
        let is_letter =
            left.trim().parse().is_ok_and(|c: char| c.is_ascii_uppercase()) && !reader.declares(left.trim());
        let is_plain = !right.contains(['*', '+', '(', '{', '[', '^', '\\', '∪']);
        (is_letter && is_plain).then(|| (Symbol::from(left.trim()), right.trim()))
    };
    let rules: Vec<_> = lines.iter().map(rule).collect::<Option<_>>()?;
    let mut later = rustc_hash::FxHashSet::default();
    let looks_ahead = rules.iter().rev().any(|(left, right)| {
        later.insert(left);
        later.iter().any(|name| right.contains(name.as_str()))
    });
    looks_ahead.then_some(rules)
}

fn sides(rule: &str) -> Option<(&str, &str)> {
    let (left, right) = rule.split_once("::=").or_else(|| split_arrow(rule))?;
    Some((
        left.trim_matches([' ', '\t', '&', '$']),
        right.trim_end_matches("\\\\").trim_matches([' ', '\t', '&']),
    ))
    .filter(|(left, _)| !left.is_empty())
}

fn is_variable(name: &str) -> bool {
    let name = latex::plain(name);
    let bracketed = name.starts_with(['<', '⟨']) && name.ends_with(['>', '⟩']);
    bracketed
        || (name.starts_with(char::is_alphabetic)
            && name.chars().all(|c| c.is_alphanumeric() || "_'′".contains(c)))
}

/// Each rule's variable, with its alternatives as they were typed.
fn rules<'a>(reader: &mut Reader, text: &str, lines: &[&'a str]) -> Read<Vec<(Symbol, &'a str)>> {
    let mut rules: Vec<(Symbol, &str)> = Vec::new();
    let derives = |line: &str| line.contains("=>") || line.contains('⇒');
    let has_other_arrows = lines.iter().any(|line| sides(line).is_some() && !derives(line));
    for &line in lines {
        if has_other_arrows && derives(line) && !reader.declares("=") {
            let warning =
                Diagnostic::warning("ignored-text", "this was taken for a derivation, and not for a rule");
            reader.warn(warning.at(Span::of(line, text)));
            continue;
        }
        let line = line
            .strip_suffix('.')
            .filter(|_| reader.alphabet.is_some() && !reader.declares("."))
            .unwrap_or(line);
        let several = |separator| {
            split_outside(line.trim_end_matches(separator), move |c| c == separator)
                .map(sides)
                .collect::<Option<Vec<_>>>()
        };
        let found = [';', ',']
            .into_iter()
            .filter(|&sign| line.contains(sign) && !reader.declares(&sign.to_string()))
            .find_map(several);
        match (found.or_else(|| Some(vec![sides(line)?])), line.trim_start().strip_prefix('|'), rules.last())
        {
            (Some(found), ..) => {
                for (left, right) in found {
                    if !is_variable(left) {
                        return Err(not_regular(
                            &format!("the left side {} is not one variable", quote(left)),
                            Span::of(left, text),
                        ));
                    }
                    rules.push((latex::plain(left).into(), right));
                }
            }
            (None, Some(more), Some((left, _))) => rules.push((left.clone(), more)),
            (None, _, None) => skip_title(reader, line, text),
            _ => {
                return Err(Diagnostic::error("syntax", "this line is not a rule")
                    .at(Span::of(line, text))
                    .with_hint("write rules as `S -> aS | ε`"));
            }
        }
    }
    Ok(rules)
}

fn productions(reader: &mut Reader, text: &str, rules: Vec<(Symbol, &str)>) -> Read<Vec<Production>> {
    let variables = Alphabet::new(rules.iter().map(|(left, _)| left.clone()));
    reader.check(Limit::Steps, variables.len().saturating_mul(text.len()), Span::default())?;
    let mut productions = Vec::new();
    for (left, right) in rules {
        let span = Span::of(right, text);
        // `aA` on the left is a context, if `A` is a variable and `a` a terminal.
        if left.starts_with(char::is_lowercase)
            && left.char_indices().skip(1).any(|(at, c)| c.is_uppercase() && variables.contains(&left[at..]))
        {
            return Err(not_regular(&format!("the left side {} is not one variable", quote(&left)), span));
        }
        let right = latex::plain(&if text.contains('$') && !reader.declares("$") {
            format!("${right}$")
        } else {
            right.into()
        });
        let by_slash = reader.alphabet.is_some() && !reader.declares("/");
        let by_bar = !reader.declares("|");
        for alternative in right.split(|c| (by_bar && c == '|') || c == '∣' || (by_slash && c == '/')) {
            reader.charge(&left, span)?;
            // `A → A` derives nothing either, and keeps `A` a variable and perhaps the start.
            let items = items(reader, &variables, alternative.trim(), span)?;
            if items.is_none() && alternative.len() < right.len() {
                let message =
                    format!("the alternative {} was read as no word at all", quote(alternative.trim()));
                reader.warn(
                    Diagnostic::warning("read-as", message).at(span).with_hint("the empty word is `ε`"),
                );
            }
            let right = items.unwrap_or_else(|| vec![Item::Variable(left.clone())]);
            productions.push(Production { left: left.clone(), right, span });
        }
    }
    Ok(productions)
}

/// One alternative, or `None` for `∅`.
fn items(
    reader: &mut Reader,
    variables: &Alphabet,
    alternative: &str,
    span: Span,
) -> Read<Option<Vec<Item>>> {
    if !reader.declares(alternative) && !variables.contains(alternative) {
        let stands_in =
            alternative.parse().ok().and_then(spelling::stand_in).filter(|_| reader.alphabet.is_some());
        match spelling::whole(alternative) {
            Some(Meaning::Epsilon) => return Ok(Some(Vec::new())),
            Some(Meaning::Empty) => return Ok(None),
            _ if alternative.is_empty()
                || stands_in == Some(Meaning::Epsilon)
                || (alternative == "^" && reader.alphabet.is_some()) =>
            {
                reader.warn(
                    Diagnostic::warning(
                        "read-as",
                        format!("the alternative {} was read as `ε`", quote(alternative)),
                    )
                    .at(span),
                );
                return Ok(Some(Vec::new()));
            }
            _ if matches!(alternative, "e" | "?") => {
                let warning =
                    Diagnostic::warning("read-as", format!("{} was read as a terminal", quote(alternative)));
                reader.warn(warning.at(span).with_hint("for the empty word, write `ε` or `eps`"));
            }
            _ => {}
        }
    }
    let mut items = Vec::new();
    let mut rest = alternative;
    while let Some(c) = rest.chars().next() {
        let terminal = reader.alphabet.and_then(|alphabet| alphabet.longest_prefix(rest));
        let quoted = [('"', '"'), ('\'', '\''), ('⟨', '⟩')]
            .iter()
            .find_map(|&(open, close)| rest.strip_prefix(open)?.split_once(close));
        let single = Symbol::from_iter([c]);
        let (item, length) = match (variables.longest_prefix(rest), terminal, quoted) {
            (Some(variable), ..) if terminal.is_none_or(|terminal| terminal.len() <= variable.len()) => {
                (Some(Item::Variable(variable.clone())), variable.len())
            }
            (_, Some(terminal), _) => (Some(Item::Terminal(terminal.clone())), terminal.len()),
            (_, _, Some((inside, after))) => {
                ((!inside.is_empty()).then(|| Item::Terminal(inside.into())), rest.len() - after.len())
            }
            _ if c.is_whitespace() || spelling::character(c) == Some(Meaning::Epsilon) => {
                (None, single.len())
            }
            _ if c.is_ascii_uppercase() => (Some(Item::Variable(single)), 1),
            _ if "*+\\/,".contains(c) || (reader.alphabet.is_some() && "()<[".contains(c)) => {
                return Err(Diagnostic::error(
                    "syntax",
                    format!("{} is neither a variable nor a declared symbol", quote(c)),
                )
                .at(span)
                .with_hint("a rule holds only variables and terminals, with `|` between alternatives"));
            }
            _ => (Some(Item::Terminal(single)), c.len_utf8()),
        };
        items.extend(item);
        rest = &rest[length..];
    }
    Ok(Some(items))
}
