//! The marks beside a state's name that make it a start or accepting.

use crate::notation::typed::ARROWS;

#[derive(Clone, Copy, Default, PartialEq)]
pub struct Marks {
    pub start: bool,
    pub accepting: bool,
}

const START: Marks = Marks { start: true, accepting: false };
const ACCEPTING: Marks = Marks { start: false, accepting: true };
const BOTH: Marks = Marks { start: true, accepting: true };

/// Marks before a name, besides the arrows.
const BEFORE: [(&str, Marks); 9] = [
    ("<->", BOTH),
    ("↔", BOTH),
    ("⇄", BOTH),
    (">", START),
    ("\\*", ACCEPTING),
    ("*", ACCEPTING),
    ("∗", ACCEPTING),
    ("←", ACCEPTING),
    ("<-", ACCEPTING),
];

const AFTER: [(&str, Marks); 12] = [
    ("\\*", ACCEPTING),
    ("^*", ACCEPTING),
    ("*", ACCEPTING),
    ("∗", ACCEPTING),
    ("←", ACCEPTING),
    (" F", ACCEPTING),
    ("(F)", ACCEPTING),
    ("(accept)", ACCEPTING),
    ("(accepting)", ACCEPTING),
    ("(final)", ACCEPTING),
    ("(start)", START),
    ("(initial)", START),
];

impl Marks {
    /// Signs that some books mark states with: a circle or italics for accepting, or Cohen's `-` for the start and `+`.
    pub const DOUBTFUL: [char; 6] = ['(', '*', '+', '-', '−', '±'];

    pub fn any(self) -> bool {
        self.start || self.accepting
    }

    pub fn add(&mut self, other: Marks) {
        self.start |= other.start;
        self.accepting |= other.accepting;
    }

    pub fn described(self) -> &'static str {
        match self {
            BOTH => "the start, and an accepting state",
            START => "the start",
            _ => "an accepting state",
        }
    }

    /// The marks that any of `signs` give a name, and the name that is left.
    pub fn split_doubtful<'a>(cell: &'a str, signs: &[char]) -> Option<(Marks, &'a str)> {
        let is_circled =
            signs.contains(&'(') && cell.starts_with('(') && cell.ends_with(')') && !cell.contains(',');
        if is_circled {
            return Some((ACCEPTING, cell.trim_matches(['(', ')', ' '])));
        }
        if let Some(name) = italic(cell) {
            return Some((Marks { start: false, accepting: signs.contains(&'*') }, name));
        }
        let name = cell.trim_matches(|c| c == ' ' || (c != '(' && signs.contains(&c)));
        let has = |wanted: &[char]| cell.contains(wanted) && !name.contains(wanted);
        let marks = Marks { start: has(&['-', '−', '±']), accepting: has(&['+', '±']) };
        (marks.any() && name.starts_with(char::is_alphanumeric)).then_some((marks, name))
    }

    /// A cell's marks, and the name that is left.
    pub fn split(cell: &str) -> (Marks, &str) {
        let mut marks = Marks::default();
        let mut name = cell;
        loop {
            name = name.trim_matches([' ', '\t', '$', '`']);
            // Markdown's bold is no mark.
            if let Some(bold) = name
                .strip_prefix("**")
                .and_then(|inner| inner.strip_suffix("**"))
                .filter(|inner| !inner.is_empty())
            {
                name = bold;
                continue;
            }
            // Its italics may be, which only the other rows can tell.
            if italic(name).is_some() {
                return (marks, name);
            }
            let mut before = BEFORE.into_iter().chain(ARROWS.map(|arrow| (arrow, START)));
            let found = before.find_map(|(sign, meaning)| Some((name.strip_prefix(sign)?, meaning)));
            let is_bold = name.starts_with("**");
            let after =
                || AFTER.into_iter().find_map(|(sign, meaning)| Some((name.strip_suffix(sign)?, meaning)));
            let Some((rest, meaning)) =
                found.filter(|_| !is_bold || name.len() == 2).or_else(after).or(found)
            else {
                return (marks, name);
            };
            marks.add(meaning);
            name = rest;
        }
    }
}

/// The name in Markdown's `*q*`.
pub fn italic(cell: &str) -> Option<&str> {
    let name = cell.strip_prefix('*')?.strip_suffix('*')?;
    (name.starts_with(char::is_alphanumeric) && name.ends_with(char::is_alphanumeric)).then_some(name)
}

/// A cell that says yes or no, as in a column for accepting states.
pub fn flag(cell: &str) -> Option<bool> {
    match cell.to_lowercase().as_str() {
        "1" | "*" | "←" | "<-" | "→" | "->" | "y" | "yes" | "true" | "x" | "✓" | "✔" | "f" | "accept"
        | "accepting" | "final" => Some(true),
        "" | "0" | "-" | "–" | "—" | "n" | "no" | "false" | "reject" => Some(false),
        _ => None,
    }
}
