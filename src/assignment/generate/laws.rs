//! Equalities to prove: a chain of laws, with small regexes put in for its variables.

use serde_json::{Value, json};

use crate::random::Random;

/// For each level, chains in `X`, `Y` and `Z` whose every step is one law.
const CHAINS: [&[&[&str]]; 3] = [
    &[
        &["X + XY*Y", "X(ε + Y*Y)", "XY*"],
        &["XX*Y + Y", "(XX* + ε)Y", "X*Y"],
        &["(X + ε)X*Y", "(XX* + X*)Y", "X*Y"],
    ],
    &[
        &["X + XY(XY)*X", "(ε + XY(XY)*)X", "(XY)*X", "X(YX)*"],
        &["X* + X*Y(X*Y)*X*", "(ε + X*Y(X*Y)*)X*", "(X*Y)*X*", "(X + Y)*"],
    ],
    &[
        &["Z + X(YX)*YZ", "(ε + X(YX)*Y)Z", "(ε + (XY)*XY)Z", "(XY)*Z"],
        &["(X + Y)*Z", "X*(YX*)*Z", "X*(ε + YX*(YX*)*)Z", "X*(ε + Y(X + Y)*)Z", "X*Z + X*Y(X + Y)*Z"],
    ],
];

const VALUES: [&str; 7] = ["a", "b", "ab", "ba", "aa", "bb", "aab"];

pub fn problem(random: &mut Random, level: usize) -> Value {
    let chain = CHAINS[level][random.below(CHAINS[level].len())];
    let mut values = VALUES[..3 + 2 * level].to_vec();
    let values = ["X", "Y", "Z"].map(|variable| (variable, values.remove(random.below(values.len()))));
    let put_in = |side: &&str| {
        values.iter().fold(side.to_string(), |side, (variable, value)| {
            let starred = if value.len() > 1 { format!("({value})*") } else { format!("{value}*") };
            side.replace(&format!("{variable}*"), &starred).replace(variable, value)
        })
    };
    let sides: Vec<String> = chain.iter().map(put_in).collect();
    let (given, goal) = (&sides[0], &sides[sides.len() - 1]);
    json!({
        "kind": "equalities",
        "prompt": format!("Show step by step that {given} = {goal}."),
        "given": {"regex": given},
        "goal": {"regex": goal},
        "solution": sides.join("\n= ") + "\n",
    })
}
