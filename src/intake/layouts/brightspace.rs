//! Brightspace: `userid-assignmentid - Full Name - date`, as a folder or before a file's name.

use super::{Claim, Claims, Listed, Owner, is_folder, is_number, split_top};
use crate::assignment::Assignment;
use crate::intake::dates;

pub fn read(files: &[Listed], _: &Assignment) -> Claims {
    let mut claims: Claims = files.iter().map(claim).collect();
    // Attempts cannot be ordered unless all of a student's dates were understood. Files that differ are then reported.
    let owner = |claim: &Claim| claim.owners.first().map(|owner| owner.id.clone());
    let undated: Vec<_> =
        claims.iter().flatten().filter(|claim| claim.handed.attempt == 0).map(owner).collect();
    claims
        .iter_mut()
        .flatten()
        .filter(|claim| undated.contains(&owner(claim)))
        .for_each(|claim| claim.handed.attempt = 0);
    claims
}

fn claim(&(path, file): &Listed) -> Option<Claim> {
    if path == "index.html" {
        return Some(Claim::of_platform(file));
    }
    let (top, inside) = split_top(path);
    let fields: Vec<&str> = top.split(" - ").map(str::trim).collect();
    let (user, _) =
        fields[0].split_once('-').filter(|(user, folder)| is_number(user) && is_number(folder))?;
    let has_digits = |field: &str| field.contains(|c: char| c.is_ascii_digit());
    let date = (2..fields.len()).find(|&at| has_digits(fields[at]) && !is_number(fields[at]))?;
    let (numbers, name): (Vec<&str>, Vec<&str>) = fields[1..date].iter().partition(|field| is_number(field));
    let ids =
        [("user_id", user)].into_iter().chain(numbers.first().map(|&number| ("org_defined_id", number)));
    let owner = Owner {
        id: user.into(),
        name: Some(name.join(" - ")),
        ids: ids.map(|(key, id)| (key, id.into())).collect(),
        ..Owner::default()
    };
    let name =
        if inside.is_empty() && !is_folder(file) { fields[date + 1..].join(" - ") } else { inside.into() };
    Some(Claim::new(owner, file, &name).in_attempt(dates::moment(fields[date]).unwrap_or(0)))
}
