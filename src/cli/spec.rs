//! A spec from disk, with the files that it names.

use std::path::{Path, PathBuf};

use crate::assignment::Assignment;
use crate::diagnostic::Error;
use crate::intake::read_file;
use crate::limits::Limits;
use crate::notation::data::unknown;

pub struct Spec {
    pub assignment: Assignment,
    /// Itself and then the files that it names, as canonical paths.
    pub files: Vec<PathBuf>,
    /// Those it names, as it names them.
    pub named: Vec<String>,
}

impl Spec {
    /// Reads a spec, and leaves its warnings to the caller.
    pub fn quietly(path: &Path, limits: Limits) -> Result<Spec, Error> {
        let folder = path.parent().unwrap_or(Path::new(""));
        let mut named = Vec::new();
        let load = |name: &str| {
            named.push(name.to_string());
            // A device or a pipe may never end.
            match folder.join(name) {
                path if path.metadata()?.is_file() => std::fs::read(path),
                _ => Err(std::io::Error::other("it is not a file")),
            }
        };
        let assignment =
            Assignment::parse_within(&path.display().to_string(), &read_file(path)?, limits, load)?;
        let files = [path.into()].into_iter().chain(named.iter().map(|name| folder.join(name)));
        Ok(Spec {
            assignment,
            files: files.filter_map(|file: PathBuf| file.canonicalize().ok()).collect(),
            named,
        })
    }

    pub fn load(path: &Path, limits: Limits) -> Result<Spec, Error> {
        Spec::quietly(path, limits).inspect(|spec| super::console::notices(spec.assignment.warnings()))
    }

    /// The index of the problem that `--problem` names.
    pub fn problem(&self, id: &str) -> Result<usize, Error> {
        let ids: Vec<&str> = self.assignment.problem_ids().collect();
        let error = || super::failure(unknown("usage", "problem", id, &ids));
        self.assignment.names.whole(id).problem().ok_or_else(error)
    }
}
