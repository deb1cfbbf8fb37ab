//! A file that has been listed, wherever it lies, and is read only when its student's turn comes.

use std::io::{self, Read as _};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::archive::{self, Zip};
use crate::diagnostic::{Diagnostic, Error};
use crate::limits::{Limit, Limits};
use crate::notation::{Read, identify};

#[derive(Clone)]
pub struct File {
    /// From the top of what was given, with `/` between its parts. It is shown and matched, never opened.
    pub path: String,
    pub content: Content,
}

#[derive(Clone)]
pub enum Content {
    Folder,
    Disk(PathBuf),
    Zipped(Zip, usize),
    Bytes(Arc<[u8]>),
    /// Never read, with the reason as a clause.
    Skipped(&'static str),
}

/// Enough of a file to tell what it is.
const HEAD: u64 = 4096;

impl Content {
    /// As much as grading needs: all of an archive or a text, or one byte more than its limit allows.
    pub fn read(&self, limits: &Limits) -> Read<Vec<u8>> {
        let read = match self {
            Content::Folder | Content::Skipped(_) => Ok(Vec::new()),
            Content::Disk(path) => std::fs::File::open(path).and_then(|file| read_enough(file, limits)),
            Content::Zipped(zip, index) => zip
                .clone()
                .by_index(*index)
                .map_err(io::Error::from)
                .and_then(|file| read_enough(file, limits)),
            Content::Bytes(bytes) => read_enough(&bytes[..], limits),
        };
        read.map_err(|error| unreadable(&error))
    }
}

pub fn read_enough(mut reader: impl io::Read, limits: &Limits) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::with_capacity(HEAD as usize);
    if (&mut reader).take(HEAD).read_to_end(&mut bytes)? as u64 == HEAD {
        let most = match identify(&bytes) {
            _ if archive::is_archive(&bytes) => limits.get(Limit::ArchiveBytes),
            Some(_) => return Ok(bytes),
            None => limits.get(Limit::FileBytes),
        };
        reader.take(most.saturating_add(1).saturating_sub(HEAD)).read_to_end(&mut bytes)?;
    }
    // A large class keeps hundreds of thousands of these, most of a few bytes.
    Ok(if bytes.len() < HEAD as usize { bytes.as_slice().into() } else { bytes })
}

/// Reads all of a file that the user named. `-` is standard input.
pub fn read_file(path: &Path) -> Result<Vec<u8>, Error> {
    let mut piped = Vec::new();
    let read = if path == Path::new("-") {
        io::stdin().read_to_end(&mut piped).map(|_| piped)
    } else {
        std::fs::read(path)
    };
    read.map_err(|error| unreadable(&error).in_file(path.display().to_string()).into())
}

pub fn unreadable(error: &io::Error) -> Diagnostic {
    let cause = match error.kind() {
        io::ErrorKind::NotFound => "there is no such file or folder".into(),
        io::ErrorKind::IsADirectory => "it is a folder".into(),
        _ => crate::text::cause(error),
    };
    Diagnostic::error("unreadable", format!("this cannot be read: {cause}"))
}
