//! References: answers in any notation, and languages built from those and from named blocks.

use super::Operation;
use super::blocks::{BLOCKS, foreign};
use super::parse::Spec;
use crate::automata::{Alphabet, Dfa, Language, Nfa, Product, Symbol};
use crate::diagnostic::{Diagnostic, Span};
use crate::limits::Limits;
use crate::notation::data::{Node, Value};
use crate::notation::{self, Answer, Read, Reader, Source};
use crate::regex::Dialect;
use crate::text::quote;

#[derive(Clone, Debug)]
pub struct Reference {
    pub language: Language,
    /// How it was written, unless it was built from parts.
    pub answer: Option<Answer>,
    /// Whether it holds a `+` that would mean something else in the other dialect.
    pub depends_on_dialect: bool,
    pub span: Span,
}

/// A reference before its alphabet is known.
pub struct Draft<'a> {
    node: &'a Node,
    part: Part<'a>,
    depends_on_dialect: bool,
}

enum Part<'a> {
    Answer(Answer),
    /// The block with this index, and its settings.
    Block(usize, &'a Node),
    Combined(Combination, Vec<Draft<'a>>),
}

#[derive(Clone, Copy, PartialEq)]
enum Combination {
    Product(Operation),
    Concat,
    Complement,
    Star,
    Reverse,
}

const COMBINATIONS: [(&str, Combination); 7] = [
    ("union", Combination::Product(Operation::Union)),
    ("intersection", Combination::Product(Operation::Intersection)),
    ("difference", Combination::Product(Operation::Difference)),
    ("concat", Combination::Concat),
    ("complement", Combination::Complement),
    ("star", Combination::Star),
    ("reverse", Combination::Reverse),
];

const WRITTEN: [&str; 5] = ["regex", "machine", "file", "text", "problem"];

/// How a problem's references are to be read.
#[derive(Clone, Copy)]
pub struct Reading<'a> {
    pub dialect: Dialect,
    pub alphabet: Option<&'a Alphabet>,
}

impl<'a> Spec<'a> {
    /// Reads a reference. On failure the mistakes have been reported.
    pub(super) fn draft(&mut self, node: &'a Node, reading: Reading) -> Option<Draft<'a>> {
        let (key, value) = match &node.value {
            Value::Text { .. } => ("regex", node),
            _ => self.only_key(node)?,
        };
        let limits = self.limits;
        let mut reader = Reader::new(reading.dialect, reading.alphabet, &limits);
        let part = match key {
            "regex" => self
                .check_for_comment(value, reading)
                .and_then(|()| notation::read_regex(&mut reader, value))
                .map(Part::Answer),
            "machine" => notation::read_machine(&mut reader, value).map(Part::Answer),
            "text" => value.text().and_then(|text| reader.embedded(text, value.place)).map(Part::Answer),
            "file" => Ok(Part::Answer(self.file_answer(&mut reader, value)?)),
            "problem" => return self.earlier_reference(value, reading),
            _ => match COMBINATIONS.iter().find(|(name, _)| *name == key) {
                Some(&(_, combination)) => {
                    Ok(Part::Combined(combination, self.operands(combination, value, reading)?))
                }
                None => Ok(Part::Block(BLOCKS.iter().position(|(name, _)| *name == key)?, value)),
            },
        };
        self.diagnostics.append(&mut reader.warnings);
        let part = self.report(part)?;
        let depends_on_dialect = match &part {
            Part::Answer(Answer::Regex(written)) if key != "file" => {
                written.text.replace("^+", "").contains('+') && !reader.declares("+")
            }
            Part::Combined(_, operands) => operands.iter().any(|operand| operand.depends_on_dialect),
            _ => false,
        };
        Some(Draft { node: value, part, depends_on_dialect })
    }

    fn only_key(&mut self, node: &'a Node) -> Option<(&'static str, &'a Node)> {
        let known: Vec<&str> = WRITTEN
            .into_iter()
            .chain(COMBINATIONS.map(|(name, _)| name))
            .chain(BLOCKS.map(|(name, _)| name))
            .collect();
        let hint = "a reference has one key, as in `{regex: \"a*b\"}`; put a regex in quotes";
        let pairs = self.report(node.raw_pairs().map_err(|error| error.with_hint(hint)))?;
        match pairs {
            [(_, value)] => {
                self.diagnostics.extend(node.key_errors(&known));
                Some((known.into_iter().find(|key| node.has(key))?, value))
            }
            _ => self.report(Err(Diagnostic::error("wrong-type", "expected exactly one key here")
                .at(node.span())
                .with_hint(hint))),
        }
    }

    /// In `regex: a #b`, YAML drops `#b` as a comment.
    fn check_for_comment(&mut self, value: &Node, reading: Reading) -> Read<()> {
        let after = self.source.text.get(value.span().end()..).unwrap_or_default().trim_start_matches(' ');
        let may_be_symbol =
            reading.alphabet.map_or(!after.starts_with("# "), |alphabet| alphabet.contains("#"));
        match value.value {
            Value::Text { quoted: false, .. } if after.starts_with('#') && may_be_symbol => {
                Err(Diagnostic::error("ambiguous", "YAML takes the `#` after this regex to begin a comment")
                    .at(value.span())
                    .with_hint("put the regex in quotes"))
            }
            _ => Ok(()),
        }
    }

    fn file_answer(&mut self, reader: &mut Reader, path: &Node) -> Option<Answer> {
        let name = self.report(path.text())?;
        let unreadable = |cause: String| {
            Diagnostic::error("unreadable", format!("cannot read {}: {cause}", quote(name))).at(path.span())
        };
        let bytes = (self.load)(name).map_err(|error| {
            unreadable(crate::text::cause(&error)).with_hint("the path is relative to the spec")
        });
        let source = bytes.and_then(|bytes| {
            Source::decode(bytes, reader.limits).map_err(|error| unreadable(error.message))
        });
        let source = self.report(source)?;
        let (answer, notices) = reader.file(name, &source);
        self.notices.extend(notices);
        // Its places are in another file, so messages about it point at its name.
        answer.map(|mut answer| {
            answer.map_spans(notation::Place::around(path.span()));
            answer
        })
    }

    fn earlier_reference(&mut self, id: &Node, reading: Reading) -> Option<Draft<'a>> {
        let name = self.report(id.text())?;
        let Some(index) = self.references.iter().position(|(earlier, ..)| earlier == name) else {
            return self.report(Err(Diagnostic::error(
                "unknown-value",
                format!("no earlier problem {} has a reference", quote(name)),
            )
            .at(id.span())));
        };
        self.copies += 1;
        self.report(
            self.limits
                .check(crate::limits::Limit::Repetition, self.copies)
                .map_err(|reached| Diagnostic::from(reached).at(id.span())),
        )?;
        // While it is read, only the problems before it can be named, so no reference leads back to itself.
        let later = self.references.split_off(index);
        let draft = self.draft(later[0].1, Reading { dialect: later[0].2, ..reading });
        self.references.extend(later);
        draft
    }

    fn operands(
        &mut self,
        combination: Combination,
        node: &'a Node,
        reading: Reading,
    ) -> Option<Vec<Draft<'a>>> {
        let nodes = match combination {
            Combination::Complement | Combination::Star | Combination::Reverse => std::slice::from_ref(node),
            _ => self.report(
                node.list()
                    .ok()
                    .filter(|items| items.len() >= 2)
                    .ok_or_else(|| node.expected("a list of two or more references")),
            )?,
        };
        let operands: Vec<Option<Draft>> = nodes.iter().map(|node| self.draft(node, reading)).collect();
        operands.into_iter().collect()
    }
}

impl Draft<'_> {
    /// The symbols that it uses, or an error if it means nothing without a declared alphabet.
    pub fn symbols(&self) -> Read<Vec<Symbol>> {
        match &self.part {
            Part::Answer(answer) if !answer.needs_alphabet() || answer.symbols().next().is_some() => {
                Ok(answer.symbols().collect())
            }
            Part::Combined(_, operands) => {
                Ok(operands.iter().map(Draft::symbols).collect::<Read<Vec<_>>>()?.concat())
            }
            _ => Err(Diagnostic::error("no-alphabet", "this reference needs an alphabet")
                .at(self.node.span())
                .with_hint("add one, as in `alphabet: [a, b]`")),
        }
    }

    pub fn build(self, alphabet: &Alphabet, limits: &Limits) -> Read<Reference> {
        let language = Language::new(self.nfa(alphabet, limits)?, limits);
        let answer = if let Part::Answer(answer) = self.part { Some(answer) } else { None };
        Ok(Reference {
            language,
            answer,
            depends_on_dialect: self.depends_on_dialect,
            span: self.node.span(),
        })
    }

    fn nfa(&self, alphabet: &Alphabet, limits: &Limits) -> Read<Nfa> {
        let here = |reached| Diagnostic::from(reached).at(self.node.span());
        let (combination, operands) = match &self.part {
            Part::Answer(answer) => {
                check_symbols(answer, alphabet, limits)?;
                return answer.to_nfa(alphabet, &mut limits.budget()).map_err(here);
            }
            Part::Block(index, settings) => return BLOCKS[*index].1(settings, alphabet, limits),
            Part::Combined(combination, operands) => (*combination, operands),
        };
        let operands =
            operands.iter().map(|operand| operand.nfa(alphabet, limits)).collect::<Read<Vec<_>>>()?;
        let budget = &mut limits.budget();
        budget.allow_states(operands.iter().map(Nfa::state_count).sum()).map_err(here)?;
        let dfa = |nfa: &Nfa| nfa.determinize(&mut limits.budget()).map(|dfa| dfa.minimize()).map_err(here);
        Ok(match combination {
            Combination::Product(Operation::Union) => Nfa::union(alphabet.len(), &operands),
            Combination::Product(operation) => {
                let mut combine = |left: Dfa, right| -> Read<Dfa> {
                    let product = Product::new(&left, &dfa(right)?, budget).map_err(here)?;
                    Ok(product.accepting_when(|left, right| operation.accepts(left, right)).minimize())
                };
                operands[1..].iter().try_fold(dfa(&operands[0])?, &mut combine)?.to_nfa()
            }
            Combination::Concat => Nfa::concat(alphabet.len(), &operands),
            Combination::Complement => dfa(&operands[0])?.complement().to_nfa(),
            Combination::Star => operands[0].star(),
            Combination::Reverse => operands[0].reversed(),
        })
    }
}

/// A reference must not accept a word with a foreign symbol. One on a dead end does no harm.
fn check_symbols(answer: &Answer, alphabet: &Alphabet, limits: &Limits) -> Read<()> {
    let Some((symbol, span)) = answer.mentions().find(|(symbol, _)| !alphabet.contains(symbol)) else {
        return Ok(());
    };
    let budget = &mut limits.budget();
    let (wide, narrow) =
        (answer.to_nfa(&answer.alphabet(Some(alphabet)), budget)?, answer.to_nfa(alphabet, budget)?);
    match wide.shortest_word_not_in(&narrow, budget) {
        Ok(None) if !answer.is_transducer() => Ok(()),
        _ => Err(foreign(symbol, alphabet).at(span)),
    }
}
