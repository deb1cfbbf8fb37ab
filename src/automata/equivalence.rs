use super::{Dfa, Language, Nfa, SymbolId};
use crate::limits::{Budget, LimitReached, Limits};
pub fn equivalent(left: &Nfa, right: &Nfa, limits: &Limits) -> Result<bool, LimitReached> {
    Ok(left.shortest_word_not_in(right, &mut limits.budget())?.is_none()
        && right.shortest_word_not_in(left, &mut limits.budget())?.is_none())
}
pub fn shortest_differences(
    left: &Nfa,
    right: &Nfa,
    limits: &Limits,
) -> Result<[Option<Vec<SymbolId>>; 2], LimitReached> {
    let mut c =
        Language::new(left.clone(), limits).compare(&Language::new(right.clone(), limits), 1, limits)?;
    Ok([c.only_left.pop(), c.only_right.pop()])
}
impl Nfa {
    pub fn minimal(&self, budget: &mut Budget) -> Result<Dfa, LimitReached> {
        Ok(self.determinize(budget)?.minimize())
    }
}
