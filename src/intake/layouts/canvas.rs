//! Canvas: `name_[LATE_]userid_attachmentid_original`, or `name_userid_text.html` for a text entry.

use super::{Claim, Claims, Listed, Owner, is_folder, is_number};
use crate::assignment::Assignment;
use crate::diagnostic::Span;

pub fn read(files: &[Listed], _: &Assignment) -> Claims {
    files.iter().map(claim).collect()
}

fn claim(&(path, file): &Listed) -> Option<Claim> {
    if path.contains('/') || is_folder(file) {
        return None;
    }
    let all: Vec<&str> = path.split('_').collect();
    let is_late = |field: &&str| field.eq_ignore_ascii_case("late");
    let is_entry = |field: &str| matches!(field, "text.html" | "link.html");
    let first = usize::from(all[0] == "LATE");
    let is_anonymous = all.get(first) == Some(&"anon");
    let user = (first + 1..all.len().checked_sub(1)?).find(|&at| {
        (is_number(all[at]) || is_anonymous)
            && (is_entry(all[at + 1])
                || all[at + 1] == "question"
                || (is_number(all[at + 1]) && at + 2 < all.len()))
    })?;
    // A quiz upload has the question's id between the two others.
    let attachment = if all[user + 1] == "question" { user + 3 } else { user + 1 };
    let mut ids = vec![(if is_anonymous { "anonymous_id" } else { "user_id" }, all[user].to_string())];
    let original = match *all.get(attachment)? {
        entry if is_entry(entry) => entry,
        number => {
            ids.push(("attachment_id", number.into()));
            &path[Span::of(all.get(attachment + 1)?, path).start()..]
        }
    };
    let late = all[..user].contains(&"LATE") || (user > 1 && is_late(&all[user - 1]));
    let name = all[first..user - usize::from(user > first + 1 && is_late(&all[user - 1]))].join("_");
    let owner =
        Owner { id: all[user].into(), name: (!is_anonymous).then_some(name), late, ids, ..Owner::default() };
    Some(Claim::new(owner, file, original).whole_if(is_entry(all[attachment])))
}
