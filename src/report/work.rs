//! Shown work, set as text, Markdown or LaTeX.

use super::markdown;
use super::wording::pieces;
use crate::course::Block;
use crate::notation::write::{latex_text, table};
use crate::text::visible_lines;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    Text,
    Markdown,
    Latex,
}

impl Style {
    pub const NAMES: [(&str, Style); 3] =
        [("text", Style::Text), ("markdown", Style::Markdown), ("latex", Style::Latex)];
}

pub fn set(blocks: &[Block], style: Style) -> String {
    let set = match style {
        Style::Text => text,
        Style::Markdown => in_markdown,
        Style::Latex => latex,
    };
    blocks.iter().map(|block| set(block).trim_end().to_string() + "\n").collect::<Vec<_>>().join("\n")
}

fn text(block: &Block) -> String {
    let indented = |text: &str| visible_lines(text).lines().map(|line| format!("  {line}\n")).collect();
    match block {
        Block::Heading(heading) => {
            format!("{}\n{}", visible_lines(heading), "─".repeat(heading.chars().count()))
        }
        Block::Text(message) => visible_lines(&pieces(message).map(|(piece, _)| piece).collect::<String>()),
        Block::Table(rows) => indented(&table::aligned(rows)),
        Block::Lines(lines) => indented(&lines.join("\n")),
    }
}

fn in_markdown(block: &Block) -> String {
    match block {
        Block::Heading(heading) => format!("### {}", markdown::message(heading)),
        Block::Text(message) => markdown::message(message),
        Block::Table(rows) => {
            let line = |row: &Vec<String>| {
                format!(
                    "| {} |\n",
                    row.iter().map(|cell| markdown::escape(cell)).collect::<Vec<_>>().join(" | ")
                )
            };
            let rule = rows.first().map(|header| format!("{}|\n", "|---".repeat(header.len())));
            rows.iter().take(1).map(line).chain(rule).chain(rows.iter().skip(1).map(line)).collect()
        }
        Block::Lines(lines) => markdown::fenced(&lines.join("\n")),
    }
}

fn latex(block: &Block) -> String {
    let formula =
        |text: &String| if text.is_empty() { String::new() } else { format!("${}$", latex_text(text)) };
    let letter = |c: char| match c {
        '{' | '}' | '#' | '$' | '%' | '&' | '_' | '\\' | '^' | '~' | '<' | '>' | '|' => formula(&c.into()),
        '′' => "$'$".into(),
        _ if c.is_ascii() => c.into(),
        _ => formula(&c.into()),
    };
    let prose = |message: &str| -> String {
        pieces(message)
            .map(
                |(piece, is_code)| {
                    if is_code { formula(&piece.into()) } else { piece.chars().map(letter).collect() }
                },
            )
            .collect()
    };
    match block {
        Block::Heading(heading) => format!("\\subsection*{{{}}}", prose(heading)),
        Block::Text(message) => prose(message),
        Block::Table(rows) => {
            // Math mode would set a heading such as `can be last` as a product of letters.
            let is_words =
                |text: &str| text.len() > 3 && text.chars().all(|c| c.is_ascii_lowercase() || c == ' ');
            let cell = |text: &String| if is_words(text) { text.clone() } else { formula(text) };
            let line = |row: &Vec<String>| {
                format!("  {} \\\\\n", row.iter().map(cell).collect::<Vec<_>>().join(" & "))
            };
            let (columns, header) = rows
                .first()
                .map(|header| ("l".repeat(header.len().saturating_sub(1)), line(header)))
                .unwrap_or_default();
            let body: String = rows.iter().skip(1).map(line).collect();
            format!(
                "\\begin{{center}}\\begin{{tabular}}{{l|{columns}}}\n{header}  \\hline\n{body}\\end{{tabular}}\\end{{center}}"
            )
        }
        Block::Lines(lines) => {
            let lines: Vec<String> = lines
                .iter()
                .filter(|line| !line.is_empty())
                .map(|line| format!("  {}", formula(line)))
                .collect();
            format!("\\begin{{quote}}\n{}\n\\end{{quote}}", lines.join(" \\\\\n"))
        }
    }
}
