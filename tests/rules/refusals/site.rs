//! Made-up cells of every radio. The card is of 001-01, so by default it is roaming in them.

use cellbar::typed::geran::LocationArea;
use cellbar::{Channel, Frame, Radio};
use serde_json::{Value, json};

use crate::support::{message, patched};
use crate::{geran, lte, nbiot, nr, utran};

/// A cell that bars nothing.
#[derive(Clone, Debug)]
pub struct Site {
    pub radio: Radio,
    cell: u32,
    area: u32,
    plmns: &'static [&'static str],
    /// Changes to its SIB1, or on UTRAN to its SIB3.
    changes: Vec<Value>,
    frequency: Option<u32>,
}

pub const HOME: &[&str] = &["001-01"];
pub const VISITED: &[&str] = &["001-02"];
pub const OTHER: &[&str] = &["001-03"];
pub const SHARED: &[&str] = &["001-02", "001-03"];

const fn site(radio: Radio) -> Site {
    Site { radio, cell: 1, area: 0x51, plmns: VISITED, changes: Vec::new(), frequency: None }
}

pub const LTE: Site = site(Radio::Lte);
pub const NB_IOT: Site = site(Radio::NbIot);
pub const NR: Site = site(Radio::Nr);
pub const UMTS: Site = site(Radio::Utran);
pub const GSM: Site = site(Radio::Geran);

impl Site {
    /// Another cell of the same area.
    pub fn neighbour(&self) -> Self {
        Self { cell: self.cell + 1, ..self.clone() }
    }

    /// A cell of the area with this code.
    pub fn in_area(&self, area: u32) -> Self {
        Self { area, cell: area << 4, ..self.clone() }
    }

    /// A cell of another area of the same network.
    pub fn elsewhere(&self) -> Self {
        self.in_area(self.area + 1)
    }

    /// A cell of these networks, whose area has the same code.
    pub fn of(&self, plmns: &'static [&'static str]) -> Self {
        let last = u32::from(plmns[0].as_bytes()[5] - b'0');
        Self { plmns, cell: self.cell + 0x1000 * (last + 4 * plmns.len() as u32), ..self.clone() }
    }

    /// The same cell, from a log that says that it is on a frequency of its own.
    pub fn on_another_frequency(&self) -> Self {
        Self { frequency: Some(1850), ..self.clone() }
    }

    pub fn with(&self, change: Value) -> Self {
        Self { changes: [self.changes.clone(), vec![change]].concat(), ..self.clone() }
    }

    /// A cell of the closed subscriber group with this identity.
    pub fn closed(&self, group: u32) -> Self {
        let identity = format!("{:08x}", group << 5);
        if self.radio == Radio::Utran {
            let contents = json!({
                "v860": {"csgIdentity": identity},
                "v870": {"cellAccessRestriction": {"cellReservedForCSG": "true"}},
            });
            let access = json!({"cellAccessRestriction": {"cellReservationExtension": "reserved"}});
            return self.with(utran::cell::extended(access, contents));
        }
        self.with(
            json!({"cellAccessRelatedInfo": {"csg-Indication": true, "csg-Identity": identity}}),
        )
    }

    /// An LTE cell that offers its first network on a 5G core too.
    pub fn with_5g_core(&self) -> Self {
        let network = json!({
            "plmn-Identity-5GC-r15": {"plmn-Index-r15": 1},
            "cellReservedForOperatorUse-r15": "notReserved", "cellReservedForOperatorUse-CRS-r15": "notReserved"
        });
        let info = json!({
            "cellBarred-5GC-r15": "notBarred", "cellBarred-5GC-CRS-r15": "notBarred",
            "cellAccessRelatedInfoList-5GC-r15": [{
                "plmn-IdentityList-r15": [network], "trackingAreaCode-5GC-r15": format!("{:06x}", self.area),
                "cellIdentity-5GC-r15": {"cellId-Index-r15": 1}
            }]
        });
        self.with(lte::cell::extension("v1530", json!({"cellAccessRelatedInfo-5GC-r15": info})))
    }

    /// What it broadcasts. On 2G and 3G, T3212 is 30 min.
    pub fn broadcast(&self) -> Vec<Frame> {
        let mut frames = self.messages();
        frames.iter_mut().for_each(|frame| frame.frequency = self.frequency);
        frames
    }

    fn messages(&self) -> Vec<Frame> {
        let (area, identity) = (format!("{:04x}", self.area), format!("{:08x}", self.cell << 4));
        let changed = |own: Value| [vec![own], self.changes.clone()].concat();
        match self.radio {
            Radio::NbIot => {
                let own = json!({"trackingAreaCode-r13": area, "cellIdentity-r13": identity});
                let own = patched(
                    nbiot::cell::access(own),
                    &nbiot::cell::schedules(&["sibType3-NB-r13"]),
                );
                vec![nbiot::cell::sib1_with(self.plmns, &changed(own))]
            }
            Radio::Nr => {
                let own = json!({"trackingAreaCode": format!("00{area}"), "cellIdentity": format!("00{identity}")});
                vec![nr::cell::sib1(&changed(nr::cell::groups(&[nr::cell::group(
                    self.plmns, own,
                )])))]
            }
            Radio::Utran => {
                let cs = json!({
                    "cn-DomainIdentity": "cs-domain", "cn-Type": {"gsm-MAP": "0501"}, "cn-DRX-CycleLengthCoeff": 7
                });
                let sib1 =
                    json!({"cn-CommonGSM-MAP-NAS-SysInfo": area, "cn-DomainSysInfoList": [cs]});
                let mnc = |plmn: &str| [0, plmn.as_bytes()[5] - b'0'];
                let others: Vec<Value> =
                    self.plmns[1..].iter().map(|plmn| json!({"mnc": mnc(plmn)})).collect();
                let shared = json!({"v690": {"multiplePLMN-List": {"mibPLMN-Identity": true, "multiplePLMNs": others}}});
                let more = if others.is_empty() { json!({}) } else { shared };
                let sib3 = self.changes.iter().fold(json!({"cellIdentity": identity}), patched);
                vec![
                    utran::cell::mib(|mib| (mib.mnc, mib.more) = (mnc(self.plmns[0]), more)),
                    message(Channel::UtranSib1, &sib1),
                    utran::cell::sib3(sib3),
                ]
            }
            Radio::Geran => vec![geran::cell::si3(|si3| {
                si3.cell_identity = self.cell as u16;
                si3.location_area =
                    LocationArea::new(self.plmns[0].parse().unwrap(), self.area as u16);
                si3.control_channel_description.t3212 = 5;
            })],
            _ => {
                let own = json!({"cellAccessRelatedInfo": {"trackingAreaCode": area, "cellIdentity": identity}});
                vec![lte::cell::sib1_with(self.plmns, &changed(own))]
            }
        }
    }
}
