//! TikZ pictures, with or without the `automata` library. What could draw unseen edges is refused.

mod drawing;
mod macros;
mod options;
mod path;
mod styles;

use rustc_hash::FxHashMap;

use self::macros::Macros;
use self::styles::{Styles, split_options};
use super::Picture;
use crate::automata::StateId;
use crate::diagnostic::{Diagnostic, Span};
use crate::limits::Limit;
use crate::notation::latex::{self, command, enclosed};
use crate::notation::{Answer, Read, Reader};
use crate::regex::spelling;
use crate::text::quote;

const BEGIN: &str = "\\begin{tikzpicture}";

/// The commands that set options or define styles.
const SETTINGS: [&str; 3] = ["tikzset", "pgfkeys", "tikzstyle"];

pub fn read(reader: &mut Reader, original: &str) -> Option<Read<Answer>> {
    (original.contains(BEGIN) || original.contains("\\node")).then(|| {
        let text = &latex::without_comments(original);
        let (picture, placed, shifted) = Default::default();
        let (macros, styles) = (Macros::find(text), Styles::new());
        let mut tikz = Tikz { reader, text, macros, styles, picture, placed, shifted };
        let body = only_picture(text)?;
        tikz.preamble(&text[..Span::of(body, text).start()])?;
        tikz.statements(body)?;
        tikz.picture.finish(reader, original)
    })
}

/// The one picture in the text, from its `\begin`.
pub fn only_picture(text: &str) -> Read<&str> {
    let mut pictures = text.match_indices(BEGIN);
    let picture = pictures.next().map_or(text, |(at, _)| &text[at..]);
    match pictures.next() {
        Some((_, second)) => Err(Diagnostic::error("ambiguous", "this file holds more than one picture")
            .at(Span::of(second, text))
            .with_hint("hand in one file for each problem")),
        None => Ok(picture.split("\\end{tikzpicture}").next().unwrap_or(picture)),
    }
}

/// The text up to the first semicolon outside braces.
pub fn statement(text: &str) -> &str {
    let (mut depth, mut escaped) = (0, false);
    let ends = |c| {
        let plain = !escaped;
        escaped = plain && c == '\\';
        depth += i32::from(plain && c == '{') - i32::from(plain && c == '}');
        plain && c == ';' && depth <= 0
    };
    &text[..text.find(ends).unwrap_or(text.len())]
}

struct Tikz<'a, 'r> {
    reader: &'a mut Reader<'r>,
    text: &'a str,
    macros: Macros<'a>,
    styles: Styles<'a>,
    picture: Picture,
    /// The state that was put at each coordinate.
    placed: FxHashMap<&'a str, StateId>,
    /// The node that each point such as `([yshift=2pt]p.east)` is beside.
    shifted: FxHashMap<StateId, StateId>,
}

impl<'a> Tikz<'a, '_> {
    /// Takes the settings out of the text before the picture.
    fn preamble(&mut self, mut rest: &'a str) -> Read<()> {
        while let Some(at) = rest.find('\\') {
            let (name, after) = command(&rest[at..]);
            rest = if SETTINGS.contains(&name) { self.setting(name, after)? } else { after };
        }
        self.styles.set(["every picture"]);
        Ok(())
    }

    /// Applies a command that sets options or styles, and returns the text after it.
    fn setting(&mut self, name: &str, text: &'a str) -> Read<&'a str> {
        self.check_work(Span::of(name, self.text))?;
        let (first, after) = self.argument(text, '{', '}')?;
        if name != "tikzstyle" {
            self.styles.set(split_options(first));
            return Ok(after);
        }
        let (list, rest) = self.argument(after.trim_start_matches([' ', '+', '=']), '[', ']')?;
        self.styles.define(first.trim(), list, after.trim_start().starts_with('+'));
        Ok(rest)
    }

    fn statements(&mut self, mut rest: &'a str) -> Read<()> {
        while let Some(at) = rest.find('\\') {
            self.pass_over(&rest[..at]);
            let (name, after) = command(&rest[at..]);
            let typed = &rest[at..=at + name.len()];
            rest = match name {
                "node" | "coordinate" | "path" | "draw" => {
                    let statement =
                        statement(if matches!(name, "path" | "draw") { after } else { &rest[at + 1..] });
                    self.styles.open();
                    self.path(statement)?;
                    self.styles.close();
                    &rest[Span::of(statement, rest).end()..]
                }
                "begin" => self.scope(self.argument(after, '{', '}')?.1)?,
                "tikz" => self.scope(after)?,
                "end" => {
                    self.styles.close();
                    after
                }
                "matrix" => self.matrix(typed, after)?,
                _ if SETTINGS.contains(&name) => self.setting(name, after)?,
                "newcommand" | "renewcommand" | "label" | "usetikzlibrary" | "vspace" | "color" => {
                    self.skip_arguments(after)?
                }
                "def" => self.skip_arguments(command(after.trim_start()).1)?,
                "let" => command(command(after.trim_start()).1.trim_start_matches([' ', '='])).1,
                "useasboundingbox" | "clip" => &after[statement(after).len()..],
                "" | "centering" | "qedhere" => after,
                _ if spelling::is_spacing_command(name) => after,
                _ => return Err(self.not_understood(typed)),
            };
        }
        self.pass_over(rest);
        Ok(())
    }

    /// The argument at the front of `text`, which is empty if it was left out, and the text after it.
    fn argument(&self, text: &'a str, open: char, close: char) -> Read<(&'a str, &'a str)> {
        let text = text.trim_start();
        if !text.starts_with(open) {
            return Ok(text.split_at(0));
        }
        enclosed(text, open, close).ok_or_else(|| {
            Diagnostic::error("syntax", format!("this {} is never closed", quote(open)))
                .at(Span::of(&text[..1], self.text))
        })
    }

    fn skip_arguments(&self, mut text: &'a str) -> Read<&'a str> {
        loop {
            let next = text.trim_start_matches([' ', '*']);
            text = match next.chars().next() {
                Some('{') => self.argument(next, '{', '}')?.1,
                Some('[') => self.argument(next, '[', ']')?.1,
                _ => return Ok(text),
            };
        }
    }

    /// Styles and macros let a short text stand for a long one.
    fn check_work(&self, span: Span) -> Read<()> {
        self.reader.check(Limit::Steps, self.styles.work() + self.macros.work(), span)
    }

    fn not_understood(&self, command: &str) -> Diagnostic {
        Diagnostic::error("syntax", format!("{} is not understood in a picture", quote(command)))
            .at(Span::of(command, self.text))
            .with_hint("write each node and edge out, with `\\node`, `\\path` and `\\draw`")
    }

    /// TikZ draws nothing for text between statements, which a `;` too many can leave there.
    fn pass_over(&mut self, text: &str) {
        if let Some((_, edge)) = text.match_indices("edge").next().filter(|_| text.contains('(')) {
            let warning =
                Diagnostic::warning("ignored-text", "this edge is outside any path, so it is not drawn");
            self.reader.warn(warning.at(Span::of(edge, self.text)).with_hint("remove the `;` before it"));
        }
    }

    /// Begins a scope with the options at the front of `text`, and returns the text after them.
    fn scope(&mut self, text: &'a str) -> Read<&'a str> {
        let (options, after) = self.argument(text, '[', ']')?;
        let span = Span::of(options, self.text);
        // A matrix takes as much stack as four levels of anything else.
        self.reader.check(Limit::Nesting, 4 * self.styles.open(), span)?;
        self.check_work(span)?;
        self.styles.set(split_options(options));
        Ok(after)
    }

    /// Reads a matrix whose cells hold nodes written out, and returns the text after it.
    fn matrix(&mut self, command: &str, text: &'a str) -> Read<&'a str> {
        let options = self.argument(text, '(', ')')?.1;
        let after_options = self.scope(options)?;
        let (cells, after) = self.argument(self.argument(after_options, '(', ')')?.1, '{', '}')?;
        if cells.is_empty() || self.styles.inherited().iter().any(|option| option.starts_with("matrix of")) {
            return Err(self.not_understood(command));
        }
        self.statements(cells)?;
        self.styles.close();
        Ok(after)
    }
}
