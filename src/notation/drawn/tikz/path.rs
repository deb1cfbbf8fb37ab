//! One TikZ statement as a list of steps along a path.

use super::styles::split_options;
use crate::notation::latex::enclosed;

pub enum Step<'a> {
    Options(Vec<&'a str>),
    /// `(name)` or a coordinate.
    At(&'a str),
    /// `edge`, after which the path stays where it was.
    Edge,
    /// `to`, `--` and their like, which move on.
    To,
    Node(Node<'a>),
}

#[derive(Default)]
pub struct Node<'a> {
    pub options: Vec<&'a str>,
    pub name: Option<&'a str>,
    pub at: Option<&'a str>,
    pub text: &'a str,
}

/// The steps of a path, or the text from where it is not understood.
pub fn steps(path: &str) -> Result<Vec<Step<'_>>, &str> {
    let mut steps = Vec::new();
    let mut rest = path.trim_start();
    while !rest.is_empty() {
        let (step, after) = step(rest).ok_or(rest)?;
        steps.push(step);
        rest = after.trim_start();
    }
    Ok(steps)
}

fn step(text: &str) -> Option<(Step<'_>, &str)> {
    if let Some((options, after)) = enclosed(text, '[', ']') {
        return Some((Step::Options(split_options(options).collect()), after));
    }
    if let Some((place, after)) = enclosed(text.trim_start_matches(['+', ' ']), '(', ')') {
        return Some((Step::At(place.trim()), after));
    }
    if let Some(curve) = text.strip_prefix("..") {
        // A curve's control points are no stops on the path.
        return Some((Step::To, curve.split_once("..")?.1));
    }
    if let Some(after) = ["--", "-|", "|-", "to"].iter().find_map(|sign| text.strip_prefix(sign)) {
        return Some((Step::To, after));
    }
    if let Some(after) = text.strip_prefix("edge") {
        return Some((Step::Edge, after));
    }
    match text.strip_prefix("coordinate") {
        Some(after) => node(after, false),
        None => node(text.strip_prefix("node")?, true),
    }
}

/// Options, a name and `at` in any order, and then the text.
fn node(mut rest: &str, has_text: bool) -> Option<(Step<'_>, &str)> {
    let mut node = Node::default();
    loop {
        rest = rest.trim_start();
        if let Some((options, after)) = enclosed(rest, '[', ']') {
            node.options.extend(split_options(options));
            rest = after;
        } else if let Some((name, after)) = enclosed(rest, '(', ')').filter(|_| node.name.is_none()) {
            (node.name, rest) = (Some(name.trim()), after);
        } else if let Some((place, after)) =
            rest.strip_prefix("at").and_then(|rest| enclosed(rest.trim_start(), '(', ')'))
        {
            (node.at, rest) = (Some(place), after);
        } else {
            (node.text, rest) = if has_text { enclosed(rest, '{', '}')? } else { (&rest[..0], rest) };
            return Some((Step::Node(node), rest));
        }
    }
}
