//! A regex in a text file, with what people put around one: a title, a label, definitions.

use super::is_prose;
use crate::diagnostic::{Diagnostic, Span};
use crate::limits::Limit;
use crate::notation::{Answer, Place, Read, Reader, WrittenRegex, latex};
use crate::regex::{Definition, Dialect, Syntax};
use crate::text::quote;

/// More would make every token slow to look up.
const MOST_DEFINITIONS: usize = 100;

/// What a line may say of the student, as in `Name: Jo`.
const HEADINGS: [&str; 8] = ["name", "student", "id", "student id", "date", "course", "section", "group"];

pub fn read(reader: &mut Reader, text: &str) -> Read<Answer> {
    read_at(reader, text, Place::of(text, text))
}

/// Reads `text`, which lies at `place` in its source.
pub fn read_at(reader: &mut Reader, text: &str, place: Place) -> Read<Answer> {
    // Most answers are one regex with nothing around it.
    if text.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"()|*+?".contains(&byte)) && !text.is_empty()
    {
        let regex = reader.regex(&reader.syntax(), text, place)?;
        return Ok(Answer::Regex(WrittenRegex { regex, text: text.into(), dialect: reader.dialect, place }));
    }
    let place_of = |part: &str| place.part(Span::of(part, text));
    let statements = statements(reader, text, place)?;
    let Some((&(last_name, answer), earlier)) = statements.split_last() else {
        return Err(Diagnostic::error("empty-answer", "there is no answer here, only comments"));
    };

    let mut definitions = Vec::new();
    let mut size = 0;
    for (index, &(name, body)) in earlier.iter().enumerate() {
        let is_used = |name: &&str| statements[index + 1..].iter().any(|(_, later)| later.contains(name));
        let Some(name) = name.filter(is_used).filter(|_| index < MOST_DEFINITIONS) else {
            let (message, hint) = match statements.len() {
                ..4 => (
                    "there is more than one answer here",
                    "keep one regex, on one line; definitions such as `P = ab` may come before it",
                ),
                _ => (
                    "these lines are not one regex, a table, a list of moves or a grammar",
                    "keep a regex on one line; for a machine, write `start: p`, `accept: q, r` and moves such as `δ(p, a) = q`",
                ),
            };
            return Err(Diagnostic::error("ambiguous", message)
                .at(place_of(statements[index + 1].1).span)
                .with_hint(hint));
        };
        let regex =
            reader.regex(&Syntax { definitions: &definitions, ..reader.syntax() }, body, place_of(body))?;
        size += regex.nodes().count();
        reader.check(Limit::States, size, place_of(body).span)?;
        definitions.push(Definition::new(name, regex));
    }

    let place = place_of(answer);
    let regex = reader.regex(&Syntax { definitions: &definitions, ..reader.syntax() }, answer, place)?;
    let names: Vec<&str> = earlier.iter().filter_map(|&(name, _)| name).chain(last_name).collect();
    let is_name = |symbol: &str| {
        !reader.declares(symbol) && symbol.starts_with(char::is_uppercase) && names.contains(&symbol)
    };
    if let Some((name, span)) = regex.symbols().find(|(symbol, _)| is_name(symbol)) {
        return Err(Diagnostic::error(
            "not-a-regex",
            format!("{} is used before it has been defined", quote(name)),
        )
        .at(place.map(span))
        .with_hint("a definition cannot refer to itself; solve the equation, using `*` for repetition"));
    }
    Ok(Answer::Regex(WrittenRegex { regex, text: answer.into(), dialect: reader.dialect, place }))
}

/// The regexes in the text, each with the name that it is given. One may run over several lines.
fn statements<'a>(reader: &mut Reader, text: &'a str, place: Place) -> Read<Vec<(Option<&'a str>, &'a str)>> {
    let lines = super::lines(reader, text);
    let mut statements: Vec<(Option<&str>, &str)> = Vec::new();
    let mut open_groups = 0;
    for &line in &lines {
        let unlisted = if statements.is_empty() {
            without_list_mark(reader, line.trim(), place.map(Span::of(line, text)))
        } else {
            line.trim()
        };
        let (name, body) = split_name(reader, unlisted);
        let (body, remark) = split_remark(reader, body);
        if let Some(remark) = remark {
            let warning = Diagnostic::warning("ignored-text", "this was taken for a remark and not read");
            reader.warn(warning.at(place.map(Span::of(remark, text))));
        }
        let span = place.map(Span::of(line, text));
        let is_heading =
            lines.len() > 1 && name.is_some_and(|name| HEADINGS.contains(&&*name.to_lowercase()));
        let is_wordy =
            is_heading || is_prose(reader, body) && (lines.len() > 1 || body.split_whitespace().count() > 1);
        let continues = |previous: &str| {
            let is_union = |c| c == '|' || c == '∪' || (c == '+' && reader.dialect == Dialect::Textbook);
            let adjacent =
                text[Span::of(previous, text).end()..Span::of(line, text).start()].trim().is_empty();
            name.is_none()
                && adjacent
                && (open_groups > 0 || previous.ends_with(is_union) || body.starts_with(is_union))
        };
        match statements.last_mut() {
            _ if body.is_empty() || matches!(body, "$$" | "\\[" | "\\]" | "---") => continue,
            _ if is_wordy && lines.len() == 1 => {
                let error =
                    Diagnostic::error("not-a-regex", "this reads as a sentence, not as a regex or a machine")
                        .at(span);
                return Err(error.with_hint("write only the answer, such as `(a+b)*abb`"));
            }
            _ if is_wordy => {
                reader.warn(
                    Diagnostic::warning("ignored-text", "this line was taken for a remark and not read")
                        .at(span),
                );
                continue;
            }
            Some((_, previous)) if continues(previous) => {
                *previous = &text[Span::of(previous, text).to(Span::of(body, text)).range()]
            }
            _ => {
                open_groups = 0;
                statements.push((name, unwrapped(reader, body)));
            }
        }
        open_groups += body.matches('(').count() as isize - body.matches(')').count() as isize;
    }
    Ok(statements)
}

/// Splits off `R =`, `L(M) =` or `Answer:`, unless the sign is a symbol.
fn split_name<'a>(reader: &Reader, line: &'a str) -> (Option<&'a str>, &'a str) {
    let line = line
        .strip_prefix('`')
        .and_then(|inner| inner.strip_suffix('`'))
        .filter(|inner| !inner.contains('`') && !reader.declares("`"))
        .unwrap_or(line);
    let line = line
        .strip_prefix('$')
        .and_then(|inner| inner.strip_suffix('$'))
        .filter(|inner| inner.contains('=') && !inner.contains('$'))
        .unwrap_or(line);
    let Some((name, body)) =
        line.split_once(['=', ':']).filter(|(name, _)| !reader.declares(&line[name.len()..=name.len()]))
    else {
        return (None, line);
    };
    let is_label = name.starts_with(char::is_alphabetic)
        && name.chars().all(|c| c.is_alphanumeric() || " _()'{}.".contains(c));
    // With no alphabet, `a=b` may be a regex, and `a = b` or `R=b` is not.
    let is_marked = reader.alphabet.is_some()
        || name.ends_with(' ')
        || body.starts_with(' ')
        || body.is_empty()
        || name.starts_with(char::is_uppercase);
    if is_label && is_marked {
        (Some(name.trim()), body.strip_prefix('=').unwrap_or(body).trim())
    } else {
        (None, line)
    }
}

/// Splits off the words in `My answer is ab*` or `ab* (since it begins with a)`.
fn split_remark<'a>(reader: &Reader, line: &'a str) -> (&'a str, Option<&'a str>) {
    let is_words = |text: &str| {
        text.contains(' ') && !text.contains(['*', '+', '|', '∪', '(', ')']) && is_prose(reader, text)
    };
    let before =
        line.split_once(" is ").filter(|(words, _)| is_words(words)).map(|(words, regex)| (regex, words));
    let after = || line.strip_suffix(')')?.rsplit_once(" (").filter(|(_, words)| is_words(words));
    let is_regex = |regex: &str| regex.contains(['*', '+', '|', '∪']) && !is_prose(reader, regex);
    before
        .or_else(after)
        .filter(|(regex, _)| is_regex(regex))
        .map_or((line, None), |(regex, words)| (regex.trim(), Some(words)))
}

/// The line without the `1.`, `(a)` or bullet that numbers an answer. Where that could begin a regex, it says so.
fn without_list_mark<'a>(reader: &mut Reader, line: &'a str, span: Span) -> &'a str {
    let Some((mark, rest)) = line.split_once(' ').filter(|_| !reader.declares(" ")) else { return line };
    let label = mark.strip_suffix(['.', ')']).map(|label| label.trim_start_matches('('));
    let is_label = label.is_some_and(|label| {
        label.parse::<u8>().is_ok() || label.parse().is_ok_and(|c: char| c.is_ascii_lowercase())
    });
    let is_bullet = matches!(mark, "-" | "*" | "•") && reader.alphabet.is_some();
    if !(is_label || is_bullet)
        || mark.matches(|c: char| c.is_ascii_punctuation()).any(|sign| reader.declares(sign))
    {
        return line;
    }
    let is_symbol =
        label.is_some_and(|label| reader.alphabet.is_none_or(|alphabet| alphabet.split(label).is_ok()));
    let fits_regex = is_symbol && (mark.starts_with('(') || mark.ends_with('.'));
    // Whoever writes dots or parentheses that way in a regex does so again, or goes on with an operator.
    let rest = rest.trim_start();
    if fits_regex
        && (rest.starts_with(['+', '|', '∪', '*', '^']) || (mark.ends_with('.') && rest.contains('.')))
    {
        return line;
    }
    let (message, hint) = match fits_regex {
        true => ("was read as part of the regex", "if it only numbers the answer, remove it"),
        false => ("was taken for the mark of a list and not read", "write only the regex"),
    };
    let code = if fits_regex { "read-as" } else { "ignored-text" };
    reader.warn(Diagnostic::warning(code, format!("{} {message}", quote(mark))).at(span).with_hint(hint));
    if fits_regex { line } else { rest }
}

/// The regex in a programmer's `/ab*/`, or in `L(ab*)`.
pub fn unwrapped<'a>(reader: &Reader, regex: &'a str) -> &'a str {
    let is_free = |sign| reader.alphabet.is_some() && !reader.declares(sign);
    let in_slashes =
        regex.strip_prefix('/').and_then(|inner| inner.strip_suffix('/')).filter(|_| is_free("/"));
    let in_call =
        regex.strip_prefix('L').filter(|_| is_free("L")).and_then(|call| latex::enclosed(call, '(', ')'));
    in_slashes.or(in_call.filter(|(_, after)| after.is_empty()).map(|(inner, _)| inner)).unwrap_or(regex)
}
