//! What each reject cause does to the device.
//!
//! | Protocol | Attach | Update | Service request | Detach by the network |
//! |---|---|---|---|---|
//! | EMM, TS 24.301 | 5.5.1.2.5 | 5.5.3.2.5 | 5.6.1.5 | 5.5.2.3.2 |
//! | 5GMM, TS 24.501 | 5.5.1.2.5 | 5.5.1.3.5 | 5.6.1.5 | 5.5.2.3.2 |
//! | GMM, TS 24.008 | 4.7.3.1.4 | 4.7.5.1.4 | 4.7.13.4 | 4.7.4.2.2 |
//! | MM, TS 24.008 | | 4.4.4.7 | 4.5.1.1 | |

use crate::barring::state::cell::identity::CellKind;
use crate::message::nas::{Kind, Procedure, Protocol};

/// The core network domains that a bar holds in. PS stands for GPRS, EPS and 5GS together.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Domains {
    Cs,
    Ps,
    Both,
}

impl Domains {
    pub(crate) fn of(protocol: Protocol) -> Self {
        if protocol == Protocol::Mm { Self::Cs } else { Self::Ps }
    }

    pub(crate) fn overlaps(self, other: Self) -> bool {
        self == other || self == Self::Both || other == Self::Both
    }
}

/// The kind of bar that a message of the network sets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Consequence {
    None,
    /// The card is invalid in every network.
    Card(Domains),
    /// The card is invalid for PS, and for CS too if the device was attached for it.
    CardWhereAttached,
    /// The network is forbidden, for PS alone or altogether.
    Plmn(Domains),
    /// The tracking or location area is forbidden.
    Area,
    /// T3346 or T3246 runs, if the message gives it a value. Otherwise this is an abnormal case.
    BackOff,
    /// An abnormal case: the attempt counts as failed, and the device waits before the next.
    Abnormal,
    /// The device is attached for PS only, so it has no CS fallback.
    NoCsFallback,
    /// It has no CS fallback for T3442.
    CsFallbackLater,
    /// The cell's closed subscriber group is no longer allowed.
    ClosedGroup,
    /// The device is sent to the other core network, if it supports that.
    OtherCore,
    /// The network is not used on this radio for twice the period of the search for a better one.
    PlmnOnRadio,
    /// The network is not used by satellite.
    Satellite,
    /// The network's 5G core is not used.
    FiveGCore,
    /// The network is forbidden to an IAB node. To any other device this is an abnormal case.
    IabNode,
    /// The area allows registration, but no data.
    NoDataInArea,
    /// The network slices that were asked for are refused. At worst, that forbids the area.
    Slices,
    /// The stand-alone private network is forbidden.
    PrivateNetwork,
    /// The cell's closed access groups are no longer allowed, or else the cells without any.
    AccessGroup,
    /// The input shows a refusal, and not its cause.
    NotKnown,
}

// The procedures in which a cause has its effect. In any other, it is an abnormal case.
const ATTACH: u8 = 1;
const UPDATE: u8 = 2;
const SERVICE: u8 = 4;
const DETACH: u8 = 8;
const REQUESTS: u8 = ATTACH | UPDATE | SERVICE;
const ALL: u8 = REQUESTS | DETACH;

/// What a cause does when it answers a message of this `kind`. Without a kind, as from an AT line, the
/// cause is taken to fit its procedure. `cell` is the cell that sent it, if its broadcast is known.
pub(crate) fn consequence(
    protocol: Protocol,
    kind: Option<Kind>,
    cause: u8,
    cell: Option<CellKind>,
) -> Consequence {
    let (procedures, consequence) = match protocol {
        Protocol::Emm => eps(cause),
        Protocol::FiveGmm => five_gs(cause),
        Protocol::Gmm => gprs(cause),
        Protocol::Mm => circuit_switched(cause),
        Protocol::Esm | Protocol::FiveGsm => return Consequence::None,
    };
    let procedure = match kind {
        Some(Kind::Reject(Procedure::Attach)) => ATTACH,
        Some(Kind::Reject(Procedure::Update)) => UPDATE,
        Some(Kind::Reject(Procedure::Service)) => SERVICE,
        Some(Kind::NetworkDetach) => DETACH,
        _ => ALL,
    };
    // Some causes count only from a certain kind of cell.
    let fits_cell = match consequence {
        Consequence::ClosedGroup => cell.map(|cell| cell.closed_group.is_some()),
        Consequence::Satellite => cell.map(|cell| cell.is_satellite),
        Consequence::PrivateNetwork => cell.map(|cell| cell.is_private),
        _ => Some(true),
    };
    match fits_cell {
        _ if procedures & procedure == 0 => Consequence::Abnormal,
        Some(true) => consequence,
        Some(false) => Consequence::Abnormal,
        None => Consequence::NotKnown,
    }
}

/// What the cause in an accept does, which says why the device is attached for PS only
/// (TS 24.301 5.5.1.3.4.3, TS 24.008 4.7.3.2.3.2).
pub(crate) fn consequence_in_accept(protocol: Protocol, cause: u8) -> Consequence {
    match (protocol, cause) {
        (_, 2) => Consequence::Card(Domains::Cs),
        (Protocol::Emm, _) => Consequence::NoCsFallback,
        _ => Consequence::None,
    }
}

fn eps(cause: u8) -> (u8, Consequence) {
    use Consequence::*;
    match cause {
        2 => (DETACH, Card(Domains::Cs)),
        3 | 6 | 8 => (ALL, Card(Domains::Both)),
        7 => (ALL, Card(Domains::Ps)),
        9 | 10 | 40 => (UPDATE | SERVICE, None),
        11 | 36 => (ALL, Plmn(Domains::Both)),
        12 | 13 | 15 => (ALL, Area),
        14 => (ATTACH | UPDATE | DETACH, Plmn(Domains::Ps)),
        18 => (SERVICE, NoCsFallback),
        22 => (REQUESTS, BackOff),
        25 => (ALL, ClosedGroup),
        31 => (REQUESTS, OtherCore),
        35 => (REQUESTS, Plmn(Domains::Both)),
        39 => (SERVICE, CsFallbackLater),
        42 => (REQUESTS, PlmnOnRadio),
        78 => (ALL, Satellite),
        _ => (ALL, Abnormal),
    }
}

/// The device is taken to be in single-registration mode, in which the card's state is shared with EPS.
fn five_gs(cause: u8) -> (u8, Consequence) {
    use Consequence::*;
    match cause {
        3 | 6 => (ALL, Card(Domains::Both)),
        7 => (ALL, Card(Domains::Ps)),
        9 | 10 => (UPDATE | SERVICE, None),
        11 => (ALL, Plmn(Domains::Both)),
        12 | 13 | 15 => (ALL, Area),
        22 => (ALL, BackOff),
        27 => (ALL, FiveGCore),
        28 => (SERVICE, NoDataInArea),
        31 => (REQUESTS, OtherCore),
        36 => (ALL, IabNode),
        62 => (ATTACH | UPDATE | DETACH, Slices),
        73 => (REQUESTS, Plmn(Domains::Both)),
        74 | 75 => (ALL, PrivateNetwork),
        76 => (ALL, AccessGroup),
        78 => (ALL, Satellite),
        _ => (ALL, Abnormal),
    }
}

fn gprs(cause: u8) -> (u8, Consequence) {
    use Consequence::*;
    match cause {
        2 => (DETACH, Card(Domains::Cs)),
        3 | 6 => (ALL, CardWhereAttached),
        7 => (ALL, Card(Domains::Ps)),
        8 => (ALL, Card(Domains::Both)),
        9 | 10 => (UPDATE | SERVICE, None),
        11 => (ALL, Plmn(Domains::Both)),
        12 | 13 | 15 => (ALL, Area),
        14 => (ATTACH | UPDATE | DETACH, Plmn(Domains::Ps)),
        22 => (REQUESTS, BackOff),
        25 => (REQUESTS, ClosedGroup),
        40 => (SERVICE, None),
        _ => (ALL, Abnormal),
    }
}

fn circuit_switched(cause: u8) -> (u8, Consequence) {
    use Consequence::*;
    match cause {
        2 | 3 => (UPDATE, Card(Domains::Cs)),
        4 => (SERVICE, None),
        6 => (UPDATE | SERVICE, Card(Domains::Cs)),
        11 => (UPDATE, Plmn(Domains::Both)),
        12 | 13 | 15 => (UPDATE, Area),
        22 => (UPDATE | SERVICE, BackOff),
        25 => (UPDATE | SERVICE, ClosedGroup),
        _ => (ALL, Abnormal),
    }
}

/// The clause that says what the device does with a message of this kind.
pub(crate) fn clause(protocol: Protocol, kind: Option<Kind>) -> &'static str {
    let [attach, update, service, detach, authentication, accept] = match protocol {
        Protocol::Emm | Protocol::Esm => [
            "TS 24.301 5.5.1.2.5",
            "TS 24.301 5.5.3.2.5",
            "TS 24.301 5.6.1.5",
            "TS 24.301 5.5.2.3.2",
            "TS 24.301 5.4.2.5",
            "TS 24.301 5.5.1.3.4.3",
        ],
        Protocol::FiveGmm | Protocol::FiveGsm => [
            "TS 24.501 5.5.1.2.5",
            "TS 24.501 5.5.1.3.5",
            "TS 24.501 5.6.1.5",
            "TS 24.501 5.5.2.3.2",
            "TS 24.501 5.4.1.3.5",
            "TS 24.501 5.5.1.2.4",
        ],
        Protocol::Gmm => [
            "TS 24.008 4.7.3.1.4",
            "TS 24.008 4.7.5.1.4",
            "TS 24.008 4.7.13.4",
            "TS 24.008 4.7.4.2.2",
            "TS 24.008 4.7.7.5",
            "TS 24.008 4.7.3.2.3.2",
        ],
        Protocol::Mm => [
            "TS 24.008 4.4.4.7",
            "TS 24.008 4.4.4.7",
            "TS 24.008 4.5.1.1",
            "TS 24.008 4.4.4.7",
            "TS 24.008 4.3.2.5",
            "TS 24.008 4.4.4.6",
        ],
    };
    match kind {
        Some(Kind::Reject(Procedure::Update)) => update,
        Some(Kind::Reject(Procedure::Service)) => service,
        Some(Kind::NetworkDetach) => detach,
        Some(Kind::AuthenticationReject) => authentication,
        Some(Kind::Accept(_)) => accept,
        _ => attach,
    }
}
