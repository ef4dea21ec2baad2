//! The messages of a made-up GSM cell.

use cellbar::typed::Typed;
use cellbar::typed::geran::*;
use cellbar::{AccessClasses, Channel, Frame};

pub fn block(hex: &str) -> Frame {
    let mut octets = hex::decode(hex.replace(' ', "")).unwrap();
    octets.resize(23, 0x2b);
    Frame::new(Channel::GsmCcch, octets)
}

fn build<T: Typed + Default>(set: impl FnOnce(&mut T)) -> Frame {
    Frame::new(Channel::GsmCcch, with(set).encode().unwrap())
}

pub fn with<T: Default>(set: impl FnOnce(&mut T)) -> T {
    let mut value = T::default();
    set(&mut value);
    value
}

pub fn classes(classes: &[u8]) -> AccessClasses {
    classes.iter().copied().collect()
}

/// Cell 1 in area 1 of 001-01: open, with GPRS and without SI21, unless it is told otherwise.
pub fn si3(set: impl FnOnce(&mut Si3)) -> Frame {
    build(|si3: &mut Si3| {
        si3.cell_identity = 1;
        si3.location_area = LocationArea::new("001-01".parse().unwrap(), 1);
        si3.rest_octets.gprs_indicator = Some(GprsIndicator::default());
        set(si3);
    })
}

pub fn open() -> Frame {
    si3(|_| {})
}

pub fn other_cell() -> Frame {
    si3(|si3| si3.cell_identity = 2)
}

pub fn barring(barred: &[u8]) -> Frame {
    si3(|si3| si3.rach_control_parameters.acc = classes(barred))
}

/// The same cell or another, announcing SI21.
pub fn announcing(cell: u16) -> Frame {
    si3(|si3| (si3.cell_identity, si3.rest_octets.si21_position) = (cell, Some(0)))
}

pub fn eab(subcategory: u8, barred: &[u8]) -> Option<Eab> {
    Some(with(|eab: &mut Eab| {
        (eab.subcategory, eab.authorization_mask) = (subcategory, classes(barred))
    }))
}

pub fn si21_with(set: impl FnOnce(&mut Si21RestOctets)) -> Frame {
    build(|si21: &mut Si21| set(&mut si21.rest_octets))
}

/// Subcategory 00.
pub fn si21(barred: &[u8]) -> Frame {
    si21_with(|rest| rest.eab = eab(0, barred))
}

pub fn si22(set: impl FnOnce(&mut Si22RestOctets)) -> Frame {
    build(|si22: &mut Si22| set(&mut si22.rest_octets))
}

/// SI1, SI2 or SI2bis with these three octets of RACH control parameters.
pub fn rach_in(message: &str, rach: &str) -> Frame {
    let zeros = |octets| "00".repeat(octets);
    block(&match message {
        "SI1" => format!("550619 {} {rach}", zeros(16)),
        "SI2" => format!("59061a {} {rach}", zeros(17)),
        "SI2bis" => format!("550602 {} {rach}", zeros(16)),
        _ => format!("050604 {rach}"),
    })
}

/// SI4 of 001-01 with this area code, RACH control parameters and rest octets.
pub fn si4(area: u16, rach: &str, rest: &str) -> Frame {
    block(&format!("31061c 00f110 {area:04x} 4740 {rach} {rest}"))
}

/// SI13 of a cell without PBCCH: H, zeros up to the threshold, and the threshold in bits 19 to 21.
pub fn si13(threshold: u8) -> Frame {
    block(&format!("010600 8000{:02x}", threshold << 2))
}

/// A reject with this feature indicator, whose last request and wait fill the other slots.
pub fn reject(features: u8, slots: &[(u8, u8)]) -> Frame {
    let slot = |index: usize| {
        let (request, wait) = slots[index.min(slots.len() - 1)];
        format!("{request:02x}0000{wait:02x}")
    };
    block(&format!("4d063a {features:02x} {} 0b", (0..4).map(slot).collect::<String>()))
}
