//! The cells whose verdicts a timeline keeps up to date.

use super::Monitor;

impl Monitor {
    /// The device's site, and the one last heard if that is another.
    pub(super) fn sites_in_play(&self) -> [Option<usize>; 2] {
        let heard = self.current.map(|(site, _)| site);
        [self.serving, heard.filter(|_| heard != self.serving)]
    }

    /// The sides of those sites.
    #[cfg(feature = "html")]
    pub(crate) fn followed(&self) -> Vec<super::Cell<'_>> {
        let sites = self.sites_in_play().into_iter().flatten();
        sites.flat_map(|site| self.sides(site)).collect()
    }
}
