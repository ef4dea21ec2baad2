//! Live input: listens to a UDP socket until Ctrl-C, or until the time is up.

mod socket;

use std::io::{self, ErrorKind};
use std::net::UdpSocket;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, SyncSender};
use std::thread;
use std::time::{Duration, Instant};

use signal_hook::consts::{SIGINT, SIGTERM};

use super::console::{Console, Exit};
use crate::base::frame::Frame;
use crate::capture::{Datagrams, Error, Summary};
use crate::render::words::count;

/// How often the time is told while nothing arrives.
const TICK: Duration = Duration::from_millis(50);
/// How many frames may wait while the command is busy. More wait in the system's buffer.
const MOST_WAITING: usize = 16 * 1024;
/// How many datagrams are still taken from the system's buffer after the end. It holds fewer, but a
/// sender may go on filling it.
const MOST_AFTER_END: usize = 32 * 1024;
const LONGEST_DATAGRAM: usize = 64 * 1024;

/// The time since the first datagram, and what has come then, if anything.
type Moment = (Duration, Option<Result<Frame, Error>>);

/// What follows `udp://`, if an input starts so.
pub(super) fn address_in(input: &Path) -> Option<&str> {
    let (scheme, address) = input.to_str()?.split_once("://")?;
    scheme.eq_ignore_ascii_case("udp").then_some(address)
}

/// Hands each moment to `each`. Returns the counts, or `None` after reporting why it cannot listen.
pub(super) fn listen(
    console: &Console,
    address: &str,
    duration: Option<Duration>,
    mut each: impl FnMut(Duration, Option<Result<Frame, Error>>) -> io::Result<()>,
) -> io::Result<Option<Summary>> {
    let fail = |error| console.error(Exit::Unusable, format_args!("udp://{address}: {error}"));
    let opened = socket::bind(address).and_then(|socket| {
        socket.set_read_timeout(Some(TICK))?;
        Ok((socket.local_addr()?, socket, catch_interrupts()?))
    });
    let Ok((local, socket, stop)) = opened.map_err(fail) else { return Ok(None) };
    let end = duration.map_or("until Ctrl-C".into(), |it| format!("for {} s", it.as_secs_f64()));
    console.note(format_args!("listening on udp://{local} {end}"));

    let mut datagrams = Datagrams::new(local.port());
    let (sender, moments) = mpsc::sync_channel(MOST_WAITING);
    // A thread of its own empties the socket and reads the clock, however slowly the output is taken.
    let (handled, received) = thread::scope(|scope| {
        let receiver = scope.spawn(|| receive(&socket, &mut datagrams, duration, &stop, sender));
        let handled = moments.into_iter().try_for_each(|(time, next)| {
            each(time, next)?;
            // A failure shows at the next result.
            let _ = console.flush();
            Ok(())
        });
        (handled, receiver.join())
    });
    stop.store(true, Ordering::Relaxed);
    if let Ok(Err(error)) = received {
        fail(error);
    }
    if let Some(lost @ 1..) = socket::dropped(&socket) {
        let lost = count(lost, "datagram");
        let text = format_args!("{lost} came too fast to be read, and may have borne on access");
        console.error(Exit::Failed, format_args!("udp://{local}: {text}"));
    }
    handled.map(|()| Some(datagrams.summary))
}

/// Sends a moment for each datagram and each tick, until the end or until nobody takes them.
fn receive(
    socket: &UdpSocket,
    datagrams: &mut Datagrams,
    duration: Option<Duration>,
    stop: &AtomicBool,
    moments: SyncSender<Moment>,
) -> io::Result<()> {
    let (started, mut first) = (Instant::now(), None);
    let (mut buffer, mut after_end) = (vec![0; LONGEST_DATAGRAM], 0);
    while after_end < MOST_AFTER_END {
        let has_ended =
            stop.load(Ordering::Relaxed) || duration.is_some_and(|it| started.elapsed() >= it);
        if has_ended {
            socket.set_nonblocking(true)?;
            after_end += 1;
        }
        let payload = match socket.recv(&mut buffer) {
            Ok(size) => Some(&buffer[..size]),
            Err(error) if error.kind() == ErrorKind::Interrupted => continue,
            Err(error) if matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::TimedOut) => {
                None
            }
            Err(error) => return Err(error),
        };
        let now = Instant::now();
        first = first.or(payload.map(|_| now));
        let time = first.map_or(Duration::ZERO, |first| now - first);
        let next = payload.and_then(|payload| datagrams.read(payload, time));
        if moments.send((time, next)).is_err() || (has_ended && payload.is_none()) {
            break;
        }
    }
    Ok(())
}

/// Makes Ctrl-C and SIGTERM set the flag that is returned. A second after it is set, they end the process
/// again, in case the output is stuck. That is not so at once, since `timeout` sends its signal twice.
fn catch_interrupts() -> io::Result<Arc<AtomicBool>> {
    let [stop, is_overdue] = [false; 2].map(AtomicBool::new).map(Arc::new);
    for signal in [SIGINT, SIGTERM] {
        signal_hook::flag::register_conditional_default(signal, Arc::clone(&is_overdue))?;
        signal_hook::flag::register(signal, Arc::clone(&stop))?;
    }
    let watched = Arc::clone(&stop);
    thread::spawn(move || {
        while !watched.load(Ordering::Relaxed) {
            thread::sleep(TICK);
        }
        thread::sleep(Duration::from_secs(1));
        is_overdue.store(true, Ordering::Relaxed);
    });
    Ok(stop)
}
