//! AT logs, as text and in Nordic's traces.

use std::time::Duration;

use cellbar::capture::{PcapWriter, looks_like_literal, parse_literal};
use cellbar::{Channel, Frame};

use crate::{Run, first_on_a_pipe};

const REJECT: &str = r#"+CEREG: 2,"0051","00000101",7,0,15"#;
const IMSI: &str = "AT+CIMI\r\n001010000000003";

/// The text of the frames, of an input that has no errors.
#[track_caller]
fn lines(run: &Run) -> Vec<String> {
    assert_eq!(run.errors, []);
    assert!(run.frames.iter().all(|frame| frame.channel == Channel::At));
    run.frames.iter().map(|frame| String::from_utf8(frame.bytes.clone()).unwrap()).collect()
}

#[track_caller]
fn read(text: &str) -> Vec<String> {
    lines(&Run::of(text))
}

/// A trace with one `at` packet a second.
fn trace(packets: &[&str]) -> Run {
    let mut writer = PcapWriter::new(Vec::new()).unwrap();
    for (second, packet) in (0..).zip(packets) {
        writer.write(&Frame::new(Channel::At, *packet).at(Duration::from_secs(second))).unwrap();
    }
    Run::of(writer.finish().unwrap())
}

#[test]
fn every_line_style_gives_the_same_frames() {
    let said = ["AT+CIMI", "001010000000003", "OK", "AT+CFUN=1", "OK", REJECT];
    for style in [
        "@",
        "[2024-01-02_10:00:00:000]@",
        "10:00:00.123 -> @",
        "RX>@",
        "uart:~$ \x1b[8D\x1b[J@",
        "2024-01-02T10:00:00.000Z DEBUG modem << @",
        "uart:~$ [00:00:01.234,567] <dbg> app: rx: @",
        "\x1b[0;32mI (1234) modem: @\x1b[0m",
        "ModemManager[9]: <dbg> [1700000000.1] [ttyUSB2/at] <-- '<CR><LF>@<CR><LF>'",
        "[00001234ms][INFO][CELL]: AT RX ( 9): <cr><ln>@<cr><ln>",
        "DEBUG Received response: \"b\"@\\r\\n\"\"",
        "Jan  2 10:00:00 host chat[12]: @^M",
        "@[0d][0a]",
    ] {
        let log = said.map(|line| style.replace('@', line)).join("\n");
        assert_eq!(read(&log), [IMSI, "AT+CFUN=1", REJECT], "{style}");
        assert_eq!(read(&log.replace('"', "\\\"")), [IMSI, "AT+CFUN=1", REJECT], "{style}");
    }
}

#[test]
fn lines_may_be_echoed_joined_or_split() {
    assert_eq!(read("> AT+CIMI\n< AT+CIMI\n< 001010000000003"), [IMSI]);
    assert_eq!(read("> at+cfun=4\n< at+cfun=4\n< OK"), ["AT+CFUN=4"]);
    assert_eq!(read(r"AT+CIMI\r\r\n001010000000003\r\n\r\nOK\r\n"), [IMSI]);
    assert_eq!(read("+CIMI: 001010000000003"), [IMSI]);
    assert_eq!(read("at+cnec=24OKat+cfun=1OK+CEREG: 2 // searching"), ["AT+CFUN=1", "+CEREG: 2"]);
    let (start, end) = REJECT.split_at(REJECT.len() - 1);
    assert_eq!(read(&format!("AT RX (33): {start}\nAT RX ( 3): {end}<cr><ln>")), [REJECT]);
    let zephyr = r#"<dbg> modem_chat: modem_chat_log_received_command: +CEREG:  3   7 0 11"#;
    assert_eq!(read(zephyr), ["+CEREG: 3,,,7,0,11"]);
}

#[test]
fn zephyr_may_log_the_dialogue_as_hex_dumps() {
    let dump = |(second, part): (u32, &str)| {
        let row = |row: &[u8]| {
            let octets: String = row.iter().map(|octet| format!("{octet:02x} ")).collect();
            format!("    {octets} |{}\n", String::from_utf8_lossy(row).replace(['\r', '\n'], "."))
        };
        let rows: String = part.as_bytes().chunks(16).map(row).collect();
        format!("[00:00:0{second}.000,000] <dbg> modem_cmd_handler: RECV\n{rows}")
    };
    let parts = ["AT+CIMI", "\r", "\r\n001010000000003\r\n\r\nOK\r\n", REJECT, "\r\n"];
    let log: String = (0..).zip(parts).map(dump).collect();
    let run = Run::of(&log);
    assert_eq!(
        (lines(&run), run.milliseconds()),
        (vec![IMSI.into(), REJECT.into()], vec![1000, 3000])
    );
    assert_eq!(cellbar::Profile::parse(log.as_bytes()).unwrap().imsi.unwrap(), "001010000000003");
}

#[test]
fn the_imei_is_not_taken_for_the_imsi() {
    let (imei, imsi) = ("350000000000006", "001010000000003");
    for log in [
        ["AT+CGSN", imei, "OK", "AT+CIMI", imsi],
        ["AT+CIMI", imsi, "OK", "AT+CGSN", imei],
        ["AT+CGSN", "AT+CIMI", imei, imsi, "OK"],
        ["AT+CIMI", "heap 1234567", imsi, imei, "OK"],
    ] {
        assert_eq!(read(&log.join("\n")), [IMSI], "{log:?}");
        assert_eq!(lines(&trace(&log)), [IMSI], "{log:?}");
    }
    assert_eq!(read(&format!("AT+CIMI\nERROR\n{imei}\nAT+CIMI=?\nOK\n{imei}")), [""; 0]);
}

#[test]
fn only_a_setting_that_was_not_refused_is_a_frame() {
    let log =
        ["AT+CFUN?", "+CFUN: 4", "OK", "AT+CFUN=0", "+CME ERROR: 3", "AT+CFUN=4", "AT+CFUN=1"];
    assert_eq!(read(&log.join("\n\n")), ["AT+CFUN=4", "AT+CFUN=1"]);
    let run = trace(&log);
    assert_eq!(lines(&run), ["AT+CFUN=4", "AT+CFUN=1"]);
    assert_eq!((run.numbers(), run.milliseconds()), (vec![6, 7], vec![5000, 6000]));
}

#[test]
fn a_trace_pairs_its_packets() {
    let read_acc = "AT+CRSM=176,28536,0,0,2";
    let run = trace(&[
        read_acc,
        "+CRSM: 144,0,\"0008\"\r\nOK\r\n",
        "+CSCON: 1\r\n",
        "+CEREG: 2,\"00\r\n",
    ]);
    assert_eq!(lines(&run), [format!("{read_acc}\r\n+CRSM: 144,0,\"0008\"")]);
    assert_eq!(run.unrelated(), ["2 AT commands", "!1 AT response in frame 4"]);
}

#[test]
fn secrets_become_neither_frames_nor_errors() {
    let log = [
        "key: 00112233445566778899aabbccddeeff",
        "AT+CPIN=\"73914682\"",
        "AT%CMNG=0,1,3,\"00112233445566778899aabbccddeeff\"",
        "AT+CSIM=26,\"00200001083733393134363832\"",
        "+CSIM: 4,\"9000\"",
        "AT+CRSM=176,28424,0,0,33",
        "+CRSM: 144,0,\"0700112233445566778899aabbccddeeff\"",
        "+CEER: none AT+CPIN=\"73914682\"",
    ];
    assert_eq!(read(&log.join("\n")), ["+CEER: none"]);
    assert_eq!(lines(&trace(&log)), ["+CEER: none"]);
}

#[test]
fn lines_that_bear_on_nothing_are_counted() {
    let run = Run::of(
        "*** Booting ***\n[net]\nAT+CEREG=?\n+CEREG: (0-5)\n+COPS: 0,0,\"Name\",7\n\
         +CEREG: NotRegistered, LAC -1\n+CRSM: 144,0,\"0008\"\n+CEREG: 1\n",
    );
    assert_eq!(lines(&run), ["+CEREG: 1"]);
    let groups =
        ["4 AT commands", "2 other lines of the AT log", "1 +CRSM responses without their command"];
    assert_eq!(run.unrelated(), groups);
    assert_eq!(run.summary.format, "AT log");
}

#[test]
fn a_damaged_report_is_an_error_and_the_rest_is_read() {
    let run =
        Run::of("+CEREG: 3,\"0051\",\"0000\n+CEREG: 3,\"0051\",\"00000101\",7,0,1x\n+CEREG: 1");
    let errors: Vec<_> = run.errors.iter().map(ToString::to_string).collect();
    assert!(errors[0].starts_with("line 1: ") && errors[0].ends_with("a string is cut short"));
    assert!(errors[1].ends_with("+CEREG.reject_cause: expected a decimal number"), "{errors:?}");
    assert_eq!(run.frames.len(), 1);
}

#[test]
fn time_stamps_become_times() {
    for (stamps, expected) in [
        (&["[23:59:59.500]", "[00:00:01]"][..], &[0, 1500][..]),
        (&["[2024-02-28_10:00:00:000]", "[2024-03-01_10:00:00:250]"], &[0, 172_800_250]),
        (&["Jan 31 10:00:00 host", "Feb  2 10:00:01 host"], &[0, 172_801_000]),
        (&["12-30 10:00:00.000 D", "12-31 10:00:00.100 D"], &[0, 86_400_100]),
        (&["[00001000ms]", "[00003500ms]", ""], &[0, 2500, 2500]),
        (&["I (100) app:", "W (350) app:"], &[0, 250]),
        (&["[   1.500000]", "[  12.000000]"], &[0, 10_500]),
        (&["@5", "@7.5"], &[5000, 7500]),
        // The device restarts, or learns the date.
        (&["[13:00:00.000,000]", "[00:00:01.000,000]", "[00:00:03.000,000]"], &[0, 0, 2000]),
        (&["1980/01/06 00:00:05", "2024/01/02 10:00:00", "2024/01/02 10:00:01"], &[0, 0, 1000]),
    ] {
        let log: String = stamps.iter().map(|stamp| format!("{stamp} +CEREG: 2\n")).collect();
        assert_eq!(Run::of(&log).milliseconds(), expected, "{log}");
    }
}

#[test]
fn hex_and_at_lines_may_share_a_file() {
    let run =
        Run::of("lte-mib a87c00 # after AT+CFUN=1\nAT+CFUN=4\nsib14 4040\nat 2b435245473a2031");
    let channels: Vec<_> = run.frames.iter().map(|frame| frame.channel.alias()).collect();
    assert_eq!((channels, run.errors), (vec!["lte-mib", "at", "sib14", "at"], vec![]));

    let dump = Run::of("sib14\n0000  2b 43 52 45 47 3a 20 31  +CREG: 1\n");
    assert_eq!(dump.messages(), ["sib14 2b435245473a2031"]);
}

#[test]
fn a_response_may_be_an_argument_or_come_through_a_pipe() {
    assert!(looks_like_literal(REJECT));
    assert_eq!(parse_literal(REJECT, None).unwrap().bytes, REJECT.as_bytes());
    assert_eq!(first_on_a_pipe(format!("{REJECT}\n").as_bytes()).bytes, REJECT.as_bytes());
}
