//! File names: their encoding, their extensions, and the marks that a second upload leaves on them.

use std::borrow::Cow;

const EXTENSIONS: [&str; 20] = [
    "jff", "jflap", "txt", "xml", "json", "yaml", "yml", "md", "dot", "gv", "tex", "csv", "tsv", "mata",
    "mmd", "py", "html", "zip", "tar", "pdf",
];

pub fn decoded(bytes: &[u8]) -> Cow<'_, str> {
    std::str::from_utf8(bytes)
        .map_or_else(|_| encoding_rs::WINDOWS_1252.decode_without_bom_handling(bytes).0, Cow::Borrowed)
}

pub fn last(path: &str) -> &str {
    path.rsplit('/').next().unwrap_or(path)
}

pub fn has_extension(name: &str, extensions: &[&str]) -> bool {
    name.rsplit_once('.')
        .is_some_and(|(_, own)| extensions.iter().any(|known| own.eq_ignore_ascii_case(known)))
}

/// The name without its extensions. What has a digit, as in `ana.q1`, or one letter, as in `q1.a`, is none.
pub fn stem(name: &str) -> &str {
    let is_extension =
        |text: &str| (2..=8).contains(&text.len()) && text.chars().all(|c| c.is_ascii_alphabetic());
    let mut stem =
        name.rsplit_once('.').filter(|(_, last)| is_extension(last)).map_or(name, |(stem, _)| stem);
    while let Some((shorter, _)) = stem.rsplit_once('.').filter(|_| has_extension(stem, &EXTENSIONS)) {
        stem = shorter;
    }
    stem
}

/// `q1 (2)` as `q1` and 2. Browsers and systems name a second download so.
pub fn bracketed_copy(stem: &str) -> Option<(&str, u32)> {
    let (base, number) = stem.trim_end().strip_suffix(')')?.rsplit_once('(')?;
    Some((base.trim_end(), number.parse().ok()?))
}

/// `q1-2` as `q1` and 2. Canvas names a second upload so, but it could also be part 2 of problem 1.
pub fn dashed_copy(stem: &str) -> Option<(&str, u32)> {
    let (base, number) = stem.rsplit_once('-')?;
    Some((base, number.parse().ok().filter(|_| number.len() <= 2 && !number.starts_with('0'))?))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_extensions_are_cut() {
        let names = ["q1.JFF", "q1.jff.txt", "ana.q1", "q1.a.txt", "ana.lopez.yaml", "q1", "hw.tar.gz"];
        assert_eq!(names.map(stem), ["q1", "q1", "ana.q1", "q1.a", "ana.lopez", "q1", "hw"]);
    }
}
