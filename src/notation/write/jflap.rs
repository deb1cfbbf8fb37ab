//! Answers in the layout of JFLAP 7.

use std::fmt::Write;

use html_escape::encode_double_quoted_attribute as escaped;

use super::diagram::positions;
use super::{Settings, rules};
use crate::automata::Alphabet;
use crate::limits::Limits;
use crate::notation::{Answer, Label, Machine, Read, Transduction};
use crate::regex::{Dialect, Kind, Printer, Regex, Repetition};

pub fn write(answer: &Answer, settings: &Settings, limits: &Limits) -> Read<String> {
    let budget = &mut limits.budget();
    let (kind, body) = match answer {
        Answer::Regex(written) => {
            let regex = basic(written.regex.without_counts(budget)?, settings.alphabet, budget)?;
            let text = Printer::new(Dialect::Textbook, settings.alphabet).print(&regex.simplified());
            (
                "re",
                element(
                    1,
                    "expression",
                    &if settings.alphabet.contains("ε") { text } else { text.replace('ε', "λ") },
                ),
            )
        }
        Answer::Grammar(machine) => {
            let mut body = String::new();
            for (left, alternatives) in rules(&machine.with_one_start(), settings.alphabet) {
                // JFLAP has no way to say that a variable has no rule, and the start variable must come first.
                let idle = alternatives.is_empty().then(|| (Vec::new(), Some(left.clone())));
                for (terminals, variable) in alternatives.into_iter().chain(idle) {
                    let right: String = terminals.into_iter().chain(variable).collect();
                    let _ = write!(
                        body,
                        "\t<production>\n{}{}\t</production>\n",
                        element(2, "left", &left),
                        element(2, "right", &right)
                    );
                }
            }
            ("grammar", body)
        }
        Answer::Machine(machine) => {
            let kind = match machine.transduction {
                None => "fa",
                Some(Transduction::Mealy) => "mealy",
                Some(Transduction::Moore) => "moore",
            };
            (kind, automaton(&machine.expanded(settings.alphabet, budget)?.with_one_start(), settings))
        }
    };
    Ok(format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"no\"?>\n<structure>\n{}{body}</structure>\n",
        element(1, "type", kind)
    ))
}

/// The regex without classes or one-or-more, which JFLAP lacks.
fn basic(mut regex: Regex, alphabet: &Alphabet, budget: &mut crate::limits::Budget) -> Read<Regex> {
    for child in regex.children_mut() {
        *child = basic(std::mem::replace(child, Kind::Empty.into()), alphabet, budget)?;
    }
    Ok(match regex.kind {
        Kind::Class(class) => Regex::union(class.members(alphabet).cloned().map(Regex::symbol).collect()),
        Kind::Repeat(body, Repetition::PLUS) => {
            budget.spend(body.nodes().count() * Regex::NODE_COST)?;
            Regex::concat(vec![*body.clone(), body.repeat(Repetition::STAR)])
        }
        _ => regex,
    })
}

fn element(depth: usize, name: &str, text: &str) -> String {
    let indent = "\t".repeat(depth);
    if text.is_empty() {
        format!("{indent}<{name}/>\n")
    } else {
        format!("{indent}<{name}>{}</{name}>\n", escaped(&crate::text::visible(text)))
    }
}

fn automaton(machine: &Machine, settings: &Settings) -> String {
    let mut out = String::from("\t<automaton>\n");
    out.extend(settings.alphabet_comment(machine).map(|comment| format!("\t\t<!--{comment}-->\n")));
    for (id, (state, centre)) in machine.states.iter().zip(positions(machine, settings)).enumerate() {
        let _ =
            writeln!(out, "\t\t<state id=\"{id}\" name=\"{}\">", escaped(&crate::text::visible(&state.name)));
        out += &element(3, "x", &format!("{:.1}", 80.0 + 1.2 * centre.x));
        out += &element(3, "y", &format!("{:.1}", 90.0 + 1.2 * centre.y));
        out.extend((!state.note.is_empty()).then(|| element(3, "label", &state.note)));
        out.extend(
            [(state.start, "initial"), (state.accepting, "final")]
                .into_iter()
                .filter(|&(has, _)| has)
                .map(|(_, mark)| element(3, mark, "")),
        );
        out.extend(
            (machine.transduction == Some(Transduction::Moore)).then(|| element(3, "output", &state.output)),
        );
        out += "\t\t</state>\n";
    }
    for edge in &machine.edges {
        out += "\t\t<transition>\n";
        out += &element(3, "from", &edge.from.index().to_string());
        out += &element(3, "to", &edge.to.index().to_string());
        out += &element(3, "read", if let Label::Symbol(symbol) = &edge.label { symbol } else { "" });
        out.extend(machine.transduction.map(|kind| {
            element(
                3,
                "transout",
                if kind == Transduction::Moore { &machine.states[edge.to].output } else { &edge.output },
            )
        }));
        out += "\t\t</transition>\n";
    }
    out + "\t</automaton>\n"
}
