//! Files that systems, editors and repository templates leave behind.

const NAMES: [&str; 6] = ["__macosx", "thumbs.db", "desktop.ini", "node_modules", "__pycache__", "icon\r"];
const ENDINGS: [&str; 8] = ["~", ".swp", ".bak", ".tmp", ".aux", ".log", ".synctex.gz", ":zone.identifier"];
const BOILERPLATE: [&str; 4] = ["readme", "license", "licence", "makefile"];

/// The name under which a platform's own note on a submission is passed over.
pub const RECEIPT: &str = ".receipt";

fn is_junk_name(name: &str) -> bool {
    let name = name.to_ascii_lowercase();
    (name.starts_with('.') && name != "." && !name.starts_with(".."))
        || name.starts_with("~$")
        || (name.len() > 2 && name.starts_with('#') && name.ends_with('#'))
        || NAMES.contains(&name.as_str())
        || ENDINGS.iter().any(|ending| name.ends_with(ending))
}

/// The path up to its first part that is junk.
pub fn junk_part(path: &str) -> Option<&str> {
    let part = path.split('/').find(|part| is_junk_name(part))?;
    Some(&path[..crate::diagnostic::Span::of(part, path).end()])
}

pub fn is_junk(path: &str) -> bool {
    junk_part(path).is_some()
}

/// Whether this comes with a repository. It may repeat the questions, so it is no answer unless the spec says so.
pub fn is_boilerplate(name: &str) -> bool {
    let stem = name.split('.').next().unwrap_or(name);
    BOILERPLATE.iter().any(|known| stem.eq_ignore_ascii_case(known))
}

/// macOS metadata, which can bear an answer's name once a platform has put its own prefix before the `._`.
pub fn is_apple_double(bytes: &[u8]) -> bool {
    bytes.starts_with(&[0, 5, 0x16, 7])
}
