//! Writing files so that nothing is lost: a file is complete before it replaces another, and no input is replaced.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use crate::diagnostic::{Diagnostic, Error};
use crate::parallel;

const STAGING: &str = ".nerode-staging-";

pub fn unwritable(path: &Path, error: &io::Error) -> Error {
    let message = format!("this cannot be written: {}", crate::text::cause(error));
    Diagnostic::error("unwritable", message).in_file(path.display().to_string()).into()
}

/// Refuses to write to what is being read. `inputs` are canonical paths.
pub fn check_not_input(path: &Path, inputs: &[PathBuf]) -> Result<(), Error> {
    match path.canonicalize().is_ok_and(|path| inputs.contains(&path)) {
        true => {
            Err(unwritable(path, &io::Error::other("it is one of the inputs, so choose another `--out`")))
        }
        false => Ok(()),
    }
}

/// Writes one file, or to standard output for `-`.
pub fn write(path: &Path, bytes: &[u8], inputs: &[PathBuf]) -> Result<(), Error> {
    if path == Path::new("-") {
        return super::console::raw(bytes);
    }
    check_not_input(path, inputs)?;
    let replace = || {
        if path.metadata().is_ok_and(|found| !found.is_file()) {
            return fs::write(path, bytes);
        }
        let staging =
            Staging::new(path.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new(".")))?;
        staging.write("file", |file| file.write_all(bytes))?;
        fs::rename(staging.path("file"), path)
    };
    replace().map_err(|error| unwritable(path, &error))
}

pub fn zip<'a>(entries: impl IntoIterator<Item = (&'a str, &'a [u8], u32)>) -> io::Result<Vec<u8>> {
    let mut zip = zip::ZipWriter::new(io::Cursor::new(Vec::new()));
    for (name, bytes, mode) in entries {
        zip.start_file(name, zip::write::SimpleFileOptions::default().unix_permissions(mode))?;
        zip.write_all(bytes)?;
    }
    Ok(zip.finish()?.into_inner())
}

/// A hidden folder beside the files that it will replace. It is removed when it is dropped.
pub struct Staging {
    folder: tempfile::TempDir,
    out: PathBuf,
}

impl Staging {
    pub fn new(out: &Path) -> io::Result<Staging> {
        fs::create_dir_all(out)?;
        Ok(Staging { folder: tempfile::Builder::new().prefix(STAGING).tempdir_in(out)?, out: out.into() })
    }

    /// The same for a folder that one run at a time writes. What a killed run left there is cleared away.
    pub fn exclusive(out: &Path) -> io::Result<(Staging, Option<File>)> {
        fs::create_dir_all(out)?;
        // Windows cannot lock a folder, and some network disks cannot lock at all.
        let lock = File::open(out).ok().filter(|folder| folder.lock().is_ok());
        for entry in fs::read_dir(out)?
            .flatten()
            .filter(|entry| lock.is_some() && entry.file_name().to_string_lossy().starts_with(STAGING))
        {
            _ = fs::remove_dir_all(entry.path());
        }
        Ok((Staging::new(out)?, lock))
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    /// Writes a file through to the disk, which is where a full one shows.
    pub fn write(&self, name: &str, fill: impl FnOnce(&mut File) -> io::Result<()>) -> io::Result<()> {
        let mut file = File::create(self.path(name))?;
        fill(&mut file).and_then(|()| file.sync_data())
    }

    pub fn commit_file(&self, name: &str) -> io::Result<()> {
        fs::rename(self.path(name), self.out.join(name))
    }

    /// Puts a staged folder's files in place. Of the files there before, only those in `own` are removed.
    pub fn commit_folder(&self, name: &str, own: &FxHashSet<String>) -> io::Result<()> {
        let (new, target) = (self.path(name), self.out.join(name));
        let names = |folder: &Path| {
            fs::read_dir(folder)?.map(|entry| Ok(entry?.file_name())).collect::<io::Result<Vec<_>>>()
        };
        if !target.exists() {
            return fs::rename(new, target);
        }
        let is_own = |name: &std::ffi::OsString| name.to_str().is_some_and(|name| own.contains(name));
        let old = names(&target)?;
        if old.iter().all(is_own) && !target.is_symlink() {
            // Two renames change every report at once, so a killed run leaves no mix of old and new.
            fs::rename(&target, self.path("old"))?;
            return fs::rename(new, &target).inspect_err(|_| _ = fs::rename(self.path("old"), &target));
        }
        let fresh: FxHashSet<_> = names(&new)?.into_iter().collect();
        old.iter()
            .filter(|name| is_own(name) && !fresh.contains(*name))
            .try_for_each(|stale| fs::remove_file(target.join(stale)))?;
        fresh.iter().try_for_each(|name| fs::rename(new.join(name), target.join(name)))
    }
}

impl Drop for Staging {
    /// A large class has many old reports, and removing them is worth the threads.
    fn drop(&mut self) {
        let old: Vec<_> = fs::read_dir(self.path("old")).into_iter().flatten().flatten().collect();
        parallel::map(&old, |entry| _ = fs::remove_file(entry.path()));
    }
}
