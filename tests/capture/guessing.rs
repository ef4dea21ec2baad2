//! Hex without a channel.

use cellbar::Channel;
use cellbar::capture::parse_literal;

use crate::SI3;

#[test]
fn a_clear_fit_is_used_and_marked() {
    for (text, channel) in [
        (SI3, Channel::GsmCcch),
        (&SI3[2..], Channel::GsmCcch),
        // SIB1 of PLMN 001-01, and SIB14 in a SystemInformation.
        ("404004030001000010181820105000", Channel::LteBcchDlSch),
        ("004101202000", Channel::LteBcchDlSch),
        ("800040201020b800a40310a8", Channel::UtranMib),
    ] {
        let frame = parse_literal(text, None).unwrap_or_else(|error| panic!("{text}: {error}"));
        assert_eq!((frame.channel, frame.guessed), (channel, true));
    }
}

#[test]
fn a_short_message_gets_a_list_that_holds_its_channel() {
    for (text, channel) in [
        ("4040", "lte-sib14"),
        ("00", "lte-sib14"),
        ("a4efc0", "rrc.si.sib21"),
        ("85cf7e0000", "rrc.si.sib21"),
        ("a87c00", "lte-rrc.bcch.bch"),
        ("4080", "lte-rrc.dl.ccch"),
        ("3c032b2b", "gsm-si3-rest"),
    ] {
        let error = parse_literal(text, None).unwrap_err().to_string();
        assert!(error.split([' ', ',', ';']).any(|word| word == channel), "{text}: {error}");
        assert!(error.ends_with("choose with --as"));
    }
}

#[test]
fn what_fits_nothing_says_so() {
    let error = parse_literal("ffffffffffffffffff", None).unwrap_err();
    assert_eq!(error.cause(), "no channel is given, and none fits");
}
