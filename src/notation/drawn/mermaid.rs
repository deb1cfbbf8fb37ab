//! Mermaid's state diagrams and flowcharts. A line that is not understood is refused, never skipped.

use super::Picture;
use crate::automata::StateId;
use crate::diagnostic::{Diagnostic, Span};
use crate::notation::typed::split_outside;
use crate::notation::{Answer, Place, Read, Reader};
use crate::text::quote;

/// Node shapes in flowcharts, each before any that it begins with.
const SHAPES: [(&str, &str); 6] =
    [("(((", ")))"), ("((", "))"), ("([", "])"), ("(", ")"), ("[", "]"), ("{", "}")];

/// How a plain, a thick and a dotted link begin, and how each ends after a label.
const LINKS: [(&str, &str); 3] = [("--", "-->"), ("==", "==>"), ("-.", ".->")];

pub fn read(reader: &mut Reader, text: &str) -> Option<Read<Answer>> {
    let front_matter = text.trim_start().strip_prefix("---").and_then(|rest| rest.split_once("\n---"));
    let body = front_matter.map_or(text, |(_, body)| body);
    let mut lines = body
        .lines()
        .map(|line| line.split("%%").next().unwrap_or(line).trim())
        .filter(|line| !line.is_empty());
    let first = lines.next()?;
    let (heading, same_line) = first.split_once(';').unwrap_or((first, ""));
    let flowchart = match heading.split_whitespace().collect::<Vec<_>>()[..] {
        ["stateDiagram" | "stateDiagram-v2"] => false,
        ["flowchart"] | ["flowchart" | "graph", "LR" | "RL" | "TD" | "TB" | "BT"] => true,
        _ => return None,
    };
    let mut diagram = Diagram { reader, text, picture: Picture::default(), ends: Vec::new() };
    let read = diagram.statements(std::iter::once(same_line).chain(lines), flowchart);
    Some(read.and_then(|()| diagram.finish()))
}

struct Diagram<'a, 'r> {
    reader: &'a mut Reader<'r>,
    text: &'a str,
    picture: Picture,
    /// The states with an arrow to `[*]`.
    ends: Vec<(StateId, Span)>,
}

impl<'a> Diagram<'a, '_> {
    /// An arrow to `[*]` makes a state accept. Beside a class for that, it may only mean that the run is over.
    fn finish(mut self) -> Read<Answer> {
        let states = &mut self.picture.nodes.machine.states;
        let unmarked = self.ends.iter().find(|&&(state, _)| !states[state].accepting);
        if let Some(&(state, span)) = unmarked.filter(|_| states.iter().any(|state| state.accepting)) {
            let message = format!(
                "the arrow from {} to `[*]` was read as making it accept",
                quote(&states[state].name)
            );
            self.reader.warn(Diagnostic::warning("read-as", message).at(span));
        }
        self.ends.iter().for_each(|&(state, _)| states[state].accepting = true);
        self.picture.finish(self.reader, self.text)
    }

    fn statements(&mut self, mut lines: impl Iterator<Item = &'a str>, flowchart: bool) -> Read<()> {
        while let Some(line) = lines.next() {
            let (keyword, rest) = line.split_once(' ').unwrap_or((line, ""));
            match keyword.trim_end_matches(':') {
                _ if line.contains("-->") && flowchart => self.flow(line)?,
                "" | "direction" | "classDef" | "style" | "linkStyle" | "accTitle" | "accDescr" => {}
                "note" if !line.contains(':') => drop(lines.find(|&line| line == "end note")),
                "note" => {}
                "class" => {
                    let (names, class) =
                        rest.trim_end_matches(';').rsplit_once(' ').ok_or_else(|| self.unknown(line))?;
                    for name in names.split(',') {
                        let state = self.mention(name.trim());
                        self.apply_class(state, class);
                    }
                }
                _ if flowchart => self.flow(line)?,
                "state" => self.declaration(rest).ok_or_else(|| self.unknown(line))?,
                // A last `;` ends the line, unless it ends an entity or is the label.
                _ if line.contains(['#', '&']) || self.reader.declares(";") => self.transition(line)?,
                _ => self.transition(line.trim_end_matches(';').trim_end())?,
            }
        }
        Ok(())
    }

    /// `"text" as p` or `p`, after `state`.
    fn declaration(&mut self, rest: &'a str) -> Option<()> {
        let (shown, id) = rest.rsplit_once(" as ").unwrap_or((rest, rest));
        let (state, "") = self.node(id.trim())? else { return None };
        self.picture.nodes.state(state).name = unescape(shown.split(":::").next()?).into();
        Some(())
    }

    /// `p --> q : a`, `p : text` or `p`.
    fn transition(&mut self, line: &'a str) -> Read<()> {
        let end = |diagram: &mut Self, text: &'a str| match text.trim_start().strip_prefix("[*]") {
            Some(rest) => Ok((None, rest.trim_start())),
            None => diagram
                .node(text)
                .map(|(state, rest)| (Some(state), rest))
                .ok_or_else(|| diagram.unknown(line)),
        };
        let (from, rest) = end(self, line)?;
        let Some(target) = rest.strip_prefix("-->") else {
            match (from, rest.strip_prefix(':')) {
                (Some(state), Some(shown)) => self.picture.nodes.state(state).name = unescape(shown).into(),
                _ if rest.is_empty() => {}
                _ => return Err(self.unknown(line)),
            }
            return Ok(());
        };
        let (to, rest) = end(self, target)?;
        let label =
            rest.strip_prefix(':').or(rest.is_empty().then_some(rest)).ok_or_else(|| self.unknown(line))?;
        let place = Place::of(line, self.text);
        match (from, to) {
            (Some(from), Some(to)) => self.picture.arrow(self.reader, from, to, &unescape(label), place)?,
            _ if !label.trim().is_empty() && !super::is_start_word(label) && !is_accepting_word(label) => {
                let error =
                    Diagnostic::error("unclear-label", "an arrow to or from `[*]` cannot read a symbol")
                        .at(place.span);
                return Err(error
                    .with_hint("draw the edge between two named states, then mark them with bare arrows"));
            }
            (None, Some(start)) => self.picture.nodes.state(start).start = true,
            (Some(end), None) => self.ends.push((end, place.span)),
            (None, None) => return Err(self.unknown(line)),
        }
        Ok(())
    }

    /// Chains such as `p((p)) -->|a| q -- b --> r`, separated by semicolons.
    fn flow(&mut self, line: &'a str) -> Read<()> {
        let (mut from, mut rest) = self.node(line).ok_or_else(|| self.unknown(line))?;
        while !rest.trim_start_matches([';', ' ']).is_empty() {
            let (label, target) = match rest.strip_prefix(';') {
                Some(next) => (None, next),
                None => link(rest)
                    .map(|(label, target)| (Some(label), target))
                    .ok_or_else(|| self.unknown(line))?,
            };
            let to;
            (to, rest) = self.node(target).ok_or_else(|| self.unknown(line))?;
            if let Some(label) = label {
                self.picture.arrow(self.reader, from, to, &unescape(label), Place::of(line, self.text))?;
            }
            from = to;
        }
        Ok(())
    }

    /// A node's id with any shape and class, and the text after it.
    fn node(&mut self, text: &'a str) -> Option<(StateId, &'a str)> {
        let (id, mut rest) = word(text.trim_start())?;
        let state = self.mention(id);
        if let Some((open, close)) = SHAPES.into_iter().find(|(open, _)| rest.starts_with(open)) {
            let shown;
            (shown, rest) = split_after_quotes(&rest[open.len()..], close)?;
            let shown = unescape(shown);
            self.picture.nodes.state(state).accepting |= open == "(((";
            if shown.is_empty() {
                self.picture.unseen.insert(state);
            } else {
                self.picture.nodes.state(state).name = shown.into();
            }
        }
        if let Some(after) = rest.strip_prefix("@{") {
            let properties;
            (properties, rest) = after.split_once('}')?;
            self.apply_shape(state, properties);
        }
        if let Some(after) = rest.strip_prefix(":::") {
            let class;
            (class, rest) = word(after)?;
            self.apply_class(state, class);
        }
        Some((state, rest.trim_start()))
    }

    fn mention(&mut self, id: &str) -> StateId {
        self.picture.nodes.mention(id, Span::of(id, self.text))
    }

    /// `shape: dbl-circ, label: "q"`.
    fn apply_shape(&mut self, state: StateId, properties: &str) {
        for (key, value) in split_outside(properties, |c| c == ',').filter_map(|pair| pair.split_once(':')) {
            match (key.trim(), unescape(value).as_str()) {
                ("label", shown) => self.picture.nodes.state(state).name = shown.into(),
                ("shape", "dbl-circ" | "double-circle" | "fr-circ" | "framed-circle" | "stop") => {
                    self.picture.nodes.state(state).accepting = true
                }
                ("shape", "sm-circ" | "small-circle" | "start" | "f-circ" | "filled-circle" | "text") => {
                    self.picture.unseen.insert(state);
                }
                _ => {}
            }
        }
    }

    fn apply_class(&mut self, state: StateId, class: &str) {
        let lower = class.to_lowercase();
        self.picture.nodes.state(state).accepting |= is_accepting_word(class);
        self.picture.nodes.state(state).start |= super::is_start_word(lower.trim_end_matches("state"));
        if lower.contains("hidden") || lower.contains("invis") {
            self.picture.unseen.insert(state);
        }
    }

    fn unknown(&self, line: &str) -> Diagnostic {
        Diagnostic::error("syntax", "this line of the Mermaid diagram is not understood")
            .at(Span::of(line, self.text))
            .with_hint(
                "write edges as `p --> q : a`, or in a flowchart as `p -->|a| q`; nested states are not read",
            )
    }
}

fn is_accepting_word(word: &str) -> bool {
    let word = word.trim().to_lowercase();
    (word.starts_with("accept") || word.starts_with("final")) && !word.contains("reject")
}

fn word(text: &str) -> Option<(&str, &str)> {
    let end = text.find(|c: char| !c.is_alphanumeric() && c != '_' && c != '\'').unwrap_or(text.len());
    (end > 0).then(|| text.split_at(end))
}

/// The label of the flowchart link at the front of `text`, and what follows the link.
fn link(text: &str) -> Option<(&str, &str)> {
    let (after, close) = LINKS.iter().find_map(|(open, close)| Some((text.strip_prefix(open)?, close)))?;
    let Some(after) = after.trim_start_matches(['-', '=', '.']).strip_prefix('>') else {
        return split_after_quotes(after.trim_start(), close);
    };
    after.trim_start().strip_prefix('|').map_or(Some(("", after)), |label| split_after_quotes(label, "|"))
}

/// Splits at the first `close` that is not inside the quotes that `text` may open with.
fn split_after_quotes<'t>(text: &'t str, close: &str) -> Option<(&'t str, &'t str)> {
    let quoted = text.strip_prefix('"').and_then(|inside| inside.find('"')).map_or(0, |end| end + 2);
    let end = quoted + text[quoted..].find(close)?;
    Some((&text[..end], &text[end + close.len()..]))
}

/// Text without its quotes, and with `#35;` and `<br>` resolved.
fn unescape(text: &str) -> String {
    let text = text.trim();
    let text = crate::text::unquoted(text);
    let text = text.replace("<br>", "\n").replace("<br/>", "\n").replace("&#", "#");
    let mut parts = text.split('#');
    let first = html_escape::decode_html_entities(parts.next().unwrap_or_default()).into_owned();
    let resolved = parts.map(|part| {
        match part
            .split_once(';')
            .and_then(|(code, after)| Some((char::from_u32(code.parse().ok()?)?, after)))
        {
            Some((c, after)) => format!("{c}{after}"),
            None => format!("#{part}"),
        }
    });
    (first + &resolved.collect::<String>()).trim().into()
}
