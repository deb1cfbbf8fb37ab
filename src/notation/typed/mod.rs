//! Notations that people type by hand, which have customs but no standard.

pub mod cells;
pub mod facts;
pub mod productions;
pub mod regex;
pub mod rules;
pub mod table;

use super::Reader;

/// Arrows, each before any that it begins with. [`split_arrow`] looks for one only at `-`, `=`, `\` or outside ASCII.
pub const ARROWS: [&str; 12] =
    ["-->", "->", "=>", "→", "⟶", "⇒", "➔", "➝", "↦", "\\rightarrow", "\\to", "–>"];

/// The lines that say something, trimmed. `#`, `//` and `%` begin a comment unless they are symbols.
pub fn lines<'a>(reader: &Reader, text: &'a str) -> Vec<&'a str> {
    let is_single_line = !text.trim().contains('\n');
    let signs: Vec<&str> = ["#", "//", "%"]
        .into_iter()
        .filter(|sign| text.contains(&sign[..1]) && !reader.declares(&sign[..1]))
        .collect();
    let uncommented = |line: &'a str| {
        // Without an alphabet the sign could be a symbol, so it must be followed by a space and some words.
        let is_comment = |&(at, sign): &(usize, &str)| {
            let (before, after) = (&line[..at], line[at..].trim_start_matches(|c| sign.contains(c)));
            let has_words = after.starts_with(' ')
                && after.split(|c: char| !c.is_alphabetic()).any(|word| word.len() > 1);
            match before.trim().is_empty() {
                true => !is_single_line && (reader.alphabet.is_some() || has_words || after.is_empty()),
                false => before.ends_with([' ', '\t']) && has_words,
            }
        };
        let comment = signs
            .iter()
            .filter_map(|sign| line.match_indices(sign).take(8).find(is_comment))
            .map(|(at, _)| at)
            .min();
        line[..comment.unwrap_or(line.len())].trim_matches(|c: char| c.is_whitespace() && c != '\t')
    };
    text.split('\n')
        .map(uncommented)
        .filter(|line| {
            !line.trim_matches([',', ';', '\t', ' ']).is_empty() || is_single_line && !line.trim().is_empty()
        })
        .collect()
}

/// Rules without what makes a list or a set of them: bullets, numbers, and the braces of `P = {…}`.
pub fn unlisted<'a>(lines: &[&'a str]) -> Vec<&'a str> {
    let bare = |line: &&'a str| {
        let (head, rest) = line.split_once(' ').unwrap_or_default();
        let is_number = head.strip_suffix(['.', ')']).is_some_and(|digits| digits.parse::<u16>().is_ok());
        let line = if is_number || matches!(head, "-" | "•") { rest.trim_start() } else { line };
        let members = line
            .strip_prefix(['δ', 'Δ', 'P', 'R'])
            .and_then(|rest| rest.trim_start().strip_prefix('=')?.trim_start().strip_prefix('{'));
        let line = members.unwrap_or(line);
        let closes = line.matches('}').count() > line.matches('{').count();
        line.strip_suffix('}').filter(|_| closes).unwrap_or(line).trim_matches(' ')
    };
    lines.iter().map(bare).filter(|line| !line.is_empty()).collect()
}

/// The parts of `text` between separators that are outside brackets and double quotes.
pub fn split_outside(text: &str, is_separator: impl Fn(char) -> bool) -> impl Iterator<Item = &str> {
    let count = |signs: [char; 3]| text.matches(signs).count();
    let (brackets, quotes) =
        (count(['{', '[', '(']) == count(['}', ']', ')']), text.matches('"').count().is_multiple_of(2));
    let (mut depth, mut quoted) = (0, false);
    text.split(move |c| {
        quoted ^= quotes && c == '"';
        depth +=
            i32::from(brackets && !quoted) * (i32::from("{[(".contains(c)) - i32::from("}])".contains(c)));
        depth <= 0 && !quoted && is_separator(c)
    })
}

/// The text before and after the first arrow.
pub fn split_arrow(line: &str) -> Option<(&str, &str)> {
    let (at, arrow) = line
        .match_indices(|c: char| "-=\\".contains(c) || !c.is_ascii())
        .find_map(|(at, _)| Some((at, ARROWS.iter().find(|arrow| line[at..].starts_with(*arrow))?)))?;
    Some((line[..at].trim(), line[at + arrow.len()..].trim()))
}

/// Whether a line that is not understood is words for a person, such as a title, and not part of the answer.
pub fn is_prose(reader: &Reader, line: &str) -> bool {
    let is_word = |word: &&str| {
        let foreign = reader.alphabet.map_or(word.contains(|c: char| !"abcdxyz".contains(c)), |alphabet| {
            alphabet.split(word).is_err()
        });
        let has_vowel = word.to_lowercase().contains(['a', 'e', 'i', 'o', 'u', 'y']) || !word.is_ascii();
        word.chars().count() >= 3
            && word.chars().all(char::is_alphabetic)
            && foreign
            && has_vowel
            && crate::regex::spelling::whole(word).is_none()
    };
    let words = line.split([' ', '\t', ',', ';', ':', '.', '"']).filter(is_word).count();
    let has_operator = line.contains(['*', '|', '+', '∪', '\\', '^']);
    words >= if has_operator { 3 } else { 1 }
}
