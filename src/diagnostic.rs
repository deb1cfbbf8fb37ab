//! Diagnostics as plain data. `report` renders them; `docs/diagnostics.md` lists their codes.

use std::borrow::Cow;
use std::fmt;
use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::limits::LimitReached;
use crate::text::visible;

/// A range of bytes in decoded text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    start: u32,
    end: u32,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Span {
        let clamp = |offset| u32::try_from(offset).unwrap_or(u32::MAX);
        Span { start: clamp(start), end: clamp(end.max(start)) }
    }

    /// Where `part`, which must be a slice of `whole`, lies in it.
    pub fn of(part: &str, whole: &str) -> Span {
        let start = part.as_ptr().addr().saturating_sub(whole.as_ptr().addr());
        Span::new(start, start + part.len())
    }

    pub fn start(self) -> usize {
        self.start as usize
    }

    pub fn end(self) -> usize {
        self.end as usize
    }

    pub fn range(self) -> Range<usize> {
        self.start()..self.end()
    }

    /// The smallest span that covers both.
    pub fn to(self, other: Span) -> Span {
        Span { start: self.start.min(other.start), end: self.end.max(other.end) }
    }

    pub fn shifted(self, offset: usize) -> Span {
        Span::new(self.start() + offset, self.end() + offset)
    }
}

impl From<Range<usize>> for Span {
    fn from(range: Range<usize>) -> Span {
        Span::new(range.start, range.end)
    }
}

/// A line and a column, both counted from 1. Columns count characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Position {
    pub line: u32,
    pub column: u32,
}

impl Position {
    pub const START: Position = Position { line: 1, column: 1 };

    /// The position just after `text`, if it begins here.
    pub fn after(self, text: &str) -> Position {
        let width = |line: &str| line.chars().count() as u32;
        match text.rsplit_once('\n') {
            Some((_, last)) => {
                Position { line: self.line + text.matches('\n').count() as u32, column: 1 + width(last) }
            }
            None => Position { line: self.line, column: self.column + width(text) },
        }
    }
}

/// How much a diagnostic matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Severity {
    /// Something could not be read, or is not as required.
    Error,
    /// Something was read as it was probably meant.
    Warning,
    /// An explanation.
    Note,
}

/// How much a student is told. Each level adds to the one before.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Feedback {
    /// The verdict, the points, and how the answer was read.
    #[default]
    Verdict,
    /// Words that the answer gets wrong.
    Counterexample,
    /// Why, and where to look.
    Hint,
    /// The fix and the reference.
    Solution,
}

impl Feedback {
    pub const NAMES: [(&str, Feedback); 4] = [
        ("verdict", Feedback::Verdict),
        ("counterexample", Feedback::Counterexample),
        ("hint", Feedback::Hint),
        ("solution", Feedback::Solution),
    ];

    fn is_lowest(&self) -> bool {
        *self == Feedback::Verdict
    }
}

/// The line that a diagnostic points at, cut around the place.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Excerpt {
    pub before: String,
    pub at: String,
    pub after: String,
}

impl Excerpt {
    /// Characters kept on each side, since a minified file is one long line.
    const CONTEXT: usize = 50;

    fn new(before: &str, at: &str, after: &str) -> Excerpt {
        let shown = |text: &str| visible(&text.replace('\t', " ")).into_owned();
        let head = |text: &str| match text.char_indices().nth(Self::CONTEXT) {
            Some((cut, _)) => shown(&text[..cut]) + "…",
            None => shown(text),
        };
        let before = match before.trim_start().char_indices().nth_back(Self::CONTEXT) {
            Some((cut, _)) => format!("…{}", shown(&before.trim_start()[cut..])),
            None => shown(before.trim_start()),
        };
        Excerpt { before, at: head(at), after: head(after.trim_end()) }
    }
}

/// A fault or remark, with its place where it has one.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Diagnostic {
    pub(crate) code: Cow<'static, str>,
    pub(crate) severity: Severity,
    pub(crate) message: String,
    pub(crate) hint: Option<String>,
    pub(crate) line: Option<u32>,
    pub(crate) column: Option<u32>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) excerpt: Option<Box<Excerpt>>,
    /// The least feedback at which a student sees it.
    #[serde(default, skip_serializing_if = "Feedback::is_lowest")]
    pub(crate) feedback: Feedback,
    /// The place, until [`Diagnostic::locate`] turns it into a line, a column and an excerpt.
    #[serde(skip)]
    pub(crate) span: Option<Span>,
}

impl Diagnostic {
    fn new(severity: Severity, code: &'static str, message: String) -> Self {
        let code = Cow::Borrowed(code);
        Diagnostic {
            code,
            severity,
            message,
            hint: None,
            line: None,
            column: None,
            excerpt: None,
            feedback: Feedback::Verdict,
            span: None,
        }
    }

    pub(crate) fn error(code: &'static str, message: impl Into<String>) -> Self {
        Diagnostic::new(Severity::Error, code, message.into())
    }

    pub(crate) fn warning(code: &'static str, message: impl Into<String>) -> Self {
        Diagnostic::new(Severity::Warning, code, message.into())
    }

    pub(crate) fn note(code: &'static str, message: impl Into<String>) -> Self {
        Diagnostic::new(Severity::Note, code, message.into())
    }

    #[must_use]
    pub(crate) fn at(self, span: impl Into<Option<Span>>) -> Self {
        Diagnostic { span: span.into(), ..self }
    }

    #[must_use]
    pub(crate) fn with_hint(self, hint: impl Into<String>) -> Self {
        Diagnostic { hint: Some(hint.into()), ..self }
    }

    #[must_use]
    pub(crate) fn shown_from(self, feedback: Feedback) -> Self {
        Diagnostic { feedback, ..self }
    }

    pub(crate) fn in_file(self, file: impl Into<String>) -> Notice {
        Notice { file: file.into(), diagnostic: self }
    }

    pub(crate) fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    /// Whether the work stopped at a limit, which must never count against a student.
    pub(crate) fn is_limit(&self) -> bool {
        self.code == "limit-reached"
    }

    /// Resolves the span against `text`, which begins at `origin` in its file.
    pub(crate) fn locate(&mut self, text: &str, origin: Position) {
        let Some(span) = self.span.take() else { return };
        let (head, tail) = text.split_at(text.floor_char_boundary(span.start()));
        let position = Position::START.after(head);
        let before = head.rsplit('\n').next().unwrap_or_default();
        let rest = tail.split('\n').next().unwrap_or_default();
        let (at, after) = rest.split_at(rest.floor_char_boundary(span.range().len()));
        self.line = Some(position.line);
        self.column = Some(position.column);
        self.excerpt = Some(Box::new(Excerpt::new(before, at, after)));
        self.shift(origin);
    }

    /// Moves a place that was found in a text by itself to where that text begins in its file.
    pub(crate) fn shift(&mut self, origin: Position) {
        if self.line == Some(1) {
            self.column = self.column.map(|column| column + origin.column - 1);
        }
        self.line = self.line.map(|line| line + origin.line - 1);
    }

    /// The stable name of this kind of diagnostic, such as `unclosed-group`.
    pub fn code(&self) -> &str {
        &self.code
    }

    /// How much it matters.
    pub fn severity(&self) -> Severity {
        self.severity
    }

    /// What is the matter. Backticks enclose symbols, words and names.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// What to do about it.
    pub fn hint(&self) -> Option<&str> {
        self.hint.as_deref()
    }

    /// The line, from 1.
    pub fn line(&self) -> Option<u32> {
        self.line
    }

    /// The column in characters, from 1.
    pub fn column(&self) -> Option<u32> {
        self.column
    }
}

/// A diagnostic about a named file.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Notice {
    pub(crate) file: String,
    #[serde(flatten)]
    pub(crate) diagnostic: Diagnostic,
}

impl Notice {
    /// The file's name, as it was given.
    pub fn file(&self) -> &str {
        &self.file
    }

    /// What there is to say about it.
    pub fn diagnostic(&self) -> &Diagnostic {
        &self.diagnostic
    }
}

/// One line, as in `hw1.yaml:3:5: unknown key`.
impl fmt::Display for Notice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Diagnostic { line, column, message, hint, .. } = &self.diagnostic;
        f.write_str(&visible(&self.file))?;
        line.iter().chain(column).try_for_each(|number| write!(f, ":{number}"))?;
        write!(f, ": {message}")?;
        hint.iter().try_for_each(|hint| write!(f, " ({hint})"))
    }
}

/// Why a file could not be used: every mistake found in it, and any warnings.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(pub(crate) Vec<Notice>);

impl Error {
    /// The mistakes and warnings, in the order of the file.
    pub fn notices(&self) -> &[Notice] {
        &self.0
    }
}

impl From<Notice> for Error {
    fn from(notice: Notice) -> Error {
        Error(vec![notice])
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.iter().map(Notice::to_string).collect::<Vec<_>>().join("\n"))
    }
}

impl std::error::Error for Error {}

impl From<LimitReached> for Diagnostic {
    fn from(reached: LimitReached) -> Self {
        Diagnostic::error("limit-reached", reached.to_string())
            .with_hint(format!("the spec can raise `{}` under `limits`", reached.limit.key()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn located(text: &str, span: Range<usize>, origin: Position) -> Diagnostic {
        let mut diagnostic = Diagnostic::error("syntax", "").at(Span::from(span));
        diagnostic.locate(text, origin);
        diagnostic
    }

    #[test]
    fn columns_count_characters() {
        let diagnostic = located("x\n  ε∪(b\ny", 9..10, Position::START);
        assert_eq!((diagnostic.line, diagnostic.column), (Some(2), Some(5)));
        let excerpt = diagnostic.excerpt.unwrap();
        assert_eq!([excerpt.before, excerpt.at, excerpt.after], ["ε∪", "(", "b"]);
    }

    #[test]
    fn an_origin_shifts_columns_on_the_first_line_only() {
        let origin = Position { line: 7, column: 5 };
        assert_eq!(located("ab\ncd", 1..2, origin).column, Some(6));
        assert_eq!(located("ab\ncd", 4..5, origin).column, Some(2));
        assert_eq!(located("ab\ncd", 4..5, origin).line, Some(8));
    }

    #[test]
    fn a_span_outside_the_text_points_at_its_end() {
        assert_eq!(located("εε", 3..99, Position::START).column, Some(2));
        assert_eq!(located("ab", 50..99, Position::START).column, Some(3));
    }
}
