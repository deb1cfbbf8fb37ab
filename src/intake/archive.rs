//! Zip and tar archives, read in memory. Nothing is unpacked to disk, and an entry's path is only a name.

use std::io::{self, Cursor, Read as _};
use std::sync::Arc;

use rustc_hash::FxHashSet;
use zip::ZipArchive;

use super::files::{Content, File, read_enough};
use super::names;
use crate::diagnostic::Diagnostic;
use crate::limits::{Limit, Limits};
use crate::notation::Read;

pub type Zip = ZipArchive<Cursor<Arc<[u8]>>>;

/// A class's tar cannot be read student by student, so it may unpack to this many students' worth.
const CLASS_FACTOR: u64 = 5;

fn is_zip(bytes: &[u8]) -> bool {
    matches!(bytes, [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..])
}

fn is_gzip(bytes: &[u8]) -> bool {
    bytes.starts_with(&[0x1f, 0x8b])
}

pub fn is_archive(bytes: &[u8]) -> bool {
    is_zip(bytes) || is_gzip(bytes) || bytes.get(257..262) == Some(b"ustar")
}

/// Whether these are the parts of a Word, Excel or LibreOffice file, which is a zip too.
pub fn is_document(files: &[File]) -> bool {
    files.iter().any(|file| matches!(file.path.as_str(), "[Content_Types].xml" | "mimetype"))
}

/// The files in a whole class's download.
pub fn download(bytes: Vec<u8>, limits: &Limits) -> Read<Vec<File>> {
    let files = list(bytes, limits, &mut limits.get(Limit::ArchiveBytes).saturating_mul(CLASS_FACTOR))?;
    if is_document(&files) {
        return Err(Diagnostic::error("not-text", "this is a workbook or a document, not a sheet of text")
            .with_hint("save it as CSV"));
    }
    Ok(files)
}

/// The entries, in the order of their paths. What has to be unpacked to list them is taken from `bytes_left`.
pub fn list(bytes: Vec<u8>, limits: &Limits, bytes_left: &mut u64) -> Read<Vec<File>> {
    let listed = if is_zip(&bytes) {
        zip(bytes.into())
    } else {
        let plain: Box<dyn io::Read> = if is_gzip(&bytes) {
            Box::new(flate2::read::MultiGzDecoder::new(&bytes[..]))
        } else {
            Box::new(&bytes[..])
        };
        let mut stream = plain.take(*bytes_left);
        let listed = tar(&mut stream, limits);
        *bytes_left = stream.limit();
        if *bytes_left == 0 {
            return Err(limits.reached(Limit::ArchiveBytes).into());
        }
        listed
    };
    let mut files = listed.map_err(|error| {
        Diagnostic::error(
            "unreadable",
            format!("this archive cannot be opened: {}", crate::text::cause(&error)),
        )
    })?;
    files.retain(|file| !file.path.is_empty());
    files.sort_by(|a, b| a.path.cmp(&b.path));
    Ok(files)
}

pub fn entry(name: &str, content: Content) -> File {
    let parts: Vec<&str> = name.split(['/', '\\']).filter(|part| !matches!(*part, "" | ".")).collect();
    let escapes = parts.contains(&"..")
        || (name.starts_with(['/', '\\']) && !parts.is_empty())
        || parts.first().is_some_and(|drive| drive.len() == 2 && drive.ends_with(':'));
    match escapes {
        // With no `/` in it, the name puts the file in nobody's folder.
        true => File {
            path: name.replace('/', "\\"),
            content: Content::Skipped("its path leads out of the archive"),
        },
        false => File { path: parts.join("/"), content },
    }
}

fn zip(bytes: Arc<[u8]>) -> io::Result<Vec<File>> {
    let zip = ZipArchive::new(Cursor::new(bytes.clone()))?;
    let mut files = Vec::new();
    for index in 0..zip.len() {
        let file = zip.by_index_data(index)?;
        // Many writers store UTF-8 without saying so.
        let name =
            std::str::from_utf8(file.name_raw()).map_or_else(|_| file.name(), |name| Ok(name.into()))?;
        let content = match () {
            () if name.ends_with(['/', '\\']) => Content::Folder,
            () if file.is_symlink() => Content::Skipped("it is a link"),
            () => Content::Zipped(zip.clone(), index),
        };
        files.push(entry(&name, content));
    }
    if zip.has_duplicate_names() {
        let directory = bytes.get(zip.central_directory_start() as usize..).unwrap_or_default();
        let mut seen = FxHashSet::default();
        let repeats = stored_names(directory).filter(|name| !seen.insert(*name) && !name.ends_with(b"/"));
        files.extend(repeats.map(|name| {
            entry(&names::decoded(name), Content::Skipped("the archive holds a later file of the same name"))
        }));
    }
    Ok(files)
}

/// The names in a zip's central directory, with the repeats that the `zip` crate drops.
fn stored_names(mut directory: &[u8]) -> impl Iterator<Item = &[u8]> {
    const HEADER: usize = 46;
    std::iter::from_fn(move || {
        let header = directory.get(..HEADER).filter(|header| header.starts_with(b"PK\x01\x02"))?;
        let [name, extra, comment] =
            [28, 30, 32].map(|at| usize::from(u16::from_le_bytes([header[at], header[at + 1]])));
        let found = directory.get(HEADER..HEADER + name)?;
        directory = directory.get(HEADER + name + extra + comment..)?;
        Some(found)
    })
}

fn tar(stream: impl io::Read, limits: &Limits) -> io::Result<Vec<File>> {
    let mut files = Vec::new();
    for file in tar::Archive::new(stream).entries()? {
        let file = file?;
        let name = names::decoded(&file.path_bytes()).into_owned();
        let content = match file.header().entry_type() {
            tar::EntryType::XGlobalHeader => continue,
            tar::EntryType::Directory => Content::Folder,
            tar::EntryType::Regular | tar::EntryType::Continuous => {
                Content::Bytes(read_enough(file, limits)?.into())
            }
            _ => Content::Skipped("it is a link, a pipe or a device"),
        };
        files.push(entry(&name, content));
    }
    Ok(files)
}
