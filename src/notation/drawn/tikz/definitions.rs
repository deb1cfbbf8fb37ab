//! The styles and simple macros that a LaTeX file defines for itself.

use rustc_hash::FxHashMap;

use crate::notation::latex::enclosed;

/// How much text one use may expand to, since definitions can refer to each other.
const MOST_EXPANSIONS: usize = 200;

#[derive(Default)]
pub struct Definitions<'a> {
    styles: FxHashMap<&'a str, Vec<&'a str>>,
    macros: FxHashMap<&'a str, &'a str>,
}

impl<'a> Definitions<'a> {
    pub fn find(text: &'a str) -> Self {
        let mut found = Definitions::default();
        let short = |rest: &'a str| &rest[..rest.floor_char_boundary(2000)];
        for (at, marker) in text.match_indices("/.style").chain(text.match_indices("/.append style")) {
            let name = text[..at].rsplit(['[', '{', ',', '\n', '/']).next().unwrap_or_default().trim();
            let Some(body) =
                short(&text[at + marker.len()..]).trim_start().strip_prefix('=').map(str::trim_start)
            else {
                continue;
            };
            let body = enclosed(body, '{', '}')
                .map_or_else(|| body.split([',', ']', '}']).next().unwrap_or_default(), |(body, _)| body);
            found.styles.entry(name).or_default().extend(split_options(body));
        }
        for (at, _) in text.match_indices('\\') {
            let (command, rest) = command(short(&text[at..]));
            match command {
                "tikzstyle" => found.add_old_style(rest),
                "newcommand" | "renewcommand" | "providecommand" | "def" => found.add_macro(rest),
                _ => None,
            };
        }
        found
    }

    /// `{name}=[options]`
    fn add_old_style(&mut self, text: &'a str) -> Option<()> {
        let (name, rest) = enclosed(text.trim_start(), '{', '}')?;
        let (body, _) = enclosed(rest.trim_start_matches([' ', '+', '=']), '[', ']')?;
        self.styles.entry(name.trim()).or_default().extend(split_options(body));
        Some(())
    }

    /// `{\name}{body}` or `\name{body}`. One with arguments is left unknown.
    fn add_macro(&mut self, text: &'a str) -> Option<()> {
        let (name, rest) = command(text.trim_start_matches(['*', ' ', '{']));
        let (body, _) = enclosed(rest.trim_start_matches(['}', ' ']), '{', '}')?;
        self.macros.insert(name, body);
        Some(())
    }

    /// The options, each followed by those that its style adds.
    pub fn expand_options(&self, options: impl IntoIterator<Item = &'a str>) -> Vec<&'a str> {
        let mut expanded: Vec<&str> = options.into_iter().collect();
        let mut next = 0;
        while let Some(&option) = expanded.get(next).filter(|_| expanded.len() < MOST_EXPANSIONS) {
            let new: Vec<&str> = self
                .styles
                .get(option)
                .into_iter()
                .flatten()
                .filter(|added| !expanded.contains(added))
                .take(MOST_EXPANSIONS)
                .copied()
                .collect();
            expanded.extend(new);
            next += 1;
        }
        expanded
    }

    pub fn expand_macros(&self, text: &str) -> String {
        let (mut done, mut rest) = (String::new(), text.to_string());
        for _ in 0..MOST_EXPANSIONS {
            let Some(at) = rest.find('\\') else { break };
            let (name, after) = command(&rest[at..]);
            let body = self.macros.get(name).filter(|_| !name.is_empty());
            done.push_str(&rest[..if body.is_some() { at } else { rest.len() - after.len() }]);
            rest = body
                .map_or_else(|| after.into(), |body| format!("{body} {}", after.trim_start_matches("{}")));
        }
        done + &rest
    }
}

/// The name of the command that `text` begins with, and what follows it.
pub fn command(text: &str) -> (&str, &str) {
    let rest = text.strip_prefix('\\').unwrap_or_default();
    rest.split_at(rest.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(rest.len()))
}

/// The options in a list, split at commas outside braces and quotes.
pub fn split_options(list: &str) -> impl Iterator<Item = &str> {
    let (mut depth, mut quoted) = (0, false);
    let separates = move |c| {
        depth += i32::from(c == '{') - i32::from(c == '}');
        quoted ^= c == '"';
        c == ',' && depth == 0 && !quoted
    };
    list.split(separates).map(str::trim).filter(|option| !option.is_empty())
}
