//! Whole LTE messages as typed values. Octets and values are pycrate's.

use cellbar::Channel;
use cellbar::typed::Typed;
use cellbar::typed::lte::{
    Message, Paging, RRCConnectionReject, Sib, SystemInformation, SystemInformationBlockType1,
};

use crate::rasn_reader::without_annotations;
use crate::{json, vectors};

/// How many of the vectors hold a `T`. The frame of each must decode to pycrate's value.
fn count_round_trips<T: Message>() -> usize {
    let round_trip = |vector: &crate::Vector| {
        let tree = cellbar::decode(vector.channel, &vector.bytes).unwrap();
        let frame = T::find(&tree)?.unwrap().to_frame().unwrap();
        assert!(frame.channel == vector.channel || vector.channel == Channel::LteBcchDlSchBr);
        let again = cellbar::decode(vector.channel, &frame.bytes).unwrap();
        let [mut ours, mut theirs] = [json(&again), vector.value.clone()].map(without_annotations);
        for value in [&mut ours, &mut theirs] {
            for name in ["systemInformation", "systemInformation-BR-r13"] {
                let path = format!("/message/c1/{name}/criticalExtensions/systemInformation-r8");
                if let Some(members) = value.pointer_mut(&path) {
                    members.as_object_mut().unwrap().remove("nonCriticalExtension");
                }
            }
        }
        assert_eq!(ours, theirs, "{}", hex::encode(&vector.bytes));
        Some(())
    };
    let is_lte = |vector: &&crate::Vector| {
        vector.channel.name().starts_with("lte") && !vector.channel.name().ends_with("nb")
    };
    vectors().iter().filter(is_lte).filter_map(round_trip).count()
}

#[test]
fn random_messages_keep_their_values() {
    assert!(count_round_trips::<SystemInformationBlockType1>() > 0);
    assert!(count_round_trips::<SystemInformation>() > 2);
    assert!(count_round_trips::<Paging>() > 0);
    assert!(count_round_trips::<RRCConnectionReject>() > 0);
}

fn same_octets<T: Message>(channel: Channel, text: &str) -> T {
    let tree = cellbar::decode(channel, &hex::decode(text).unwrap()).unwrap();
    let message = T::find(&tree).unwrap().unwrap();
    assert_eq!(hex::encode(message.to_frame().unwrap().bytes), text);
    message
}

#[test]
fn messages_encode_to_the_octets_that_they_were_read_from() {
    let shared = Channel::LteBcchDlSch;
    same_octets::<SystemInformationBlockType1>(shared, "40400403000100001018013010ae80");
    same_octets::<Paging>(Channel::LtePcch, "0ac0");
    same_octets::<RRCConnectionReject>(Channel::LteDlCcch, "4120");
    let sib2: SystemInformation =
        same_octets(shared, "00000c60fd6c8160ca0a720220041600029aa55696d0c00e");
    let sib14: SystemInformation = same_octets(shared, "00410240101c0000");
    assert!(matches!((&sib2.blocks[..], &sib14.blocks[..]), ([Sib::Sib2(_)], [Sib::Sib14(_)])));

    let both = SystemInformation::new([sib2.blocks, sib14.blocks].concat());
    let tree = cellbar::decode(shared, &both.to_frame().unwrap().bytes).unwrap();
    assert_eq!(
        (tree.title().as_str(), SystemInformation::find(&tree)),
        ("SIB2+SIB14", Some(Ok(both)))
    );
    assert!(SystemInformation::new(Vec::new()).to_frame().is_err());
}
