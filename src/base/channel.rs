//! The radios, and the channels that say how a run of octets is to be read.

use std::fmt;
use std::str::FromStr;

use super::text::{ParseError, keywords, serde_as_text, unknown_name};

keywords! {
    /// A radio access technology.
    #[non_exhaustive]
    pub enum Radio as "radio" {
        /// Wideband E-UTRA.
        Lte = "LTE",
        /// E-UTRA as bandwidth-reduced devices see it.
        LteM = "LTE-M",
        /// Narrowband IoT.
        NbIot = "NB-IoT",
        /// 5G New Radio.
        Nr = "NR",
        /// UMTS.
        Utran = "UTRAN",
        /// GSM and GPRS.
        Geran = "GERAN",
    }
}

impl Radio {
    /// LTE for LTE-M, whose cells are LTE cells too; otherwise the radio itself.
    pub(crate) fn family(self) -> Self {
        if self == Self::LteM { Self::Lte } else { self }
    }
}

macro_rules! channels {
    ($($(#[$doc:meta])* $variant:ident: $radio:ident, $name:literal, $alias:literal;)+) => {
        /// What a run of octets is: a logical channel, a whole UTRAN block or a bare part.
        ///
        /// Channels parse from and print as Wireshark's dissector names, and each has a short alias.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Channel {
            $($(#[$doc])* #[doc = concat!("`", $name, "`, or `", $alias, "`.")] $variant,)+
            /// UTRAN: any other whole block, such as `rrc.si.sib5`. It is kept raw.
            UtranOther(UtranBlock),
        }

        impl Channel {
            const NAMED: &'static [Self] = &[$(Self::$variant),+];

            #[inline(always)]
            const fn row(self) -> (Radio, &'static str, &'static str) {
                match self {
                    $(Self::$variant => (Radio::$radio, $name, $alias),)+
                    Self::UtranOther(block) => {
                        let (name, alias) = OTHER_UTRAN_BLOCKS[block.0 as usize];
                        (Radio::Utran, name, alias)
                    }
                }
            }
        }
    };
}

channels! {
    /// LTE: the MIB.
    LteBcchBch: Lte, "lte-rrc.bcch.bch", "lte-mib";
    /// LTE: SIB1 and SystemInformation.
    LteBcchDlSch: Lte, "lte-rrc.bcch.dl.sch", "lte-si";
    /// LTE-M: SIB1-BR and SystemInformation-BR.
    LteBcchDlSchBr: LteM, "lte-rrc.bcch.dl.sch.br", "ltem-si";
    /// LTE: Paging.
    LtePcch: Lte, "lte-rrc.pcch", "lte-paging";
    /// LTE: RRCConnectionReject and its neighbours.
    LteDlCcch: Lte, "lte-rrc.dl.ccch", "lte-dl";
    /// LTE: RRCConnectionRequest and its neighbours.
    LteUlCcch: Lte, "lte-rrc.ul.ccch", "lte-ul";
    /// LTE: a bare SIB1.
    LteSib1: Lte, "lte-sib1", "sib1";
    /// LTE: a bare SIB2.
    LteSib2: Lte, "lte-sib2", "sib2";
    /// LTE: a bare SIB14.
    LteSib14: Lte, "lte-sib14", "sib14";
    /// NB-IoT: MIB-NB.
    NbBcchBch: NbIot, "lte-rrc.bcch.bch.nb", "nb-mib";
    /// NB-IoT: MIB-TDD-NB.
    NbBcchBchTdd: NbIot, "lte-rrc.bcch.bch.nb.tdd", "nb-mib-tdd";
    /// NB-IoT: SIB1-NB and SystemInformation-NB.
    NbBcchDlSch: NbIot, "lte-rrc.bcch.dl.sch.nb", "nb-si";
    /// NB-IoT: Paging-NB.
    NbPcch: NbIot, "lte-rrc.pcch.nb", "nb-paging";
    /// NB-IoT: RRCConnectionReject-NB and its neighbours.
    NbDlCcch: NbIot, "lte-rrc.dl.ccch.nb", "nb-dl";
    /// NB-IoT: RRCConnectionRequest-NB and its neighbours.
    NbUlCcch: NbIot, "lte-rrc.ul.ccch.nb", "nb-ul";
    /// NR: the MIB.
    NrBcchBch: Nr, "nr-rrc.bcch.bch", "nr-mib";
    /// NR: SIB1 and SystemInformation.
    NrBcchDlSch: Nr, "nr-rrc.bcch.dl.sch", "nr-si";
    /// NR: RRCReject and RRCSetup.
    NrDlCcch: Nr, "nr-rrc.dl.ccch", "nr-dl";
    /// NR: a bare SIB1.
    NrSib1: Nr, "nr-rrc.sib1", "nr-sib1";
    /// UTRAN: a BCH transport block, which holds segments.
    UtranBcchBch: Utran, "rrc.bcch.bch", "umts-bch";
    /// UTRAN: PAGING TYPE 1.
    UtranPcch: Utran, "rrc.pcch", "umts-paging";
    /// UTRAN: RRC CONNECTION REJECT and its neighbours.
    UtranDlCcch: Utran, "rrc.dl.ccch", "umts-dl";
    /// UTRAN: a whole MIB.
    UtranMib: Utran, "rrc.si.mib", "umts-mib";
    /// UTRAN: a whole scheduling block 1.
    UtranSb1: Utran, "rrc.si.sb1", "umts-sb1";
    /// UTRAN: a whole scheduling block 2.
    UtranSb2: Utran, "rrc.si.sb2", "umts-sb2";
    /// UTRAN: a whole SIB1.
    UtranSib1: Utran, "rrc.si.sib1", "umts-sib1";
    /// UTRAN: a whole SIB3.
    UtranSib3: Utran, "rrc.si.sib3", "umts-sib3";
    /// UTRAN: a whole SIB21.
    UtranSib21: Utran, "rrc.si.sib21", "umts-sib21";
    /// GERAN: a BCCH or CCCH block, with or without its pseudo length.
    GsmCcch: Geran, "gsm_a_ccch", "gsm";
    /// GERAN: SI 3 Rest Octets alone.
    GsmSi3Rest: Geran, "gsm-si3-rest", "si3-rest";
    /// GERAN: SI 21 Rest Octets alone.
    GsmSi21Rest: Geran, "gsm-si21-rest", "si21-rest";
    /// A modem's AT response or command, as text. It may concern any radio, though it counts as LTE's.
    At: Lte, "at", "at";
    /// LTE: DLInformationTransfer, RRCConnectionRelease and the rest of a connection's downlink.
    LteDlDcch: Lte, "lte-rrc.dl.dcch", "lte-dl-dcch";
    /// LTE: RRCConnectionSetupComplete and the rest of a connection's uplink.
    LteUlDcch: Lte, "lte-rrc.ul.dcch", "lte-ul-dcch";
    /// NB-IoT: DLInformationTransfer-NB, RRCConnectionRelease-NB and their neighbours.
    NbDlDcch: NbIot, "lte-rrc.dl.dcch.nb", "nb-dl-dcch";
    /// NB-IoT: RRCConnectionSetupComplete-NB and its neighbours.
    NbUlDcch: NbIot, "lte-rrc.ul.dcch.nb", "nb-ul-dcch";
    /// NR: RRCSetupRequest and its neighbours.
    NrUlCcch: Nr, "nr-rrc.ul.ccch", "nr-ul";
    /// NR: DLInformationTransfer, RRCRelease and the rest of a connection's downlink.
    NrDlDcch: Nr, "nr-rrc.dl.dcch", "nr-dl-dcch";
    /// NR: RRCSetupComplete and the rest of a connection's uplink.
    NrUlDcch: Nr, "nr-rrc.ul.dcch", "nr-ul-dcch";
    /// UTRAN: RRC CONNECTION REQUEST and its neighbours.
    UtranUlCcch: Utran, "rrc.ul.ccch", "umts-ul";
    /// UTRAN: DOWNLINK DIRECT TRANSFER, the releases and the rest of a connection's downlink.
    UtranDlDcch: Utran, "rrc.dl.dcch", "umts-dl-dcch";
    /// UTRAN: INITIAL DIRECT TRANSFER and the rest of a connection's uplink.
    UtranUlDcch: Utran, "rrc.ul.dcch", "umts-ul-dcch";
    /// An EPS NAS message. If it has no security header, it was sent without one.
    NasEps: Lte, "nas-eps", "eps-nas";
    /// An EPS NAS message from a log that removes the security header.
    NasEpsPlain: Lte, "nas-eps_plain", "eps-nas-plain";
    /// A 5GS NAS message. If it has no security header, it was sent without one.
    Nas5gs: Nr, "nas-5gs", "5gs-nas";
    /// A 5GS NAS message from a log that removes the security header.
    Nas5gsPlain: Nr, "nas-5gs_plain", "5gs-nas-plain";
    /// A NAS message of GSM or UMTS, or another layer 3 message of a dedicated GSM channel.
    GsmDtap: Geran, "gsm_a_dtap", "dtap";
}

/// A UTRAN block that cellbar names but does not decode. Get one by parsing a [`Channel`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct UtranBlock(u8);

macro_rules! utran_blocks {
    ($($block:literal)+) => {
        &[$((concat!("rrc.si.", $block), concat!("umts-", $block))),+]
    };
}

const OTHER_UTRAN_BLOCKS: &[(&str, &str)] = utran_blocks!(
    "sib2" "sib4" "sib5" "sib5bis" "sib6" "sib7" "sib8"
    "sib9" "sib10" "sib11" "sib11bis" "sib11ter" "sib12" "sib13" "sib13-1"
    "sib13-2" "sib13-3" "sib13-4" "sib14" "sib15" "sib15bis" "sib15-1" "sib15-1bis"
    "sib15-1ter" "sib15-2" "sib15-2bis" "sib15-2ter" "sib15-3" "sib15-3bis" "sib15-4" "sib15-5"
    "sib15-6" "sib15-7" "sib15-8" "sib16" "sib17" "sib18" "sib19" "sib20"
    "sib22" "sib23" "sib24" "sib25"
    "sb3"
);

impl Channel {
    /// Every channel.
    pub fn all() -> impl Iterator<Item = Self> + Clone {
        let others = (0..).zip(OTHER_UTRAN_BLOCKS);
        let others = others.map(|(index, _)| Self::UtranOther(UtranBlock(index)));
        Self::NAMED.iter().copied().chain(others)
    }

    /// The radio that uses this channel. NAS serves several radios: for that of EPS this is LTE, for
    /// that of 5GS it is NR, and for that of GSM and UMTS it is GERAN.
    #[inline]
    pub const fn radio(self) -> Radio {
        self.row().0
    }

    /// The full name, such as `lte-rrc.bcch.dl.sch`.
    #[inline]
    pub const fn name(self) -> &'static str {
        self.row().1
    }

    /// The short name, such as `lte-si`.
    pub const fn alias(self) -> &'static str {
        self.row().2
    }

    /// Whether the channel carries messages between a device and the core network.
    pub(crate) const fn is_nas(self) -> bool {
        matches!(
            self,
            Self::NasEps | Self::NasEpsPlain | Self::Nas5gs | Self::Nas5gsPlain | Self::GsmDtap
        )
    }

    /// Whether it is a common control channel of RRC, on which a device asks for a connection and is
    /// answered.
    pub(crate) const fn is_common_control(self) -> bool {
        use Channel::*;
        matches!(
            self,
            LteDlCcch
                | LteUlCcch
                | NbDlCcch
                | NbUlCcch
                | NrDlCcch
                | NrUlCcch
                | UtranDlCcch
                | UtranUlCcch
        )
    }

    /// Whether it holds a whole SIB or several, in ASN.1. The MIB of E-UTRA and NR is not counted.
    pub(crate) const fn is_system_information(self) -> bool {
        use Channel::*;
        matches!(
            self,
            LteBcchDlSch
                | LteBcchDlSchBr
                | LteSib1
                | LteSib2
                | LteSib14
                | NbBcchDlSch
                | NrBcchDlSch
                | NrSib1
                | UtranSib3
                | UtranSib21
        )
    }

    /// Whether the channel belongs to the connection of one device: a dedicated RRC channel, or NAS.
    pub(crate) const fn is_for_one_device(self) -> bool {
        self.is_nas()
            || matches!(
                self,
                Self::LteDlDcch
                    | Self::LteUlDcch
                    | Self::NbDlDcch
                    | Self::NbUlDcch
                    | Self::NrDlDcch
                    | Self::NrUlDcch
                    | Self::UtranDlDcch
                    | Self::UtranUlDcch
            )
    }

    /// Whether only devices send on the channel. NAS channels serve both directions.
    pub(crate) const fn is_uplink(self) -> bool {
        matches!(
            self,
            Self::LteUlCcch
                | Self::LteUlDcch
                | Self::NbUlCcch
                | Self::NbUlDcch
                | Self::NrUlCcch
                | Self::NrUlDcch
                | Self::UtranUlCcch
                | Self::UtranUlDcch
        )
    }

    /// Whether a capture or log is sound although a message on this channel is damaged. Modems log
    /// such messages ciphered or zeroed, and they say nothing of a cell's barring.
    pub(crate) const fn may_be_unreadable(self) -> bool {
        self.is_for_one_device() || matches!(self, Self::NrUlCcch | Self::UtranUlCcch)
    }

    /// Finds a channel by name or alias. Letter case does not matter, nor which of `.`, `-` and `_`
    /// joins the words, so Nordic's `lte_rrc.bcch_dl_sch` is understood.
    pub(crate) fn named(word: &str) -> Option<Self> {
        let fold = |byte: u8| match byte {
            b'-' | b'_' => b'.',
            _ => byte.to_ascii_lowercase(),
        };
        let spells = |name: &str| {
            name.len() == word.len() && name.bytes().map(fold).eq(word.bytes().map(fold))
        };
        // A capture names its channel in every packet, and spells it exactly.
        let exact = Self::all().find(|channel| channel.name() == word);
        exact.or_else(|| {
            Self::all().find(|channel| spells(channel.name()) || spells(channel.alias()))
        })
    }
}

impl FromStr for Channel {
    type Err = ParseError;

    fn from_str(word: &str) -> Result<Self, ParseError> {
        Self::named(word.trim()).ok_or_else(|| {
            let names = Self::all().flat_map(|channel| [channel.name(), channel.alias()]);
            ParseError(unknown_name("channel", word, names))
        })
    }
}

impl fmt::Display for Channel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

serde_as_text!(Channel);

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_name_and_alias_leads_to_its_own_channel() {
        for channel in Channel::all() {
            assert_eq!(channel.name().parse(), Ok(channel));
            assert_eq!(channel.alias().to_uppercase().parse(), Ok(channel));
        }
    }

    #[test]
    fn nordic_spelling_is_understood() {
        assert_eq!("lte_rrc.bcch_dl_sch.nb".parse(), Ok(Channel::NbBcchDlSch));
    }

    #[test]
    fn a_misspelt_name_gets_a_suggestion() {
        let error = "lte-rrc.pch".parse::<Channel>().unwrap_err();
        assert!(error.to_string().contains("did you mean `lte-rrc.pcch`"), "{error}");
    }
}
