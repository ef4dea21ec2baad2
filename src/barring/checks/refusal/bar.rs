//! A bar that a refusal sets: where it holds, against what, and for how long.

use crate::barring::Cause;
use crate::barring::state::device::causes::Domains;
use crate::barring::state::device::period::Period;
use crate::base::channel::Radio;
use crate::message::nas::AreaId;

/// Where a bar holds, seen from the cell of the answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reach {
    Everywhere,
    /// Every network, on the same generation of core network.
    System,
    /// The same network, on every radio.
    Plmn,
    /// The same network, on the same generation of core network.
    PlmnInSystem,
    /// The same network, on this radio.
    PlmnOnRadio(Radio),
    /// The same network's satellite cells.
    Satellite,
    /// The same network's cells of the same closed subscriber group.
    ClosedGroup,
    /// The same network's cells that have closed access groups, or those that have none.
    AccessGroups(bool),
    /// The same tracking or location area.
    Area,
    /// An area that the message lists.
    Listed(AreaId),
    Cell,
}

/// Which attempts a bar holds back.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Holds {
    /// All, which leaves emergency calls in limited service.
    All,
    AllButEmergency,
    /// All that the device starts, but for emergency calls.
    Originating,
    Registration,
    /// Data, calls and messages that the device starts.
    Data,
}

/// Whether switching the device off lifts a bar.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SwitchOff {
    Lifts,
    MayLift,
    /// The bar is stored on the card or in the device.
    Keeps,
}

/// How a bar treats a device with a valid class 11 to 15.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SpecialClasses {
    Barred,
    MayIgnore,
    /// It holds for no other device.
    BarredAlone,
}

/// Why a bar is not sure from its start.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Uncertainty {
    DeviceChoice,
    /// It is not known whether the message was protected.
    Protection,
    /// It is not known whether the refusing network is the home network.
    HomeNetwork,
    /// The specification gives the message no effect in the home network.
    Unspecified,
    /// The input lacks the cause, or the kind of cell that it depends on.
    Cause,
    /// It depends on something that is not followed, such as network slices.
    NotEvaluated,
    /// The device may still be registered in the area.
    Registration,
    /// The message may not have been for this device, or may not have found a request waiting.
    Addressee,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Bar {
    pub reach: Reach,
    pub domains: Domains,
    pub holds: Holds,
    pub cause: Cause,
    /// The words that complete "the area is", "the PLMN is" or "the card is", such as "forbidden".
    pub state: &'static str,
    pub period: Period,
    pub switch_off: SwitchOff,
    pub uncertainty: Uncertainty,
    pub special_classes: SpecialClasses,
    /// Its clause, if that is not the one of the message.
    pub clause: Option<&'static str>,
}

impl Bar {
    /// A bar on all attempts in both domains, until the device is switched off.
    pub(super) const fn new(reach: Reach, cause: Cause, state: &'static str) -> Self {
        Self {
            reach,
            domains: Domains::Both,
            holds: Holds::All,
            cause,
            state,
            period: Period::ENDLESS,
            switch_off: SwitchOff::Lifts,
            uncertainty: Uncertainty::DeviceChoice,
            special_classes: SpecialClasses::Barred,
            clause: None,
        }
    }

    pub(super) fn lasting(self, period: Period) -> Self {
        Self { period, ..self }
    }

    /// The same bar, if it may not have been set at all.
    pub(super) fn perhaps(self, uncertainty: Uncertainty) -> Self {
        Self { period: self.period.perhaps(), uncertainty, ..self }
    }
}
