//! Finding a problem's id in a file's name, a key or a column's heading.
//!
//! Letter case, separators and leading zeros do not count. `q1` is found in `Ana_HW1_Q01.jff`, but never in
//! `q10` or `q1b`.

/// A run of letters or of digits.
#[derive(Debug)]
struct Token {
    /// In lower case, without leading zeros.
    text: String,
    is_number: bool,
    /// Whether nothing separates it from the token before.
    attached: bool,
}

fn tokens(name: &str) -> Vec<Token> {
    let mut tokens: Vec<Token> = Vec::new();
    let mut previous = ' ';
    for c in name.chars().take(300) {
        let attached = previous.is_alphanumeric();
        let continues = attached
            && previous.is_numeric() == c.is_numeric()
            && !(previous.is_lowercase() && c.is_uppercase());
        previous = c;
        match tokens.last_mut() {
            _ if !c.is_alphanumeric() => {}
            Some(token) if continues => {
                if token.text == "0" {
                    token.text.clear();
                }
                token.text.extend(c.to_lowercase());
            }
            _ => tokens.push(Token { text: c.to_lowercase().collect(), is_number: c.is_numeric(), attached }),
        }
    }
    tokens
}

/// What is left of a name when nothing that does not count remains. Two numbers stay apart.
pub fn normal(name: &str) -> String {
    let mut normal = String::new();
    for token in tokens(name) {
        append(&mut normal, &token);
    }
    normal
}

fn append(normal: &mut String, token: &Token) {
    if token.is_number && normal.ends_with(char::is_numeric) {
        normal.push('.');
    }
    normal.push_str(&token.text);
}

/// Words that people put for whatever an id begins with.
const SYNONYMS: [&str; 13] = [
    "",
    "q",
    "p",
    "question",
    "problem",
    "prob",
    "exercise",
    "ex",
    "task",
    "answer",
    "response",
    "aufgabe",
    "ejercicio",
];

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Match {
    None,
    /// The problem with this index.
    Id(usize),
    /// By its number alone, as `problem 1` for `q1`.
    Number(usize),
    Several(Vec<usize>),
}

impl Match {
    pub fn problem(&self) -> Option<usize> {
        if let Match::Id(problem) | Match::Number(problem) = *self { Some(problem) } else { None }
    }
}

#[derive(Debug)]
pub struct Names {
    assignment: String,
    problems: Vec<String>,
}

/// Where an id was found: the problem, and its first and last token.
type Found = (usize, usize, usize);

impl Names {
    pub fn new<'a>(assignment: &str, problems: impl Iterator<Item = &'a str>) -> Names {
        Names { assignment: normal(assignment), problems: problems.map(normal).collect() }
    }

    /// The problem that a name mentions anywhere.
    pub fn within(&self, name: &str) -> Match {
        let tokens = tokens(name);
        let found = self.find(&tokens);
        let mut problems: Vec<usize> = found.iter().map(|&(problem, ..)| problem).collect();
        problems.dedup();
        match problems[..] {
            [] => self.by_number(name),
            [problem] => Match::Id(problem),
            // Of bare numbers, as in `sheet3_2`, the last is the problem's.
            [.., last] if found.iter().all(|&(_, first, _)| tokens[first].is_number) => Match::Number(last),
            _ => Match::Several(problems),
        }
    }

    /// The problem that a heading mentions first. The rest may be a prompt that mentions others.
    pub fn leading(&self, heading: &str) -> Match {
        let before_prompt = heading.split([':', '(', '[', '?']).next().unwrap_or(heading);
        let before_prompt =
            before_prompt.split(". ").next().and_then(|head| head.split(" - ").next()).unwrap_or(heading);
        match self.whole(before_prompt) {
            Match::None => {
                let tokens = tokens(heading);
                let found = self
                    .find(&tokens)
                    .into_iter()
                    .find(|&(_, first, _)| !tokens[first].is_number || first == 0);
                found.map_or(Match::None, |(problem, ..)| Match::Id(problem))
            }
            found => found,
        }
    }

    /// The problem that a key names, with nothing else in it.
    pub fn whole(&self, key: &str) -> Match {
        let normal = normal(key);
        self.problems.iter().position(|id| *id == normal).map_or_else(|| self.by_number(key), Match::Id)
    }

    /// The name without the id of `problem` and what follows it.
    pub fn before<'a>(&self, name: &'a str, problem: usize) -> &'a str {
        let begins_id = |&(at, c): &(usize, char)| {
            c.is_alphanumeric()
                && self
                    .find(&tokens(&name[at..]))
                    .first()
                    .is_some_and(|&(found, first, _)| (found, first) == (problem, 0))
        };
        let at = name.char_indices().take(300).filter(begins_id).last().map_or(name.len(), |(at, _)| at);
        name[..at].trim_end_matches(|c: char| !c.is_alphanumeric())
    }

    fn find(&self, tokens: &[Token]) -> Vec<Found> {
        let mut found: Vec<Found> = Vec::new();
        let mut assignment_ends = None;
        for first in 0..tokens.len() {
            let mut normal = String::new();
            let mut longest = None;
            for (last, token) in tokens.iter().enumerate().skip(first).take(12) {
                append(&mut normal, token);
                let next = tokens.get(last + 1);
                match self.problems.iter().position(|id| *id == normal) {
                    Some(problem)
                        if !next.is_some_and(|next| names_a_part(token, next, tokens.get(last + 2))) =>
                    {
                        longest = Some((problem, first, last))
                    }
                    None if normal == self.assignment => assignment_ends = Some(last),
                    _ => {}
                }
            }
            let is_free = |&(_, first, last): &Found| {
                found.last().is_none_or(|&(.., end)| end < first)
                    && assignment_ends.is_none_or(|end| end < last)
            };
            found.extend(longest.filter(is_free));
        }
        found
    }

    fn by_number(&self, name: &str) -> Match {
        fn split(normal: &str) -> Option<&str> {
            let (word, number) = normal.split_at(normal.find(char::is_numeric)?);
            SYNONYMS.contains(&word).then_some(number)
        }
        let normal = normal(name);
        let number = split(
            normal
                .strip_prefix(self.assignment.as_str())
                .filter(|rest| !rest.starts_with(char::is_numeric))
                .map_or(&normal, |rest| rest.trim_start_matches('.')),
        );
        let mut problems = (0..self.problems.len())
            .filter(|&problem| number.is_some() && split(&self.problems[problem]) == number);
        match (problems.next(), problems.next()) {
            (Some(problem), None) => Match::Number(problem),
            _ => Match::None,
        }
    }
}

/// Whether `next` makes an id into another one, as `b` and `ii` do after `q1`, and `2` does right after `qa`.
/// A letter that begins a word of its own, as in `q1_v2`, does not.
fn names_a_part(last: &Token, next: &Token, after: Option<&Token>) -> bool {
    if !next.attached && after.is_some_and(|after| after.attached && after.is_number) {
        return false;
    }
    let is_roman = next.text.chars().all(|c| "ivx".contains(c));
    match next.is_number {
        true => next.attached,
        false => {
            (next.text.chars().count() == 1 && (last.is_number || next.attached))
                || is_roman
                || (next.attached && next.text.len() == 2)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn names() -> Names {
        Names::new("hw1", ["q1", "q2a", "q2b", "q3", "q3-2", "even_as"].into_iter())
    }

    #[test]
    fn ids_are_found_whatever_their_spelling() {
        let cases = [
            ("q1", 0),
            ("q1_v2", 0),
            ("Ana_HW1_Q01", 0),
            ("AnaQ1dfa", 0),
            ("hw1q1", 0),
            ("Q 2 A", 1),
            ("q02B-final", 2),
            ("q3-2", 4),
            ("q3-3", 3),
            ("EvenAs", 5),
        ];
        for (name, problem) in cases {
            assert_eq!(names().within(name), Match::Id(problem), "{name}");
        }
    }

    #[test]
    fn a_longer_id_is_another_id() {
        for name in ["q10", "q1b", "q1_b", "q1ii", "q2", "faq1", "hw1", "notes", "11"] {
            assert_eq!(names().within(name), Match::None, "{name}");
        }
        assert_eq!(names().within("q1_q3"), Match::Several(vec![0, 3]));
    }

    #[test]
    fn a_number_alone_is_a_weaker_match() {
        for name in ["1", "Problem 1", "hw1_1", "hw1-question01"] {
            assert_eq!(names().within(name), Match::Number(0), "{name}");
        }
        assert_eq!(Names::new("hw1", ["1", "2"].into_iter()).within("ana_hw1_2"), Match::Id(1));
    }

    #[test]
    fn a_heading_goes_by_its_start() {
        assert_eq!(names().leading("Q3. A regex, unlike q1"), Match::Id(3));
        assert_eq!(names().leading("Response 1"), Match::Number(0));
        assert_eq!(names().leading("Your answer to q2a (a DFA)"), Match::Id(1));
        assert_eq!(names().before("ana.lopez_Q1_final", 0), "ana.lopez");
    }
}
