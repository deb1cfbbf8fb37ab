//! Nerode's own layout, and a YAML printer that quotes whatever another reader could take for something else.

use std::fmt::Write;

use serde_json::{Map, Value, json};

use super::Settings;
use crate::notation::{Machine, Transduction};
use crate::text::is_hidden;

/// A machine in the layout of a spec's `machine:`.
pub fn machine(machine: &Machine, settings: &Settings) -> Value {
    let mut rows: Vec<Map<String, Value>> = vec![Map::new(); machine.states.len()];
    for edge in &machine.edges {
        let target = json!(machine.name(edge.to));
        match rows[edge.from].entry(settings.label(edge, machine)).or_insert(Value::Null) {
            Value::Array(targets) => targets.push(target),
            first @ Value::Null => *first = target,
            first => *first = json!([first.take(), target]),
        }
    }
    let named = |wanted: fn(&crate::notation::State) -> bool| {
        machine.states.iter().filter(|state| wanted(state)).map(|state| &state.name).collect::<Vec<_>>()
    };
    let starts = named(|state| state.start);
    let mut layout = Map::new();
    if settings.alphabet_comment(machine).is_some() {
        layout.insert("alphabet".into(), json!(settings.alphabet.symbols()));
    }
    layout.insert("start".into(), if let [start] = starts[..] { json!(start) } else { json!(starts) });
    match machine.transduction {
        None => layout.insert("accept".into(), json!(named(|state| state.accepting))),
        Some(Transduction::Moore) => layout.insert(
            "outputs".into(),
            machine
                .states
                .iter()
                .map(|state| (state.name.as_str(), super::or_epsilon(&state.output)))
                .collect(),
        ),
        Some(Transduction::Mealy) => None,
    };
    layout.insert(
        "transitions".into(),
        machine.states.iter().map(|state| state.name.as_str()).zip(rows).collect(),
    );
    layout.into()
}

/// A map as a YAML document. Null values are left out, and the innermost collections go on one line.
pub fn document(value: &Value) -> String {
    let mut out = String::new();
    block(value, 0, &mut out);
    out
}

fn block(value: &Value, indent: usize, out: &mut String) {
    let margin = " ".repeat(indent);
    match value {
        Value::Object(map) => {
            for (key, value) in map.iter().filter(|(_, value)| !value.is_null()) {
                let _ = write!(out, "{margin}{}:", scalar(key));
                if is_flat(value)
                    && key != "machine"
                    && (key != "transitions" || value.as_object().is_some_and(Map::is_empty))
                {
                    let _ = writeln!(out, " {}", flow(value));
                } else {
                    out.push('\n');
                    block(value, indent + 2, out);
                }
            }
        }
        Value::Array(items) => {
            for item in items {
                let mut text = String::new();
                block(item, indent + 2, &mut text);
                let _ = write!(out, "{margin}- {}", text.trim_start());
            }
        }
        _ => _ = writeln!(out, "{margin}{}", flow(value)),
    }
}

fn is_flat(value: &Value) -> bool {
    match value {
        Value::Object(map) => {
            map.values().all(|value| !value.is_object() && is_flat(value)) && (!map.contains_key("hash"))
        }
        Value::Array(items) => items.iter().all(|item| !item.is_object()),
        _ => true,
    }
}

fn flow(value: &Value) -> String {
    match value {
        Value::Object(map) => {
            let pairs = map
                .iter()
                .filter(|(_, value)| !value.is_null())
                .map(|(key, value)| format!("{}: {}", scalar(key), flow(value)));
            format!("{{{}}}", pairs.collect::<Vec<_>>().join(", "))
        }
        Value::Array(items) => format!("[{}]", items.iter().map(flow).collect::<Vec<_>>().join(", ")),
        Value::String(text) => scalar(text),
        other => other.to_string(),
    }
}

fn scalar(text: &str) -> String {
    let is_keyword = ["y", "n", "yes", "no", "on", "off", "true", "false", "null"]
        .iter()
        .any(|word| word.eq_ignore_ascii_case(text));
    let is_plain = text.starts_with(char::is_alphabetic)
        && text.chars().all(|c| c.is_alphanumeric() || "_-/".contains(c))
        && !is_keyword;
    if is_plain { text.into() } else { escaped(&json!(text).to_string()) }
}

/// JSON text with the hidden characters that JSON allows, but terminals act on, written as escapes.
pub fn escaped(json: &str) -> String {
    let mut out = String::with_capacity(json.len());
    for c in json.chars() {
        if c > '~' && is_hidden(c) { _ = write!(out, "\\u{:04x}", u32::from(c)) } else { out.push(c) }
    }
    out
}
