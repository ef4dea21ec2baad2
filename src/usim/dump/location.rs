//! Which file a path on the card leads to. Names and identifiers recur in other directories.

use crate::base::Ef;

/// The application that a file belongs to.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Application {
    Usim,
    /// The 2G SIM in DF_GSM, whose files stand in for those of the USIM that a dump lacks.
    Sim,
}

#[derive(Clone, Copy, Default)]
enum Directory {
    Usim,
    FiveGs,
    Gsm,
    #[default]
    Other,
}

/// The current directory, and the file selected in it.
#[derive(Clone, Copy, Default)]
pub(super) struct Location {
    directory: Directory,
    file: Option<Ef>,
}

impl Location {
    /// Follows a path of names or hex identifiers, such as `MF/ADF.USIM/EF.IMSI`.
    pub(super) fn follow(self, path: &str) -> Self {
        let steps = path.split('/').filter(|step| !step.is_empty());
        steps.fold(self, Self::step)
    }

    fn step(self, step: &str) -> Self {
        const USIM_AID: &str = "A0000000871002";
        let step = step.to_ascii_uppercase().replace('.', "_");
        let id = u16::from_str_radix(&step, 16).ok();
        // TS 102 221 8.2: the first byte of an elementary file's identifier.
        if step.starts_with("EF_") || matches!(id.map(|id| id >> 8), Some(0x2f | 0x4f | 0x6f)) {
            let is_it = |ef: &Ef| Some(ef.id()) == id || ef.name().eq_ignore_ascii_case(&step);
            let file = Ef::ALL.into_iter().find(is_it);
            return Self { file, ..self };
        }
        let directory = match (&*step, self.directory) {
            ("ADF_USIM" | "7FFF", _) => Directory::Usim,
            (aid, _) if aid.starts_with(USIM_AID) => Directory::Usim,
            ("DF_5GS" | "5FC0", Directory::Usim | Directory::FiveGs) => Directory::FiveGs,
            ("DF_GSM" | "7F20", _) => Directory::Gsm,
            _ => Directory::Other,
        };
        Self { directory, file: None }
    }

    /// The selected file, if it bears on access.
    pub(super) fn file(self) -> Option<(Application, Ef)> {
        let ef = self.file?;
        let application = match (self.directory, ef) {
            (Directory::FiveGs, Ef::UacAic) => Application::Usim,
            (Directory::Usim, _) if ef != Ef::UacAic => Application::Usim,
            // Not 6F38: in DF_GSM that is the SIM service table, which is numbered differently.
            (Directory::Gsm, Ef::Imsi | Ef::Ad | Ef::Acc | Ef::OplmnWAct | Ef::Fplmn) => {
                Application::Sim
            }
            _ => return None,
        };
        Some((application, ef))
    }
}
