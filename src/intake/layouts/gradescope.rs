//! Gradescope: a folder `submission_id` for each submission, and a metadata file that says whose it is.

use rustc_hash::FxHashMap;

use super::{Claim, Claims, Listed, Owner, is_number, split_top};
use crate::assignment::Assignment;
use crate::intake::dates;
use crate::intake::files::File;
use crate::intake::matching::Handed;
use crate::limits::Limit;
use crate::notation::Source;
use crate::notation::data::{self, Node};

const METADATA: &str = "submission_metadata.yml";

pub fn read(files: &[Listed], assignment: &Assignment) -> Claims {
    // It holds every autograder's output, so it is as large as a class.
    let limits = assignment.limits.with(Limit::FileBytes, assignment.limits.get(Limit::ArchiveBytes));
    let parse = |file: &File| {
        data::parse(&Source::decode(file.content.read(&limits).ok()?, &limits).ok()?.text, &limits).ok()
    };
    let Some(metadata) = files.iter().find(|(path, _)| *path == METADATA).map(|(_, file)| parse(file)) else {
        return files.iter().map(|_| None).collect();
    };
    let entries = metadata.iter().flat_map(|root| root.raw_pairs().unwrap_or_default());
    let entries: FxHashMap<&str, &Node> =
        entries.filter_map(|(key, value)| Some((key.as_text()?, value))).collect();

    let claim = |&(path, file): &Listed| {
        let (top, rest) = split_top(path);
        if matches!(path, "submission_metadata.csv") || (path == METADATA && metadata.is_some()) {
            return Some(Claim::of_platform(file));
        }
        let entry = entries.get(top).copied();
        let number = crate::intake::names::stem(top).trim_start_matches("submission_");
        if entry.is_none() && !is_number(number) {
            return None;
        }
        let submitters =
            entry.and_then(|entry| field(entry, "submitters")).map(Node::one_or_more).unwrap_or_default();
        let late = entry
            .and_then(|entry| text(entry, "late").or(text(entry, "status")))
            .is_some_and(|mark| matches!(&*mark, "true" | "late"));
        let owner = |submitter: Option<&Node>| {
            let [name, sid, email] = ["name", "sid", "email"].map(|key| text(submitter?, key));
            let ids = [
                ("submission_id", Some(number.into())),
                ("sid", sid.clone()),
                ("email", email.clone()),
                ("team", (submitters.len() > 1).then(|| number.into())),
            ];
            let id = sid
                .or(email)
                .or(name.clone().map(|name| format!("{name} {number}")))
                .unwrap_or_else(|| top.into());
            Owner {
                id,
                name,
                late,
                ids: ids.into_iter().filter_map(|(key, id)| Some((key, id?))).collect(),
                is_doubtful: false,
            }
        };
        let owners = if submitters.is_empty() {
            vec![owner(None)]
        } else {
            submitters.iter().map(|&submitter| owner(Some(submitter))).collect()
        };
        let original = entry.and_then(|entry| text(entry, "original_filename")).filter(|_| rest.is_empty());
        let attempt = entry.and_then(|entry| dates::moment(&text(entry, "created_at")?));
        Some(
            Claim { owners, handed: Handed::new(file.clone(), original.as_deref().unwrap_or(rest)) }
                .in_attempt(attempt.unwrap_or(0)),
        )
    };
    files.iter().map(claim).collect()
}

/// Ruby writes its keys with a leading colon.
fn field<'a>(node: &'a Node, key: &str) -> Option<&'a Node> {
    node.get(&format!(":{key}")).or(node.get(key))
}

fn text(node: &Node, key: &str) -> Option<String> {
    field(node, key)?.as_text().map(str::trim).filter(|text| !text.is_empty()).map(Into::into)
}
