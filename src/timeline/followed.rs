//! The cells whose verdicts a timeline keeps up to date.

use super::{Cell, Monitor};

impl Monitor {
    /// The sides of the device's cell, and of the cell last heard if that is another.
    pub(crate) fn followed(&self) -> Vec<Cell<'_>> {
        let heard = self.current.map(|(site, _)| site);
        let sites = self.serving.into_iter();
        let sites = sites.chain(heard.filter(|_| heard != self.serving));
        sites.flat_map(|site| self.sides(site)).collect()
    }
}
