//! What TikZ's options say about a state or an edge.

use crate::notation::latex::enclosed;

/// Whether the option is `mark`, which is `initial` or `accepting`, in one of the `automata` library's forms.
pub fn is_mark(option: &str, mark: &str) -> bool {
    let sides = ["", " above", " below", " left", " right", " by arrow", " by diamond", " by double"];
    option
        .strip_prefix(mark)
        .is_some_and(|side| sides.contains(&side.split('=').next().unwrap_or(side).trim_end()))
}

/// Whether a node with these options is drawn as accepting. The last to say so counts.
pub fn is_doubled(options: &[&str]) -> bool {
    let says = |option: &&str| match option
        .split_once('=')
        .map_or((*option, ""), |(key, value)| (key.trim(), value.trim()))
    {
        ("double", "none") => Some(false),
        ("double" | "double distance" | "double circle" | "double equal sign distance", _) => Some(true),
        _ => is_mark(option, "accepting").then_some(true),
    };
    options.iter().rev().find_map(says).unwrap_or(false)
}

/// Whether the option is a misspelling of `mark`, or one of the `names` that people give a style for it.
pub fn resembles(option: &str, mark: &str, names: &[&str]) -> bool {
    let word = option.to_lowercase();
    let word = word.trim_end_matches("state").trim_end_matches([' ', '_', '-']);
    names.contains(&word) || (word.len() <= mark.len() + 1 && strsim::osa_distance(word, mark) <= 1)
}

pub fn is_outlined(options: &[&str]) -> bool {
    let outlines =
        |option: &&str| matches!(*option, "state" | "circle" | "draw" | "shape=circle" | "state with output");
    options.iter().any(outlines) && !options.contains(&"draw=none")
}

pub fn is_invisible(option: &str) -> bool {
    matches!(option.replace(' ', "").as_str(), "draw=none" | "opacity=0")
}

/// The text of `"a"` or `edge label=a`.
pub fn label(option: &str) -> Option<&str> {
    match option.strip_prefix('"') {
        Some(quoted) => quoted.split('"').next(),
        None => option.strip_prefix("edge label")?.trim_start_matches(['\'', ' ']).strip_prefix('='),
    }
}

/// Whether an option such as `<-`, `-stealth` or `{Latex[open]}-` puts a head at the start and at the end.
pub fn arrowheads(option: &str) -> Option<(bool, bool)> {
    let option = option.strip_prefix("arrows=").map_or(option, |tips| {
        enclosed(tips, '{', '}').filter(|(_, after)| after.is_empty()).map_or(tips, |(inside, _)| inside)
    });
    let tips: String = option.split(['[', ']']).step_by(2).collect();
    let (start, end) = tips.split_once('-').filter(|_| !tips.contains(['=', '"', '/']))?;
    let is_head = |tip: &str| {
        let names = ["stealth", "latex", "to", "triangle", "angle", "barb", "rightarrow", "kite"];
        tip.contains(['<', '>']) || names.iter().any(|name| tip.to_lowercase().contains(name))
    };
    (is_head(start) || is_head(end)).then(|| (is_head(start), is_head(end)))
}
