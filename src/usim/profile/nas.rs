//! The NAS configuration (TS 24.368 clause 5).

/// The NAS settings that bear on access. `None` means that the source could not tell; the default
/// has them all off.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Nas {
    /// Configured for extended access barring.
    pub eab: Option<bool>,
    /// Allowed to override extended access barring.
    pub eab_override: Option<bool>,
    /// Configured for NAS signalling low priority.
    pub low_priority: Option<bool>,
    /// Allowed to report exception data on NB-IoT.
    pub exception_data: Option<bool>,
    /// Configured to use timer T3245, at whose end the forbidden PLMNs are erased and a card that
    /// was refused is valid again (TS 24.301 5.3.7a). It is off unless the source says otherwise.
    pub t3245: Option<bool>,
    /// Configured to turn E-UTRA off when a reject with EMM cause 15 says "E-UTRAN not allowed"
    /// (TS 24.301 5.5.1.2.5). It is off unless the source says otherwise.
    pub eutra_disabling: Option<bool>,
}

impl Default for Nas {
    fn default() -> Self {
        let off = Some(false);
        Self { eab: off, eab_override: off, low_priority: off, exception_data: off, ..Self::UNTOLD }
    }
}

impl Nas {
    /// The settings of a device whose configuration is not shown. Few devices have the last two
    /// on, and taking them as not known would leave the outcome of most rejects open.
    pub(crate) const UNTOLD: Self = Self {
        eab: None,
        eab_override: None,
        low_priority: None,
        exception_data: None,
        t3245: Some(false),
        eutra_disabling: Some(false),
    };
}

/// One field of [`Nas`], with its key in a profile and its tag in EF_NASCONFIG.
#[derive(Clone, Copy)]
pub(crate) struct Setting {
    pub(crate) key: &'static str,
    pub(crate) tag: u8,
    pub(crate) field: fn(&mut Nas) -> &mut Option<bool>,
}

/// The tag of the NAS signalling priority, which is a number where the others are flags.
pub(crate) const PRIORITY_TAG: u8 = 0x80;
/// The tag of the permission to override low priority, which has no field in [`Nas`].
pub(crate) const OVERRIDE_PRIORITY_TAG: u8 = 0x86;

impl Setting {
    /// The tags are those of TS 31.102 4.2.94.
    pub(crate) const ALL: [Self; 6] = [
        Self::new("eab", 0x84, |nas| &mut nas.eab),
        Self::new("eab_override", 0x87, |nas| &mut nas.eab_override),
        Self::new("low_priority", PRIORITY_TAG, |nas| &mut nas.low_priority),
        Self::new("exception_data", 0x8d, |nas| &mut nas.exception_data),
        Self::new("t3245", 0x85, |nas| &mut nas.t3245),
        Self::new("eutra_disabling", 0x89, |nas| &mut nas.eutra_disabling),
    ];

    const fn new(key: &'static str, tag: u8, field: fn(&mut Nas) -> &mut Option<bool>) -> Self {
        Self { key, tag, field }
    }

    pub(crate) fn of(self, mut nas: Nas) -> Option<bool> {
        *(self.field)(&mut nas)
    }
}
