//! Notices when code asks a view for a field that lies beyond a cut.
//!
//! To a view, such a field is absent, though it may have been sent. Noticing that here, where every field
//! is read, means that no rule needs a test of its own, and that none can forget one. Views are small
//! values that are copied freely, so the note is kept for the thread and not in them.

use std::cell::Cell;

thread_local! {
    static FIRST_UNREAD: Cell<Option<&'static str>> = const { Cell::new(None) };
}

/// Runs `read`. Returns its result, and the name of the first field beyond a cut that it asked for. An
/// outer call does not learn of that field.
pub(crate) fn watch_cuts<T>(read: impl FnOnce() -> T) -> (T, Option<&'static str>) {
    let outer = FIRST_UNREAD.take();
    let result = read();
    (result, FIRST_UNREAD.replace(outer))
}

pub(super) fn note(name: &'static str) {
    FIRST_UNREAD.set(FIRST_UNREAD.get().or(Some(name)));
}

/// Runs `read`. If `is_irrelevant`, what it asks for decides nothing, so a cut there is not noted.
pub(crate) fn ignoring_cuts_if<T>(is_irrelevant: bool, read: impl FnOnce() -> T) -> T {
    if is_irrelevant { watch_cuts(read).0 } else { read() }
}
