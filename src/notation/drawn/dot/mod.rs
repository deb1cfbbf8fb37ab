//! Graphviz DOT, following the grammar at <https://graphviz.org/doc/info/lang.html>.

mod lexer;

use rustc_hash::FxHashMap;

use self::lexer::Token;
use super::Picture;
use crate::automata::StateId;
use crate::diagnostic::{Diagnostic, Span};
use crate::limits::Limit;
use crate::notation::{Answer, Place, Read, Reader, latex};

pub fn read(reader: &mut Reader, text: &str) -> Option<Read<Answer>> {
    let (heading, _) = lexer::skip_comments(text).split_once('{')?;
    let mut words = heading
        .split(|c: char| c.is_whitespace() || c == '"')
        .filter(|word| !word.eq_ignore_ascii_case("strict"));
    let keyword = words.next()?.to_ascii_lowercase();
    let undirected = keyword == "graph" && heading.trim().lines().count() == 1 && !heading.contains('>');
    (keyword == "digraph" || undirected).then(|| {
        let (picture, attributes, merged) = Default::default();
        let mut parser = Parser {
            reader,
            tokens: lexer::tokens(text)?,
            at: 0,
            picture,
            attributes,
            strict: false,
            merged,
        };
        parser.graph()?;
        parser.into_picture()?.finish(reader, text)
    })
}

/// The attributes that say something about an automaton.
#[derive(Clone, Default)]
struct Attributes {
    label: Option<(std::rc::Rc<str>, Span)>,
    /// A label that is put beside an edge or at one of its ends.
    aside: Option<(std::rc::Rc<str>, Span)>,
    others: FxHashMap<&'static str, smol_str::SmolStr>,
}

impl Attributes {
    const READ: [&str; 7] = ["shape", "style", "peripheries", "root", "dir", "arrowhead", "arrowtail"];

    fn update(&mut self, newer: &Attributes) {
        self.label = newer.label.clone().or(self.label.take());
        self.aside = newer.aside.clone().or(self.aside.take());
        self.others.extend(newer.others.clone());
    }

    /// Counts giving these to one more node or edge.
    fn charge(&self, reader: &mut Reader, span: Span) -> Read<()> {
        let labels = [&self.label, &self.aside].into_iter().flatten().map(|(text, _)| &**text);
        let mut texts = labels.chain(self.others.values().map(|value| value.as_str())).chain([""]);
        texts.try_for_each(|text| reader.charge(text, span))
    }

    fn get(&self, name: &str) -> &str {
        self.others.get(name).map_or("", |value| value)
    }

    fn is_invisible(&self) -> bool {
        self.get("style").contains("invis")
    }

    /// dot2tex passes TikZ's `initial` and `accepting` through `style`.
    fn has_style(&self, name: &str) -> bool {
        self.get("style").split(',').any(|style| style.trim() == name)
    }

    fn outlines(&self) -> u32 {
        self.get("peripheries").parse().unwrap_or(1 + u32::from(self.get("shape").starts_with("double")))
    }

    /// Whether an edge points backwards and forwards. One without any head points as it is written.
    fn directions(&self) -> (bool, bool) {
        let points = |end: &str| !self.get(end).ends_with("dot") && self.get(end) != "none";
        match self.get("dir") {
            "back" => (true, false),
            "both" => (points("arrowtail"), points("arrowhead") || !points("arrowtail")),
            _ => (false, true),
        }
    }
}

/// What `node [...]` and `edge [...]` have set. It applies only to what is first mentioned afterwards.
#[derive(Clone, Default)]
struct Defaults {
    node: Attributes,
    edge: Attributes,
}

struct Parser<'a, 'r> {
    reader: &'a mut Reader<'r>,
    tokens: Vec<(Token, Span)>,
    at: usize,
    picture: Picture,
    attributes: Vec<Attributes>,
    /// A strict graph has one edge for each pair of nodes.
    strict: bool,
    merged: FxHashMap<(StateId, StateId), usize>,
}

impl Parser<'_, '_> {
    fn graph(&mut self) -> Read<()> {
        self.strict = self.keyword("strict");
        if !self.keyword("digraph") {
            return Err(self.expected("`digraph`, since edges need a direction"));
        }
        self.id();
        self.block(Defaults::default(), 0)?;
        while self.sign(';') {}
        match self.peek() {
            Token::End => Ok(()),
            _ => Err(self.expected("the end of the file after the graph")),
        }
    }

    /// Reads `{ … }` and returns the nodes in it.
    fn block(&mut self, mut defaults: Defaults, depth: usize) -> Read<Vec<StateId>> {
        // A subgraph takes as much stack as four levels of anything else.
        self.reader.check(Limit::Nesting, 4 * depth, self.span())?;
        if !self.sign('{') {
            return Err(self.expected("`{`"));
        }
        let mut nodes = Vec::new();
        while !self.sign('}') {
            if self.keyword("node") {
                defaults.node.update(&self.attributes()?);
            } else if self.keyword("edge") {
                defaults.edge.update(&self.attributes()?);
            } else if self.keyword("graph") {
                self.attributes()?;
            } else if self.tokens.get(self.at + 1).is_some_and(|(next, _)| *next == Token::Sign('=')) {
                self.assignment()?;
            } else if !self.sign(';') {
                nodes.extend(self.statement(&defaults, depth)?);
            }
        }
        nodes.sort_unstable();
        nodes.dedup();
        Ok(nodes)
    }

    /// A node statement, or a chain of edges.
    fn statement(&mut self, defaults: &Defaults, depth: usize) -> Read<Vec<StateId>> {
        let start = self.span();
        let mut groups = vec![self.group(defaults, depth)?];
        while *self.peek() == Token::Arrow {
            self.at += 1;
            groups.push(self.group(defaults, depth)?);
        }
        if *self.peek() == Token::Line {
            return Err(self.expected("`->`, since edges need a direction"));
        }
        let given = self.attributes()?;
        if let [nodes] = &groups[..] {
            nodes.iter().for_each(|&node| self.attributes[node].update(&given));
        }
        let mut attributes = defaults.edge.clone();
        attributes.update(&given);
        attributes.charge(self.reader, start)?;
        let drawn = if attributes.is_invisible() { &[] } else { &groups[..] };
        for pair in drawn.windows(2) {
            for (&from, &to) in pair[0].iter().flat_map(|from| pair[1].iter().map(move |to| (from, to))) {
                attributes.charge(self.reader, start)?;
                let (backwards, forwards) = attributes.directions();
                if forwards {
                    self.edge(from, to, &attributes, start)?;
                }
                if backwards {
                    self.edge(to, from, &attributes, start)?;
                }
            }
        }
        Ok(groups.concat())
    }

    fn edge(&mut self, from: StateId, to: StateId, attributes: &Attributes, statement: Span) -> Read<()> {
        let mut labels = [&attributes.label, &attributes.aside]
            .into_iter()
            .flatten()
            .filter(|(text, _)| !text.trim().is_empty());
        let (label, span) = labels.next().cloned().unwrap_or(("".into(), statement));
        if let Some(&(_, span)) = labels.next() {
            let warning =
                Diagnostic::warning("ignored-text", "this was not read, since the edge has a `label` too");
            self.reader.warn(warning.at(span));
        }
        let next = self.picture.arrows.len();
        let index = if self.strict { *self.merged.entry((from, to)).or_insert(next) } else { next };
        match self.picture.arrows.get_mut(index) {
            None => return self.picture.arrow(self.reader, from, to, &label, Place::around(span)),
            Some(earlier) if label.is_empty() || earlier.label == *label => {}
            Some(earlier) => {
                earlier.label = label.to_string();
                let warning = Diagnostic::warning(
                    "read-as",
                    "this label replaces an earlier one, as it does when a `strict` graph is drawn",
                );
                self.reader
                    .warn(warning.at(span).with_hint("remove `strict`, or write both symbols in one label"));
            }
        }
        Ok(())
    }

    /// A subgraph, or nodes separated by commas.
    fn group(&mut self, defaults: &Defaults, depth: usize) -> Read<Vec<StateId>> {
        if self.keyword("subgraph") {
            self.id();
        }
        if *self.peek() == Token::Sign('{') {
            return self.block(defaults.clone(), depth + 1);
        }
        let mut nodes = Vec::new();
        loop {
            let (name, span) = self.id().ok_or_else(|| self.expected("a node"))?;
            nodes.push(self.picture.nodes.mention(&name, span));
            self.attributes.resize(self.picture.nodes.machine.states.len(), defaults.node.clone());
            while self.sign(':') {
                self.id();
            }
            if !self.sign(',') {
                return Ok(nodes);
            }
        }
    }

    fn attributes(&mut self) -> Read<Attributes> {
        let mut attributes = Attributes::default();
        while self.sign('[') {
            while !self.sign(']') {
                let (name, (value, span)) = self.assignment()?;
                if name == "label" {
                    attributes.label = Some((value.into(), span));
                } else if matches!(&*name, "xlabel" | "headlabel" | "taillabel") {
                    attributes.aside = Some((value.into(), span));
                } else if let Some(name) = Attributes::READ.into_iter().find(|&read| read == name) {
                    attributes.others.insert(name, value.to_ascii_lowercase().into());
                }
                let _ = self.sign(',') || self.sign(';');
            }
        }
        Ok(attributes)
    }

    fn assignment(&mut self) -> Read<(String, (String, Span))> {
        let (name, _) = self.id().ok_or_else(|| self.expected("an attribute"))?;
        if !self.sign('=') {
            return Err(self
                .expected("`=`")
                .with_hint("put a label with commas in quotes, as in `label=\"a,b\"`"));
        }
        Ok((name.to_ascii_lowercase(), self.id().ok_or_else(|| self.expected("a value"))?))
    }

    fn into_picture(mut self) -> Read<Picture> {
        for (id, attributes) in StateId::up_to(self.attributes.len()).zip(&self.attributes) {
            let state = self.picture.nodes.state(id);
            attributes.charge(self.reader, state.span)?;
            let label = attributes.label.as_ref().map(|(label, _)| &**label).filter(|&label| label != "\\N");
            let shape = attributes.get("shape");
            state.accepting = attributes.outlines() >= 2 || attributes.has_style("accepting");
            state.start = attributes.get("root") == "true" || attributes.has_style("initial");
            let outlined = !matches!(shape, "point" | "none" | "plain" | "plaintext")
                && !attributes.is_invisible()
                && attributes.outlines() > 0;
            let blank = label.unwrap_or(&state.name).trim().is_empty();
            if !blank {
                state.name =
                    label.map_or(state.name.clone(), |label| latex::plain(label).replace('\n', " ").into());
            }
            if !outlined || blank {
                // A default of `doublecircle` may reach a marker, which is no less a marker for it.
                let is_faint = state.accepting && !outlined;
                state.accepting &= outlined;
                self.picture.faint.extend(is_faint.then_some(id));
                self.picture.unseen.insert(id);
            }
        }
        Ok(self.picture)
    }

    fn peek(&self) -> &Token {
        self.tokens.get(self.at).map_or(&Token::End, |(token, _)| token)
    }

    fn span(&self) -> Span {
        self.tokens.get(self.at).map(|&(_, span)| span).unwrap_or_default()
    }

    fn sign(&mut self, sign: char) -> bool {
        let found = *self.peek() == Token::Sign(sign);
        self.at += usize::from(found);
        found
    }

    fn keyword(&mut self, keyword: &str) -> bool {
        let found = matches!(self.peek(), Token::Word(word) if word.eq_ignore_ascii_case(keyword));
        self.at += usize::from(found);
        found
    }

    fn id(&mut self) -> Option<(String, Span)> {
        let (Token::Word(id) | Token::Text(id)) = self.peek() else { return None };
        let (mut id, mut span) = (id.clone(), self.span());
        self.at += 1;
        while let [(Token::Sign('+'), _), (Token::Text(more), end), ..] = &self.tokens[self.at..] {
            id.push_str(more);
            span = span.to(*end);
            self.at += 2;
        }
        Some((id, span))
    }

    fn expected(&self, what: &str) -> Diagnostic {
        Diagnostic::error("syntax", format!("this DOT graph cannot be read: expected {what}")).at(self.span())
    }
}
