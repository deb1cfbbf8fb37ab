//! Tokens to a syntax tree, with a stack of open groups in place of recursion.
//!
//! ```text
//! union  = concat { UNION concat }
//! concat = repeat { [CONCAT] repeat }      may be empty in the unix dialect
//! repeat = atom { REPEAT }
//! atom   = ATOM | NAME | OPEN [union] CLOSE
//! ```

use super::lexer::{Bracket, Lexer, Token};
use super::{Dialect, Kind, Regex, Repetition};
use crate::automata::Alphabet;
use crate::diagnostic::{Diagnostic, Span};
use crate::limits::{Limit, Limits};
use crate::text::quote;

/// Everything that decides how a regex is read.
#[derive(Clone, Copy)]
pub struct Syntax<'a> {
    pub dialect: Dialect,
    pub alphabet: Option<&'a Alphabet>,
    pub definitions: &'a [Definition],
    pub limits: &'a Limits,
    /// Whether `!` is simply the empty word, as it is in JFLAP.
    pub jflap: bool,
}

/// A name that stands for a regex.
pub struct Definition {
    pub name: String,
    regex: Regex,
    size: usize,
    height: usize,
}

impl Definition {
    pub fn new(name: impl Into<String>, regex: Regex) -> Definition {
        Definition { name: name.into(), size: regex.nodes().count(), height: regex.height(), regex }
    }
}

impl<'a> Syntax<'a> {
    pub fn new(dialect: Dialect, alphabet: Option<&'a Alphabet>, limits: &'a Limits) -> Self {
        Syntax { dialect, alphabet, definitions: &[], limits, jflap: false }
    }

    /// Reads `text`, adding a warning for whatever is read as it was probably meant.
    pub fn parse(&self, text: &str, warnings: &mut Vec<Diagnostic>) -> Result<Regex, Diagnostic> {
        let mut parser = Parser::new(text, self);
        let regex = parser.run(Lexer::new(text, self, warnings))?;
        if let Some(plus) = parser.plus.filter(|_| parser.has_bar) {
            let warning = Diagnostic::warning("mixed-union", "`+` was read as union, as `|` is");
            warnings.push(
                warning
                    .at(plus)
                    .with_hint("for \"one or more\" in the textbook dialect, write `a^+` or `aa*`"),
            );
        }
        Ok(regex)
    }
}

/// What the parser must remember about a subexpression.
#[derive(Clone, Copy, Default)]
struct Traits {
    /// Its groups and stacked repetitions, at the deepest.
    height: usize,
    /// A `^` or `$` inside it, which is harmless only while it stays at the edge of the whole regex.
    start_anchor: Option<Span>,
    end_anchor: Option<Span>,
}

impl Traits {
    fn absorb(&mut self, part: Traits) {
        self.height = self.height.max(part.height);
        self.start_anchor = self.start_anchor.or(part.start_anchor);
        self.end_anchor = self.end_anchor.or(part.end_anchor);
    }
}

/// A group being read. The whole regex is one, without brackets.
#[derive(Default)]
struct Group {
    opener: Option<(Bracket, Span)>,
    /// Whether something comes before it in every word.
    preceded: bool,
    /// Where its finished branches and its current branch's factors begin in [`Parser::operands`].
    first_branch: usize,
    first_factor: usize,
    last_union: Option<Span>,
    traits: Traits,
    branch_end_anchor: Option<Span>,
}

struct Parser<'a> {
    text: &'a str,
    syntax: &'a Syntax<'a>,
    operands: Vec<Regex>,
    group: Group,
    enclosing: Vec<Group>,
    /// The traits of the operand just read, if a repetition may follow, and whether one already has.
    last: Option<(Traits, bool)>,
    size: usize,
    /// The first `+` read as union, and whether a `|` was too.
    plus: Option<Span>,
    has_bar: bool,
}

impl<'a> Parser<'a> {
    fn new(text: &'a str, syntax: &'a Syntax<'a>) -> Self {
        let (group, enclosing) = Default::default();
        let operands = Vec::with_capacity(16);
        Parser { text, syntax, operands, group, enclosing, last: None, size: 0, plus: None, has_bar: false }
    }

    fn run(&mut self, mut lexer: Lexer) -> Result<Regex, Diagnostic> {
        let mut dot = None;
        loop {
            let (token, span) = lexer.next()?;
            let begins_operand = matches!(token, Token::Atom(_) | Token::Name(_) | Token::Open(_));
            if let Some(dot) = dot.take().filter(|_| !begins_operand) {
                return Err(self.missing_operand(dot));
            }
            if let Some(anchor) = self.group.branch_end_anchor.filter(|_| begins_operand) {
                return Err(self.misplaced_anchor(anchor));
            }
            let last = self.last.take();
            match token {
                Token::Atom(kind) => {
                    let members = if let Kind::Class(class) = &kind { class.symbols.len() } else { 0 };
                    self.push(Regex { kind, span }, 1 + members, Traits::default())?;
                }
                Token::Name(index) => {
                    let Definition { regex, size, height, .. } = &self.syntax.definitions[index];
                    let mut regex = regex.clone();
                    regex.map_spans(&|_| span);
                    self.push(regex, *size, Traits { height: *height, ..Traits::default() })?;
                }
                Token::Repeat(repetition) => self.repeat(repetition, span, last)?,
                Token::Concat if last.is_some() => dot = Some(span),
                Token::Concat => return Err(self.missing_operand(span)),
                Token::Union => self.union(span)?,
                Token::Open(bracket) => self.open(bracket, span)?,
                Token::Close(bracket) => self.close(bracket, span)?,
                Token::StartAnchor if self.is_preceded() => return Err(self.misplaced_anchor(span)),
                Token::StartAnchor => self.group.traits.start_anchor = Some(span),
                Token::EndAnchor => self.note(Traits { end_anchor: Some(span), ..Traits::default() }),
                Token::End => return self.finish(span),
            }
        }
    }

    fn is_preceded(&self) -> bool {
        self.group.preceded || self.operands.len() > self.group.first_factor
    }

    fn note(&mut self, traits: Traits) {
        self.group.traits.absorb(traits);
        self.group.branch_end_anchor = self.group.branch_end_anchor.or(traits.end_anchor);
    }

    /// Adds an operand that brings `nodes` new nodes to the tree.
    fn push(&mut self, operand: Regex, nodes: usize, traits: Traits) -> Result<(), Diagnostic> {
        self.size += nodes;
        self.check_limits(traits.height, operand.span)?;
        self.operands.push(operand);
        self.note(traits);
        self.last = Some((traits, false));
        Ok(())
    }

    fn check_limits(&self, height: usize, span: Span) -> Result<(), Diagnostic> {
        let limits = self.syntax.limits;
        let nesting = limits.check(Limit::Nesting, self.enclosing.len() + height);
        nesting
            .and(limits.check(Limit::States, self.size))
            .map_err(|reached| Diagnostic::from(reached).at(span))
    }

    fn repeat(
        &mut self,
        repetition: Repetition,
        span: Span,
        last: Option<(Traits, bool)>,
    ) -> Result<(), Diagnostic> {
        let Some(((mut traits, stacked), operand)) = last.zip(self.operands.pop()) else {
            return Err(self.nothing_to_repeat(span));
        };
        if let Some(anchor) = traits.start_anchor.or(traits.end_anchor).filter(|_| repetition.max != Some(1))
        {
            return Err(self.misplaced_anchor(anchor));
        }
        traits.height += usize::from(stacked);
        self.push(Regex { span: operand.span.to(span), ..operand.repeat(repetition) }, 1, traits)?;
        self.last = Some((traits, true));
        Ok(())
    }

    fn union(&mut self, operator: Span) -> Result<(), Diagnostic> {
        match &self.text[operator.range()] {
            "+" => self.plus = self.plus.or(Some(operator)),
            typed => self.has_bar |= typed == "|",
        }
        self.group.last_union = self.group.last_union.or(Some(operator));
        self.end_branch(operator)?;
        self.group.last_union = Some(operator);
        Ok(())
    }

    /// Joins the factors read since the last union, which end just before `next`.
    fn end_branch(&mut self, next: Span) -> Result<(), Diagnostic> {
        match (self.operands.len() - self.group.first_factor, self.group.last_union) {
            (0, Some(operator)) if self.syntax.dialect == Dialect::Textbook => {
                return Err(self.missing_operand(operator));
            }
            (0, _) => {
                self.size += 1;
                self.check_limits(0, next)?;
                self.operands
                    .push(Regex { kind: Kind::Epsilon, span: Span::new(next.start(), next.start()) });
            }
            _ => self.join(self.group.first_factor, Regex::concat),
        }
        self.group.first_factor = self.operands.len();
        self.group.branch_end_anchor = None;
        Ok(())
    }

    fn join(&mut self, first: usize, join: fn(Vec<Regex>) -> Regex) {
        if self.operands.len() > first + 1 {
            let joined = join(self.operands.drain(first..).collect());
            self.operands.push(joined);
        }
    }

    /// Takes the current group's contents, which end just before `next`.
    fn end_group(&mut self, next: Span) -> Result<Regex, Diagnostic> {
        self.end_branch(next)?;
        self.join(self.group.first_branch, Regex::union);
        Ok(self.operands.pop().unwrap_or_else(|| Kind::Epsilon.into()))
    }

    fn open(&mut self, bracket: Bracket, span: Span) -> Result<(), Diagnostic> {
        self.check_limits(1, span)?;
        let first = self.operands.len();
        let (opener, preceded) = (Some((bracket, span)), self.is_preceded());
        let group = Group { opener, preceded, first_branch: first, first_factor: first, ..Group::default() };
        self.enclosing.push(std::mem::replace(&mut self.group, group));
        Ok(())
    }

    fn close(&mut self, bracket: Bracket, closer: Span) -> Result<(), Diagnostic> {
        let opener = match self.group.opener {
            Some((opened, opener)) if opened == bracket => opener,
            Some((opened, opener)) => return Err(self.unclosed(opened, opener, Some(closer))),
            None => {
                let error = Diagnostic::error(
                    "unopened-group",
                    format!("this {} closes nothing", self.typed(closer)),
                );
                return Err(error.at(closer).with_hint("remove it, or open a group before it"));
            }
        };
        let is_empty_set = bracket == Bracket::Curly && self.operands.len() == self.group.first_branch;
        let kind = if is_empty_set { Kind::Empty } else { self.end_group(closer)?.kind };
        let traits = Traits { height: self.group.traits.height + 1, ..self.group.traits };
        self.group = self.enclosing.pop().unwrap_or_default();
        self.push(Regex { kind, span: opener.to(closer) }, 1, traits)
    }

    fn finish(&mut self, end: Span) -> Result<Regex, Diagnostic> {
        if let Some((bracket, opener)) = self.group.opener {
            return Err(self.unclosed(bracket, opener, None));
        }
        if self.operands.is_empty() && self.group.traits.start_anchor.is_none() {
            return Err(Diagnostic::error("empty-answer", "there is no regex here")
                .at(end)
                .with_hint("write `ε` for the empty word, or `∅` for the empty language"));
        }
        self.end_group(end)
    }

    fn typed(&self, span: Span) -> String {
        quote(&self.text[span.range()])
    }

    fn missing_operand(&self, operator: Span) -> Diagnostic {
        let hint = match &self.text[operator.range()] {
            "+" => "`+` is union in the textbook dialect; for \"one or more\", write `a^+` or `aa*`",
            "." => "`.` is concatenation in the textbook dialect; for \"any symbol\", write `Σ`",
            _ => "for the empty word, write `ε`",
        };
        let message = format!("{} needs an expression on each side", self.typed(operator));
        Diagnostic::error("missing-operand", message).at(operator).with_hint(hint)
    }

    fn nothing_to_repeat(&self, operator: Span) -> Diagnostic {
        let hint = match &self.text[operator.range()] {
            "?" => {
                "if this was `ε` when you typed it, save the file as UTF-8, or write `()` for the empty word"
            }
            "+" => "`+` is \"one or more\" in the unix dialect; for union, write `|`",
            _ => "it applies to what comes just before it, as in `a*` or `(ab)*`",
        };
        let message = format!("there is nothing before {} to repeat", self.typed(operator));
        Diagnostic::error("missing-operand", message).at(operator).with_hint(hint)
    }

    fn unclosed(&self, bracket: Bracket, opener: Span, wrong_closer: Option<Span>) -> Diagnostic {
        let closer = match bracket {
            Bracket::Round => "`)`",
            Bracket::Square => "`]`",
            Bracket::Curly => "`}`",
            Bracket::Quote => "a closing quote",
        };
        let message = match wrong_closer {
            None => format!("this {} is never closed", self.typed(opener)),
            Some(wrong) => format!("this {} is closed by {}", self.typed(opener), self.typed(wrong)),
        };
        Diagnostic::error("unclosed-group", message)
            .at(opener)
            .with_hint(format!("add {closer} where the group ends"))
    }

    fn misplaced_anchor(&self, anchor: Span) -> Diagnostic {
        Diagnostic::error("syntax", format!("{} can only mark an end of the whole regex", self.typed(anchor)))
            .at(anchor)
            .with_hint("remove it: a regex always describes whole words")
    }
}
