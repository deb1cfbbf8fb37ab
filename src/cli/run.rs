//! `nerode run`.

use super::operands::{Operand, Reading};
use super::{Exit, Status, at_limit, console, failure, usage};
use crate::assignment::foreign;
use crate::automata::{Alphabet, Nfa, StateId, SymbolId};
use crate::course::runs::{Branch, computation_tree, pumping_split, traceable};
use crate::course::{Desk, Transducer};
use crate::diagnostic::{Diagnostic, Error, Severity};
use crate::limits::{Limit, Limits};
use crate::notation::{Answer, Machine};
use crate::regex::spelling::{self, Meaning};
use crate::text::{visible, visible_lines};

#[derive(clap::Args)]
pub struct Args {
    /// A file in any notation, unless `-e` is given, and then the words. The empty word is `""` or `ε`
    #[arg(required = true, value_name = "FILE_AND_WORDS")]
    words: Vec<String>,
    #[command(flatten)]
    reading: Reading,
    /// Show every path as a tree, not the sets of states
    #[arg(long)]
    tree: bool,
}

pub fn run(args: &Args, limits: Limits) -> Status {
    let (operand, words) = match (&args.reading.regexes[..], &args.words[..]) {
        ([regex], words) => (Operand::Regex(regex.clone()), words),
        ([], [file, words @ ..]) if !words.is_empty() => (Operand::File(file.into()), words),
        _ => return Err(usage("give one file or one regex after `-e`, and then at least one word")),
    };
    let language = args.reading.read(&operand, limits, true)?;
    let Some(answer) = language.answer() else { return Ok(Exit::Failed) };
    // A word may hold symbols that the language never uses. It is then simply rejected.
    let mut alphabet = language.alphabet.clone();
    let mut read = |typed: &String| loop {
        match alphabet.split(typed) {
            Ok(word) => break word,
            Err(_) if spelling::whole(typed) == Some(Meaning::Epsilon) && !typed.is_ascii() => {
                break Vec::new();
            }
            Err(c) if answer.needs_alphabet() && args.reading.alphabet.is_none() => {
                alphabet = Alphabet::new(alphabet.extended([c.to_string().into()]).symbols().iter().cloned())
            }
            Err(c) => {
                console::notices(&[Diagnostic {
                    severity: Severity::Warning,
                    ..foreign(&c.to_string(), &alphabet)
                }
                .in_file("")]);
                alphabet = alphabet.extended([c.to_string().into()]);
            }
        }
    };
    let words: Vec<Vec<SymbolId>> = words.iter().map(&mut read).collect();

    let desk = &mut Desk::new(&alphabet, args.reading.dialect, &limits);
    let machine = &traceable(answer, desk).map_err(at_limit)?;
    let nfa = &machine.to_nfa(&alphabet, &mut desk.budget).map_err(at_limit)?;
    if matches!(answer, Answer::Regex(_)) {
        console::aside(
            "State qi means that the regex's i-th symbol was just matched, and q0 that none was.\n",
        );
    }
    for word in &words {
        desk.budget
            .spend((word.len() + 1).saturating_mul(machine.states.len() + machine.edges.len()))
            .map_err(at_limit)?;
        let tracer = Tracer { machine, nfa, alphabet: &alphabet, word };
        let verdict = if answer.is_transducer() {
            let output = Transducer::new(machine, &alphabet).map_err(failure)?.run(word, true);
            let text = if output.text.is_empty() { "ε" } else { &output.text };
            format!("writes {text}{}", if output.finished { "" } else { ", and runs out of moves" })
        } else {
            if nfa.accepts(word) { "accepted" } else { "rejected" }.into()
        };
        let trace = if args.tree { tracer.tree(&limits)? } else { tracer.sets() };
        let pumping = tracer.pumping().filter(|_| !answer.is_transducer()).unwrap_or_default();
        console::text(&visible_lines(&format!("{}: {verdict}\n{trace}{pumping}", tracer.spelt(..))))?;
    }
    Ok(Exit::Done)
}

struct Tracer<'a> {
    machine: &'a Machine,
    nfa: &'a Nfa,
    alphabet: &'a Alphabet,
    word: &'a [SymbolId],
}

impl Tracer<'_> {
    fn spelt(&self, part: impl std::slice::SliceIndex<[SymbolId], Output = [SymbolId]>) -> String {
        visible(&self.alphabet.spell(&self.word[part]).to_string()).into()
    }

    fn sets(&self) -> String {
        let is_deterministic = self.nfa.is_deterministic();
        let name = |states: &[StateId]| match states {
            &[only] if is_deterministic => self.machine.name(only).into(),
            _ => self.machine.set_name(states),
        };
        let arrows = [String::new()]
            .into_iter()
            .chain(self.word.iter().map(|&symbol| format!(" –{}→ ", self.alphabet.name(symbol))));
        format!(
            "  {}\n",
            visible(
                &arrows
                    .zip(self.nfa.trace(self.word))
                    .map(|(arrow, states)| arrow + &name(&states))
                    .collect::<String>()
            )
        )
    }

    fn tree(&self, limits: &Limits) -> Result<String, Error> {
        let mut text = String::new();
        for Branch { at: (state, read), is_last, symbol, is_leaf, is_repeat } in
            computation_tree(self.nfa, self.word)
        {
            limits.check(Limit::FileBytes, text.len()).map_err(at_limit)?;
            let (own, above) =
                is_last.split_last().map_or((None, &[][..]), |(own, above)| (Some(own), above));
            let rails: String = above.iter().map(|&last| if last { "     " } else { "│    " }).collect();
            let label = symbol.flatten().map_or("ε", |symbol| self.alphabet.name(symbol));
            let arrow =
                own.map(|&last| format!("{}─{label}→ ", if last { '└' } else { '├' })).unwrap_or_default();
            let end = match () {
                () if is_repeat => "  (as above)",
                () if read == self.word.len() && self.nfa.is_accepting(state) => "  ✓ accepts",
                () if is_leaf && read == self.word.len() => "  ✗ does not accept",
                () if is_leaf => "  ✗ stuck",
                () => "",
            };
            text += &format!("  {}\n", visible(&format!("{rails}{arrow}{}{end}", self.machine.name(state))));
        }
        Ok(text)
    }

    fn pumping(&self) -> Option<String> {
        let (state, start, end) = pumping_split(self.nfa, self.word)?;
        let name = visible(self.machine.name(state));
        Some(format!(
            "  pumps at {name}: x = {}, y = {}, z = {}\n",
            self.spelt(..start),
            self.spelt(start..end),
            self.spelt(end..)
        ))
    }
}
