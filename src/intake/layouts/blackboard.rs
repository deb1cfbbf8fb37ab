//! Blackboard: `Title_username_attempt_timestamp_original`, with a receipt for each attempt.

use rustc_hash::FxHashMap;

use super::{Claim, Claims, Listed, Owner, is_folder};
use crate::assignment::Assignment;
use crate::intake::files::{Content, File};
use crate::notation::Source;

const TIMESTAMP: &str = "0000-00-00-00-00-00";

/// A file's name, taken apart.
struct Stored<'a> {
    /// The title and the username.
    who: &'a str,
    time: u64,
    /// `None` for the receipt.
    original: Option<&'a str>,
}

#[derive(Default)]
struct Receipt {
    name: Option<String>,
    username: Option<String>,
    /// What was typed into the submission field, on the lines where it stands.
    typed: String,
    /// Stored names, which can be mangled, with the original ones.
    originals: FxHashMap<String, String>,
}

fn stored<'a>(&(path, file): &Listed<'a>) -> Option<Stored<'a>> {
    let is_time = |text: &str| {
        text.bytes()
            .zip(TIMESTAMP.bytes())
            .all(|(own, shape)| if shape == b'0' { own.is_ascii_digit() } else { own == shape })
    };
    let (head, time, rest) = path.match_indices('_').find_map(|(at, _)| {
        let (time, rest) = path[at + 1..].split_at_checked(TIMESTAMP.len())?;
        is_time(time).then_some((&path[..at], time, rest))
    })?;
    // The word before the time is `attempt`, in the site's language.
    let (who, _) = head
        .rsplit_once('_')
        .filter(|(who, _)| who.contains('_') && !who.contains('/') && !is_folder(file))?;
    let original = if rest == ".txt" { None } else { Some(rest.strip_prefix('_')?) };
    Some(Stored { who, time: time.replace('-', "").parse().ok()?, original })
}

fn receipt(text: &str) -> Receipt {
    let mut receipt = Receipt::default();
    let who = text
        .lines()
        .next()
        .and_then(|line| line.split_once(':')?.1.trim().strip_suffix(')')?.rsplit_once('('));
    (receipt.name, receipt.username) =
        who.map(|(name, username)| (name.trim().into(), username.into())).unzip();
    let (head, rest) = text.split_once("\nSubmission Field:").unwrap_or_default();
    let typed =
        rest.rsplit_once("\nComments:").or(rest.rsplit_once("\nFiles:")).map_or(rest, |(typed, _)| typed);
    if !typed.trim().is_empty() && !typed.trim().starts_with("There is no student submission text") {
        receipt.typed = match typed.trim_start().starts_with('<') {
            true => typed.trim().into(),
            false => "\n".repeat(head.matches('\n').count() + 1) + typed,
        };
    }
    let files = text.rsplit_once("\nFiles:").unwrap_or_default().1;
    let values = |label| {
        files.lines().filter_map(move |line| Some(line.trim().strip_prefix(label)?.trim().to_string()))
    };
    receipt.originals = values("Filename:").zip(values("Original filename:")).collect();
    receipt
}

pub fn read(files: &[Listed], assignment: &Assignment) -> Claims {
    let names: Vec<Option<Stored>> = files.iter().map(stored).collect();
    let read =
        |file: &File| Source::decode(file.content.read(&assignment.limits).ok()?, &assignment.limits).ok();
    let mut receipts = FxHashMap::default();
    let mut people = FxHashMap::default();
    for (stored, (_, file)) in
        names.iter().zip(files).filter_map(|(stored, file)| Some((stored.as_ref()?, file)))
    {
        if let Some(receipt) =
            stored.original.is_none().then(|| read(file)).flatten().map(|source| receipt(&source.text))
        {
            people.extend(
                receipt.username.clone().map(|username| (stored.who, (username, receipt.name.clone()))),
            );
            receipts.insert((stored.who, stored.time), receipt);
        }
    }
    // Titles and usernames can both hold underscores. Without a receipt, the title is what all names share.
    let whos = || names.iter().flatten().map(|stored| stored.who);
    let title = whos().next().and_then(|first| {
        first
            .rmatch_indices('_')
            .map(|(at, _)| &first[..=at])
            .find(|title| whos().all(|who| who.starts_with(title)))
    });
    let claim = |(stored, &(path, file)): (&Option<Stored>, &Listed)| {
        let stored = stored.as_ref()?;
        let unnamed =
            title.and_then(|title| stored.who.strip_prefix(title)).or(stored.who.rsplit('_').next())?;
        let (id, name) = people.get(stored.who).cloned().unwrap_or_else(|| (unnamed.into(), None));
        let owner = Owner { ids: vec![("username", id.clone())], id, name, ..Owner::default() };
        let receipt = receipts.get(&(stored.who, stored.time));
        let claim = match (stored.original, receipt) {
            (Some(original), _) => Claim::new(
                owner,
                file,
                receipt.and_then(|receipt| receipt.originals.get(path)).map_or(original, |name| name),
            ),
            (None, Some(receipt)) if !receipt.typed.is_empty() => {
                let typed = File { content: Content::Bytes(receipt.typed.as_bytes().into()), ..file.clone() };
                Claim::new(owner, &typed, path).whole_if(true)
            }
            (None, Some(_)) => Claim::new(owner, file, crate::intake::junk::RECEIPT),
            (None, None) => Claim::new(owner, file, path).whole_if(true),
        };
        Some(claim.in_attempt(stored.time))
    };
    names.iter().zip(files).map(claim).collect()
}
