//! The USIM's elementary files that bear on access (TS 31.102).

use std::fmt;

/// A file that bears on access.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Ef {
    Imsi,
    Ad,
    Acc,
    Ust,
    NasConfig,
    Ehplmn,
    OplmnWAct,
    Fplmn,
    UacAic,
}

impl Ef {
    pub(crate) const ALL: [Self; 9] = [
        Self::Imsi,
        Self::Ad,
        Self::Acc,
        Self::Ust,
        Self::NasConfig,
        Self::Ehplmn,
        Self::OplmnWAct,
        Self::Fplmn,
        Self::UacAic,
    ];

    /// The name, the identifier, and the service in EF_UST without which the file is not used.
    const fn facts(self) -> (&'static str, u16, Option<usize>) {
        match self {
            Self::Imsi => ("EF_IMSI", 0x6f07, None),
            Self::Ad => ("EF_AD", 0x6fad, None),
            Self::Acc => ("EF_ACC", 0x6f78, None),
            Self::Ust => ("EF_UST", 0x6f38, None),
            Self::NasConfig => ("EF_NASCONFIG", 0x6fe8, Some(96)),
            Self::Ehplmn => ("EF_EHPLMN", 0x6fd9, Some(71)),
            Self::OplmnWAct => ("EF_OPLMNwAcT", 0x6f61, Some(42)),
            Self::Fplmn => ("EF_FPLMN", 0x6f7b, None),
            Self::UacAic => ("EF_UAC_AIC", 0x4f06, Some(126)),
        }
    }

    pub(crate) fn with_id(id: u16) -> Option<Self> {
        Self::ALL.into_iter().find(|ef| ef.id() == id)
    }

    pub(crate) const fn name(self) -> &'static str {
        self.facts().0
    }

    pub(crate) const fn id(self) -> u16 {
        self.facts().1
    }

    pub(crate) const fn service(self) -> Option<usize> {
        self.facts().2
    }

    /// The size of an entry, if the file is a list of networks (4.2.16, 4.2.53, 4.2.84).
    pub(crate) const fn entry_size(self) -> Option<usize> {
        match self {
            Self::Ehplmn | Self::Fplmn => Some(3),
            Self::OplmnWAct => Some(5),
            _ => None,
        }
    }
}

impl fmt::Display for Ef {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
