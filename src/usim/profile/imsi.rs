//! The IMSI and the home network within it (TS 23.003 2.2).

use crate::base::Plmn;

/// Six to fifteen decimal digits.
#[derive(Clone, PartialEq)]
pub(crate) struct Imsi(String);

impl Imsi {
    /// Reads digits, which spaces or hyphens may group. The error continues a sentence.
    pub(crate) fn new(text: &str) -> Result<Self, String> {
        let digits = text.replace([' ', '\t', '-'], "");
        if !digits.bytes().all(|byte| byte.is_ascii_digit()) {
            return Err("must have decimal digits only".into());
        }
        match digits.len() {
            6..=15 => Ok(Self(digits)),
            length => Err(format!("must have 6 to 15 digits, not {length}")),
        }
    }

    pub(crate) fn digits(&self) -> &str {
        &self.0
    }

    /// The home network, if `mnc_length` is 2 or 3.
    pub(crate) fn plmn(&self, mnc_length: u8) -> Option<Plmn> {
        self.0.get(..3 + usize::from(mnc_length))?.parse().ok()
    }

    pub(crate) fn starts_with(&self, plmn: Plmn) -> bool {
        self.plmn(plmn.mnc_length()) == Some(plmn)
    }

    /// The MNC length that is usual in the IMSI's country. Only EF_AD can say for certain.
    pub(crate) fn usual_mnc_length(&self) -> u8 {
        match self.plmn(3).map(|plmn| (plmn.mcc(), plmn.mnc())) {
            // Canada, the United States, Puerto Rico and Mexico.
            Some((302 | 310..=316 | 330 | 334, _)) => 3,
            // Most of the English-speaking Caribbean.
            Some((338 | 342 | 344 | 346 | 348 | 352 | 354 | 356 | 358 | 360, _)) => 3,
            Some((365 | 366 | 376, _)) => 3,
            // Honduras, Argentina, Colombia, the Falklands, and India's later allocations.
            Some((708 | 722 | 732 | 750, _) | (405, 750..)) => 3,
            _ => 2,
        }
    }
}
