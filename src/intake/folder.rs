//! Listing a folder on disk. Links are never followed, so a submission cannot point at the key.

use std::io;
use std::path::{Component, Path, PathBuf};

use walkdir::{DirEntry, WalkDir};

use super::files::{Content, File};
use super::{junk, names};
use crate::parallel;

const LINK: Content = Content::Skipped("it is a link");

fn of_entry(entry: DirEntry) -> Content {
    match entry.file_type() {
        kind if kind.is_file() => Content::Disk(entry.into_path()),
        kind if kind.is_dir() => Content::Folder,
        kind if kind.is_symlink() => LINK,
        _ => Content::Skipped("it is a pipe or a device"),
    }
}

/// What is at a path that was named outright. In CI a relative path lies in the student's own repository.
pub fn content(path: &Path) -> io::Result<Content> {
    let path: PathBuf = path.components().collect();
    let is_link = |part: &Path| {
        matches!(part.components().next_back(), Some(Component::Normal(_))) && part.is_symlink()
    };
    if path.is_relative() && path.ancestors().any(is_link) {
        return Ok(LINK);
    }
    path.symlink_metadata()?;
    let entry = WalkDir::new(path).follow_root_links(false).max_depth(0).into_iter().next();
    Ok(entry.transpose()?.map_or(LINK, of_entry))
}

pub fn is_excluded(path: &Path, excluded: &[PathBuf]) -> bool {
    path.canonicalize().is_ok_and(|path| excluded.contains(&path))
}

/// Everything under `root`, folder by folder in the order of their names. A junk folder is listed, but not what it holds.
pub fn list(root: &Path, excluded: &[PathBuf]) -> io::Result<Vec<File>> {
    let root = root.canonicalize()?;
    let tops = root.read_dir()?.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()?;
    let mut lists = parallel::map(&tops, |top| walk(&root, top, excluded));
    lists.sort_by(|a, b| a.first().map(|file| &file.path).cmp(&b.first().map(|file| &file.path)));
    Ok(lists.into_iter().flatten().collect())
}

/// `top` and all under it, with paths from `root`.
fn walk(root: &Path, top: &Path, excluded: &[PathBuf]) -> Vec<File> {
    let relative = |path: &Path| {
        let parts = path.strip_prefix(root).unwrap_or(path).iter();
        parts.map(|part| names::decoded(part.as_encoded_bytes())).collect::<Vec<_>>().join("/")
    };
    let mut files = Vec::new();
    let mut walk = WalkDir::new(top).follow_root_links(false).into_iter();
    while let Some(entry) = walk.next() {
        let entry = match entry {
            Ok(entry) => entry,
            Err(error) => {
                let path = relative(error.path().unwrap_or(top));
                files.push(File { path, content: Content::Skipped("it could not be opened") });
                continue;
            }
        };
        let path = relative(entry.path());
        let is_excluded = excluded.iter().any(|own| own.as_os_str() == entry.path().as_os_str());
        if entry.file_type().is_dir() && (is_excluded || junk::is_junk(&path)) {
            walk.skip_current_dir();
        }
        files.extend((!is_excluded).then(|| File { path, content: of_entry(entry) }));
    }
    files.sort_by(|a, b| a.path.cmp(&b.path));
    files
}
