//! Titles and meanings. The messages were encoded with pycrate.

use cellbar::{Channel, Frame, decode};

use crate::support::*;

#[test]
fn a_bch_block_is_named_by_its_pieces() {
    let title = |frame: Frame| decode(frame.channel, &frame.bytes).unwrap().title();
    assert_eq!(title(first(2, EXTENSION, 2, "1")), "BCH[SIB7, extensionType 1/2]");
    assert_eq!(title(middle(2, 30, 1)), "BCH[SIB5bis 2/?]");
    assert_eq!(title(last(2, 27, 2, "1")), "BCH[SB1 3/3]");
    assert_eq!(title(bch(2, 0, "")), "BCH[]");
    assert_eq!(title(Frame::new("rrc.si.sib15-2ter".parse().unwrap(), [0])), "SIB15-2ter");
}

/// Asserts a message's title, and the meanings or else the values of some fields.
#[track_caller]
fn shows(channel: &str, hex: &str, title: &str, fields: &[(&str, &str)]) {
    let tree = decode(channel.parse().unwrap(), &hex::decode(hex).unwrap()).unwrap();
    assert_eq!(tree.title(), title);
    for (path, expected) in fields {
        let field = tree.find(path).unwrap_or_else(|| panic!("no {path} in\n{tree}"));
        assert_eq!(field.meaning().unwrap_or(field.value().to_string()), *expected, "{path}");
    }
}

#[test]
fn sib21_is_explained() {
    const LIST: &str = "eab-AccessClassBarredList";
    let sib21 = |hex, fields: &[_]| shows("rrc.si.sib21", hex, "SIB21", fields);
    sib21(
        SIB21.0,
        &[
            ("commonEAB-Parameters.eab-Category", "home and roaming devices"),
            (LIST, "bars class 3"),
        ],
    );
    sib21(
        "aa7f80",
        &[
            (
                "ps-DomainSpecificEAB-Parameters.eab-Category",
                "roaming devices that are not on their preferred PLMN",
            ),
            (LIST, "bars classes 0, 9"),
        ],
    );
    sib21(
        LONG_SIB21.0,
        &[
            (
                "eab-ParametersPerPLMN-List[1].domainSpecificEAB-Parameters.cs-DomainSpecificEAB-Parameters.eab-Category",
                "roaming devices",
            ),
            (LIST, "bars class 3"),
            ("ps-DomainSpecificEAB-Parameters.eab-AccessClassBarredList", "bars classes 0-9"),
        ],
    );
    assert_eq!(decode(Channel::UtranSib21, &[0]).unwrap().fields().count(), 0);
}

#[test]
fn the_other_messages_are_explained() {
    shows(
        "rrc.si.mib",
        MIB.0,
        "MIB",
        &[
            ("plmn-Identity", "001-01"),
            ("multiplePLMNs[0]", "001-02, with the MCC before it"),
            ("rep64", "where SFN mod 64 is 4, every 0.64 s"),
            ("schedulingInfo.scheduling.sib-Pos.rep64", "where SFN mod 64 is 10, every 0.64 s"),
            ("systemInfoType21", "extended access barring"),
            ("cellValueTag", "1"),
        ],
    );
    shows(
        "rrc.si.sib3",
        SIB3.0,
        "SIB3",
        &[
            ("cellIdentity", "1"),
            ("accessClassBarredList", "bars class 3; emergency calls only for classes 11-15"),
        ],
    );
    shows(
        "rrc.si.sib3",
        "8000000480c00832bffffeacfbffe0b3ffbc",
        "SIB3",
        &[
            ("accessClassBarredList", "bars no class"),
            ("cSDomainSpecificAccessRestriction.noRestriction", "null"),
            ("domainSpecficAccessClassBarredList", "bars class 3"),
            ("pagingResponseRestrictionIndicator", "paging responses are never barred"),
            (
                "locationRegistrationRestrictionIndicator",
                "locationRegistration holds in both domains",
            ),
            ("locationRegistration.restriction", "bars class 11"),
        ],
    );
    shows(
        "rrc.dl.ccch",
        "142400404000000000c2b5295c",
        "RRCConnectionReject",
        &[("rejectionCause", "congestion"), ("waitTime", "5 s"), ("extendedWaitTime", "600 s")],
    );
    shows("rrc.pcch", "21", "PagingType1", &[("mib-ValueTag", "2")]);
}

#[test]
fn transport_blocks_from_another_encoder_yield_their_blocks() {
    let given = [
        ("000e005e800040201020b800a40310a8", "BCH[MIB]", "SFN 0", MIB),
        ("004e03550000000480c00832bfbf7c", "BCH[SIB3]", "SFN 4", SIB3),
        ("04ae1f11a4efc0", "BCH[extensionType]", "SFN 74", SIB21),
    ];
    let frames = given.map(|(hex, title, sfn, _)| {
        let hex = format!("{hex:0<62}");
        shows("rrc.bcch.bch", &hex, title, &[("sfn-Prime", sfn)]);
        Frame::new(Channel::UtranBcchBch, hex::decode(hex).unwrap())
    });
    expect(frames.clone(), &["mib", "sib3", "sib21"], &[]);
    let blocks = run(frames).blocks.into_iter().map(|block| hex::encode(block.bytes));
    assert_eq!(blocks.collect::<Vec<_>>(), given.map(|(.., block)| block.0));
}
