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
