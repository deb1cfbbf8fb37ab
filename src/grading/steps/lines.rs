//! The lines of a derivation, without the reasons and numbers around them.

use crate::course::equations::variable_of;
use crate::diagnostic::{Diagnostic, Span};
use crate::notation::{Place, Read, Reader, latex, typed};
use crate::regex::{Definition, Dialect, Regex, Syntax};
use crate::text::quote;

/// What may lead from one line to the next.
const SO: [&str; 9] = ["=>", "⇒", "⟹", "∴", "so", "then", "thus", "hence", "therefore"];

/// A line without the reason after it, the word or number before it, and its full stop.
fn bare_step<'a>(reader: &mut Reader, line: &'a str, text: &str) -> &'a str {
    let line = ["(by ", "[by ", " by ", "  --"]
        .iter()
        .fold(line, |line, marker| line.split(marker).next().unwrap_or(line));
    let line = without_aside(reader, line.trim_end_matches(['∎', '□', '■', '✓', ' ']), text);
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

/// The line without a reason or an equation's number in brackets at its end.
fn without_aside<'a>(reader: &mut Reader, line: &'a str, text: &str) -> &'a str {
    let openers =
        line.match_indices(['(', '[']).filter(|&(at, _)| line[..at].ends_with([' ', '\t', '.', '…']));
    for (at, opener) in openers.rev().take(20) {
        let (open, close) = if opener == "(" { ('(', ')') } else { ('[', ']') };
        let Some((aside, "")) = latex::enclosed(&line[at..], open, close) else { continue };
        let step = line[..at].trim_end_matches([' ', '\t', '.', '…']);
        let is_set_off = at > step.len() + 1 || line[..at].ends_with('\t');
        let is_number = is_set_off && aside.parse::<u8>().is_ok() && !step.ends_with(['+', '|', '∪', '=']);
        if is_number && reader.alphabet.is_some_and(|alphabet| alphabet.split(aside).is_ok()) {
            let message = format!("{} was taken for the number of its line", quote(&line[at..]));
            reader.warn(Diagnostic::warning("ignored-text", message).at(Span::of(&line[at..], text)));
        }
        let is_reason =
            aside.contains('=') || (!aside.contains(['*', '+']) && typed::is_prose(reader, aside));
        return if is_number || is_reason { step } else { line };
    }
    line
}

/// The sides that a line's equals signs separate, and whether it goes on from the line before.
pub fn sides<'a>(reader: &mut Reader, line: &'a str, text: &str) -> (Vec<&'a str>, bool) {
    let sides: Vec<&str> = bare_step(reader, line, text)
        .split(['=', '≡'])
        .map(|side| typed::regex::unwrapped(reader, side.trim_matches([' ', '\t', '&', '$'])))
        .collect();
    (sides.iter().copied().filter(|side| !side.is_empty()).collect(), sides[0].is_empty())
}

pub fn parse(reader: &mut Reader, side: &str, definitions: &[Definition], text: &str) -> Read<(Regex, Span)> {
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

pub fn work_lines<'a>(reader: &Reader, text: &'a str) -> Vec<&'a str> {
    let mut lines = typed::lines(reader, text);
    lines.retain(|line| {
        line.contains(['=', '≡'])
            || !(typed::is_prose(reader, line) || line.starts_with("\\begin") || line.starts_with("\\end"))
    });
    lines
}
