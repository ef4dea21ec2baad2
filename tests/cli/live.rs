//! `udp://` inputs, on loopback. The tests wait for output and never for a time. Each command has a
//! `--duration`, so that a test that fails still ends.
#![cfg(unix)]

use std::io::{BufRead, BufReader, Lines};
use std::net::UdpSocket;
use std::process::{Child, ChildStderr, ChildStdout, Command};

use crate::{BARRED_CELL, OPEN_CELL, Run, command, gsmtap, run};

struct Listener {
    child: Child,
    out: Lines<BufReader<ChildStdout>>,
    err: Lines<BufReader<ChildStderr>>,
    sender: UdpSocket,
}

impl Listener {
    fn start(arguments: &str) -> Self {
        let mut child =
            command(&format!("{arguments} udp://127.0.0.1:0 --duration 120")).spawn().unwrap();
        let out = BufReader::new(child.stdout.take().unwrap()).lines();
        let mut err = BufReader::new(child.stderr.take().unwrap()).lines();
        let note = err.next().unwrap().unwrap();
        let address = note.split(' ').find_map(|word| word.strip_prefix("udp://")).expect(&note);
        let sender = UdpSocket::bind("127.0.0.1:0").unwrap();
        sender.connect(address).unwrap();
        Self { child, out, err, sender }
    }

    fn send(&self, datagram: &[u8]) {
        self.sender.send(datagram).unwrap();
    }

    fn wait_for(&mut self, text: &str) -> String {
        self.out.by_ref().map(Result::unwrap).find(|line| line.contains(text)).expect(text)
    }

    /// Ends the command with a signal, and returns the rest of its output.
    fn end(mut self, signal: &str) -> Run {
        let kill = format!("kill -{signal} {}", self.child.id());
        assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
        let out = self.out.map(|line| line.unwrap() + "\n").collect();
        let err = self.err.map(|line| line.unwrap() + "\n").collect();
        let code = self.child.wait().unwrap().code().unwrap();
        self.sender.set_nonblocking(true).unwrap();
        assert!(self.sender.recv(&mut [0; 16]).is_err(), "the listener has sent something");
        Run { code, out, err }
    }
}

#[test]
fn a_message_appears_at_once_and_strays_are_counted() {
    let mut listener = Listener::start("decode --format json");
    for stray in [&b"hello"[..], &[], &[2, 4, 13], &[3, 0, 0xff, 0xff]] {
        listener.send(stray);
    }
    listener.send(&gsmtap(OPEN_CELL));
    assert!(listener.wait_for("notBarred").starts_with(r#"{"frame":5,"#));
    // MAC-LTE framing: FDD, downlink, SI-RNTI, and the tag of the payload.
    listener.send(&[b"mac-lte\x01\x01\x04\x01", &gsmtap(BARRED_CELL)[16..]].concat());
    listener.wait_for(r#""cellBarred":"barred""#);
    let run = listener.end("INT");
    assert!(
        run.code == 0 && run.err.contains("6 frames read, 2 decoded, 4 unrelated"),
        "{}",
        run.err
    );
    assert!(run.err.contains("4 stray datagrams"));
}

#[test]
fn the_end_of_a_timer_appears_with_no_further_message_and_the_page_is_written() {
    let folder = tempfile::tempdir().unwrap();
    let page = folder.path().join("page.html");
    let mut listener = Listener::start(&format!(
        "timeline --access-class 3 --attempt mo-data --html {}",
        page.display()
    ));
    listener.send(&gsmtap(OPEN_CELL));
    // An RRCConnectionReject with a wait time of 1 s.
    listener.send(&gsmtap("lte-rrc.dl.ccch 4000"));
    listener.wait_for("-> barred (t302)");
    listener.wait_for("T302 ends");
    assert_eq!(listener.end("INT").code, 0);
    assert!(std::fs::read_to_string(page).unwrap().trim_end().ends_with("</html>"));
}

#[test]
fn check_judges_all_that_came_before_the_signal() {
    let listener =
        Listener::start("check --access-class 3 --attempt attach --format json --expect allowed");
    listener.send(&gsmtap(OPEN_CELL));
    listener.send(&gsmtap(BARRED_CELL));
    let run = listener.end("TERM");
    assert_eq!((run.code, run.json()[0]["cause"].as_str()), (1, Some("cell-barred")));
}

#[test]
fn a_duration_ends_it() {
    let run = run("timeline udp://127.0.0.1:0 --duration 0.1");
    assert!(run.code == 0 && run.err.contains("0 frames read"), "{}", run.err);
}

#[test]
fn what_cannot_be_listened_to_is_wrong_usage() {
    let taken = UdpSocket::bind("127.0.0.1:0").unwrap();
    let cases = [
        (format!("udp://{}", taken.local_addr().unwrap()), "another program listens there"),
        ("udp://127.0.0.1:port".into(), "the port is a number"),
        ("udp://127.0.0.1:0 lte-sib14:00".into(), "must be the last input"),
        ("lte-sib14:00".into(), "--duration is for a udp:// input"),
    ];
    for (inputs, advice) in cases {
        let run = run(&format!("decode {inputs} --duration 0"));
        assert!(run.code == 2 && run.err.contains(advice), "{}", run.err);
    }
}
