//! The socket of a live input. Nothing is ever sent from it.

use std::io::{self, ErrorKind};
use std::net::{IpAddr, Ipv4Addr, SocketAddr, UdpSocket};

use socket2::{Domain, Socket, Type};

use crate::capture::Datagrams;

/// The buffer that the system is asked for, so that a replayed capture fits. It may grant less.
const RECEIVE_BUFFER: usize = 4 << 20;

/// Binds to `HOST:PORT` alone. Either part may be left out.
pub(super) fn bind(text: &str) -> io::Result<UdpSocket> {
    let address = parse(text).map_err(|advice| io::Error::new(ErrorKind::InvalidInput, advice))?;
    let socket = Socket::new(Domain::for_address(address), Type::DGRAM, None)?;
    if address.is_ipv6() {
        socket.set_only_v6(true)?;
    }
    // The system's own size serves if this one is refused.
    let _ = socket.set_recv_buffer_size(RECEIVE_BUFFER);
    socket.bind(&address.into()).map_err(|error| {
        let advice = match error.kind() {
            ErrorKind::AddrInUse => "; another program listens there",
            ErrorKind::AddrNotAvailable => "; give an address of this machine, not the sender's",
            _ => "",
        };
        io::Error::new(error.kind(), format!("cannot listen on {address}: {error}{advice}"))
    })?;
    Ok(socket.into())
}

/// No name is looked up, since that would send a query. Joining a multicast group would send too.
fn parse(text: &str) -> Result<SocketAddr, &'static str> {
    let text = text.strip_suffix('/').unwrap_or(text);
    let (host, port) = match text.rsplit_once(':').filter(|_| !text.ends_with(']')) {
        Some((host, port)) => (host, port.parse().map_err(|_| "the port is a number up to 65535")?),
        None => (text, Datagrams::USUAL_PORT),
    };
    let host = match host.strip_prefix('[').and_then(|host| host.strip_suffix(']')) {
        Some(version_6) => version_6.parse().map(IpAddr::V6),
        None if matches!(host, "" | "localhost") => Ok(Ipv4Addr::LOCALHOST.into()),
        None => host.parse().map(IpAddr::V4),
    };
    match host {
        Ok(host) if host.is_multicast() => Err("cellbar joins no multicast group"),
        Ok(host) => Ok(SocketAddr::new(host, port)),
        Err(_) => {
            Err("give an IP address and a port, as in udp://127.0.0.1:4729 or udp://[::1]:4729")
        }
    }
}

/// How many datagrams the system has dropped because the socket's buffer was full.
#[cfg(target_os = "linux")]
pub(super) fn dropped(socket: &UdpSocket) -> Option<u64> {
    use std::os::fd::OwnedFd;
    use std::os::unix::fs::MetadataExt;

    // proc_net(5): a line for each socket, with its inode in the tenth column and its drops in the last.
    let file = std::fs::File::from(OwnedFd::from(socket.try_clone().ok()?));
    let inode = file.metadata().ok()?.ino().to_string();
    let table =
        if socket.local_addr().ok()?.is_ipv6() { "/proc/net/udp6" } else { "/proc/net/udp" };
    let table = std::fs::read_to_string(table).ok()?;
    let line = table.lines().find(|line| line.split_whitespace().nth(9) == Some(&inode))?;
    line.split_whitespace().last()?.parse().ok()
}

/// Other systems do not tell.
#[cfg(not(target_os = "linux"))]
pub(super) fn dropped(_: &UdpSocket) -> Option<u64> {
    None
}

#[cfg(test)]
mod tests {
    use super::parse;

    #[test]
    fn what_is_left_out_of_an_address_is_loopback_and_gsmtaps_port() {
        let cases = [
            ("", "127.0.0.1:4729"),
            (":5000", "127.0.0.1:5000"),
            ("localhost:5000/", "127.0.0.1:5000"),
            ("127.0.0.2", "127.0.0.2:4729"),
            ("[::1]", "[::1]:4729"),
            ("[::1]:0", "[::1]:0"),
        ];
        for (text, address) in cases {
            assert_eq!(parse(text).unwrap().to_string(), address);
        }
        for text in ["4729", "::1", "bench:4729", "127.0.0.1:", "127.0.0.1:65536", "239.193.23.1"] {
            assert!(parse(text).is_err(), "{text}");
        }
    }
}
