"""Replays captures over loopback, and compares the verdicts with those of the files.

Usage: compare_live.py CELLBAR SHARED
"""

import re
import signal
import socket
import subprocess
import sys
import time
from pathlib import Path

from common import Checks, records, run

CAPTURES = [
    "gsmtap2-rawip-lte-us-flight.pcapng",
    "gsmtap2-rawip-gsm-umts-lte-france.pcap",
    "mac-lte-udp-nbiot-spain.pcap",
]
OPTIONS = ["--access-class", "3", "--eab", "--attempt", "attach,mo-data", "--format", "json"]


def payloads(capture: Path) -> list[bytes]:
    lines = run("tshark", "-r", capture, "-T", "fields", "-e", "udp.payload").stdout.splitlines()
    return [bytes.fromhex(line) for line in lines]


def replay(cellbar: str, datagrams: list[bytes]) -> tuple[int, str, str]:
    """Sends the datagrams to `check`, ends it as Ctrl-C does, and returns its code and output."""
    command = [cellbar, "check", "udp://127.0.0.1:0", "--duration", "120", *OPTIONS]
    pipe = subprocess.PIPE
    with subprocess.Popen(command, stdout=pipe, stderr=pipe, text=True) as listener:
        assert listener.stderr
        [port] = re.findall(r"listening on udp://127.0.0.1:(\d+)", listener.stderr.readline())
        with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as sender:
            for datagram in datagrams:
                sender.sendto(datagram, ("127.0.0.1", int(port)))
                # UDP does not wait for its reader, who may have a small buffer and a busy machine.
                time.sleep(0.001)
        listener.send_signal(signal.SIGINT)
        out, err = listener.communicate()
    return listener.returncode, out, err


def main(cellbar: str, shared: str) -> int:
    checks = Checks()
    for name in CAPTURES:
        capture = Path(shared, "corpus", "captures", name)
        datagrams, from_file = payloads(capture), run(cellbar, "check", capture, *OPTIONS)
        code, out, err = replay(cellbar, datagrams)
        checks.that(f"{name}: all arrived", f" {len(datagrams)} frames read" in err, err)
        checks.equal(f"{name}: exit code", code, from_file.returncode)
        verdicts = records(out)
        is_same = verdicts == records(from_file.stdout)
        checks.that(f"{name}: same verdicts", is_same and bool(verdicts), len(verdicts))
    return checks.finish()


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
