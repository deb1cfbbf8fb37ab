//! LaTeX markup around names and labels.

use super::markdown::blank;
use crate::regex::spelling::{self, Meaning};

/// The text without math shifts, fonts and spacing, with `q_{1}` as `q1` and known commands as their signs.
/// Other commands are left in, for the caller to refuse.
pub fn plain(latex: &str) -> String {
    if !latex.contains(['\\', '$', '_']) && latex.is_ascii() {
        return latex.trim().into();
    }
    let in_math = latex.matches('$').count() >= 2;
    let mut text = String::new();
    // For each open brace, whether it is markup and not text.
    let mut braces = Vec::new();
    let mut takes_argument = false;
    let mut rest = latex;
    while let Some(c) = rest.chars().next() {
        rest = &rest[c.len_utf8()..];
        let is_argument = std::mem::take(&mut takes_argument);
        match c {
            '$' if in_math => {}
            '~' if in_math => text.push(' '),
            '_' if rest.starts_with(|c: char| c == '{' || c == '\\' || c.is_ascii_digit() || in_math)
                && !text.is_empty() =>
            {
                takes_argument = true
            }
            '{' => {
                let markup = is_argument || (in_math && !text.ends_with('^'));
                braces.push(markup);
                text.extend((!markup).then_some(c));
            }
            '}' => text.extend((braces.pop() != Some(true)).then_some(c)),
            '₀'..='₉' => text.extend(char::from_digit(c as u32 - '₀' as u32, 10)),
            '\\' => takes_argument = translate(&mut rest, &mut text),
            _ => text.push(spelling::fold(c)),
        }
    }
    text.trim().into()
}

/// Moves the command at the front of `rest` to `text`, and tells whether its argument's braces are markup.
fn translate(rest: &mut &str, text: &mut String) -> bool {
    let letters = rest.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(rest.len());
    let (name, after) = rest.split_at(if letters > 0 { letters } else { rest.ceil_char_boundary(1) });
    *rest = after;
    let sign = match (name, spelling::command(name)) {
        (_, Some(Meaning::Epsilon)) => "ε",
        (_, Some(Meaning::Empty)) => "∅",
        (_, Some(Meaning::Any)) => "Σ",
        (_, Some(Meaning::Union)) => "|",
        (_, Some(Meaning::Star)) => "*",
        (_, Some(Meaning::Concat)) => "·",
        ("to" | "rightarrow" | "Rightarrow" | "longrightarrow", _) => "→",
        ("delta", _) => "δ",
        ("backslash" | "textbackslash", _) => "\\",
        ("{" | "}" | "#" | "$" | "%" | "&" | "_" | "*", _) => name,
        ("," | ";" | ":" | " " | "quad" | "qquad", _) => " ",
        ("setminus" | "smallsetminus", _) => "∖",
        ("\\", _) => {
            skip_argument(rest, '[', ']');
            "\n"
        }
        ("color" | "textcolor" | "hspace" | "vspace" | "phantom" | "begin" | "end", _) => {
            let has_columns = matches!(skip_argument(rest, '{', '}'), Some("array" | "tabular"));
            if name == "begin" && has_columns {
                skip_argument(rest, '{', '}');
            }
            return name == "textcolor";
        }
        ("!" | "(" | ")", _) => "",
        _ if spelling::is_spacing_command(name) => "",
        _ if spelling::is_font_command(name) || matches!(name, "shortstack" | "substack" | "makecell") => {
            return true;
        }
        // Its argument keeps its braces, or the two would run together.
        _ => {
            let argument = skip_argument(rest, '{', '}').map(|inside| format!("{{{inside}}}"));
            text.extend(["\\", name, &argument.unwrap_or_default()]);
            return false;
        }
    };
    text.push_str(sign);
    false
}

/// Drops an argument from the front of `rest`, and returns it. A long one is left, so that skipping stays cheap.
fn skip_argument<'a>(rest: &mut &'a str, open: char, close: char) -> Option<&'a str> {
    let (inside, _) = enclosed(&rest[..rest.floor_char_boundary(40)], open, close)?;
    *rest = &rest[inside.len() + 2..];
    Some(inside)
}

/// The name of the command that `text` begins with, and what follows it.
pub fn command(text: &str) -> (&str, &str) {
    let rest = text.strip_prefix('\\').unwrap_or_default();
    rest.split_at(rest.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(rest.len()))
}

/// Splits `text`, which begins with `open`, into what its matching `close` encloses and what follows.
/// Nothing inside braces or after a backslash counts.
pub fn enclosed(text: &str, open: char, close: char) -> Option<(&str, &str)> {
    let inside = text.strip_prefix(open)?;
    let (mut depth, mut braces, mut escaped) = (0usize, 0usize, false);
    for (at, c) in inside.char_indices() {
        match c {
            _ if std::mem::take(&mut escaped) => {}
            '\\' => escaped = true,
            _ if c == close && depth == 0 && braces == 0 => return Some((&inside[..at], &inside[at + 1..])),
            '{' => braces += 1,
            '}' => braces = braces.checked_sub(1)?,
            _ if c == open && braces == 0 => depth += 1,
            _ if c == close && braces == 0 => depth -= 1,
            _ => {}
        }
    }
    None
}

/// The text with its comments blanked out, so that places in it stay the same.
pub fn without_comments(latex: &str) -> String {
    let mut text = String::with_capacity(latex.len());
    for line in latex.split_inclusive('\n') {
        let mut escaped = false;
        let comment = line.find(|c| {
            let is_comment = c == '%' && !escaped;
            escaped = c == '\\' && !escaped;
            is_comment
        });
        let (code, comment) = line.split_at(comment.unwrap_or(line.len()));
        text.push_str(code);
        text.push_str(&blank(comment));
    }
    let text = without_blocks(&text, "\\begin{comment}", |rest| {
        Some(rest.find("\\end{comment}")? + "\\end{comment}".len())
    });
    without_blocks(&text, "\\iffalse", |rest| {
        let ends = |&(at, _): &(usize, &str)| matches!(command(&rest[at..]).0, "fi" | "else");
        let (at, _) = rest.match_indices('\\').find(ends)?;
        Some(rest.len() - command(&rest[at..]).1.len())
    })
}

/// The text with each block that begins with `opener` blanked out. One with no `length` runs to the end.
fn without_blocks(mut rest: &str, opener: &str, length: impl Fn(&str) -> Option<usize>) -> String {
    let mut text = String::with_capacity(rest.len());
    while let Some(at) = rest.find(opener) {
        let end = length(&rest[at..]).map_or(rest.len(), |length| at + length);
        text.extend([&rest[..at], &blank(&rest[at..end])]);
        rest = &rest[end..];
    }
    text + rest
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn markup_goes_and_meaning_stays() {
        assert_eq!(plain(r"$q_{10}$"), "q10");
        assert_eq!(plain(r"$\{q_0,q₁\}$"), "{q0,q1}");
        assert_eq!(plain(r"$1$, \texttt{a}, $\varepsilon$"), "1, a, ε");
        assert_eq!(plain(r"$(a\cup b)^{12}$"), "(a| b)^{12}");
        assert_eq!(plain(r"$\Eps$"), r"\Eps");
        assert_eq!(plain("even_a"), "even_a");
    }
}
