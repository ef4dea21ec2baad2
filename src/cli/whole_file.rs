//! Output files that appear whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, Seek, Write};
use std::path::Path;

use super::console::{Console, Exit};

/// As [`Console::create`], but an ordinary file appears only when `write` has ended, and only if the
/// input was usable. Until then an older file of that name stays as it was.
pub(super) fn create(
    console: &Console,
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    // A pipe or a device cannot be replaced.
    if path == Path::new("-") || path.metadata().is_ok_and(|about| !about.is_file()) {
        return console.create(path, write);
    }
    if console.may_write(path)
        && let Err(error) = replace(console, path, write)
    {
        console.error(Exit::Unusable, format_args!("{}: {error}", path.display()));
    }
    Ok(())
}

fn replace(
    console: &Console,
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let target = path.canonicalize().or_else(|_| std::path::absolute(path))?;
    let folder = target.parent().unwrap_or(&target);
    // A file without a name leaves nothing behind, even if the process is killed.
    let mut draft = BufWriter::new(tempfile::tempfile_in(folder)?);
    write(&mut draft)?;
    if console.exit() == Exit::Unusable {
        console.note(format_args!("{} is not written", path.display()));
        return Ok(());
    }
    let mut draft = draft.into_inner()?;
    draft.rewind()?;
    let mut named = tempfile::Builder::new().make_in(folder, |path| File::create_new(path))?;
    if let Ok(older) = fs::metadata(&target) {
        named.as_file().set_permissions(older.permissions())?;
    }
    io::copy(&mut draft, named.as_file_mut())?;
    named.persist(&target)?;
    Ok(())
}
