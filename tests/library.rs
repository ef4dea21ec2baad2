//! What the library promises to those who embed it.

use std::error::Error;

use cellbar::*;
use serde::Serialize;

#[test]
fn results_are_send_sync_and_serializable_and_errors_are_errors() {
    fn as_json(result: impl Serialize + Send + Sync + 'static) -> serde_json::Value {
        serde_json::to_value(result).unwrap()
    }
    fn message(error: impl Error + Send + Sync + 'static) -> String {
        error.to_string()
    }
    let frame = Frame::new(Channel::LteSib14, [0x40, 0x40]);
    let (profile, request) = (Profile::default(), Request::new(Attempt::Attach));
    let mut timeline = Timeline::new(profile.clone(), request.clone(), Attempt::ALL);
    timeline.feed(frame.clone()).unwrap();
    let events = timeline.events();
    let cell = timeline.monitor().cells()[0];
    let results = [
        as_json(decode(frame.channel, &frame.bytes).unwrap()),
        as_json(Decoder::new().decode(frame.clone()).next()),
        as_json(cell.check(&profile, &request)),
        as_json(cell.who_is_barred(&profile.device, &request, &[Attempt::Attach])),
        as_json(events[0].clone()),
        as_json(frame),
        as_json(profile),
    ];
    assert!(results.iter().all(serde_json::Value::is_object));
    let errors = [
        message(decode(Channel::LteSib14, &[]).unwrap_err()),
        message(encode(Channel::LteSib14, &serde_json::Value::Null).unwrap_err()),
        message(timeline.feed(Frame::new(Channel::LteSib14, [])).unwrap_err()),
        message("1".parse::<Plmn>().unwrap_err()),
        message(Profile::parse(b"x = 1").unwrap_err()),
        message(capture::parse_literal("a", None).unwrap_err()),
        message(capture::JsonReader::new(&b"{}"[..]).next().unwrap().unwrap_err()),
        message(fixture::Fixture::parse(b"").unwrap_err()),
    ];
    assert!(errors.iter().all(|message| !message.is_empty()));
    // The state can move to another thread, and be shared between them.
    let shared = std::sync::Arc::new(timeline);
    assert_eq!(std::thread::spawn(move || shared.monitor().cells().len()).join().unwrap(), 1);
}

#[test]
fn errors_have_a_kind_and_a_place() {
    use DecodeErrorKind::*;
    let decoding = |bytes: &[u8]| decode(Channel::LteSib14, bytes).unwrap_err().kind();
    // Category 3 of three, in the last.
    assert_eq!(
        [&[][..], &[0; 20_000], &[0x40], &[0x4c, 0]].map(decoding),
        [Empty, TooLong, CutShort, Malformed]
    );
    assert_eq!(
        typed::geran::Si3::decode(&hex::decode(SI21).unwrap()).unwrap_err().kind(),
        WrongType
    );

    let encoding =
        |json: &str| encode(Channel::LteSib14, &json.parse().unwrap()).unwrap_err().kind();
    assert_eq!(encoding(r#"{"eab-Param-r11": {"eab-Common-r11": {}}}"#), EncodeErrorKind::Missing);
    assert_eq!(encoding(r#"{"eab-Param": 1}"#), EncodeErrorKind::UnknownName);
    assert_eq!(encoding(r#"{"eab-PerRSRP-r15": 7}"#), EncodeErrorKind::Invalid);

    use DocumentErrorKind::*;
    let reading = |text: &str| text.parse::<Profile>().unwrap_err().kind();
    assert_eq!(
        ["mps = [", "version = 99", "mpx = true", "mps = 3"].map(reading),
        [Syntax, NewerVersion, UnknownKey, Invalid]
    );
    assert_eq!(fixture::Fixture::load("no such file").unwrap_err().kind(), Io);

    let text = "lte-sib14 4040\nlte-sib14 404\nlte-sib41 4040\n";
    let errors =
        capture::Reader::new(text.as_bytes(), Default::default()).unwrap().filter_map(Result::err);
    let errors: Vec<_> = errors.map(|error| (error.kind(), error.line(), error.frame())).collect();
    use capture::ErrorKind as Input;
    assert_eq!(errors, [(Input::Malformed, Some(2), None), (Input::UnknownChannel, Some(3), None)]);
}

const SI21: &str = "0906460081032b2b2b2b2b2b2b2b2b2b2b2b2b2b2b2b2b";

#[test]
#[cfg(feature = "capture")]
fn a_capture_that_ends_early_names_its_frame() {
    let mut writer = capture::PcapWriter::new(Vec::new()).unwrap();
    for _ in 0..2 {
        writer.write(&Frame::new(Channel::LteSib14, [0x40, 0x40])).unwrap();
    }
    let file = writer.finish().unwrap();
    let mut reader = capture::Reader::new(&file[..file.len() - 5], Default::default()).unwrap();
    let error = reader.find_map(Result::err).unwrap();
    assert_eq!(
        (error.kind(), error.frame(), error.line()),
        (capture::ErrorKind::Truncated, Some(2), None)
    );
}
