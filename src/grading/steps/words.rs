//! Answers that are words.

use super::{Marking, Mistake};
use crate::assignment::{Ask, WordsTask, failed_pumping};
use crate::automata::{Alphabet, Dfa, SymbolId};
use crate::course::Desk;
use crate::diagnostic::{Diagnostic, Span};
use crate::notation::{Read, Reader, latex, typed};
use crate::regex::spelling::{self, Meaning};
use crate::text::{plural, quote};

pub struct Written {
    word: Vec<SymbolId>,
    /// The `x` of `x = ab`.
    name: Option<String>,
    span: Span,
}

/// A name, if there is one, and the text of a word.
type Item<'a> = (Option<&'a str>, &'a str);

type Membership<'a> = &'a dyn Fn(&[SymbolId]) -> bool;

/// More than any problem asks for.
const MOST_WORDS: usize = 1000;

pub fn read(reader: &mut Reader, text: &str, alphabet: &Alphabet) -> Read<Vec<Written>> {
    let items = items(reader, text, alphabet)?;
    let mut words = Vec::new();
    for (index, &(name, typed)) in items.iter().enumerate() {
        // `x =` before `y = b` gives the empty word, but `Words:` or `w =` above a word only introduces it.
        let is_letter = name.is_some_and(|name| name.parse().is_ok_and(|c: char| c.is_lowercase()));
        if typed.is_empty() && (!is_letter || items.get(index + 1).is_some_and(|next| next.0.is_none())) {
            continue;
        }
        let span = Span::of(name.filter(|_| typed.is_empty()).unwrap_or(typed), text);
        words.push(Written {
            word: word(reader, typed, alphabet, span)?,
            name: name.map(str::to_lowercase),
            span,
        });
        reader.check(crate::limits::Limit::Repetition, words.len() * (10_000 / MOST_WORDS), span)?;
    }
    if words.is_empty() {
        Err(Diagnostic::error("empty-answer", "there are no words here")
            .with_hint("write `ε` for the empty word"))
    } else {
        Ok(words)
    }
}

/// Words separated by commas or lines, or by spaces when every symbol is one character.
fn items<'a>(reader: &mut Reader, text: &'a str, alphabet: &Alphabet) -> Read<Vec<Item<'a>>> {
    let is_free = |c: char| !alphabet.symbols().iter().any(|symbol| symbol.contains(c));
    let spaces_separate = alphabet.symbols().iter().all(|symbol| symbol.chars().count() == 1)
        && is_free(' ')
        && !text.contains('=');
    let is_wrapping = |c: char| c.is_whitespace() || ("{}[]$.".contains(c) && is_free(c));
    let signs: Vec<char> = ['=', ':'].into_iter().filter(|&sign| is_free(sign)).collect();
    let lines = typed::lines(reader, text);
    let lines = if ".)-}".chars().all(is_free) { typed::unlisted(&lines) } else { lines };
    let parts = lines.iter().flat_map(|line| line.split(|c| ",;|".contains(c) && is_free(c)));
    let mut items: Vec<Item> = Vec::new();
    for (name, value) in parts.flat_map(|part| named(part, &signs)) {
        if let Some(name) = name.filter(|name| holds_words(name, alphabet)) {
            let error = Diagnostic::error("ambiguous", "it is not clear which of these words are the answer");
            return Err(error
                .at(Span::of(name, text))
                .with_hint("give only the words, with commas between them"));
        }
        let value = value.trim_matches(is_wrapping);
        let are_several = spaces_separate && !is_spelt_out(reader, value, text, alphabet);
        let pieces = value.split(|c: char| are_several && c.is_whitespace());
        let names = std::iter::once(name).chain(std::iter::repeat(None));
        items.extend(names.zip(pieces.map(|piece| piece.trim_matches(is_wrapping))));
    }
    items.retain(|&(name, typed)| {
        name.is_some() || (!typed.is_empty() && (typed != "and" || alphabet.split(typed).is_ok()))
    });
    Ok(items)
}

/// The values in `ab`, `x = ab` or `x: a y: b`, each with its name.
fn named<'a>(part: &'a str, signs: &[char]) -> Vec<Item<'a>> {
    let pieces: Vec<&str> = part.split(signs).collect();
    let [first, middle @ .., last] = &pieces[..] else { return vec![(None, part)] };
    let (mut values, mut name) = (Vec::new(), first.trim());
    for piece in middle.iter().map(|piece| piece.trim()) {
        let (value, next) = piece.rsplit_once(char::is_whitespace).unwrap_or((&piece[..0], piece));
        if value.is_empty() && next.chars().count() > 1 {
            // In `w = a^2 = aa`, the middle is no name.
            return vec![(None, part)];
        }
        values.push((Some(name), value));
        name = next;
    }
    values.push((Some(name), last));
    values
}

/// Whether what stands where a name would is a word or a pair of them, as in `ab: b` and `a vs ab: b`.
fn holds_words(name: &str, alphabet: &Alphabet) -> bool {
    let is_word =
        |text: &&str| alphabet.split(text).is_ok() || spelling::whole(text) == Some(Meaning::Epsilon);
    let is_usual = matches!(name, "" | "s" | "u" | "v" | "w" | "x" | "y" | "z");
    // Over a whole script, every heading is made of words.
    let is_telling = alphabet.len() < 20;
    is_telling && !is_usual && (is_word(&name) || name.split_whitespace().filter(is_word).count() > 1)
}

/// Whether `a b b` is one word. As a list it would hold a word twice.
fn is_spelt_out(reader: &mut Reader, part: &str, text: &str, alphabet: &Alphabet) -> bool {
    let symbols: Vec<&str> = part.split_whitespace().collect();
    if symbols.len() < 2 || !symbols.iter().all(|symbol| alphabet.contains(symbol)) {
        return false;
    }
    let repeats = symbols.iter().collect::<rustc_hash::FxHashSet<_>>().len() < symbols.len();
    let reading = if repeats { "one word".into() } else { plural(symbols.len(), "word") };
    let warning = Diagnostic::warning("read-as", format!("{} was read as {reading}", quote(part.trim())));
    reader.warn(
        warning.at(Span::of(part.trim(), text)).with_hint("put commas between words, and no spaces in one"),
    );
    repeats
}

fn word(reader: &mut Reader, typed: &str, alphabet: &Alphabet, span: Span) -> Read<Vec<SymbolId>> {
    let bare =
        alphabet.split(typed).or_else(|_| alphabet.split(typed.trim_matches(['"', '\'', '`', '“', '”'])));
    bare.or_else(|foreign| {
        if spelling::whole(&latex::plain(typed)) == Some(Meaning::Epsilon) {
            return Ok(Vec::new());
        }
        // Powers, as in `a^3b`, are read as a regex with one word.
        let regex = reader
            .regex(&reader.syntax(), typed, crate::notation::Place::around(span))
            .ok()
            .filter(|regex| regex.symbols().all(|(symbol, _)| alphabet.contains(symbol)));
        let budget = &mut reader.limits.for_feedback().budget();
        let mut words = regex
            .and_then(|regex| regex.to_nfa(alphabet, budget).and_then(|nfa| nfa.determinize(budget)).ok())
            .map(|dfa| dfa.first_words(2))
            .unwrap_or_default();
        words
            .pop()
            .filter(|_| words.is_empty())
            .ok_or_else(|| crate::assignment::foreign(&foreign.to_string(), alphabet).at(span))
    })
}

pub fn check(reader: &mut Reader, text: &str, task: &WordsTask, desk: &mut Desk) -> Read<Marking> {
    let words = read(reader, text, desk.alphabet)?;
    let dfa = task.languages[0].language.dfa()?;
    let spelt = |word: &[SymbolId]| quote(desk.spell(word));
    let wrong = |written: &Written, fault: &str| {
        Mistake::new(format!("{} {fault}", spelt(&written.word)), written.span)
    };
    let each = |count: usize, fault: &dyn Fn(usize, &Written) -> Option<String>| {
        let mut marking = Marking::new(count);
        for (index, written) in words.iter().enumerate() {
            let repeated = words[..index]
                .iter()
                .any(|earlier| earlier.word == written.word)
                .then(|| "is there twice".into());
            marking.step(repeated.or_else(|| fault(index, written)).map(|fault| wrong(written, &fault)));
        }
        let short = || {
            Mistake::new(
                format!("{} were asked for, and there are only {}", plural(count, "word"), words.len()),
                None,
            )
        };
        marking.mistakes.extend(std::iter::repeat_with(short).take(count.saturating_sub(words.len())));
        marking
    };
    let telling = |sides: [Membership; 2], [both, neither]: [&str; 2]| {
        each(1, &|_, written| match sides.map(|accepts| accepts(&written.word)) {
            [left, right] if left == right => Some((if left { both } else { neither }).into()),
            _ => None,
        })
    };
    Ok(match &task.ask {
        &Ask::Members { inside, count } => each(count, &|_, written| {
            (dfa.accepts(&written.word) != inside)
                .then(|| format!("is {}in the language", if inside { "not " } else { "" }))
        }),
        Ask::Shortest => each(1, &|_, written| match dfa.accepts(&written.word) {
            false => Some("is not in the language".into()),
            true => dfa
                .shortest_word()
                .filter(|shortest| shortest.len() < written.word.len())
                .map(|_| "is in the language, but there is a shorter word".into()),
        }),
        Ask::Distinguish => telling(
            [&|word| dfa.accepts(word), &|word| task.languages[1].language.nfa.accepts(word)],
            ["is in both languages", "is in neither language"],
        ),
        Ask::DistinguishStates(states) => {
            let [p, q] = states.map(|state| task.languages[0].language.nfa.started_at(state));
            telling(
                [&|word| p.accepts(word), &|word| q.accepts(word)],
                ["is accepted from both states", "is accepted from neither state"],
            )
        }
        &Ask::LowerBound { count } => each(count, &|index, written| {
            let twin = words[..index]
                .iter()
                .find(|earlier| dfa.run(Dfa::START, &earlier.word) == dfa.run(Dfa::START, &written.word))?;
            Some(format!("cannot be told from {} by any suffix", spelt(&twin.word)))
        }),
        Ask::Pumping { word, length } => pumping(&words, dfa, (word, *length), desk)?,
    })
}

/// A split is right or it is not, so it is one step.
fn pumping(words: &[Written], dfa: &Dfa, (word, length): (&[SymbolId], usize), desk: &Desk) -> Read<Marking> {
    // The whole word may be written out before its parts.
    let words = match words {
        [whole, parts @ ..] if parts.len() == 3 && whole.word == word => parts,
        _ => words,
    };
    let part = |(index, name): (usize, &str)| {
        words.iter().find(|written| written.name.as_deref() == Some(name)).or(words.get(index).filter(
            |written| written.name.is_none() || !"xyz".contains(written.name.as_deref().unwrap_or_default()),
        ))
    };
    let parts: Option<Vec<&Written>> = ["x", "y", "z"].into_iter().enumerate().map(part).collect();
    let Some([x, y, z]) = parts.as_deref().filter(|_| words.len() == 3) else {
        return Err(Diagnostic::error("syntax", "a split has three parts")
            .at(words[0].span)
            .with_hint("write it as `x = a, y = bb, z = ε`"));
    };
    let spelt = |word: &[SymbolId]| quote(desk.spell(word));
    let pumped = |times| [x.word.clone(), y.word.repeat(times), z.word.clone()].concat();
    let fault = match () {
        () if pumped(1) != word => Some(format!("`xyz` is {}, not {}", spelt(&pumped(1)), spelt(word))),
        () if y.word.is_empty() => Some("`y` must not be empty".into()),
        () if x.word.len() + y.word.len() > length => {
            Some(format!("`xy` may have at most {}", plural(length, "symbol")))
        }
        () => failed_pumping(dfa, [&x.word, &y.word, &z.word]).map(|times| {
            format!(
                "with `y` taken {}, the word {} is not in the language",
                plural(times, "time"),
                spelt(&pumped(times))
            )
        }),
    };
    let mut marking = Marking::new(1);
    marking.step(fault.map(|fault| Mistake::new(fault, y.span)));
    Ok(marking)
}
