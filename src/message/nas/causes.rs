//! The names of the protocols and of their causes.

use super::layout::Protocol;

impl Protocol {
    pub(super) const ALL: [Self; 6] =
        [Self::Emm, Self::Esm, Self::FiveGmm, Self::FiveGsm, Self::Mm, Self::Gmm];

    /// "EMM cause", "5GSM cause" and so on.
    pub(crate) const fn cause_type(self) -> &'static str {
        match self {
            Self::Emm => "EMM cause",
            Self::Esm => "ESM cause",
            Self::FiveGmm => "5GMM cause",
            Self::FiveGsm => "5GSM cause",
            Self::Mm => "MM cause",
            Self::Gmm => "GMM cause",
        }
    }

    /// The specification's name for a cause, written for the middle of a sentence. `None` if the
    /// protocol does not define the number.
    pub(crate) fn cause_name(self, cause: u8) -> Option<&'static str> {
        let own = match self {
            Self::Emm => emm(cause),
            Self::Esm => esm(cause).or(session(cause)),
            Self::FiveGmm => five_gmm(cause),
            Self::FiveGsm => five_gsm(cause).or(session(cause)),
            Self::Mm => mm(cause).or(mm_and_gmm(cause)),
            Self::Gmm => gmm(cause).or(mm_and_gmm(cause)),
        };
        own.or(protocol_error(cause))
    }
}

/// The causes that all six protocols have.
fn protocol_error(cause: u8) -> Option<&'static str> {
    Some(match cause {
        95 => "semantically incorrect message",
        96 => "invalid mandatory information",
        97 => "message type non-existent or not implemented",
        98 => "message type not compatible with the protocol state",
        99 => "information element non-existent or not implemented",
        100 => "conditional IE error",
        101 => "message not compatible with the protocol state",
        111 => "protocol error, unspecified",
        _ => return None,
    })
}

/// TS 24.301 9.9.3.9.
fn emm(cause: u8) -> Option<&'static str> {
    Some(match cause {
        2 => "IMSI unknown in HSS",
        3 => "illegal UE",
        5 => "IMEI not accepted",
        6 => "illegal ME",
        7 => "EPS services not allowed",
        8 => "EPS services and non-EPS services not allowed",
        9 => "UE identity cannot be derived by the network",
        10 => "implicitly detached",
        11 => "PLMN not allowed",
        12 => "tracking area not allowed",
        13 => "roaming not allowed in this tracking area",
        14 => "EPS services not allowed in this PLMN",
        15 => "no suitable cells in tracking area",
        16 => "MSC temporarily not reachable",
        17 => "network failure",
        18 => "CS domain not available",
        19 => "ESM failure",
        20 => "MAC failure",
        21 => "synch failure",
        22 => "congestion",
        23 => "UE security capabilities mismatch",
        24 => "security mode rejected, unspecified",
        25 => "not authorized for this CSG",
        26 => "non-EPS authentication unacceptable",
        31 => "redirection to 5GCN required",
        35 => "requested service option not authorized in this PLMN",
        36 => "IAB-node operation not authorized",
        39 => "CS service temporarily not available",
        40 => "no EPS bearer context activated",
        42 => "severe network failure",
        78 => "PLMN not allowed to operate at the present UE location",
        _ => return None,
    })
}

/// TS 24.501 9.11.3.2.
fn five_gmm(cause: u8) -> Option<&'static str> {
    Some(match cause {
        3 => "illegal UE",
        5 => "PEI not accepted",
        6 => "illegal ME",
        7 => "5GS services not allowed",
        9 => "UE identity cannot be derived by the network",
        10 => "implicitly de-registered",
        11 => "PLMN not allowed",
        12 => "tracking area not allowed",
        13 => "roaming not allowed in this tracking area",
        15 => "no suitable cells in tracking area",
        20 => "MAC failure",
        21 => "synch failure",
        22 => "congestion",
        23 => "UE security capabilities mismatch",
        24 => "security mode rejected, unspecified",
        26 => "non-5G authentication unacceptable",
        27 => "N1 mode not allowed",
        28 => "restricted service area",
        31 => "redirection to EPC required",
        36 => "IAB-node operation not authorized",
        43 => "LADN not available",
        62 => "no network slices available",
        65 => "maximum number of PDU sessions reached",
        67 => "insufficient resources for specific slice and DNN",
        69 => "insufficient resources for specific slice",
        71 => "ngKSI already in use",
        72 => "non-3GPP access to 5GCN not allowed",
        73 => "serving network not authorized",
        74 => "temporarily not authorized for this SNPN",
        75 => "permanently not authorized for this SNPN",
        76 => "not authorized for this CAG or authorized for CAG cells only",
        77 => "wireline access area not allowed",
        78 => "PLMN not allowed to operate at the present UE location",
        79 => "UAS services not allowed",
        80 => "disaster roaming for the determined PLMN with disaster condition not allowed",
        81 => "selected N3IWF is not compatible with the allowed NSSAI",
        82 => "selected TNGF is not compatible with the allowed NSSAI",
        90 => "payload was not forwarded",
        91 => "DNN not supported or not subscribed in the slice",
        92 => "insufficient user-plane resources for the PDU session",
        93 => "onboarding services terminated",
        94 => "user plane positioning not authorized",
        _ => return None,
    })
}

/// The causes that TS 24.008 10.5.3.6 and 10.5.5.14 share.
fn mm_and_gmm(cause: u8) -> Option<&'static str> {
    Some(match cause {
        2 => "IMSI unknown in HLR",
        3 => "illegal MS",
        5 => "IMEI not accepted",
        6 => "illegal ME",
        11 => "PLMN not allowed",
        12 => "location area not allowed",
        13 => "roaming not allowed in this location area",
        15 => "no suitable cells in location area",
        17 => "network failure",
        20 => "MAC failure",
        21 => "synch failure",
        22 => "congestion",
        23 => "GSM authentication unacceptable",
        25 => "not authorized for this CSG",
        48..=63 => "retry upon entry into a new cell",
        _ => return None,
    })
}

/// TS 24.008 10.5.3.6.
fn mm(cause: u8) -> Option<&'static str> {
    Some(match cause {
        4 => "IMSI unknown in VLR",
        32 => "service option not supported",
        33 => "requested service option not subscribed",
        34 => "service option temporarily out of order",
        38 => "call cannot be identified",
        _ => return None,
    })
}

/// TS 24.008 10.5.5.14.
fn gmm(cause: u8) -> Option<&'static str> {
    Some(match cause {
        7 => "GPRS services not allowed",
        8 => "GPRS services and non-GPRS services not allowed",
        9 => "MS identity cannot be derived by the network",
        10 => "implicitly detached",
        14 => "GPRS services not allowed in this PLMN",
        16 => "MSC temporarily not reachable",
        28 => "SMS provided via GPRS in this routing area",
        40 => "no PDP context activated",
        _ => return None,
    })
}

/// The causes that ESM and 5GSM share.
fn session(cause: u8) -> Option<&'static str> {
    Some(match cause {
        8 => "operator determined barring",
        26 => "insufficient resources",
        29 => "user authentication or authorization failed",
        31 => "request rejected, unspecified",
        32 => "service option not supported",
        33 => "requested service option not subscribed",
        35 => "PTI already in use",
        36 => "regular deactivation",
        38 => "network failure",
        39 => "reactivation requested",
        41 => "semantic error in the TFT operation",
        42 => "syntactical error in the TFT operation",
        44 => "semantic errors in packet filters",
        45 => "syntactical errors in packet filters",
        47 => "PTI mismatch",
        81 => "invalid PTI value",
        _ => return None,
    })
}

/// TS 24.301 9.9.4.4.
fn esm(cause: u8) -> Option<&'static str> {
    Some(match cause {
        27 => "missing or unknown APN",
        28 => "unknown PDN type",
        30 => "request rejected by Serving GW or PDN GW",
        34 => "service option temporarily out of order",
        37 => "EPS QoS not accepted",
        43 => "invalid EPS bearer identity",
        49 => "last PDN disconnection not allowed",
        50 => "PDN type IPv4 only allowed",
        51 => "PDN type IPv6 only allowed",
        52 => "single address bearers only allowed",
        53 => "ESM information not received",
        54 => "PDN connection does not exist",
        55 => "multiple PDN connections for a given APN not allowed",
        56 => "collision with network initiated request",
        57 => "PDN type IPv4v6 only allowed",
        58 => "PDN type non IP only allowed",
        59 => "unsupported QCI value",
        60 => "bearer handling not supported",
        61 => "PDN type Ethernet only allowed",
        65 => "maximum number of EPS bearers reached",
        66 => "requested APN not supported in current RAT and PLMN combination",
        112 => "APN restriction value incompatible with active EPS bearer context",
        113 => "multiple accesses to a PDN connection not allowed",
        _ => return None,
    })
}

/// TS 24.501 9.11.4.2.
fn five_gsm(cause: u8) -> Option<&'static str> {
    Some(match cause {
        27 => "missing or unknown DNN",
        28 => "unknown PDU session type",
        37 => "5GS QoS not accepted",
        43 => "invalid PDU session identity",
        46 => "out of LADN service area",
        50 => "PDU session type IPv4 only allowed",
        51 => "PDU session type IPv6 only allowed",
        54 => "PDU session does not exist",
        57 => "PDU session type IPv4v6 only allowed",
        58 => "PDU session type Unstructured only allowed",
        59 => "unsupported 5QI value",
        61 => "PDU session type Ethernet only allowed",
        67 => "insufficient resources for specific slice and DNN",
        68 => "not supported SSC mode",
        69 => "insufficient resources for specific slice",
        70 => "missing or unknown DNN in a slice",
        82 => "maximum data rate per UE for user-plane integrity protection is too low",
        83 => "semantic error in the QoS operation",
        84 => "syntactical error in the QoS operation",
        85 => "invalid mapped EPS bearer identity",
        86 => "UAS services not allowed",
        _ => return None,
    })
}
