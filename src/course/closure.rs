//! ε-closures, and removing ε-moves in each of the ways that courses teach.

use super::{Block, Desk};
use crate::automata::{Nfa, StateId, SymbolId};
use crate::limits::LimitReached;
use crate::notation::{Edge, Label, Machine};

/// Where the closure is taken when a symbol is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// Before and after. Only a start state can become accepting.
    Both,
    /// Before and after. Any state whose closure accepts becomes accepting.
    BothMarkingAll,
    /// Before only.
    Before,
    /// After only. Whatever a start reaches becomes a start.
    After,
}

impl Side {
    pub const ALL: [Side; 4] = [Side::Both, Side::BothMarkingAll, Side::Before, Side::After];

    fn targets(self, nfa: &Nfa, state: StateId, symbol: SymbolId) -> Vec<StateId> {
        let sources = if self == Side::After { vec![state] } else { nfa.closure([state]) };
        if self != Side::Before {
            return nfa.step(&sources, symbol);
        }
        let moves = sources.iter().flat_map(|&source| nfa.moves(source)).filter(|&&(on, _)| on == symbol);
        moves.map(|&(_, to)| to).collect::<std::collections::BTreeSet<_>>().into_iter().collect()
    }
}

/// Each state's closure. The machine's edges must each read at most one symbol.
pub fn closures(machine: &Machine, desk: &mut Desk) -> Result<Vec<Vec<StateId>>, LimitReached> {
    desk.budget.spend(machine.states.len().saturating_mul(machine.states.len() + machine.edges.len()))?;
    let nfa = machine.to_nfa(desk.alphabet, &mut desk.budget)?;
    let closures: Vec<_> = machine.state_ids().map(|state| nfa.closure([state])).collect();
    desk.heading("ε-closures");
    desk.say("`E(q)` holds `q` and every state that ε-moves alone lead to from it.");
    desk.write(|_| Block::Lines(lines(machine, &closures)));
    Ok(closures)
}

pub fn lines(machine: &Machine, closures: &[Vec<StateId>]) -> Vec<String> {
    machine
        .state_ids()
        .zip(closures)
        .map(|(state, closure)| format!("E({}) = {}", machine.name(state), machine.set_name(closure)))
        .collect()
}

/// The machine on the same states without ε-moves.
pub fn remove_epsilon(machine: &Machine, side: Side, desk: &mut Desk) -> Result<Machine, LimitReached> {
    let closures = closures(machine, desk)?;
    let nfa = machine.to_nfa(desk.alphabet, &mut desk.budget)?;
    let starts = nfa.closure(machine.starts());
    let mut result =
        Machine { edges: Vec::new(), alphabet: desk.alphabet.symbols().into(), ..machine.clone() };
    for from in machine.state_ids() {
        let state = &mut result.states[from];
        let marks =
            side == Side::BothMarkingAll || side == Side::Before || (side == Side::Both && state.start);
        state.accepting |= marks && nfa.any_accepting(&closures[from]);
        state.start |= side == Side::After && starts.contains(&from);
        for (symbol, name) in SymbolId::up_to(desk.alphabet.len()).zip(desk.alphabet.symbols()) {
            let targets = side.targets(&nfa, from, symbol);
            desk.budget.spend(machine.edges.len() + 64 * targets.len())?;
            result
                .edges
                .extend(targets.into_iter().map(|to| Edge::new(from, Label::Symbol(name.clone()), to)));
        }
    }
    desk.heading("Removing ε-moves");
    desk.say(match side {
        Side::Both => "The new move from `q` on `a` goes to `E(δ(E(q), a))`. A start state accepts if its closure holds an accepting state.",
        Side::BothMarkingAll => "The new move from `q` on `a` goes to `E(δ(E(q), a))`. A state accepts if its closure holds an accepting state.",
        Side::Before => "The new move from `q` on `a` goes to `δ(E(q), a)`. A state accepts if its closure holds an accepting state.",
        Side::After => "The new move from `q` on `a` goes to `E(δ(q, a))`. Every state in a start state's closure is a start state.",
    });
    desk.show(&result);
    Ok(result)
}
