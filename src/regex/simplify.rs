//! Building regexes while applying the identities that keep them short. Each result equals its plain form.

use super::{Dialect, Kind, Regex, Repetition};
use crate::limits::{Budget, LimitReached};

/// Comparing branches in pairs is quadratic, so a union with more is only appended to.
const MOST_COMPARED: usize = 64;

impl Regex {
    /// The union of two regexes.
    pub fn or(self, other: Regex) -> Regex {
        let mut branches = self.into_branches();
        for mut branch in other.into_branches() {
            while let Some((index, merged)) = branches
                .iter()
                .take(MOST_COMPARED)
                .enumerate()
                .find_map(|(index, old)| Some((index, merge(old, &branch)?)))
            {
                branches.remove(index);
                branch = merged;
            }
            branches.extend(branch.into_branches());
        }
        Regex::union(branches)
    }

    /// The concatenation of two regexes.
    pub fn then(self, other: Regex) -> Regex {
        if self.kind == Kind::Empty || other.kind == Kind::Empty {
            return Kind::Empty.into();
        }
        let mut factors = self.into_factors();
        for factor in other.into_factors() {
            factors.pop_if(|last| absorbs(&factor, last));
            if !factors.last().is_some_and(|last| absorbs(last, &factor)) {
                factors.push(factor);
            }
        }
        Regex::concat(factors)
    }

    pub fn star(self) -> Regex {
        let body = self.under_star().into_iter().fold(Regex::from(Kind::Empty), Regex::or);
        if body.kind == Kind::Empty { Kind::Epsilon.into() } else { body.repeat(Repetition::STAR) }
    }

    /// Branches whose union has the same star, without the stars and ε that the outer star makes needless.
    fn under_star(self) -> Vec<Regex> {
        let nullable = self.is_nullable();
        if let Some(body) = as_plus(self.factors()) {
            return body.clone().under_star();
        }
        match self.kind {
            Kind::Empty | Kind::Epsilon => Vec::new(),
            Kind::Repeat(body, count) if count.min <= 1 && count.max != Some(0) => body.under_star(),
            Kind::Union(parts) => parts.into_iter().flat_map(Regex::under_star).collect(),
            Kind::Concat(parts) if nullable => parts.into_iter().flat_map(Regex::under_star).collect(),
            _ => vec![self],
        }
    }

    /// The same language, rebuilt from the leaves up.
    pub fn simplified(self) -> Regex {
        match self.kind {
            Kind::Union(parts) => {
                parts.into_iter().map(Regex::simplified).fold(Kind::Empty.into(), Regex::or)
            }
            Kind::Concat(parts) => {
                parts.into_iter().map(Regex::simplified).fold(Kind::Epsilon.into(), Regex::then)
            }
            Kind::Repeat(body, Repetition::STAR) => body.simplified().star(),
            Kind::Repeat(body, count) => body.simplified().repeat(count),
            _ => self,
        }
    }

    /// With `rr*` as `r+` and `r|ε` as `r?`, in the dialect that has those.
    pub fn idiomatic(mut self, dialect: Dialect) -> Regex {
        if dialect != Dialect::Unix {
            return self;
        }
        for child in self.children_mut() {
            *child = std::mem::replace(child, Kind::Empty.into()).idiomatic(dialect);
        }
        match self.kind {
            Kind::Union(mut branches) if branches.iter().any(|branch| branch.kind == Kind::Epsilon) => {
                branches.retain(|branch| branch.kind != Kind::Epsilon);
                Regex::union(branches).repeat(Repetition::OPTIONAL)
            }
            Kind::Concat(parts) => {
                Regex::concat(parts.into_iter().fold(Vec::new(), |mut factors, factor| {
                    let body = starred(&factor).filter(|body| factors.ends_with(body.factors())).cloned();
                    factors.truncate(factors.len() - body.as_ref().map_or(0, |body| body.factors().len()));
                    factors.push(body.map_or(factor, |body| body.repeat(Repetition::PLUS)));
                    factors
                }))
            }
            _ => self,
        }
    }

    /// The same language with only union, concatenation, star and one-or-more.
    pub fn without_counts(&self, budget: &mut Budget) -> Result<Regex, LimitReached> {
        let mut children = self
            .children()
            .iter()
            .map(|child| child.without_counts(budget))
            .collect::<Result<Vec<_>, _>>()?;
        let plain = match (&self.kind, children.pop()) {
            (Kind::Repeat(_, count @ (Repetition::STAR | Repetition::PLUS)), Some(body)) => {
                body.repeat(*count)
            }
            (Kind::Repeat(_, count), Some(body)) => {
                let copies = count.max.unwrap_or(count.min + 1) as usize;
                let size = copies.saturating_mul(body.nodes().count() + 2);
                budget.allow_states(size)?;
                budget.spend(size.saturating_mul(Regex::NODE_COST))?;
                let optional = match count.max {
                    Some(_) => {
                        Regex { span: self.span, ..Regex::union(vec![body.clone(), Kind::Epsilon.into()]) }
                    }
                    None => body.clone().repeat(Repetition::STAR),
                };
                Regex::concat(
                    (0..copies)
                        .map(|copy| if copy < count.min as usize { body.clone() } else { optional.clone() })
                        .collect(),
                )
            }
            (Kind::Union(_), last) => Regex::union(children.into_iter().chain(last).collect()),
            (Kind::Concat(_), last) => Regex::concat(children.into_iter().chain(last).collect()),
            _ => self.clone(),
        };
        Ok(Regex { span: self.span, ..plain })
    }

    /// What making one node costs in steps.
    pub const NODE_COST: usize = 64;

    pub fn is_nullable(&self) -> bool {
        match &self.kind {
            Kind::Empty | Kind::Symbol(_) | Kind::Class(_) => false,
            Kind::Epsilon => true,
            Kind::Concat(parts) => parts.iter().all(Regex::is_nullable),
            Kind::Union(parts) => parts.iter().any(Regex::is_nullable),
            Kind::Repeat(body, count) => count.min == 0 || body.is_nullable(),
        }
    }

    /// Its factors. ε has none.
    pub fn factors(&self) -> &[Regex] {
        match &self.kind {
            Kind::Concat(parts) => parts,
            Kind::Epsilon => &[],
            _ => std::slice::from_ref(self),
        }
    }

    /// Its branches. ∅ has none.
    pub fn branches(&self) -> &[Regex] {
        match &self.kind {
            Kind::Union(parts) => parts,
            Kind::Empty => &[],
            _ => std::slice::from_ref(self),
        }
    }

    fn into_factors(self) -> Vec<Regex> {
        if let Kind::Concat(parts) = self.kind { parts } else { self.factors().to_vec() }
    }

    fn into_branches(self) -> Vec<Regex> {
        match self.kind {
            Kind::Union(parts) => parts,
            Kind::Empty => Vec::new(),
            _ => vec![self],
        }
    }
}

fn starred(regex: &Regex) -> Option<&Regex> {
    if let Kind::Repeat(body, Repetition::STAR) = &regex.kind { Some(body) } else { None }
}

/// The `r` of `rr*` or `r*r`.
fn as_plus(factors: &[Regex]) -> Option<&Regex> {
    let ends = [factors.split_last(), factors.split_first()];
    ends.into_iter()
        .flatten()
        .find_map(|(end, rest)| starred(end).filter(|body| !rest.is_empty() && body.factors() == rest))
}

/// Whether every word of `part` is plainly a word of `star`.
fn is_within(part: &Regex, star: &Regex) -> bool {
    let Some(body) = starred(star) else { return false };
    let is_repeated = |branch: &Regex| branch.kind == Kind::Epsilon || body.branches().contains(branch);
    part == star || starred(part).unwrap_or(part).branches().iter().all(is_repeated)
}

/// `r*` next to `r*` or `r+ε` is `r*`.
fn absorbs(star: &Regex, neighbour: &Regex) -> bool {
    is_within(neighbour, star) && neighbour.is_nullable()
}

/// One branch for two, if it is no longer than they are.
fn merge(old: &Regex, new: &Regex) -> Option<Regex> {
    for (this, other) in [(old, new), (new, old)] {
        if this == other || is_within(other, this) || (other.kind == Kind::Epsilon && this.is_nullable()) {
            return Some(this.clone());
        }
        if let Some(body) = as_plus(this.factors()).filter(|_| other.kind == Kind::Epsilon) {
            return Some(body.clone().star());
        }
    }
    let (a, b) = (old.factors(), new.factors());
    let prefix = a.iter().zip(b).take_while(|(a, b)| a == b).count();
    let suffix = a[prefix..].iter().rev().zip(b[prefix..].iter().rev()).take_while(|(a, b)| a == b).count();
    if prefix + suffix == 0 {
        return None;
    }
    let [a_rest, b_rest] =
        [a, b].map(|factors| Regex::concat(factors[prefix..factors.len() - suffix].to_vec()));
    let middle = a_rest.or(b_rest);
    // `a+ab` reads better than `a(ε+b)`.
    let saves_little =
        prefix + suffix == 1 && a[if prefix == 1 { 0 } else { a.len() - 1 }].children().is_empty();
    let is_worth_it = !saves_little || middle.branches().iter().all(|branch| branch.kind != Kind::Epsilon);
    is_worth_it.then(|| {
        Regex::concat(a[..prefix].to_vec()).then(middle).then(Regex::concat(a[a.len() - suffix..].to_vec()))
    })
}
