//! Partial credit. `docs/scoring.md` states these rules for whoever has to settle an appeal.

use num_bigint::BigUint;
use num_traits::{ToPrimitive, Zero};

use super::language::Case;
use super::repair::{self, Search};
use super::{Outcome, Verdict, normal_form};
use crate::assignment::{Points, Problem};
use crate::automata::Dfa;
use crate::course::Transducer;
use crate::diagnostic::Diagnostic;
use crate::limits::Limits;
use crate::notation::Answer;
use crate::text::plural;

/// The most that a wrong language earns, unless the spec says otherwise.
const CAP: f64 = 0.8;

/// Words are counted up to at least this length.
const LEAST_HORIZON: usize = 10;

/// A share as it is reported, rounded down as points are.
fn percent(share: f64) -> String {
    format!("{}%", (share * 100.0 + 1e-6).floor())
}

/// Awards `share` of the points, within the cap and never all of them, and says how it came about.
pub fn award(problem: &Problem, outcome: &mut Outcome, (share, default_cap): (f64, f64), reason: &str) {
    let (credit, share) = (problem.credit, share.clamp(0.0, 1.0));
    let cap = credit.cap.unwrap_or(default_cap);
    outcome.points =
        Some(problem.points.share(share.min(cap), credit.round).min(problem.points.just_below(credit.round)));
    let capped = if share > cap { format!(", capped at {}", percent(cap)) } else { String::new() };
    outcome
        .diagnostics
        .push(Diagnostic::note("credit", format!("{reason}, which earns {}{capped}", percent(share))));
}

/// The kinder of how near the language is and how small the repair is.
pub fn for_language(case: &Case, search: &Search, outcome: &mut Outcome) {
    if !case.problem.credit.partial {
        return;
    }
    if let Some(what) = triviality(case) {
        return award(case.problem, outcome, (0.0, CAP), &format!("the answer accepts {what}"));
    }
    let by_words = nearness(case);
    let by_edits = edits(case, search).map(|edits| {
        let share = 1.0 - edits as f64 / reach(case.target) as f64;
        let aside = match case.answer {
            Answer::Grammar(_) => "taken as an NFA, ",
            _ if search.best.as_ref().is_some_and(|fix| fix.edits == edits) => "",
            _ => "with its redundant parts set aside, ",
        };
        (share, format!("{aside}the answer is {} from a right one", plural(edits, "edit")))
    });
    match by_words.into_iter().chain(by_edits).max_by(|a, b| a.0.total_cmp(&b.0)) {
        Some((share, reason)) => award(case.problem, outcome, (share, CAP), &reason),
        None => out_of_reach(case.problem, outcome),
    }
}

/// Accepting everything or nothing takes no thought, however near the reference that is.
fn triviality(case: &Case) -> Option<&'static str> {
    let declared = case.own.relabelled(case.problem.alphabet.len(), |symbol| symbol).minimize();
    if declared.state_count() == 1 && declared.is_accepting(Dfa::START) {
        return Some("every word");
    }
    // Words with a mistyped symbol are an attempt all the same.
    case.own.shortest_word().is_none().then_some("no word")
}

/// Twice the length of the longest of the shortest words to the reference's states, so that every state is tried.
fn horizon(reference: &Dfa) -> usize {
    let deepest =
        reference.states().next_back().and_then(reference.access_words()).map_or(0, |word| word.len());
    LEAST_HORIZON.max(2 * deepest)
}

/// How many words up to `length` a DFA accepts, if counting them is within the limits.
fn words_up_to(dfa: &Dfa, length: usize, limits: &Limits) -> Option<BigUint> {
    let additions = (dfa.state_count() * (dfa.symbol_count() + 4)).saturating_mul(length);
    limits.budget().spend(additions.saturating_mul(2 + length / 64)).ok()?;
    Some(dfa.counts().take(length + 1).sum())
}

/// `part / whole`, to nine decimal places and at most 1.
fn ratio(part: &BigUint, whole: &BigUint) -> f64 {
    const SCALE: u32 = 1_000_000_000;
    if whole.is_zero() || part >= whole {
        1.0
    } else {
        (part * SCALE / whole).to_f64().unwrap_or(0.0) / f64::from(SCALE)
    }
}

/// A count for a sentence. Nobody reads more digits than a dozen.
fn shown(count: &BigUint) -> String {
    let digits = count.to_string();
    count.to_u64().filter(|_| digits.len() <= 12).map_or_else(
        || format!("about {}.{}e{}", &digits[..1], &digits[1..3], digits.len() - 1),
        crate::text::thousands,
    )
}

/// How much better the answer does than the better of accepting everything and accepting nothing.
fn nearness(case: &Case) -> Option<(f64, String)> {
    let reference = case.reference.language.dfa().ok()?;
    let length = horizon(reference);
    let count = |dfa: &Dfa| words_up_to(dfa, length, case.limits);
    let misjudged = count(&case.difference.only_left)? + count(&case.difference.only_right)?;
    let baseline = count(reference)?.min(count(&reference.complement())?);
    let reason = format!(
        "of the words up to length {length}, the answer misjudges {}, where accepting all or none would at best misjudge {}",
        shown(&misjudged),
        shown(&baseline),
    );
    Some((1.0 - ratio(&misjudged, &baseline), reason))
}

/// The number of edits that earns nothing: half the reference's live states and moves, from 2 to 5.
fn reach(reference: &Dfa) -> usize {
    let dead = reference.dead_state();
    let live = reference.states().filter(|&state| Some(state) != dead).take(10);
    let size: usize =
        live.map(|state| 1 + reference.row(state).iter().filter(|&&to| Some(to) != dead).count()).sum();
    size.div_ceil(2).clamp(2, repair::MOST_EDITS + 1)
}

/// The edits that the answer's normal form needs. Spare parts make repairs shorter, so they must not count.
fn edits(case: &Case, search: &Search) -> Option<usize> {
    let normal = normal_form::of(case)?;
    let is_same =
        matches!((&normal, case.answer), (Answer::Regex(a), Answer::Regex(b)) if a.regex == b.regex);
    if is_same {
        search.best.as_ref().map(|fix| fix.edits)
    } else {
        repair::search(case, &normal).best.map(|fix| fix.edits)
    }
}

/// How much of the output is right, measured as nearness is.
pub fn for_transducer(
    problem: &Problem,
    own: &Transducer,
    reference: &Transducer,
    limits: &Limits,
    outcome: &mut Outcome,
) {
    if !problem.credit.partial {
        return;
    }
    let length = LEAST_HORIZON.max(2 * reference.minimal_states());
    let count = |dfa: Dfa| words_up_to(&dfa, length, limits);
    let misjudged = own.last_output_differs(reference, &mut limits.budget()).ok().and_then(count);
    let baseline = reference.last_output_is_not().map(count).min().flatten();
    let Some((misjudged, baseline)) = misjudged.zip(baseline) else { return out_of_reach(problem, outcome) };
    let reason = format!(
        "of the inputs up to length {length}, the last output is wrong on {}, where always writing the same would at best be wrong on {}",
        shown(&misjudged),
        shown(&baseline),
    );
    award(problem, outcome, (1.0 - ratio(&misjudged, &baseline), CAP), &reason);
}

/// The right language in the wrong form earns its share, and a wrong one that share of what it had.
pub fn for_wrong_form(problem: &Problem, outcome: &mut Outcome) {
    let (share, round) = (problem.credit.wrong_form, problem.credit.round);
    let earned = outcome.points.filter(|&points| points > Points::ZERO);
    outcome.points =
        outcome.points.map(|points| if share < 1.0 { points.share(share, round) } else { points });
    let what = if outcome.verdict == Verdict::Correct {
        "the right answer in the wrong form earns"
    } else {
        "the wrong form then leaves"
    };
    if earned.is_some() && share > 0.0 {
        outcome.diagnostics.push(Diagnostic::note("credit", format!("{what} {}", percent(share))));
    }
    if outcome.verdict == Verdict::Correct {
        outcome.verdict = Verdict::WrongForm;
    }
}

pub fn out_of_reach(problem: &Problem, outcome: &mut Outcome) {
    if problem.credit.partial {
        let warning = Diagnostic::warning(
            "credit-not-computed",
            "partial credit could not be worked out within the limits, so none was given",
        );
        outcome.diagnostics.push(warning.with_hint("an instructor can set it by hand"));
    }
}

pub fn under_seal(problem: &Problem, outcome: &mut Outcome) {
    if problem.credit.partial {
        outcome.diagnostics.push(Diagnostic::note(
            "credit-not-computed",
            "a sealed spec cannot work out partial credit, so the real score may be higher",
        ));
    }
}
