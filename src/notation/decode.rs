//! Bytes to text: the one place that knows about encodings, line ends and files that are not text.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use unicode_normalization::{UnicodeNormalization, is_nfc};

use super::{Read, html};
use crate::diagnostic::{Diagnostic, Notice, Position, Span};
use crate::limits::{Limit, Limits};

/// Decoded text: composed (NFC), with `\n` line ends and no byte order mark.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Source {
    pub text: String,
    /// Where it begins in its file, when it is one entry of several.
    pub origin: Position,
    /// The first character that was not UTF-8, if the encoding had to be guessed.
    pub guessed_at: Option<Span>,
}

impl Source {
    pub fn new(text: impl Into<String>) -> Source {
        let mut text = text.into();
        if text.contains('\r') {
            text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
        }
        if !text.is_ascii() && !is_nfc(&text) {
            text = text.nfc().collect();
        }
        text.truncate(text.trim_end_matches(['\u{1a}', '\0']).len());
        text.drain(..text.len() - text.trim_start_matches('\u{feff}').len());
        Source { text, origin: Position::START, guessed_at: None }
    }

    /// Decodes a file. A rich-text entry from a course platform becomes the text that its author saw.
    pub fn decode(bytes: impl Into<Vec<u8>>, limits: &Limits) -> Read<Source> {
        let bytes = bytes.into();
        if let Some(what) = identify(&bytes) {
            return Err(not_text(what));
        }
        limits.check(Limit::FileBytes, bytes.len())?;
        let (text, guessed) = match marked_encoding(&bytes) {
            Some(encoding) if encoding != UTF_8 => (strictly(encoding, &bytes)?, false),
            _ => match String::from_utf8(bytes) {
                Ok(text) => (text, false),
                Err(error) => legacy(error.as_bytes())?,
            },
        };
        let mut source = Source::new(text);
        if source.text.contains('\0') {
            return Err(not_text("a binary file"));
        }
        if html::is_html(&source.text) {
            source = Source::new(html::to_text(&source.text)?);
        }
        Ok(if guessed { source.guessed() } else { source })
    }

    /// The same text, known to come from a guess at its encoding.
    pub fn guessed(self) -> Source {
        let mut unusual = self.text.char_indices().filter(|(_, c)| !c.is_ascii());
        let first = unusual.clone().find(|&(_, c)| c == char::REPLACEMENT_CHARACTER).or(unusual.next());
        Source { guessed_at: first.map(|(at, c)| Span::new(at, at + c.len_utf8())), ..self }
    }

    /// Whether it is UTF-8 but for some stray bytes.
    pub fn is_damaged(&self) -> bool {
        self.guessed_at.is_some_and(|span| self.text[span.start()..].starts_with(char::REPLACEMENT_CHARACTER))
    }

    /// The warning that a guessed encoding calls for.
    pub fn warning(&self) -> Option<Diagnostic> {
        let message = if self.is_damaged() {
            "a byte here is not UTF-8, as the rest of the file is"
        } else {
            "the file is not UTF-8, so it was read as Windows-1252"
        };
        self.guessed_at.map(|span| {
            Diagnostic::warning("encoding", message)
                .at(span)
                .with_hint("if a character looks wrong, save the file as UTF-8")
        })
    }

    /// The diagnostics as notices about `file`, in the order of their places.
    pub fn notices(&self, file: &str, mut diagnostics: Vec<Diagnostic>) -> Vec<Notice> {
        diagnostics.sort_by_key(|diagnostic| diagnostic.span.map(Span::start));
        self.locate(&mut diagnostics);
        diagnostics.into_iter().map(|diagnostic| diagnostic.in_file(file)).collect()
    }

    /// The part of the text in `span`, which knows where it began.
    pub fn part(&self, span: Span) -> Source {
        let within = |guess: &Span| span.range().contains(&guess.start());
        let shifted = |guess: Span| Span::new(guess.start() - span.start(), guess.end() - span.start());
        let origin = self.origin.after(&self.text[..span.start()]);
        Source {
            text: self.text[span.range()].into(),
            origin,
            guessed_at: self.guessed_at.filter(within).map(shifted),
        }
    }

    /// Gives each diagnostic its line and column.
    pub fn locate(&self, diagnostics: &mut [Diagnostic]) {
        for diagnostic in diagnostics {
            diagnostic.locate(&self.text, self.origin);
        }
    }
}

pub fn not_text(what: &str) -> Diagnostic {
    Diagnostic::error("not-text", format!("this is {what}, which cannot be graded")).with_hint(
        "hand in the file that your tool saves, such as JFLAP's `.jff`, or type the answer as plain text",
    )
}

/// The encoding that a byte order mark declares, or that the zero bytes of UTF-16 give away.
fn marked_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    if let Some((encoding, _)) = Encoding::for_bom(bytes) {
        return Some(encoding);
    }
    let head = &bytes[..bytes.len().min(1024)];
    let zeros = |parity| head.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    match (zeros(0), zeros(1)) {
        _ if bytes.len() % 2 == 1 => None,
        (even, odd) if odd > 2 * even && odd * 8 >= head.len() => Some(UTF_16LE),
        (even, odd) if even > 2 * odd && even * 8 >= head.len() => Some(UTF_16BE),
        _ => None,
    }
}

fn strictly(encoding: &'static Encoding, bytes: &[u8]) -> Read<String> {
    encoding.decode_without_bom_handling_and_without_replacement(bytes).map(Cow::into_owned).ok_or_else(
        || {
            Diagnostic::error("encoding", format!("the file is marked as {} but is damaged", encoding.name()))
                .with_hint("save it again as UTF-8")
        },
    )
}

/// Text that is not UTF-8, and whether its encoding is a guess.
fn legacy(bytes: &[u8]) -> Read<(String, bool)> {
    if bytes.starts_with(b"\xef\xbb\xbf") {
        return strictly(UTF_8, bytes).map(|text| (text, false));
    }
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(100)]);
    let label =
        head.strip_prefix("<?xml").and_then(|rest| rest.split("encoding=").nth(1)?.split(['"', '\'']).nth(1));
    match label
        .and_then(|label| Encoding::for_label(label.as_bytes()))
        .filter(|declared| declared.is_single_byte())
    {
        Some(declared) => Ok((strictly(declared, bytes)?, false)),
        None if bytes.iter().any(|byte| matches!(byte, 0..=8 | 14..=25)) => Err(not_text("a binary file")),
        // One stray byte must not garble every `ε` in a file that is otherwise UTF-8.
        None if bytes
            .utf8_chunks()
            .map(|chunk| {
                chunk.valid().chars().filter(|c| !c.is_ascii()).count() as isize
                    - isize::from(!chunk.invalid().is_empty())
            })
            .sum::<isize>()
            > 0 =>
        {
            Ok((String::from_utf8_lossy(bytes).into(), true))
        }
        None => Ok((strictly(WINDOWS_1252, bytes)?, true)),
    }
}

/// What a file is, if its first bytes show that it is not an answer.
pub fn identify(bytes: &[u8]) -> Option<&'static str> {
    let head = &bytes[..bytes.len().min(4096)];
    let mentions = |name: &[u8]| head.windows(name.len()).any(|window| window == name);
    Some(match bytes {
        [0x89, b'P', b'N', b'G', ..] => "a picture (PNG)",
        [0xff, 0xd8, 0xff, ..] => "a photo (JPEG)",
        [b'G', b'I', b'F', b'8', b'7' | b'9', b'a', ..] => "a picture (GIF)",
        [b'R', b'I', b'F', b'F', _, _, _, _, b'W', b'E', b'B', b'P', ..] => "a picture (WebP)",
        [b'I', b'I', b'*', 0, 1..=255, ..] | [b'M', b'M', 0, b'*', ..] => "a picture (TIFF)",
        [b'B', b'M', _, _, _, _, 0, 0, 0, 0, ..] => "a picture (BMP)",
        [0, 0, 0, _, b'f', b't', b'y', b'p', ..] => "a photo or video (such as HEIC)",
        [b'%', b'P', b'D', b'F', b'-', ..] => "a PDF document",
        [b'{', b'\\', b'r', b't', b'f', ..] => "a rich text (RTF) document from Word or TextEdit",
        [0xd0, 0xcf, 0x11, 0xe0, ..] => "a Word or Excel document",
        [b'P', b'K', 3, 4, ..] if mentions(b"word/") => "a Word document",
        [b'P', b'K', 3, 4, ..] if mentions(b"xl/") => "an Excel workbook",
        [b'P', b'K', 3, 4, ..] if mentions(b"opendocument") => "a LibreOffice document",
        [b'P', b'K', 3, 4, ..] if mentions(b"[Content_Types]") => "a Word or other Office document",
        [b'P', b'K', 3 | 5, 4 | 6, ..] => "a zip archive",
        [b'R', b'a', b'r', b'!', 0x1a, ..] => "a RAR archive",
        [b'7', b'z', 0xbc, 0xaf, ..] => "a 7-Zip archive",
        [0x1f, 0x8b, ..] => "a gzip archive",
        [0xac, 0xed, 0, 5, ..] => "a binary file from an early JFLAP",
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => "text in UTF-32, not UTF-8",
        _ if bytes.starts_with(b"version https://git-lfs") => {
            "a Git LFS pointer to a file that was not fetched"
        }
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn decoded(bytes: &[u8]) -> Read<Source> {
        Source::decode(bytes, &Limits::default())
    }

    #[test]
    fn every_way_of_saving_gives_the_same_text() {
        let text = "a∪ε\r\ne\u{301}\r";
        let little: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let big: Vec<u8> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
        let marked = |mark: &[u8], bytes: &[u8]| [mark, bytes].concat();
        let with_marks = [
            marked(b"\xef\xbb\xbf", text.as_bytes()),
            marked(b"\xff\xfe", &little),
            marked(b"\xfe\xff", &big),
        ];
        for bytes in with_marks.into_iter().chain([text.into(), little, big]) {
            assert_eq!(decoded(&bytes), Ok(Source::new("a∪ε\né\n")));
        }
    }

    #[test]
    fn a_guessed_encoding_is_reported_and_a_declared_one_is_not() {
        let guessed = decoded(b"a\xb2").unwrap();
        assert_eq!((guessed.text.as_str(), guessed.warning().unwrap().code()), ("a²", "encoding"));
        let stray = decoded(&["ε∪".as_bytes(), b"\xe9"].concat()).unwrap();
        assert_eq!((stray.text.as_str(), stray.guessed_at), ("ε∪\u{fffd}", Some(Span::new(5, 8))));
        let declared = decoded(b"<?xml version='1.0' encoding='ISO-8859-7'?>\xe5").unwrap();
        assert!(declared.text.ends_with('ε') && declared.warning().is_none());
    }

    #[test]
    fn other_files_are_named() {
        let files: [(&[u8], &str); 4] = [
            (b"\xff\xd8\xff\xe0", "photo"),
            (b"%PDF-1.7", "PDF"),
            (b"PK\x03\x04 word/document.xml", "Word"),
            (b"\x01\x02\0\0\0\x90\x91", "binary"),
        ];
        for (bytes, what) in files {
            assert!(decoded(bytes).unwrap_err().message.contains(what), "{what}");
        }
    }
}
