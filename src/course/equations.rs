//! Language equations: reading them, their least solution, and solving them by Arden's rule (1961).
//!
//! A variable is a symbol of a regex, under a name that no alphabet can hold.

use std::collections::BTreeMap;

use super::elimination::Gnfa;
use super::{Block, Desk};
use crate::automata::{Alphabet, Dfa, Nfa, NfaBuilder, StateId, Symbol};
use crate::diagnostic::{Diagnostic, Span};
use crate::limits::{Budget, LimitReached};
use crate::notation::{Machine, Place, Read, Reader, latex, typed};
use crate::regex::{Definition, Kind, Printer, Regex, Syntax};
use crate::text::quote;

/// One equation for each variable. The first of `goals` is what is to be solved for, or their union.
#[derive(Clone, Debug)]
pub struct System {
    pub names: Vec<String>,
    pub sides: Vec<Regex>,
    pub goals: Vec<usize>,
    /// Whether variables come first in each term, as in `X = Xa`.
    pub leftward: bool,
    machine: Option<Box<Machine>>,
}

/// Marks a symbol as a variable. Control characters are refused wherever symbols are read.
const MARK: char = '\u{1}';

pub fn variable(index: usize) -> Regex {
    Regex::symbol(format!("{MARK}{index}").into())
}

pub fn variable_of(symbol: &str) -> Option<usize> {
    symbol.strip_prefix(MARK)?.parse().ok()
}

pub fn has_variables(regex: &Regex) -> bool {
    regex.symbols().any(|(symbol, _)| variable_of(symbol).is_some())
}

impl System {
    /// `Xq` is the words that lead from `q` to acceptance.
    pub fn of_machine(machine: &Machine, alphabet: &Alphabet) -> System {
        System::oriented(machine, alphabet, false)
    }

    /// With `leftward`, `Xq` is instead the words that lead from a start to `q`.
    pub fn oriented(machine: &Machine, alphabet: &Alphabet, leftward: bool) -> System {
        let mut terms = vec![Vec::new(); machine.states.len()];
        for ((from, to), label) in Gnfa::of(machine).labels {
            let (own, term) = if leftward {
                (to, variable(from.index()).then(label))
            } else {
                (from, label.then(variable(to.index())))
            };
            terms[own].push(term);
        }
        let ends = |state: StateId| {
            if leftward { machine.states[state].start } else { machine.states[state].accepting }
        };
        let is_goal = |state: StateId| {
            if leftward { machine.states[state].accepting } else { machine.states[state].start }
        };
        let side = |(state, mut terms): (StateId, Vec<Regex>)| {
            terms.extend(ends(state).then(|| Kind::Epsilon.into()));
            Regex::union(terms)
        };
        let letter =
            ["X", "Y", "Z", "W"].into_iter().find(|letter| !alphabet.contains(letter)).unwrap_or("X");
        let is_plain = machine.states.iter().all(|state| state.name.chars().all(char::is_alphanumeric));
        let name = |state: StateId| {
            if is_plain {
                format!("{letter}{}", machine.name(state))
            } else {
                format!("{letter}{}", state.index())
            }
        };
        System {
            names: machine.state_ids().map(name).collect(),
            sides: machine.state_ids().zip(terms).map(side).collect(),
            goals: machine.state_ids().filter(|&state| is_goal(state)).map(StateId::index).collect(),
            leftward,
            machine: Some(Box::new(machine.clone())),
        }
    }

    /// A system typed one equation to a line. The first variable is the goal.
    pub fn read(reader: &mut Reader, text: &str) -> Read<System> {
        let malformed = |line: &str, why: &str| Diagnostic::error("syntax", why).at(Span::of(line, text));
        let lines = typed::lines(reader, text);
        let equations = lines.iter().map(|line| {
            line.split_once('=').ok_or_else(|| malformed(line, "expected an equation such as `X = aX + b`"))
        });
        let equations = equations.collect::<Read<Vec<_>>>()?;
        let names: Vec<String> = equations.iter().map(|(left, _)| latex::plain(left)).collect();
        if let Some(index) = (0..names.len())
            .find(|&index| names[..index].contains(&names[index]) || names[index].is_empty() || index > 64)
        {
            return Err(malformed(
                lines[index],
                "each variable needs one equation, and there may be 64 of them",
            ));
        }
        let mut system = System { names, sides: Vec::new(), goals: vec![0], leftward: false, machine: None };
        let definitions = system.definitions();
        for (_, right) in &equations {
            system.sides.push(reader.regex(
                &Syntax { definitions: &definitions, ..reader.syntax() },
                right,
                Place::of(right, text),
            )?);
        }
        let is_linear = |leftward| system.sides.iter().all(|side| linear_form(side, leftward).is_some());
        match [false, true].into_iter().find(|&leftward| is_linear(leftward) && !equations.is_empty()) {
            Some(leftward) => Ok(System { leftward, ..system }),
            None => Err(Diagnostic::error(
                "not-regular",
                "each term must have at most one variable, always last or always first",
            )
            .at(Span::of(text, text))),
        }
    }

    pub fn machine(&self) -> Option<&Machine> {
        self.machine.as_deref()
    }

    /// The symbols that the equations use.
    pub fn symbols(&self) -> Alphabet {
        let symbols = self.sides.iter().flat_map(Regex::symbols).map(|(symbol, _)| symbol.clone());
        Alphabet::sorted(symbols.filter(|symbol| variable_of(symbol).is_none()))
    }

    /// Every way that a variable may be written: `X1`, `X_1`, `X_{1}` and `X₁`, and for a state also `L1`, `R1` and its own name.
    pub fn spellings(&self) -> Vec<(String, usize)> {
        let mut spellings = Vec::new();
        for (index, name) in self.names.iter().enumerate() {
            let (letter, subscript) = name.split_at(name.ceil_char_boundary(1));
            let mut forms = vec![(letter, subscript)];
            if let Some(machine) = &self.machine {
                let state = machine.states[index].name.as_str();
                let digits = state.trim_start_matches(char::is_alphabetic);
                let subscripts = [subscript, digits].into_iter().filter(|subscript| !subscript.is_empty());
                forms.extend(
                    subscripts.flat_map(|subscript| [letter, "L", "R"].map(|letter| (letter, subscript))),
                );
                forms.extend(
                    state
                        .starts_with(char::is_alphabetic)
                        .then(|| state.split_at(state.len() - digits.len())),
                );
            }
            for (letter, subscript) in forms {
                let lowered: String = subscript
                    .chars()
                    .map(|c| c.to_digit(10).and_then(|digit| char::from_u32('₀' as u32 + digit)).unwrap_or(c))
                    .collect();
                let written = [
                    format!("{letter}{subscript}"),
                    format!("{letter}_{subscript}"),
                    format!("{letter}_{{{subscript}}}"),
                    format!("{letter}{lowered}"),
                ];
                spellings.extend(written.map(|spelling| (spelling, index)));
            }
        }
        // A spelling that two variables share belongs to neither, unless it is the own name of one.
        let is_clear = |(spelling, index): &&(String, usize)| {
            self.names[*index] == *spelling
                || spellings.iter().all(|(other, owner)| other != spelling || owner == index)
        };
        let clear: BTreeMap<String, usize> = spellings.iter().filter(is_clear).cloned().collect();
        clear.into_iter().collect()
    }

    pub fn definitions(&self) -> Vec<Definition> {
        self.spellings()
            .into_iter()
            .map(|(spelling, index)| Definition::new(spelling, variable(index)))
            .collect()
    }

    pub fn line(&self, index: usize, side: &Regex, printer: &Printer) -> String {
        // Space keeps a variable from running into a symbol, and sets the terms apart.
        let term = |term: &Regex| {
            let text = printer.print(term);
            let mut pieces = text.split(['⟨']);
            let head = pieces.next().unwrap_or_default().to_string();
            pieces.fold(head, |text, piece| {
                match piece.split_once('⟩').and_then(|(name, rest)| Some((variable_of(name)?, rest))) {
                    Some((index, rest)) => format!(
                        "{text}{}{}{rest}",
                        self.names[index],
                        if rest.starts_with(char::is_alphanumeric) { " " } else { "" }
                    ),
                    None => format!("{text}⟨{piece}"),
                }
            })
        };
        let terms: Vec<String> = side.branches().iter().map(term).collect();
        let right = if terms.is_empty() {
            printer.print(side)
        } else {
            terms.join(&format!(" {} ", printer.union()))
        };
        format!("{} = {right}", self.names[index])
    }

    pub fn print(&self, printer: &Printer) -> String {
        self.sides.iter().enumerate().map(|(index, side)| self.line(index, side, printer) + "\n").collect()
    }

    /// The least language of each variable, or `None` if the equations are not linear.
    pub fn solution(
        &self,
        alphabet: &Alphabet,
        budget: &mut Budget,
    ) -> Result<Option<Vec<Dfa>>, LimitReached> {
        let Some(forms) =
            self.sides.iter().map(|side| linear_form(side, self.leftward)).collect::<Option<Vec<_>>>()
        else {
            return Ok(None);
        };
        let end = StateId::new(forms.len());
        let mut solve = |goal: StateId| {
            let mut builder = NfaBuilder::new(alphabet.len());
            let (start, accept) = if self.leftward { (end, goal) } else { (goal, end) };
            StateId::up_to(forms.len() + 1).for_each(|state| _ = builder.add_state(state == accept));
            builder.add_start(start);
            for (own, form) in StateId::up_to(forms.len()).zip(&forms) {
                for (other, coefficient) in form {
                    let other = other.map_or(end, StateId::new);
                    coefficient.connect(
                        &mut builder,
                        if self.leftward { (other, own) } else { (own, other) },
                        alphabet,
                        budget,
                    )?;
                }
            }
            Ok(builder.build().determinize(budget)?.minimize())
        };
        StateId::up_to(forms.len()).map(&mut solve).collect::<Result<_, _>>().map(Some)
    }

    /// The regex for the goals, and each line of the derivation. The variables in `order` are eliminated first.
    pub fn solve(&self, order: &[usize], desk: &mut Desk) -> Result<(Regex, Vec<String>), LimitReached> {
        let mut forms: Vec<Form> =
            self.sides.iter().map(|side| linear_form(side, self.leftward).unwrap_or_default()).collect();
        let mut lines: Vec<String> = Vec::new();
        let mut record = |desk: &mut Desk, reason: String, new: Vec<String>| {
            if !new.is_empty() {
                desk.say(reason);
                desk.write(|_| Block::Lines(new.clone()));
                lines.extend(new);
            }
        };
        let line = |index, form: &Form, desk: &Desk| self.line(index, &self.side(form), &desk.printer());
        desk.heading("Arden's rule");
        record(
            desk,
            "There is one equation for each state.".into(),
            forms.iter().enumerate().map(|(index, form)| line(index, form, desk)).collect(),
        );

        let mut pending: Vec<usize> = (0..forms.len()).collect();
        let mut order = order.iter().copied();
        let uses = |forms: &[Form], index| {
            forms.iter().filter(|form| form.contains_key(&Some(index))).count() * forms[index].len()
        };
        while let Some(next) =
            order.find(|index| pending.contains(index) && !self.goals.contains(index)).or_else(|| {
                pending
                    .iter()
                    .rev()
                    .copied()
                    .min_by_key(|&index| (self.goals.contains(&index), uses(&forms, index)))
            })
        {
            desk.budget.spend(forms.len().saturating_mul(pending.len()))?;
            pending.retain(|&index| index != next);
            if let Some(around) = forms[next].remove(&Some(next)) {
                forms[next] = self.scaled(&around.star(), &forms[next]);
                let rule = if self.leftward {
                    "`X = XL ∪ M` gives `X = ML*`"
                } else {
                    "`X = LX ∪ M` gives `X = L*M`"
                };
                record(
                    desk,
                    format!("Apply Arden's rule to {}: {rule}.", quote(&self.names[next])),
                    vec![line(next, &forms[next], desk)],
                );
            }
            let (solved, mut changed) = (forms[next].clone(), Vec::new());
            for (index, form) in forms
                .iter_mut()
                .enumerate()
                .filter(|(index, _)| pending.contains(index) || self.goals.contains(index))
            {
                if let Some(coefficient) = form.remove(&Some(next)) {
                    add_all(form, self.scaled(&coefficient, &solved));
                    form.values().try_for_each(|coefficient| desk.charge(coefficient))?;
                    changed.push(line(index, form, desk));
                }
            }
            record(desk, format!("Substitute for {}.", quote(&self.names[next])), changed);
        }
        let constants = self.goals.iter().filter_map(|&goal| forms[goal].get(&None).cloned());
        Ok((constants.fold(Kind::Empty.into(), Regex::or), lines))
    }

    fn scaled(&self, factor: &Regex, form: &Form) -> Form {
        form.iter()
            .map(|(&key, coefficient)| (key, beside(factor.clone(), coefficient.clone(), self.leftward)))
            .collect()
    }

    fn side(&self, form: &Form) -> Regex {
        let with_variables = form.iter().filter_map(|(index, coefficient)| {
            Some(beside(coefficient.clone(), variable((*index)?), self.leftward))
        });
        Regex::union(
            with_variables
                .chain(form.get(&None).into_iter().flat_map(|constant| constant.branches().to_vec()))
                .collect(),
        )
    }
}

/// The coefficient of each variable, and under `None` the constant.
type Form = BTreeMap<Option<usize>, Regex>;

/// A coefficient next to what it multiplies.
fn beside(coefficient: Regex, rest: Regex, leftward: bool) -> Regex {
    if leftward { rest.then(coefficient) } else { coefficient.then(rest) }
}

fn add_all(form: &mut Form, terms: Form) {
    for (key, coefficient) in terms {
        let sum = form.remove(&key).unwrap_or_else(|| Kind::Empty.into()).or(coefficient);
        form.extend((sum.kind != Kind::Empty).then_some((key, sum)));
    }
}

/// A side multiplied out, if each term has at most one variable and that at its end, or with `leftward` its start.
fn linear_form(side: &Regex, leftward: bool) -> Option<Form> {
    let mut form = Form::new();
    match &side.kind {
        _ if !has_variables(side) => add_all(&mut form, Form::from([(None, side.clone())])),
        Kind::Symbol(symbol) => drop(form.insert(variable_of(symbol), Kind::Epsilon.into())),
        Kind::Union(branches) => branches
            .iter()
            .try_for_each(|branch| linear_form(branch, leftward).map(|terms| add_all(&mut form, terms)))?,
        Kind::Concat(factors) => {
            let (end, others) = if leftward { factors.split_first() } else { factors.split_last() }?;
            let factor = Some(Regex::concat(others.to_vec())).filter(|factor| !has_variables(factor))?;
            add_all(
                &mut form,
                linear_form(end, leftward)?
                    .into_iter()
                    .map(|(key, coefficient)| (key, beside(factor.clone(), coefficient, leftward)))
                    .collect(),
            );
        }
        _ => return None,
    }
    Some(form)
}

/// The language of a side when each variable has the given value.
pub fn evaluate(
    side: &Regex,
    values: &[Dfa],
    alphabet: &Alphabet,
    budget: &mut Budget,
) -> Result<Nfa, LimitReached> {
    let variables: Vec<Symbol> = side
        .symbols()
        .map(|(symbol, _)| symbol.clone())
        .filter(|symbol| variable_of(symbol).is_some())
        .collect();
    let wide = alphabet.extended(variables);
    let outline = side.to_nfa(&wide, budget)?;
    let mut builder = NfaBuilder::new(alphabet.len());
    outline.states().for_each(|state| _ = builder.add_state(outline.is_accepting(state)));
    outline.starts().iter().for_each(|&start| builder.add_start(start));
    for from in outline.states() {
        outline.epsilon_moves(from).iter().for_each(|&to| builder.add_epsilon_move(from, to));
        for &(symbol, to) in outline.moves(from) {
            match variable_of(wide.name(symbol)).and_then(|index| values.get(index)) {
                Some(value) => builder.splice(from, &value.to_nfa(), to),
                None if symbol.index() < alphabet.len() => builder.add_move(from, symbol, to),
                None => {}
            }
            budget.allow_states(builder.state_count())?;
        }
    }
    Ok(builder.build())
}
