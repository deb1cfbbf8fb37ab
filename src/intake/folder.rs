//! Listing a folder on disk. Links are never followed, so a submission cannot point at the key.

use std::io;
use std::path::{Component, Path, PathBuf};

use walkdir::{DirEntry, WalkDir};

use super::files::{Content, File};
use super::{junk, names};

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

/// Everything under `root`, in the order of its paths. A junk folder is listed, but not what it holds.
pub fn list(root: &Path, excluded: &[PathBuf]) -> io::Result<Vec<File>> {
    let root = root.canonicalize()?;
    root.read_dir()?;
    let relative = |path: &Path| {
        let parts = path.strip_prefix(&root).unwrap_or(path).iter();
        parts.map(|part| names::decoded(part.as_encoded_bytes())).collect::<Vec<_>>().join("/")
    };
    let mut files = Vec::new();
    let mut walk = WalkDir::new(&root).min_depth(1).into_iter();
    while let Some(entry) = walk.next() {
        let entry = match entry {
            Ok(entry) => entry,
            Err(error) => {
                let path = relative(error.path().unwrap_or(&root));
                files.push(File { path, content: Content::Skipped("it could not be opened") });
                continue;
            }
        };
        let (path, kind) = (relative(entry.path()), entry.file_type());
        let is_excluded = excluded.iter().any(|own| own.as_os_str() == entry.path().as_os_str());
        if kind.is_dir() && (is_excluded || junk::is_junk(&path)) {
            walk.skip_current_dir();
        }
        files.extend((!is_excluded).then(|| File { path, content: of_entry(entry) }));
    }
    files.sort_by(|a, b| a.path.cmp(&b.path));
    Ok(files)
}
