#!/usr/bin/env python3
"""Has pycrate and tshark print messages, and checks that cellbar reads the same values back.

Usage: compare_decoded_text.py PATH_TO_CELLBAR FILE_OF_HEX

The file has a CHANNEL HEX line for each message. Those that are not ASN.1 are passed over. The
values to expect are those that cellbar decodes from the octets, which compare_oracle.py holds to
pycrate's.
"""

import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import oracle
from common import Checks, Record, records, run

TSHARK_FORMS = {
    "tshark -V": ["-V"],
    "tshark -T json": ["-T", "json"],
    "tshark -T pdml": ["-T", "pdml"],
}


def values(value: object) -> object:
    """A value without what only the octets can tell: padding, and the bits of undescribed parts."""
    if isinstance(value, list):
        return [values(item) for item in value]
    if isinstance(value, dict):
        return {key: values(item) for key, item in value.items() if not key.startswith("_")}
    return value


def decoded(cellbar: str, text: str) -> list[Record]:
    """The records of the messages themselves, without those that cellbar takes out of others."""
    found = records(run(cellbar, "decode", "-", "--format", "json", text=text).stdout)
    return [record for record in found if not {"reassembled_from", "carried_on"} & record.keys()]


def value_notation(record: Record) -> str:
    radio, name = oracle.CHANNELS[record["channel"]]
    message = oracle.find(radio, name)
    message.from_uper(bytes.fromhex(record["hex"]))
    return f"value {name} ::= {message.to_asn1()}\n"


def printouts(cellbar: str, messages: list[Record]) -> Iterator[tuple[str, str]]:
    yield "pycrate's value notation", "".join(map(value_notation, messages))
    with tempfile.TemporaryDirectory() as folder:
        capture = Path(folder, "messages.pcapng")
        lines = "".join(f"{message['channel']} {message['hex']}\n" for message in messages)
        run(cellbar, "encode", "--pcap", capture, text=lines)
        for name, options in TSHARK_FORMS.items():
            yield name, run("tshark", "-r", capture, *options).stdout


def faults(messages: list[Record], rebuilt: list[Record]) -> Iterator[str]:
    for message, copy in zip(messages, rebuilt, strict=False):
        where = f"{message['channel']} {message['hex'][:40]}"
        if copy["channel"] != message["channel"]:
            yield f"{where}: read as {copy['channel']}"
        elif "error" in copy or copy["rebuilt"]["unknown_names"]:
            yield f"{where}: {copy.get('error') or copy['rebuilt']['unknown_names']}"
        else:
            for line in oracle.differences(values(copy["value"]), values(message["value"]), "", []):
                yield f"{where}: {line}"


def main(cellbar: str, path: str) -> int:
    checks = Checks()
    messages = [
        record
        for record in decoded(cellbar, Path(path).read_text())
        if record["channel"] in oracle.CHANNELS
    ]
    checks.that("there are messages", bool(messages), len(messages))
    for name, text in printouts(cellbar, messages):
        rebuilt = decoded(cellbar, text)
        checks.equal(f"{name}: every message is read", len(rebuilt), len(messages))
        found = list(faults(messages, rebuilt))
        checks.that(f"{name}: the values are the same", not found, "\n".join(found))
    return checks.finish()


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    sys.exit(main(*sys.argv[1:]))
