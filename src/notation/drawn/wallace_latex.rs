//! The LaTeX that Evan Wallace's FSM designer exports. It is pure geometry: circles, lines, arcs and arrowheads.

use super::Picture;
use crate::automata::StateId;
use crate::diagnostic::{Diagnostic, Span};
use crate::limits::Limit;
use crate::notation::{Answer, Place, Read, Reader, State, latex};

type Point = (f32, f32);

/// How far a link's end may lie from a state's outline.
const TOLERANCE: f32 = 0.15;

/// A line or arc, with what follows it up to the next.
struct Link<'a> {
    ends: [Point; 2],
    tip: Option<Point>,
    label: Option<&'a str>,
    span: Span,
}

#[derive(Default)]
struct Shapes<'a> {
    picture: Picture,
    /// Each state's centre and radius.
    circles: Vec<(Point, f32)>,
    links: Vec<Link<'a>>,
}

pub fn read(reader: &mut Reader, text: &str) -> Option<Read<Answer>> {
    if !text.contains("\\draw") || !text.contains("circle") {
        return None;
    }
    let text = &latex::without_comments(text);
    let is_geometry = text.contains("circle (") && !text.contains("\\node") && !text.contains("\\path");
    is_geometry.then(|| {
        super::tikz::only_picture(text)?;
        let mut shapes = Shapes::default();
        for (at, _) in text
            .match_indices('\\')
            .filter(|&(at, _)| text[at..].starts_with("\\draw") || text[at..].starts_with("\\fill"))
        {
            let statement = super::tikz::statement(&text[at..]);
            let span = Span::of(statement, text);
            reader.check(
                Limit::Steps,
                shapes.circles.len() * (shapes.circles.len() + 2 * shapes.links.len())
                    + statement.len() * shapes.links.len(),
                span,
            )?;
            shapes.add(statement, span).ok_or_else(|| {
                Diagnostic::error("syntax", "this is not a shape that the FSM designer exports").at(span)
            })?;
        }
        shapes.connect(reader, text)?.finish(reader, text)
    })
}

impl<'a> Shapes<'a> {
    fn add(&mut self, statement: &'a str, span: Span) -> Option<()> {
        let (at, rest) = point(skip_options(&statement["\\draw".len()..]))?;
        if statement.starts_with("\\fill") {
            self.links.last_mut()?.tip = Some(at);
        } else if let Some(rest) = rest.strip_prefix("circle") {
            let radius = *numbers(rest, ',')?.0.first()?;
            match self.centred_at(at) {
                Some(state) => self.picture.nodes.state(state).accepting = true,
                None => {
                    self.circles.push((at, radius));
                    self.picture.nodes.machine.add_state(State {
                        position: Some((at.0 * 10.0, at.1 * -10.0)),
                        span,
                        ..State::default()
                    });
                }
            }
        } else if let Some(rest) = rest.strip_prefix("node") {
            let (text, _) = latex::enclosed(skip_options(rest), '{', '}')?;
            match self.centred_at(at) {
                Some(state) => self.picture.nodes.state(state).name = latex::plain(text).into(),
                None => self.links.last_mut().filter(|link| link.label.is_none())?.label = Some(text),
            }
        } else {
            let end = rest
                .strip_prefix("--")
                .map_or_else(|| arc_end(at, rest.strip_prefix("arc")?), |rest| Some(point(rest)?.0))?;
            self.links.push(Link { ends: [at, end], tip: None, label: None, span });
        }
        Some(())
    }

    fn centred_at(&self, at: Point) -> Option<StateId> {
        self.circles.iter().position(|&(centre, _)| distance(centre, at) < TOLERANCE).map(StateId::new)
    }

    fn connect(mut self, reader: &mut Reader, text: &str) -> Read<Picture> {
        for link in &self.links {
            let unclear =
                |why: &str| Diagnostic::error("ambiguous", format!("this edge {why}")).at(link.span);
            let tip = link.tip.ok_or_else(|| unclear("has no arrowhead"))?;
            // Arcs are often written against their direction, so only the arrowhead tells.
            let [mut tail, mut head] = link.ends;
            if distance(tail, tip) < distance(head, tip) {
                std::mem::swap(&mut tail, &mut head);
            }
            let touched = |end: Point| {
                let on_outline = |&state: &StateId| {
                    (distance(self.circles[state].0, end) - self.circles[state].1).abs() < TOLERANCE
                };
                match StateId::up_to(self.circles.len()).filter(on_outline).collect::<Vec<_>>()[..] {
                    [] => Ok(None),
                    [state] => Ok(Some(state)),
                    _ => Err(unclear("ends where two states overlap")),
                }
            };
            let to = touched(head)?.ok_or_else(|| unclear("points at no state"))?;
            let place = link.label.map_or(Place::around(link.span), |label| Place::of(label, text));
            match touched(tail)? {
                Some(from) => self.picture.arrow(reader, from, to, link.label.unwrap_or_default(), place)?,
                None => {
                    self.picture.nodes.start_arrow(reader, to, link.label.unwrap_or_default(), place.span)
                }
            }
        }
        Ok(self.picture)
    }
}

fn skip_options(mut text: &str) -> &str {
    while let Some((_, after)) = latex::enclosed(text.trim_start(), '[', ']') {
        text = after;
    }
    text.trim_start()
}

/// The numbers in the parentheses that `text` begins with, and what follows.
fn numbers(text: &str, separator: char) -> Option<(Vec<f32>, &str)> {
    let (inside, rest) = latex::enclosed(text.trim_start(), '(', ')')?;
    Some((
        inside.split(separator).map(|number| number.trim().parse().ok()).collect::<Option<_>>()?,
        rest.trim_start(),
    ))
}

fn point(text: &str) -> Option<(Point, &str)> {
    let (numbers, rest) = numbers(text, ',')?;
    let [x, y] = numbers[..] else { return None };
    Some(((x, y), rest))
}

fn arc_end((x, y): Point, text: &str) -> Option<Point> {
    let [start, end, radius] = numbers(text, ':')?.0[..] else { return None };
    let [start, end, radius] =
        [f64::from(start).to_radians(), f64::from(end).to_radians(), f64::from(radius)];
    Some((x + (radius * (end.cos() - start.cos())) as f32, y + (radius * (end.sin() - start.sin())) as f32))
}

fn distance(a: Point, b: Point) -> f32 {
    (a.0 - b.0).hypot(a.1 - b.1)
}
