//! Rich text, as a course platform's editor stores it, back to what its author typed.
//!
//! Raised text becomes `^{…}` and an equation its LaTeX. This is no general HTML parser: the input is an
//! editor's own output.

use html_escape::decode_html_entities;

use super::Read;
use super::decode::not_text;

pub fn is_html(text: &str) -> bool {
    let head: String = text.trim_start().chars().take(300).flat_map(char::to_lowercase).collect();
    let openers =
        ["<!doctype html", "<html", "<p>", "<p ", "<div>", "<div ", "<pre>", "<table", "<body", "<span "];
    openers.iter().any(|opener| head.starts_with(opener))
        || (head.starts_with("<?xml") && head.contains("<html"))
}

pub fn to_text(html: &str) -> Read<String> {
    let mut text = String::new();
    let mut rest = html;
    let (mut preformatted, mut in_cell, mut has_picture) = (false, false, false);
    while let Some((before, tag, after)) = next_tag(rest) {
        let plain = decode_html_entities(before);
        text.extend(
            plain.chars().map(|c| if c == '\u{a0}' || (c == '\n' && !preformatted) { ' ' } else { c }),
        );
        rest = after;
        let name = tag
            .split([' ', '\n', '\t'])
            .next()
            .unwrap_or_default()
            .trim_end_matches('/')
            .to_ascii_lowercase();
        match name.as_str() {
            // Canvas heads each text entry with the student's name. Struck-out text was taken back.
            "head" | "script" | "style" | "title" | "s" | "del" | "strike" => {
                rest = skip_element(rest, &name)
            }
            "h1" if text.trim().is_empty() && !html.trim_start().starts_with("<h1") => {
                rest = skip_element(rest, &name)
            }
            "sup" => text.push_str("^{"),
            "/sup" => text.push('}'),
            "img" => match attribute(tag, "data-equation-content") {
                Some(latex) => text.push_str(&decode_html_entities(latex)),
                None => has_picture = true,
            },
            "td" | "th" | "/td" | "/th" => {
                in_cell = !name.starts_with('/');
                text.push_str(if in_cell { "|" } else { "" });
            }
            "/tr" => text.push_str("|\n"),
            "pre" | "/pre" => preformatted = name == "pre",
            _ => {}
        }
        let ends_line =
            matches!(name.trim_start_matches('/'), "p" | "div" | "li" | "pre" | "table" | "h2" | "h3" | "h4");
        if !in_cell && (name == "br" || (ends_line && !text.trim_end_matches(' ').ends_with('\n'))) {
            text.push('\n');
        }
    }
    text.push_str(&decode_html_entities(rest));
    if has_picture && text.trim().is_empty() {
        return Err(not_text("a picture"));
    }
    Ok(text.trim().lines().map(|line| format!("{}\n", line.trim_end())).collect())
}

/// The text before the next tag, the tag without its brackets, and the text after it.
fn next_tag(html: &str) -> Option<(&str, &str, &str)> {
    let (before, rest) = html.split_once('<')?;
    if let Some(comment) = rest.strip_prefix("!--") {
        return Some((before, "", comment.split_once("-->")?.1));
    }
    let mut quoted = false;
    let end = rest.find(|c| {
        quoted ^= c == '"';
        c == '>' && !quoted
    })?;
    Some((before, &rest[..end], &rest[end + 1..]))
}

fn skip_element<'a>(mut html: &'a str, name: &str) -> &'a str {
    while let Some((_, tag, after)) = next_tag(html) {
        html = after;
        if tag.strip_prefix('/').is_some_and(|closed| closed.trim().eq_ignore_ascii_case(name)) {
            break;
        }
    }
    html
}

fn attribute<'a>(tag: &'a str, name: &str) -> Option<&'a str> {
    tag.split_once(name)?.1.strip_prefix("=\"")?.split('"').next()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_text_entry_becomes_what_was_typed() {
        let html = "<html><head><title>HW: Ana</title></head><body><h1>HW: Ana</h1>\n<div><p>q1:&nbsp;a<sup>+</sup>b\n\
                    <s>a</s></p><p>q2: <img data-equation-content=\"a&gt;^*\" src=\"x>\"><br/>q3: &epsilon;</p></div></body></html>";
        assert!(is_html(html));
        assert_eq!(to_text(html).unwrap(), "q1: a^{+}b\nq2: a>^*\nq3: ε\n");
    }

    #[test]
    fn tables_keep_their_cells_and_pictures_are_named() {
        let html = "<table><tr><td></td><td><p>a</p></td></tr><tr><td>→p</td><td>p</td></tr></table>";
        assert_eq!(to_text(html).unwrap(), "||a|\n|→p|p|\n");
        assert_eq!(to_text("<p><img src=\"dfa.png\"></p>").unwrap_err().code(), "not-text");
    }
}
