//! A machine in DOT, TikZ, Mermaid and Mata's notation.

use std::fmt::Write;

use super::diagram::Diagram;
use super::{Settings, shown_name};
use crate::automata::StateId;
use crate::diagnostic::Diagnostic;
use crate::notation::{Label, Machine, Read};
use crate::text::visible;

/// Each edge to draw, with its text. Labels share an edge unless a comma between them could be misread.
fn edges(machine: &Machine, settings: &Settings) -> Vec<(StateId, StateId, String)> {
    let mut edges = Vec::new();
    for ((from, to), labels) in settings.arrows(machine) {
        let can_share = labels.iter().all(|label| !label.contains([',', ' ', ';', '(', '[', '{']));
        edges.extend(
            if can_share { vec![labels.join(", ")] } else { labels }
                .into_iter()
                .map(|label| (from, to, label)),
        );
    }
    edges
}

pub fn dot(machine: &Machine, settings: &Settings) -> String {
    let quoted = |text: &str| {
        format!("\"{}\"", visible(text).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;"))
    };
    let mut out =
        settings.alphabet_comment(machine).map(|comment| format!("// {comment}\n")).unwrap_or_default();
    out.push_str("digraph {\n  rankdir=LR;\n  node [shape=circle];\n");
    for state in machine.state_ids() {
        let shape = if machine.states[state].accepting { ", shape=doublecircle" } else { "" };
        let _ = writeln!(out, "  s{} [label={}{shape}];", state.index(), quoted(&shown_name(machine, state)));
    }
    for start in machine.starts().map(StateId::index) {
        let _ = writeln!(out, "  start{start} [shape=point, style=invis];\n  start{start} -> s{start};");
    }
    for (from, to, label) in edges(machine, settings) {
        let _ = writeln!(out, "  s{} -> s{} [label={}];", from.index(), to.index(), quoted(&label));
    }
    out + "}\n"
}

pub fn mermaid(machine: &Machine, settings: &Settings) -> String {
    let escaped = |text: &str| -> String {
        visible(text)
            .chars()
            .map(|c| if "#;:\"<>%&`[]".contains(c) { format!("#{};", u32::from(c)) } else { c.into() })
            .collect()
    };
    let mut out = String::from("stateDiagram-v2\n  direction LR\n");
    out.extend(settings.alphabet_comment(machine).map(|comment| format!("  %% {comment}\n")));
    for state in machine.state_ids() {
        let _ = writeln!(out, "  state \"{}\" as s{}", escaped(&shown_name(machine, state)), state.index());
    }
    out.extend(machine.starts().map(|start| format!("  [*] --> s{}\n", start.index())));
    for (from, to, label) in edges(machine, settings) {
        let _ = writeln!(out, "  s{} --> s{} : {}", from.index(), to.index(), escaped(&label));
    }
    out.extend(
        machine
            .state_ids()
            .filter(|&state| machine.states[state].accepting)
            .map(|state| format!("  s{} --> [*]\n", state.index())),
    );
    out
}

/// Text for LaTeX's math mode, in which nothing can begin a command that was not put there.
pub fn latex_text(text: &str) -> String {
    let mut out = String::new();
    for c in visible(text).chars() {
        let command = match c {
            'ε' => "\\varepsilon ",
            'λ' => "\\lambda ",
            'δ' => "\\delta ",
            'Σ' => "\\Sigma ",
            '∅' => "\\emptyset ",
            '∪' => "\\cup ",
            '·' => "\\cdot ",
            '→' => "\\to ",
            '–' => "-",
            '…' => "\\dots ",
            '⟨' => "\\langle ",
            '⟩' => "\\rangle ",
            '\\' => "\\backslash ",
            '^' => "\\hat{}",
            '~' => "\\sim ",
            ' ' => "\\ ",
            '⁺' => "^{+}",
            '*' if !out.is_empty() && !out.ends_with("\\to ") && !out.ends_with('}') => "^{*}",
            '{' | '}' | '#' | '$' | '%' | '&' | '_' => &format!("\\{c}"),
            _ => match crate::regex::spelling::SUPERSCRIPTS.iter().position(|&raised| raised == c) {
                Some(digit)
                    if out.ends_with('}')
                        && out[..out.len() - 1]
                            .trim_end_matches(|c: char| c.is_ascii_digit())
                            .ends_with("^{") =>
                {
                    out.pop();
                    &format!("{digit}}}")
                }
                Some(digit) => &format!("^{{{digit}}}"),
                None => &c.to_string(),
            },
        };
        out.push_str(command);
    }
    out
}

pub fn tikz(machine: &Machine, settings: &Settings) -> String {
    /// Pixels of a diagram to a centimetre.
    const SCALE: f64 = 42.0;
    let diagram = Diagram::new(machine, settings);
    let mut out = String::from("% \\usetikzlibrary{automata}\n");
    out.extend(settings.alphabet_comment(machine).map(|comment| format!("% {comment}\n")));
    out.push_str("\\begin{tikzpicture}[->, >=stealth, auto, initial text=]\n");
    for (state, node) in machine.state_ids().zip(&diagram.nodes) {
        let marks =
            [(machine.states[state].start, ", initial"), (machine.states[state].accepting, ", accepting")];
        let marks: String = marks.into_iter().filter(|&(has, _)| has).map(|(_, mark)| mark).collect();
        let (x, y) = (node.centre.x / SCALE, 0.0 - node.centre.y / SCALE);
        let _ = writeln!(
            out,
            "  \\node[state{marks}] (s{}) at ({x:.1}, {y:.1}) {{${}$}};",
            state.index(),
            latex_text(&shown_name(machine, state))
        );
    }
    for (from, to, label) in edges(machine, settings) {
        let style = diagram.arrow(from, to).map(|arrow| arrow.line.shape.tikz()).unwrap_or_default();
        let _ = writeln!(
            out,
            "  \\path (s{}) edge{style} node {{${}$}} (s{});",
            from.index(),
            latex_text(&label).replace(",\\ ", ", "),
            to.index()
        );
    }
    out + "\\end{tikzpicture}\n"
}

/// Each edge must read at most one symbol.
pub fn mata(machine: &Machine, settings: &Settings) -> Read<String> {
    if machine.transduction.is_some()
        || settings
            .alphabet
            .symbols()
            .iter()
            .any(|symbol| symbol.contains('"') || visible(symbol) != symbol.as_str())
    {
        return Err(Diagnostic::error(
            "impossible",
            "Mata's notation has no place for outputs, or for quotes in symbols",
        )
        .with_hint("choose another format"));
    }
    let token = |symbol: &str| {
        if symbol.chars().all(char::is_alphanumeric) { symbol.into() } else { format!("\"{symbol}\"") }
    };
    let list = |states: &mut dyn Iterator<Item = StateId>| {
        states.map(|state| format!(" q{}", state.index())).collect::<String>()
    };
    let epsilon = (1..)
        .map(|count| "eps".repeat(count))
        .find(|name| !settings.alphabet.contains(name))
        .unwrap_or_default();
    let mut out = String::from("@NFA-explicit\n%Alphabet-auto\n");
    if machine.edges.iter().any(|edge| edge.label == Label::Epsilon) {
        let _ = writeln!(out, "%Epsilon {epsilon}");
    }
    let _ = writeln!(
        out,
        "%Initial{}\n%Final{}",
        list(&mut machine.starts()),
        list(&mut machine.state_ids().filter(|&state| machine.states[state].accepting))
    );
    for edge in &machine.edges {
        let _ = writeln!(
            out,
            "q{} {} q{}",
            edge.from.index(),
            token(edge.label.symbols().next().map_or(&epsilon, |symbol| symbol)),
            edge.to.index()
        );
    }
    Ok(out)
}
