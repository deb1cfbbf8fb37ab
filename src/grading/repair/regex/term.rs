//! A regex in the shape that edits want: sequences of factors, where every edit replaces a run of one sequence.

use std::hash::{Hash, Hasher};
use std::ops::Range;
use std::rc::Rc;

use crate::diagnostic::Span;
use crate::regex::{Kind, Regex, Repetition};

/// Factors in turn. With none it is ε.
pub type Sequence = Vec<Factor>;

#[derive(Clone, Debug)]
pub struct Factor {
    pub atom: Atom,
    pub count: Repetition,
    /// Where it is in the student's text, or near where it was put.
    pub span: Span,
}

#[derive(Clone, Debug, Hash)]
pub enum Atom {
    /// A symbol or class, by its index in [`Leaves`].
    Leaf(usize),
    /// A choice of sequences. With none it is ∅.
    Group(Rc<[Sequence]>),
}

pub const ONCE: Repetition = Repetition { min: 1, max: Some(1) };

impl Hash for Factor {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (&self.atom, self.count).hash(state);
    }
}

impl Factor {
    pub fn leaf(leaf: usize, span: Span) -> Factor {
        Factor { atom: Atom::Leaf(leaf), count: ONCE, span }
    }

    pub fn group(branches: impl Into<Rc<[Sequence]>>, span: Span) -> Factor {
        Factor { atom: Atom::Group(branches.into()), count: ONCE, span }
    }

    pub fn times(self, count: Repetition) -> Factor {
        Factor { count, ..self }
    }

    pub fn branches(&self) -> &[Sequence] {
        match &self.atom {
            Atom::Leaf(_) => &[],
            Atom::Group(branches) => branches,
        }
    }
}

/// The symbols and operators in a sequence, which is what pasting it costs.
pub fn length(factors: &[Factor]) -> usize {
    let own = |factor: &Factor| match &factor.atom {
        Atom::Leaf(_) => 1,
        Atom::Group(branches) => {
            branches.iter().map(|branch| length(branch).max(1)).sum::<usize>() + branches.len().abs_diff(1)
        }
    };
    factors.iter().map(|factor| own(factor) + usize::from(factor.count != ONCE)).sum()
}

/// A run of one sequence, which is known by its address in a tree that outlives the site.
#[derive(Clone)]
pub struct Site {
    sequence: usize,
    pub run: Range<usize>,
}

impl Site {
    pub fn new(sequence: &Sequence, run: Range<usize>) -> Site {
        Site { sequence: std::ptr::from_ref(sequence).addr(), run }
    }

    pub fn is_in(&self, sequence: &Sequence) -> bool {
        self.sequence == std::ptr::from_ref(sequence).addr()
    }
}

/// The tree with `replacement` at `site`, and without groups that group nothing.
pub fn patched(sequence: &Sequence, site: &Site, replacement: &[Factor]) -> Sequence {
    let parts = match site.is_in(sequence) {
        true => [&sequence[..site.run.start], replacement, &sequence[site.run.end..]],
        false => [&sequence[..], &[], &[]],
    };
    let mut result = Sequence::new();
    for factor in parts.into_iter().flatten() {
        match &factor.atom {
            Atom::Leaf(_) => result.push(factor.clone()),
            Atom::Group(branches) => push_group(
                &mut result,
                branches.iter().map(|branch| patched(branch, site, replacement)),
                factor.count,
                factor.span,
            ),
        }
    }
    result
}

fn push_group(
    sequence: &mut Sequence,
    branches: impl Iterator<Item = Sequence>,
    count: Repetition,
    span: Span,
) {
    let mut flat = Vec::new();
    for branch in branches {
        match &branch[..] {
            [Factor { atom: Atom::Group(inner), count: ONCE, .. }] if !inner.is_empty() => {
                flat.extend_from_slice(inner)
            }
            _ => flat.push(branch),
        }
    }
    match &mut flat[..] {
        [only] if count == ONCE || only.is_empty() => sequence.append(only),
        [only] if only.len() == 1 && only[0].count == ONCE => {
            sequence.push(Factor { count, span, ..only.swap_remove(0) })
        }
        _ => sequence.push(Factor::group(flat, span).times(count)),
    }
}

/// The distinct symbols and classes, as they were written.
#[derive(Default)]
pub struct Leaves(pub Vec<Kind>);

impl Leaves {
    pub fn index(&mut self, kind: &Kind) -> usize {
        self.0.iter().position(|known| known == kind).unwrap_or_else(|| {
            self.0.push(kind.clone());
            self.0.len() - 1
        })
    }

    pub fn sequence(&mut self, regex: &Regex) -> Sequence {
        let mut sequence = Sequence::new();
        let (branches, count) = match &regex.kind {
            Kind::Symbol(_) | Kind::Class(_) => {
                return vec![Factor::leaf(self.index(&regex.kind), regex.span)];
            }
            Kind::Epsilon | Kind::Concat(_) => {
                return regex.children().iter().flat_map(|part| self.sequence(part)).collect();
            }
            Kind::Repeat(_, count) => (regex.children(), *count),
            Kind::Empty | Kind::Union(_) => (regex.children(), ONCE),
        };
        push_group(&mut sequence, branches.iter().map(|branch| self.sequence(branch)), count, regex.span);
        sequence
    }

    pub fn regex(&self, factors: &[Factor]) -> Regex {
        let factor = |factor: &Factor| {
            let atom = match &factor.atom {
                Atom::Leaf(leaf) => self.0[*leaf].clone().into(),
                Atom::Group(branches) => {
                    Regex::union(branches.iter().map(|branch| self.regex(branch)).collect())
                }
            };
            if factor.count == ONCE { atom } else { atom.repeat(factor.count) }
        };
        Regex::concat(factors.iter().map(factor).collect())
    }
}
