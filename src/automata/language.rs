//! A regular language, with its minimal DFA when that is within the limits.

use sha2::{Digest, Sha256};

use super::{Alphabet, Dfa, Difference, Nfa, StateId, SymbolId};
use crate::limits::{LimitReached, Limits};

#[derive(Clone, Debug)]
pub struct Language {
    pub nfa: Nfa,
    pub minimal: Result<Dfa, LimitReached>,
}

/// The first words that each of two languages has and the other lacks.
#[derive(Default)]
pub struct Comparison {
    pub only_left: Vec<Vec<SymbolId>>,
    pub only_right: Vec<Vec<SymbolId>>,
    /// All such words, if the languages differ and both have a minimal DFA.
    pub difference: Option<Difference>,
}

impl Comparison {
    pub fn is_equal(&self) -> bool {
        self.only_left.is_empty() && self.only_right.is_empty()
    }

    /// The shortest word of all, and whether it is the left language that has it.
    pub fn shortest(&self) -> Option<(&[SymbolId], bool)> {
        let sides = [(self.only_left.first(), true), (self.only_right.first(), false)];
        sides
            .into_iter()
            .filter_map(|(word, left)| Some((word?.as_slice(), left)))
            .min_by_key(|&(word, _)| (word.len(), word))
    }
}

impl Language {
    pub fn new(nfa: Nfa, limits: &Limits) -> Language {
        let minimal = nfa.minimal(&mut limits.budget());
        Language { nfa, minimal }
    }

    pub fn dfa(&self) -> Result<&Dfa, LimitReached> {
        self.minimal.as_ref().map_err(|&reached| reached)
    }

    /// Up to `count` words in each direction. Without the DFAs it searches on the fly, and gives one.
    pub fn compare(
        &self,
        other: &Language,
        count: usize,
        limits: &Limits,
    ) -> Result<Comparison, LimitReached> {
        let by_product = || Difference::between(self.dfa()?, other.dfa()?, &mut limits.budget());
        Ok(match by_product() {
            Ok(None) => Comparison::default(),
            Ok(Some(difference)) => Comparison {
                only_left: difference.only_left.first_words(count),
                only_right: difference.only_right.first_words(count),
                difference: Some(difference),
            },
            Err(_) => {
                let [only_left, only_right] =
                    super::equivalence::on_the_fly(&self.nfa, &other.nfa, limits)?.map(Vec::from_iter);
                Comparison { only_left, only_right, difference: None }
            }
        })
    }
}

impl Dfa {
    /// A digest of a minimal DFA's language. Dead ends are left out, so unused symbols do not change it.
    ///
    /// Sealed specs and overrides store these, so what is hashed must never change.
    pub fn fingerprint(&self, alphabet: &Alphabet, salt: &str) -> String {
        let mut hash = Sha256::new();
        let mut write = |bytes: &[u8]| {
            hash.update((bytes.len() as u32).to_le_bytes());
            hash.update(bytes);
        };
        write(salt.as_bytes());
        let dead = self.dead_state();
        let number =
            |state: StateId| (state.index() - usize::from(dead.is_some_and(|dead| dead < state))) as u32;
        for state in self.states().filter(|&state| Some(state) != dead) {
            write(&[]);
            write(&[u8::from(self.is_accepting(state))]);
            for (symbol, &target) in
                self.symbols().zip(self.row(state)).filter(|&(_, &target)| Some(target) != dead)
            {
                write(alphabet.name(symbol).as_bytes());
                write(&number(target).to_le_bytes());
            }
        }
        crate::text::hex(&hash.finalize())
    }
}
