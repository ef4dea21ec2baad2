//! `cellbar usim`.

use cellbar::capture::PcapWriter;
use cellbar::{Channel, Frame};

use crate::piped;

fn trace(packets: &[&str]) -> Vec<u8> {
    let mut writer = PcapWriter::new(Vec::new()).unwrap();
    packets.iter().for_each(|packet| writer.write(&Frame::new(Channel::At, *packet)).unwrap());
    writer.finish().unwrap()
}

#[test]
fn a_nordic_trace_describes_the_card() {
    let packets = [
        "AT+CIMI",
        "001010000000003\r\nOK\r\n",
        "AT+CRSM=176,28536,0,0,2",
        "+CRSM: 144,0,\"0808\"\r\nOK\r\n",
    ];
    let profile = &piped("usim - --format json", trace(&packets)).json()[0];
    assert_eq!(profile["imsi"], "001010000000003");
    assert_eq!(profile["access_classes"], serde_json::json!([3, 11]));

    let silent = piped("usim -", trace(&["AT+CFUN=1"]));
    assert!(silent.code == 2 && silent.err.contains("shows no USIM file"), "{}", silent.err);
}
