//! Lines beside a table or a list of rules that name the start, the accepting states or the alphabet.

use super::cells::{Rows, members};
use super::split_outside;
use crate::automata::StateId;
use crate::diagnostic::{Diagnostic, Span};
use crate::limits::Limit;
use crate::notation::{Read, Reader, State, latex};

#[derive(Clone, Copy, PartialEq)]
enum Topic {
    Start,
    Accept,
    /// `S` or `I`, which in some books are the states or the inputs.
    PerhapsStart,
    /// `A`, which in some books is the alphabet.
    PerhapsAccept,
    Alphabet,
    States,
    /// A heading such as `transitions:`.
    Nothing,
}

/// What may stand between the fields of a line.
const SEPARATORS: [char; 4] = [' ', '\t', ',', ';'];

/// The facts found, each value a slice of the text.
#[derive(Default)]
pub struct Facts<'a>(Vec<(Topic, &'a str)>);

fn topics(phrase: &str) -> Option<Vec<Topic>> {
    let plain = latex::plain(phrase);
    let sign = match plain.trim_matches(['*', '-', ' ', '"', '$']) {
        "F" => Some(Topic::Accept),
        "A" => Some(Topic::PerhapsAccept),
        "S" | "I" => Some(Topic::PerhapsStart),
        "s" | "q0" | "s0" | "Q0" => Some(Topic::Start),
        "Σ" | "∑" => Some(Topic::Alphabet),
        "Q" | "K" => Some(Topic::States),
        "δ" | "Δ" | "M" | "N" | "G" | "V" | "P" => Some(Topic::Nothing),
        _ => None,
    };
    if let Some(topic) = sign {
        return Some(vec![topic]);
    }
    let lower = plain.to_lowercase().replace("(s)", "");
    let mut topics = Vec::new();
    let mut mentions_states = false;
    for word in lower.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()) {
        match word {
            "start" | "starts" | "starting" | "initial" | "init" | "startstate" => topics.push(Topic::Start),
            "accept" | "accepts" | "accepting" | "accepted" | "final" | "finals" => {
                topics.push(Topic::Accept)
            }
            "alphabet" | "sigma" | "symbols" | "inputs" | "terminals" => topics.push(Topic::Alphabet),
            "transition" | "transitions" | "delta" | "rules" | "productions" | "variables" => {
                topics.push(Topic::Nothing)
            }
            "states" => mentions_states = true,
            "state" | "the" | "an" | "a" | "set" | "of" | "and" | "both" | "only" | "input" | "function"
            | "table" | "variable" | "symbol" => {}
            _ => return None,
        }
    }
    topics.extend((topics.is_empty() && mentions_states).then_some(Topic::States));
    (!topics.is_empty()).then_some(topics)
}

/// `start: p`, `F = {p, q}`, `the start state is p`, `p is accepting` or `accept p q`.
fn fact(line: &str) -> Option<(Vec<Topic>, &str)> {
    let line = line.trim_matches(['"', ' ', '\t', ',', ';']).trim_end_matches('.');
    if let Some((before, after)) = line.split_once([':', '=']) {
        return topics(before).map(|topics| (topics, after.trim_start_matches(['*', ',', ';', '\t'])));
    }
    if let Some((before, after)) = line.split_once(" is ").or_else(|| line.split_once(" are ")) {
        return topics(after)
            .filter(|_| after.len() > 2)
            .map(|topics| (topics, before))
            .or_else(|| Some((topics(before)?, after)));
    }
    None
}

/// Whether a rule or a set of triples follows a heading, which is then no mere heading.
fn holds_rules(value: &str) -> bool {
    let is_set_of_tuples =
        value.trim_start().starts_with('{') && value.trim_start_matches([' ', '{']).starts_with('(');
    value.contains('=') || is_set_of_tuples
}

/// The start and the accepting states in `M = (Q, Σ, δ, p, {q})`. Books differ on where `δ` goes, but not on these.
fn tuple(line: &str) -> Option<[(Topic, &str); 2]> {
    let (_, value) = line.split_once('=').filter(|(name, _)| name.len() < 20)?;
    let (inside, after) = latex::enclosed(value.trim_start(), '(', ')')?;
    let is_delta = |part: &&str| matches!(latex::plain(part).as_str(), "δ" | "Δ" | "delta");
    let parts: Vec<&str> = split_outside(inside, |c| c == ',').map(str::trim).take(6).collect();
    let others: Vec<&str> = parts.iter().copied().filter(|part| !is_delta(part)).collect();
    let is_alone = matches!(after.trim_matches(['$', ' ', ',', '.', ':']), "" | "where");
    let [_, _, start, accepting] = others[..] else { return None };
    (parts.len() == 5 && is_alone).then_some([(Topic::Start, start), (Topic::Accept, accepting)])
}

impl<'a> Facts<'a> {
    /// Takes the facts out of `lines`, and leaves the rest.
    pub fn extract(lines: &mut Vec<&'a str>) -> Facts<'a> {
        let (mut facts, mut tuples) = (Vec::new(), Vec::new());
        lines.retain(|line| {
            if let Some(parts) = tuple(line) {
                tuples.extend(parts);
                return false;
            }
            let sentences = || {
                line.split(". ")
                    .flat_map(|sentence| split_outside(sentence, |c| c == ';'))
                    .filter(|part| !part.trim().is_empty())
            };
            let clauses = || {
                split_outside(line, |c| c == ',')
                    .flat_map(|part| part.split(" and the "))
                    .filter(|part| !part.trim().is_empty())
            };
            let found: Option<Vec<_>> = match line.len() < 100_000 && super::split_arrow(line).is_none() {
                true => clauses()
                    .map(fact)
                    .collect::<Option<_>>()
                    .or_else(|| sentences().map(fact).collect())
                    .or_else(|| fact(line).map(|one| vec![one])),
                false => None,
            };
            let found = found.filter(|found| {
                found.iter().all(|(topics, value)| topics != &[Topic::Nothing] || !holds_rules(value))
            });
            for (topics, value) in found.iter().flatten() {
                facts.extend(topics.iter().map(|&topic| (topic, value.trim_matches([' ', '\t', '$']))));
            }
            found.is_none()
        });
        // A tuple's parts may be only letters, which other lines define.
        tuples.retain(|&(topic, value)| match topic {
            Topic::Accept => members(&latex::plain(value)).is_some(),
            _ => !matches!(value, "S" | "I") && facts.iter().all(|&(stated, _)| stated != topic),
        });
        Facts([facts, tuples].concat())
    }

    /// The same for lines without a colon, such as `start p`, which only a list of rules can tell from a row.
    pub fn extract_bare(&mut self, lines: &mut Vec<&'a str>) {
        let targets: rustc_hash::FxHashSet<&str> = lines
            .iter()
            .flat_map(|line| line.split(SEPARATORS).skip(1).map(|field| field.trim_matches('"')))
            .collect();
        lines.retain(|line| {
            let (keyword, value) = line.split_once(SEPARATORS).unwrap_or((line, ""));
            let keyword = keyword.trim_matches('"');
            let is_keyword =
                keyword.len() > 3 && !targets.contains(keyword) && super::split_arrow(line).is_none();
            let fields = value.split(SEPARATORS).filter(|field| !field.trim_matches('"').is_empty());
            let is_move = fields.count() == 2 && keyword.eq_ignore_ascii_case("start");
            let found = topics(keyword).filter(|_| is_keyword && !is_move);
            self.0.extend(
                found
                    .iter()
                    .flatten()
                    .map(|&topic| (topic, value.trim_matches(|c| c == '"' || SEPARATORS.contains(&c)))),
            );
            found.is_none()
        });
    }

    fn values(&self, wanted: Topic) -> impl Iterator<Item = &'a str> + '_ {
        self.0.iter().filter(move |&&(topic, _)| topic == wanted).map(|&(_, value)| value)
    }

    pub fn start(&self) -> Option<&'a str> {
        self.values(Topic::Start).chain(self.values(Topic::PerhapsStart)).next()
    }

    pub fn accepting(&self) -> Option<&'a str> {
        self.values(Topic::Accept).chain(self.values(Topic::PerhapsAccept)).next()
    }

    fn listed(&self, topic: Topic) -> Vec<String> {
        let names = |value| {
            let value = latex::plain(value).replace(" and ", ",");
            members(&value)
                .map_or_else(|| vec![value.clone()], |members| members.into_iter().map(Into::into).collect())
        };
        self.values(topic).flat_map(names).filter(|name| !name.is_empty()).collect()
    }

    pub fn symbols(&self) -> Vec<String> {
        self.listed(Topic::Alphabet)
    }

    pub fn states(&self) -> Vec<String> {
        self.listed(Topic::States)
    }

    /// Every state that a fact names.
    pub fn named_states(&self) -> Vec<String> {
        let letters = [(Topic::PerhapsStart, Topic::Start), (Topic::PerhapsAccept, Topic::Accept)];
        let unrivalled = letters.into_iter().filter(|&(_, sure)| self.values(sure).next().is_none());
        [Topic::Start, Topic::Accept, Topic::States]
            .into_iter()
            .chain(unrivalled.map(|(letter, _)| letter))
            .flat_map(|topic| self.listed(topic))
            .collect()
    }

    /// The start states and the accepting states, once all moves are known.
    pub fn resolve(&self, reader: &mut Reader, rows: &mut Rows, text: &str) -> Read<[Vec<StateId>; 2]> {
        for symbol in self.symbols().iter().filter(|symbol| crate::regex::spelling::whole(symbol).is_none()) {
            rows.sketch.list_symbol(symbol);
        }
        let mut stated = |reader: &mut Reader, sure, letter, is_marked: fn(&State) -> bool| {
            let mut values: Vec<&str> = self.values(sure).collect();
            let goes_by_letter = values.is_empty() && !rows.sketch.machine.states.iter().any(is_marked);
            // Of `S` and `I`, the longer lists all the states or all the inputs.
            values.extend(self.values(letter).min_by_key(|value| value.len()).filter(|_| goes_by_letter));
            let mut states = Vec::new();
            for value in &values {
                states.extend(described(reader, rows, value, Span::of(value, text))?);
                reader.check(Limit::States, states.len(), Span::of(value, text))?;
            }
            if let ([value], true, 2..) = (&values[..], goes_by_letter && sure == Topic::Start, states.len())
            {
                let warning = Diagnostic::warning("read-as", "these were all read as start states");
                reader.warn(warning.at(Span::of(value, text)).with_hint("name the start as in `start: p`"));
            }
            Read::Ok(states)
        };
        Ok([
            stated(reader, Topic::Start, Topic::PerhapsStart, |state| state.start)?,
            stated(reader, Topic::Accept, Topic::PerhapsAccept, |state| state.accepting)?,
        ])
    }
}

/// The states in a list, or those that `Q`, `all states` or `Q − {p}` stands for.
fn described(reader: &mut Reader, rows: &mut Rows, value: &str, span: Span) -> Read<Vec<StateId>> {
    let value = value.replace(" and ", ",");
    let value = value.trim_matches('"');
    let all = ["all states", "every state", "all", "Q"]
        .iter()
        .find_map(|all| value.strip_prefix(all).filter(|_| rows.sketch.get(all).is_none()));
    let but = |rest: &'_ str| {
        let signs = ["\\setminus", "\\", "∖", "-", "−", "except", "but"];
        signs
            .iter()
            .find_map(|sign| rest.strip_prefix(sign))
            .or(rest.is_empty().then_some(""))
            .map(|left_out| left_out.trim().to_string())
    };
    match all.and_then(|rest| but(rest.trim_start())).filter(|_| rows.sketch.get(value).is_none()) {
        Some(left_out) => {
            let left_out: rustc_hash::FxHashSet<StateId> =
                rows.resolve(reader, &left_out, span)?.into_iter().collect();
            Ok(rows.sketch.machine.state_ids().filter(|state| !left_out.contains(state)).collect())
        }
        None => rows.resolve(reader, value, span),
    }
}

/// Passes over a title, with a warning if it may have said something about the machine.
pub fn skip_title(reader: &mut Reader, line: &str, text: &str) {
    let lower = line.to_lowercase();
    let may_matter = ["start", "initial", "accept", "final"].iter().any(|word| lower.contains(word))
        && lower.contains("state");
    if may_matter || !super::is_prose(reader, line) && line.len() > 8 {
        let warning = Diagnostic::warning("ignored-text", "this line was taken for a title and not read")
            .at(Span::of(line, text));
        reader.warn(warning.with_hint("name states on lines such as `start: p` and `accept: q, r`"));
    }
}
