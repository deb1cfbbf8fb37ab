//! Moodle: `Full Name_participantid_assignsubmission_plugin`, as a folder or before a file's name.

use super::{Claim, Claims, Listed, Owner, is_number, split_top};
use crate::assignment::Assignment;

pub fn read(files: &[Listed], _: &Assignment) -> Claims {
    files.iter().map(claim).collect()
}

fn claim(&(path, file): &Listed) -> Option<Claim> {
    split_top(path).0.find("_assignsubmission_")?;
    let (who, rest) = path.split_once("_assignsubmission_")?;
    let (name, id) = who.rsplit_once('_').filter(|(_, id)| is_number(id))?;
    let (plugin, own) = rest.split_once(['_', '/']).unwrap_or((rest, ""));
    let own = own.trim_start_matches('/');
    let ids = vec![("participant_id", id.into())];
    let owner = Owner { id: id.into(), name: Some(name.replace('_', " ")), ids, ..Owner::default() };
    // The text's file name is translated, so the plugin tells it. Pictures in the text lie beside it.
    Some(Claim::new(owner, file, own).whole_if(plugin == "onlinetext" && own.ends_with(".html")))
}
