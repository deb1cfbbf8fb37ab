//! Drawing a machine as a textbook would, in SVG.

mod geometry;
mod placing;
mod routing;

use std::fmt::Write;

use html_escape::encode_text;

use self::geometry::{Area, Point};
use self::routing::{Arrow, route};
use super::{Settings, shown_name};
use crate::automata::StateId;
use crate::diagnostic::Diagnostic;
use crate::notation::{Machine, Read};
use crate::text::visible;

pub use self::placing::positions;

/// Beyond these a table reads better than a drawing.
const MOST_STATES: usize = 25;
const MOST_ARROWS: usize = 70;

/// What a drawing can be asked for at all.
const MOST_ROUTED: usize = 300;

/// The rules that a page must include. Colours come from `currentColor`, `--paper` and `--path`.
pub const STYLE: &str = "\
.machine{font:italic 16px Georgia,'Times New Roman',serif;text-anchor:middle}\
.machine text{fill:currentColor;dominant-baseline:central}\
.machine .long{font-size:13px}\
.machine ellipse,.machine path{fill:none;stroke:currentColor;stroke-width:1.2}\
.machine polygon{fill:currentColor}\
.machine .edge text{paint-order:stroke;stroke:var(--paper,#fff);stroke-width:3px;stroke-linejoin:round}\
.machine .on{color:var(--path,#b3261e);font-weight:bold}\
.machine .on ellipse,.machine .on path{stroke-width:2.8}\
.machine .end ellipse:first-child{fill:currentColor;fill-opacity:.14}";

/// What to draw in bold: the states and edges of a run, and the states where it ends.
#[derive(Clone, Debug, Default)]
pub struct Highlight {
    pub states: Vec<StateId>,
    pub edges: Vec<(StateId, StateId)>,
    pub ends: Vec<StateId>,
}

pub struct Diagram<'a> {
    machine: &'a Machine,
    pub nodes: Vec<Area>,
    arrows: Vec<Arrow>,
}

fn shortened(text: &str, most: usize) -> String {
    let text = visible(text);
    if text.chars().count() <= most {
        text.into()
    } else {
        text.chars().take(most - 1).chain(['…']).collect()
    }
}

/// A list of labels, with runs such as `0,1,2,3,4` as `0–4`.
fn label_text(labels: &[String]) -> String {
    let follows = |a: &String, b: &String| {
        a.len() == 1
            && b.len() == 1
            && a.as_bytes()[0].is_ascii_alphanumeric()
            && a.as_bytes()[0] + 1 == b.as_bytes()[0]
    };
    let runs = labels.chunk_by(follows).map(|run| {
        if let [first, _, _, _, .., last] = run { format!("{first}–{last}") } else { run.join(",") }
    });
    shortened(&runs.collect::<Vec<_>>().join(",").replace('·', ""), 48)
}

/// Half the width and height of a label.
fn label_size(text: &str) -> Point {
    Point::new(text.chars().map(|c| if ",.'()".contains(c) { 2.6 } else { 4.6 }).sum::<f64>() + 1.0, 8.0)
}

fn node_size(name: &str) -> Point {
    match name.chars().count().min(24) {
        0..=3 => Point::new(20.0, 20.0),
        4 => Point::new(23.0, 23.0),
        length => Point::new(10.0 + 3.4 * length as f64, 23.0),
    }
}

pub fn is_readable(machine: &Machine) -> bool {
    let pairs =
        || machine.edges.iter().map(|edge| (edge.from, edge.to)).collect::<rustc_hash::FxHashSet<_>>().len();
    machine.states.len() <= MOST_STATES && pairs() <= MOST_ARROWS
}

impl<'a> Diagram<'a> {
    pub fn new(machine: &'a Machine, settings: &Settings) -> Self {
        let labelled = settings.arrows(machine);
        let laid_out = |centres: Vec<Point>| {
            let nodes: Vec<Area> = machine
                .state_ids()
                .zip(centres)
                .map(|(state, centre)| Area { centre, half: node_size(&shown_name(machine, state)) })
                .collect();
            let edges =
                labelled.iter().map(|(&(from, to), labels)| Arrow::new(Some(from), to, label_text(labels)));
            let mut arrows: Vec<Arrow> =
                machine.starts().map(|start| Arrow::new(None, start, String::new())).chain(edges).collect();
            // Short arrows have the least choice, so they go first. Loops fit in wherever is left.
            let span = |arrow: &Arrow| {
                arrow.from.map_or(0.0, |from| {
                    if from == arrow.to {
                        f64::MAX
                    } else {
                        (nodes[from].centre - nodes[arrow.to].centre).length()
                    }
                })
            };
            arrows.sort_by(|a, b| span(a).total_cmp(&span(b)));
            arrows.truncate(if arrows.len() > MOST_ROUTED { 0 } else { MOST_ROUTED });
            (route(&mut arrows, &nodes), Diagram { machine, nodes, arrows })
        };
        // A crowded drawing gets more room, for as long as that helps.
        let centres = positions(machine, settings);
        let mut best = laid_out(centres.clone());
        for scale in [1.3, 1.6] {
            let is_crowded = best.0 > 11.0 * labelled.len() as f64 && labelled.len() <= MOST_ARROWS;
            match is_crowded.then(|| laid_out(centres.iter().map(|&centre| centre * scale).collect())) {
                Some(roomier) if roomier.0 < 0.85 * best.0 => best = roomier,
                _ => break,
            }
        }
        best.1
    }

    pub fn arrow(&self, from: StateId, to: StateId) -> Option<&Arrow> {
        self.arrows.iter().find(|arrow| arrow.from == Some(from) && arrow.to == to)
    }

    /// An `<svg>` element that relies on [`STYLE`], with `head` as its first content.
    pub fn svg(&self, highlight: &Highlight, head: &str) -> String {
        let bounds = Area::around(
            self.nodes
                .iter()
                .flat_map(|node| node.corners())
                .chain(self.arrows.iter().flat_map(Arrow::extent)),
        );
        let (corner, size) =
            (bounds.corners()[0] - Point::new(6.0, 6.0), bounds.half * 2.0 + Point::new(12.0, 12.0));
        let at = |point: Point| format!("{:.1},{:.1}", point.x - corner.x, point.y - corner.y);
        let text = |centre: Point, class: &str, text: &str| {
            format!(
                "<text x=\"{:.1}\" y=\"{:.1}\"{class}>{}</text>",
                centre.x - corner.x,
                centre.y - corner.y,
                encode_text(text)
            )
        };
        let mut out = format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" class=\"machine\" role=\"img\" viewBox=\"0 0 {0:.0} {1:.0}\" width=\"{0:.0}\" height=\"{1:.0}\" style=\"min-width:{2:.0}px\">\
             <title>A machine with {3}</title>{head}\n",
            size.x,
            size.y,
            0.62 * size.x,
            crate::text::plural(self.nodes.len(), "state"),
        );
        for arrow in &self.arrows {
            let is_on = arrow.from.map_or(highlight.states.contains(&arrow.to), |from| {
                highlight.edges.contains(&(from, arrow.to))
            });
            let ([start, first, second, tip], along) =
                (arrow.line.curve.0, (arrow.line.curve.0[3] - arrow.line.curve.at(0.93)).unit());
            let (base, wing) =
                (tip - along * if is_on { 11.0 } else { 9.0 }, along.left() * if is_on { 5.0 } else { 3.6 });
            let _ = write!(
                out,
                "<g class=\"edge{}\"><path d=\"M{}C{} {} {}\"/>",
                if is_on { " on" } else { "" },
                at(start),
                at(first),
                at(second),
                at(tip - along * 5.0)
            );
            let _ = write!(out, "<polygon points=\"{} {} {}\"/>", at(tip), at(base + wing), at(base - wing));
            out.extend((!arrow.text.is_empty()).then(|| text(arrow.label.centre, "", &arrow.text)));
            out.push_str("</g>\n");
        }
        for (state, node) in self.machine.state_ids().zip(&self.nodes) {
            let marks =
                [(highlight.states.contains(&state), " on"), (highlight.ends.contains(&state), " end")];
            let _ = write!(
                out,
                "<g class=\"state{}\">",
                marks.into_iter().filter(|&(has, _)| has).map(|(_, class)| class).collect::<String>()
            );
            for inset in [0.0, 4.5].into_iter().take(1 + usize::from(self.machine.states[state].accepting)) {
                let centre = node.centre - corner;
                let _ = write!(
                    out,
                    "<ellipse cx=\"{:.1}\" cy=\"{:.1}\" rx=\"{:.1}\" ry=\"{:.1}\"/>",
                    centre.x,
                    centre.y,
                    node.half.x - inset,
                    node.half.y - inset
                );
            }
            let name = shortened(&shown_name(self.machine, state), 24);
            let _ = writeln!(
                out,
                "{}</g>",
                text(node.centre, if name.chars().count() > 2 { " class=\"long\"" } else { "" }, &name)
            );
        }
        out + "</svg>\n"
    }
}

/// An SVG file.
pub fn standalone(machine: &Machine, settings: &Settings) -> Read<String> {
    if machine.states.len().max(settings.arrows(machine).len() + machine.starts().count()) > MOST_ROUTED {
        return Err(Diagnostic::error(
            "impossible",
            format!("a drawing holds at most {MOST_ROUTED} states or edges"),
        )
        .with_hint("write it as `dot` or as a `table`"));
    }
    Ok(Diagram::new(machine, settings).svg(
        &Highlight::default(),
        &format!("<style>{STYLE}</style><rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>"),
    ))
}
