//! A machine while it is being read. Every notation fills one in, so all get the same checks and warnings.

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use super::label::{LabelReader, Style};
use super::{Answer, Edge, Label, Machine, Place, Read, Reader, State, Transduction};
use crate::automata::{Alphabet, StateId};
use crate::diagnostic::{Diagnostic, Span};
use crate::limits::Limit;
use crate::regex::spelling::{self, Meaning};
use crate::text::{quote, unquoted};

/// One label can stand for many edges, so their memory counts as steps.
const EDGE_BYTES: usize = 128;

#[derive(Default)]
pub struct Sketch {
    pub machine: Machine,
    /// States by what the notation identifies them with, which need not be the name that it shows.
    keys: FxHashMap<SmolStr, StateId>,
    /// Edges whose labels are free text. Those are read last, since one label can explain another.
    typed: Vec<TypedEdge>,
    /// The spellings of ε that have been taken out of the listed alphabet.
    meant_empty: FxHashSet<SmolStr>,
}

struct TypedEdge {
    from: StateId,
    to: StateId,
    text: String,
    output: SmolStr,
    place: Place,
}

impl Sketch {
    /// The state with this key, created at its first mention.
    pub fn mention(&mut self, key: &str, span: Span) -> StateId {
        self.get(key).unwrap_or_else(|| {
            let id = self.machine.add_state(State { name: key.into(), span, ..State::default() });
            self.keys.insert(key.into(), id);
            id
        })
    }

    /// Adds a state whose key must be new.
    pub fn declare(&mut self, key: &str, state: State) -> Read<StateId> {
        if self.get(key).is_some() {
            return Err(Diagnostic::error("duplicate", format!("the state {} is given twice", quote(key)))
                .at(state.span));
        }
        let id = self.machine.add_state(state);
        self.keys.insert(key.into(), id);
        Ok(id)
    }

    pub fn get(&self, key: &str) -> Option<StateId> {
        self.keys.get(key).copied()
    }

    /// A state that must have been declared.
    pub fn declared(&self, key: &str, span: Span) -> Read<StateId> {
        self.get(key).ok_or_else(|| {
            Diagnostic::error("unknown-state", format!("there is no state {}", quote(key))).at(span)
        })
    }

    pub fn state(&mut self, id: StateId) -> &mut State {
        &mut self.machine.states[id]
    }

    /// The state called `name`, which is a slice of `text`, created at its first mention.
    pub fn state_named(&mut self, name: &str, text: &str) -> &mut State {
        let id = self.mention(name, Span::of(name, text));
        self.state(id)
    }

    pub fn edge(&mut self, from: StateId, label: Label, to: StateId, span: Span) {
        self.machine.edges.push(Edge { span, ..Edge::new(from, label, to) });
    }

    /// An edge on exactly this symbol, or on ε if it is empty.
    pub fn symbol_edge(&mut self, from: StateId, symbol: &str, to: StateId, span: Span) {
        self.edge(
            from,
            if symbol.is_empty() { Label::Epsilon } else { Label::Symbol(symbol.into()) },
            to,
            span,
        );
    }

    /// The same for a tool that runs a typed `ε` as a symbol, though whoever typed it meant an empty move.
    pub fn tool_edge(
        &mut self,
        reader: &mut Reader,
        from: StateId,
        symbol: &str,
        to: StateId,
        span: Span,
    ) -> Read<()> {
        reader.charge(symbol, span)?;
        let meant_empty = spelling::whole(symbol) == Some(Meaning::Epsilon) && !reader.declares(symbol);
        if meant_empty {
            let message = format!(
                "the label {} was read as an empty move, though your tool takes it as a symbol",
                quote(symbol)
            );
            reader.warn(Diagnostic::warning("label-read-as", message).at(span));
            if self.meant_empty.insert(symbol.into()) {
                self.machine.alphabet.retain(|listed| listed != symbol);
            }
        }
        self.symbol_edge(from, if meant_empty { "" } else { symbol }, to, span);
        Ok(())
    }

    /// Marks the state that an arrow from nowhere points to. One with a symbol on it may be a move that missed its source.
    pub fn start_arrow(&mut self, reader: &mut Reader, to: StateId, label: &str, span: Span) {
        self.state(to).start = true;
        if !super::drawn::is_bare(label) {
            let message = format!(
                "the arrow labelled {} comes from no state, so it was read as a start arrow",
                quote(label)
            );
            reader.warn(Diagnostic::warning("label-read-as", message).at(span));
        }
    }

    /// Records a symbol of the alphabet that the file lists.
    pub fn list_symbol(&mut self, symbol: &str) {
        self.machine.alphabet.extend((!symbol.is_empty()).then(|| symbol.into()));
    }

    /// Records the alphabet from a comment such as `alphabet: ["a","b"]`, in notations with no place for one.
    pub fn list_from_comment(&mut self, text: &str) {
        let Some((_, after)) = text.split_once("alphabet: ") else { return };
        let listed = serde_json::Deserializer::from_str(after).into_iter::<Vec<String>>().next();
        listed.into_iter().flatten().flatten().for_each(|symbol| self.list_symbol(&symbol));
    }

    pub fn typed_edge(&mut self, from: StateId, text: &str, to: StateId, place: Place) {
        self.output_edge(from, (text, ""), to, place);
    }

    pub fn output_edge(&mut self, from: StateId, (text, output): (&str, &str), to: StateId, place: Place) {
        self.typed.push(TypedEdge { from, to, text: text.into(), output: output.into(), place });
    }

    /// The states that some edge leads to.
    pub fn targets(&self) -> FxHashSet<StateId> {
        self.typed.iter().map(|edge| edge.to).chain(self.machine.edges.iter().map(|edge| edge.to)).collect()
    }

    pub fn finish(mut self, reader: &mut Reader, style: Style) -> Read<Answer> {
        let first = self.machine.states.first().map(|state| state.span).unwrap_or_default();
        reader.check(Limit::States, self.machine.states.len(), first)?;
        if self.machine.starts().next().is_none() {
            return Err(Diagnostic::error("no-start", "the machine has no start state")
                .at(first)
                .with_hint(style.start_hint()));
        }
        if style != Style::Jflap && self.machine.transduction.is_none() && !reader.declares("/") {
            self.find_outputs(reader, style)?;
        }
        self.read_labels(reader, style)?;
        // A Moore machine's output is written by every move into its state.
        let entered = self.machine.edges.iter().map(|edge| &self.machine.states[edge.to]);
        for state in entered.filter(|state| !state.output.is_empty()) {
            reader.charge(&state.output, state.span)?;
        }
        self.machine.make_names_distinct();
        let mut seen = FxHashSet::default();
        let edges = &self.machine.edges;
        let is_new: Vec<bool> =
            edges.iter().map(|edge| seen.insert((edge.from, &edge.label, edge.to, &edge.output))).collect();
        let mut is_new = is_new.into_iter();
        self.machine.edges.retain(|_| is_new.next().unwrap_or(true));
        Ok(Answer::Machine(self.machine))
    }

    /// Recognises a transducer by `a/1` on every edge, or by `q/1` in every state.
    fn find_outputs(&mut self, reader: &Reader, style: Style) -> Read<()> {
        let splits = |text: &str| {
            text.rsplit_once('/').is_some_and(|(input, _)| !input.trim().is_empty() && !input.ends_with(','))
        };
        let states = &mut self.machine.states;
        if !self.typed.is_empty() && self.typed.iter().all(|edge| splits(&edge.text)) {
            self.machine.transduction = Some(Transduction::Mealy);
            for edge in std::mem::take(&mut self.typed) {
                self.typed.extend(edge.split_outputs());
                reader.check(Limit::Steps, self.typed.len() * EDGE_BYTES, edge.place.span)?;
            }
        } else if style == Style::Drawn && states.iter().all(|state| !state.accepting && splits(&state.name))
        {
            self.machine.transduction = Some(Transduction::Moore);
            for state in states {
                let (name, output) = state.name.rsplit_once('/').unwrap_or_default();
                (state.name, state.output) = (name.trim().into(), output_text(output));
            }
        }
        Ok(())
    }

    fn read_labels(&mut self, reader: &mut Reader, style: Style) -> Read<()> {
        let listed = Alphabet::new(self.machine.alphabet.iter().cloned());
        let alphabet = reader.alphabet.or((!listed.is_empty()).then_some(&listed));
        let labels = LabelReader::new(style, alphabet, self.typed.iter().map(|edge| edge.text.as_str()));
        let mut known: FxHashMap<&str, (Vec<Label>, usize)> = FxHashMap::default();
        let mut budget = reader.limits.budget();
        for TypedEdge { from, to, text, output, place } in &self.typed {
            if !known.contains_key(text.as_str()) {
                let read = labels.read(reader, text, *place)?;
                let bytes = bytes_of(&read, text);
                known.insert(text, (read, bytes));
            }
            let (read, bytes) = &known[text.as_str()];
            let size = read.len().saturating_mul(EDGE_BYTES + output.len()).saturating_add(*bytes);
            budget.spend(size).map_err(|reached| Diagnostic::from(reached).at(place.span))?;
            let edge = |label: &Label| Edge {
                output: output.clone(),
                span: place.span,
                ..Edge::new(*from, label.clone(), *to)
            };
            self.machine.edges.extend(read.iter().map(edge));
        }
        Ok(())
    }
}

/// Roughly the memory that the words and regexes among one text's labels take.
fn bytes_of(labels: &[Label], text: &str) -> usize {
    let long = labels.iter().filter(|label| matches!(label, Label::Word(_) | Label::Regex(_)));
    long.map(|label| label.symbols().count())
        .reduce(|a, b| a + b)
        .map_or(0, |symbols| 32 * (symbols + text.len()))
}

impl TypedEdge {
    /// `a/1, b/0` as two edges, and `a,b/1` as one.
    fn split_outputs(&self) -> Vec<TypedEdge> {
        let each_has_one = self.text.split([',', '\n']).all(|part| part.contains('/'));
        let parts = self.text.split(|c| each_has_one && (c == ',' || c == '\n'));
        let edge = |(input, output): (&str, &str)| TypedEdge {
            text: input.trim().into(),
            output: output_text(output),
            ..*self
        };
        parts.filter_map(|part| part.rsplit_once('/')).map(edge).collect()
    }
}

/// An output as typed. `ε` is none.
pub fn output_text(typed: &str) -> SmolStr {
    let text = super::latex::plain(unquoted(typed.trim()));
    if matches!(text.as_str(), "ε" | "λ") { SmolStr::default() } else { text.into() }
}
