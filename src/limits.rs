//! Limits on sizes and work. They count bytes, states and steps, never seconds, so that a result does not
//! depend on the machine or its load.

use std::fmt;

/// One of the things that Nerode limits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Limit {
    /// The size of one answer, in bytes.
    FileBytes,
    /// How deep parentheses, operators, XML or YAML may nest.
    Nesting,
    /// The largest count in `a{n}` or `a^n`.
    Repetition,
    /// The states of any one automaton, given or constructed.
    States,
    /// The work of one construction or comparison, roughly in transitions followed.
    Steps,
    /// The unpacked size of one student's archive, in bytes.
    ArchiveBytes,
    /// The files in one student's archive or folder.
    ArchiveEntries,
    /// How deep archives may sit inside archives.
    ArchiveDepth,
}

impl Limit {
    pub(crate) const ALL: [Limit; 8] = [
        Limit::FileBytes,
        Limit::Nesting,
        Limit::Repetition,
        Limit::States,
        Limit::Steps,
        Limit::ArchiveBytes,
        Limit::ArchiveEntries,
        Limit::ArchiveDepth,
    ];

    /// The key under `limits:` in a spec.
    pub(crate) fn key(self) -> &'static str {
        match self {
            Limit::FileBytes => "file_bytes",
            Limit::Nesting => "nesting",
            Limit::Repetition => "repetition",
            Limit::States => "states",
            Limit::Steps => "steps",
            Limit::ArchiveBytes => "archive_bytes",
            Limit::ArchiveEntries => "archive_entries",
            Limit::ArchiveDepth => "archive_depth",
        }
    }

    fn unit(self) -> &'static str {
        match self {
            Limit::FileBytes => "bytes in a file",
            Limit::Nesting => "levels of nesting",
            Limit::Repetition => "repetitions",
            Limit::States => "states",
            Limit::Steps => "steps",
            Limit::ArchiveBytes => "bytes in an archive",
            Limit::ArchiveEntries => "files in an archive",
            Limit::ArchiveDepth => "archives inside one another",
        }
    }

    fn default_value(self) -> u64 {
        match self {
            Limit::FileBytes => 4_000_000,
            Limit::Nesting => 250,
            Limit::Repetition => 10_000,
            Limit::States => 500_000,
            Limit::Steps => 100_000_000,
            Limit::ArchiveBytes => 100_000_000,
            Limit::ArchiveEntries => 10_000,
            Limit::ArchiveDepth => 3,
        }
    }

    /// What no setting can pass: ids and offsets have 32 bits, and trees are walked on the stack.
    pub(crate) fn ceiling(self) -> u64 {
        match self {
            Limit::Nesting => 2_000,
            Limit::ArchiveDepth => 16,
            Limit::FileBytes | Limit::Repetition | Limit::States => 2_000_000_000,
            Limit::Steps | Limit::ArchiveBytes | Limit::ArchiveEntries => u64::MAX,
        }
    }
}

/// A value for each [`Limit`]. The defaults are far above what homework needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits([u64; Limit::ALL.len()]);

impl Default for Limits {
    fn default() -> Self {
        Limits(Limit::ALL.map(Limit::default_value))
    }
}

impl Limits {
    /// Every limit as high as it goes, for trusted input.
    pub fn lifted() -> Self {
        Limits(Limit::ALL.map(Limit::ceiling))
    }

    /// These limits with one changed. A value above what Nerode can represent is lowered to that.
    #[must_use]
    pub fn with(mut self, limit: Limit, value: u64) -> Self {
        self.0[limit as usize] = value.min(limit.ceiling());
        self
    }

    /// The value of one limit.
    pub fn get(&self, limit: Limit) -> u64 {
        self.0[limit as usize]
    }

    #[inline]
    pub(crate) fn check(&self, limit: Limit, amount: usize) -> Result<(), LimitReached> {
        if amount as u64 <= self.get(limit) { Ok(()) } else { Err(self.reached(limit)) }
    }

    #[cold]
    pub(crate) fn reached(&self, limit: Limit) -> LimitReached {
        LimitReached { limit, value: self.get(limit) }
    }

    /// Tighter limits for explaining a verdict, which may try many things and can do without any of them.
    pub(crate) fn for_feedback(&self) -> Limits {
        self.with(Limit::Steps, self.get(Limit::Steps).min(500_000))
    }

    /// A fresh budget for one piece of work.
    pub(crate) fn budget(&self) -> Budget {
        Budget { limits: *self, steps_left: self.get(Limit::Steps) }
    }
}

/// The work stopped at a limit. This says nothing about whether an answer is right.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LimitReached {
    /// Which limit.
    pub limit: Limit,
    /// The value that it had.
    pub value: u64,
}

impl fmt::Display for LimitReached {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the limit of {} {} was reached", crate::text::thousands(self.value), self.limit.unit())
    }
}

impl std::error::Error for LimitReached {}

/// The steps left for one piece of work.
#[derive(Debug)]
pub struct Budget {
    limits: Limits,
    steps_left: u64,
}

impl Budget {
    #[inline]
    pub fn spend(&mut self, steps: usize) -> Result<(), LimitReached> {
        let left = self.steps_left.checked_sub(steps as u64);
        self.steps_left = left.unwrap_or(0);
        left.map(drop).ok_or_else(|| self.limits.reached(Limit::Steps))
    }

    pub fn left(&self) -> u64 {
        self.steps_left
    }

    /// Checks that an automaton may have `count` states.
    #[inline]
    pub fn allow_states(&self, count: usize) -> Result<(), LimitReached> {
        self.limits.check(Limit::States, count)
    }
}
