//! TikZ pictures, with or without the `automata` library. What could draw unseen edges is refused.

mod definitions;
mod path;

use self::definitions::{Definitions, command, split_options};
use self::path::{Node, Step};
use super::Picture;
use crate::automata::StateId;
use crate::diagnostic::{Diagnostic, Span};
use crate::notation::latex::{self, enclosed};
use crate::notation::{Answer, Place, Read, Reader, State};
use crate::regex::spelling;
use crate::text::quote;

const BEGIN: &str = "\\begin{tikzpicture}";

pub fn read(reader: &mut Reader, original: &str) -> Option<Read<Answer>> {
    (original.contains(BEGIN) || original.contains("\\node")).then(|| {
        let text = &latex::without_comments(original);
        let (picture, scopes) = Default::default();
        let mut tikz = Tikz { reader, text, definitions: Definitions::find(text), picture, scopes };
        tikz.statements(only_picture(text)?)?;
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
    definitions: Definitions<'a>,
    picture: Picture,
    /// The options of the picture and of each scope around the current statement.
    scopes: Vec<Vec<&'a str>>,
}

/// An edge whose options, labels and target are still being collected.
struct Pending<'a> {
    from: StateId,
    to: Option<StateId>,
    moves_on: bool,
    options: Vec<&'a str>,
    labels: Vec<&'a str>,
}

impl<'a> Tikz<'a, '_> {
    fn statements(&mut self, mut rest: &'a str) -> Read<()> {
        while let Some(at) = rest.find('\\') {
            let (name, after) = command(&rest[at..]);
            rest = match name {
                "node" | "coordinate" | "path" | "draw" => {
                    let statement =
                        statement(if matches!(name, "path" | "draw") { after } else { &rest[at + 1..] });
                    self.path(statement)?;
                    &rest[Span::of(statement, rest).end()..]
                }
                "begin" => {
                    let after = enclosed(after.trim_start(), '{', '}').map_or(after, |(_, after)| after);
                    let (options, after) = enclosed(after.trim_start(), '[', ']').unwrap_or(("", after));
                    self.scopes.push(split_options(options).collect());
                    self.reader.check(
                        crate::limits::Limit::Nesting,
                        self.scopes.len(),
                        Span::of(name, self.text),
                    )?;
                    after
                }
                "end" => {
                    self.scopes.pop();
                    after
                }
                "tikzstyle" | "tikzset" | "newcommand" | "renewcommand" | "label" | "usetikzlibrary"
                | "vspace" => skip_arguments(after),
                "def" => skip_arguments(command(after.trim_start()).1),
                "useasboundingbox" | "clip" => &after[statement(after).len()..],
                "" | "centering" | "qedhere" | "normalsize" | "sffamily" | "ttfamily" => after,
                _ if spelling::is_spacing_command(name) => after,
                _ => {
                    return Err(Diagnostic::error(
                        "syntax",
                        format!("{} is not understood in a picture", quote(format!("\\{name}"))),
                    )
                    .at(Span::of(&rest[at..=at + name.len()], self.text))
                    .with_hint("write each node and edge out, with `\\node`, `\\path` and `\\draw`"));
                }
            };
        }
        Ok(())
    }

    fn path(&mut self, statement: &'a str) -> Read<()> {
        let span = Span::of(statement.trim(), self.text);
        let steps = path::steps(statement).map_err(|rest| {
            Diagnostic::error("syntax", "this part of the TikZ path is not understood")
                .at(Span::of(rest, self.text))
                .with_hint("is a `;` missing before it?")
        })?;
        let mut options = self.scopes.concat();
        let mut here = None;
        let mut pending: Option<Pending> = None;
        for step in steps {
            match (step, &mut pending) {
                (Step::Options(more), Some(edge)) if edge.to.is_none() => edge.options.extend(more),
                (Step::Options(more), _) => options.extend(more),
                (Step::Node(node), Some(edge)) if !self.is_state(&node) => {
                    edge.labels.extend(Some(node.text).filter(|text| !text.trim().is_empty()))
                }
                (Step::Node(node), _) => here = Some(self.declare(&node, span)?),
                (Step::At(place), Some(edge)) if edge.to.is_none() => {
                    let to = if place.is_empty() { edge.from } else { self.locate(place)? };
                    edge.to = Some(to);
                    here = if edge.moves_on { Some(to) } else { here };
                }
                (Step::At(place), _) => {
                    self.draw(pending.take(), &options, span)?;
                    here = Some(self.locate(place)?);
                }
                // A line that bends at a bare coordinate is still one edge.
                (Step::To, Some(edge)) if edge.moves_on && edge.to.is_some_and(|to| self.is_point(to)) => {
                    edge.to = None
                }
                (step @ (Step::To | Step::Edge), _) => {
                    self.draw(pending.take(), &options, span)?;
                    let from =
                        here.ok_or_else(|| Diagnostic::error("syntax", "this edge starts nowhere").at(span))?;
                    let moves_on = matches!(step, Step::To);
                    pending =
                        Some(Pending { from, to: None, moves_on, options: Vec::new(), labels: Vec::new() });
                }
            }
        }
        self.draw(pending, &options, span)
    }

    fn draw(&mut self, edge: Option<Pending<'a>>, path_options: &[&'a str], span: Span) -> Read<()> {
        let Some(Pending { from, to, options, mut labels, .. }) = edge else { return Ok(()) };
        let options = self.definitions.expand_options(path_options.iter().copied().chain(options));
        if options.iter().any(|option| matches!(option.replace(' ', "").as_str(), "draw=none" | "opacity=0"))
        {
            return Ok(());
        }
        // TikZ draws a loop whatever target is written.
        let is_loop = options.iter().any(|option| *option == "loop" || option.starts_with("loop "));
        let to = if is_loop { Some(from) } else { to };
        let to = to.ok_or_else(|| Diagnostic::error("syntax", "this edge has no target").at(span))?;
        labels.extend(options.iter().filter_map(|option| option.strip_prefix('"')?.split('"').next()));
        let place =
            labels.first().map_or(Place::around(span), |label| Place::around(Span::of(label, self.text)));
        let label = labels.iter().map(|label| self.in_math(label)).collect::<Vec<_>>().join(",");

        let (backwards, forwards) =
            options.iter().rev().find_map(|option| arrowheads(option)).unwrap_or((false, true));
        if backwards {
            self.picture.arrow(self.reader, to, from, &label, place)?;
        }
        if forwards || !backwards {
            self.picture.arrow(self.reader, from, to, &label, place)?;
        }
        Ok(())
    }

    /// The text with macros expanded, and marked as LaTeX so that its braces are taken as markup.
    fn in_math(&self, text: &str) -> String {
        format!("${}$", self.definitions.expand_macros(text))
    }

    fn options_of(&self, node: &Node<'a>) -> Vec<&'a str> {
        let is_state = self.definitions.expand_options(node.options.iter().copied()).contains(&"state");
        let inherited = std::iter::once("every node").chain(is_state.then_some("every state"));
        self.definitions.expand_options(node.options.iter().copied().chain(inherited))
    }

    fn is_state(&self, node: &Node<'a>) -> bool {
        node.name.is_some()
            && self.definitions.expand_options(node.options.iter().copied()).contains(&"state")
    }

    fn is_point(&self, node: StateId) -> bool {
        self.picture.unseen.contains(&node) && self.picture.nodes.machine.name(node).is_empty()
    }

    fn declare(&mut self, node: &Node<'a>, span: Span) -> Read<StateId> {
        let options = self.options_of(node);
        let marked = |mark: &str| {
            let sides = ["", " above", " below", " left", " right", " by arrow", " by diamond", " by double"];
            options.iter().any(|option| option.strip_prefix(mark).is_some_and(|side| sides.contains(&side)))
        };
        let shown = latex::plain(&self.in_math(node.text));
        if shown.ends_with("dots") && shown.starts_with('\\') {
            return Err(Diagnostic::error("ambiguous", "dots leave out part of the machine")
                .at(span)
                .with_hint("draw every state"));
        }
        let Some(name) = node.name.or_else(|| options.iter().find_map(|option| option.strip_prefix("name=")))
        else {
            return Ok(self.picture.point(span));
        };
        let outlined = options.iter().any(|option| {
            matches!(*option, "state" | "circle" | "draw" | "shape=circle" | "state with output")
        }) && !options.contains(&"draw=none");
        let shown = if shown.is_empty() && outlined {
            name.into()
        } else {
            shown.replace("\\nodepart{lower}", "/").replace("\\nodepartlower", "/")
        };
        let state = State::new(
            shown,
            marked("initial"),
            marked("accepting") || options.iter().any(|option| option.starts_with("double")),
        );
        let position = node.at.and_then(|at| {
            let (x, y) = at.split_once(',')?;
            Some((x.trim().parse::<f32>().ok()? * 50.0, y.trim().parse::<f32>().ok()? * -50.0))
        });
        let id = self.picture.nodes.declare(name, State { position, span, ..state })?;
        self.picture.unseen.extend((!outlined).then_some(id));
        Ok(id)
    }

    /// The node that `(p)` or `(p.north)` names, or a new point for a coordinate.
    fn locate(&mut self, place: &str) -> Read<StateId> {
        let span = Span::of(place, self.text);
        let nodes = &self.picture.nodes;
        match nodes.get(place).or_else(|| nodes.get(place.split_once('.')?.0.trim())) {
            Some(node) => Ok(node),
            None if place.contains([',', ':', '$', '[', '|']) => Ok(self.picture.point(span)),
            None => nodes.declared(place, span),
        }
    }
}

/// Whether an option such as `<-` or `-stealth` puts a head at the start and at the end.
fn arrowheads(option: &str) -> Option<(bool, bool)> {
    let option = option.strip_prefix("arrows=").unwrap_or(option);
    let (start, end) = option.split_once('-').filter(|_| !option.contains(['=', '"', '/']))?;
    let is_head = |tip: &str| {
        tip.contains(['<', '>'])
            || ["stealth", "latex", "to", "triangle"].iter().any(|name| tip.to_lowercase().contains(name))
    };
    (is_head(start) || is_head(end)).then(|| (is_head(start), is_head(end)))
}

fn skip_arguments(mut text: &str) -> &str {
    loop {
        let next = text.trim_start_matches([' ', '+', '=', '*']);
        match enclosed(next, '{', '}').or_else(|| enclosed(next, '[', ']')) {
            Some((_, after)) => text = after,
            None => return text,
        }
    }
}
