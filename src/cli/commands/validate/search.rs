//! Finds the fixtures in a folder.

use std::collections::HashSet;
use std::io;
use std::path::{Path, PathBuf};

/// Remembers what it has met, so that links lead it neither in a circle nor to a file twice.
#[derive(Default)]
pub(super) struct Search {
    met: HashSet<PathBuf>,
}

impl Search {
    /// Whether this file or folder has not been met before, under any name.
    pub(super) fn is_new(&mut self, path: &Path) -> bool {
        let real = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        self.met.insert(real)
    }

    /// Every `*.toml` at any depth in order of name, and whatever could not be searched. Names that
    /// start with a dot belong to editors and version control, and are passed over.
    pub(super) fn folder(mut self, folder: &Path) -> Vec<(PathBuf, io::Result<()>)> {
        let (mut found, mut pending) = (Vec::new(), vec![folder.to_owned()]);
        while let Some(path) = pending.pop() {
            if path.is_dir() {
                match self.is_new(&path).then(|| visible_entries(&path)) {
                    Some(Ok(entries)) => pending.extend(entries.into_iter().rev()),
                    Some(Err(error)) => found.push((path, Err(error))),
                    None => {}
                }
            } else if is_toml(&path) {
                // Opening a named pipe would wait for ever.
                let checked = path.metadata().and_then(|about| match about.is_file() {
                    true => Ok(()),
                    false => Err(io::Error::other("not a file")),
                });
                found.push((path, checked));
            }
        }
        found
    }
}

fn visible_entries(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut paths = Vec::new();
    for entry in folder.read_dir()? {
        let entry = entry?;
        if !entry.file_name().as_encoded_bytes().starts_with(b".") {
            paths.push(entry.path());
        }
    }
    paths.sort();
    Ok(paths)
}

pub(super) fn is_toml(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("toml"))
}
