#!/usr/bin/env python3
"""Compares the UTRAN blocks that cellbar reassembles with those of QCSuper.

Usage: compare_reassembly.py PATH_TO_CELLBAR PATH_TO_SHARED

In the capture, each BCH transport block is followed by a whole copy of every
block that QCSuper completed with it. cellbar is given the transport blocks
alone, so that it learns nothing from the copies. Then:

- each copy must equal a block that cellbar completed with the same frame;
- a further block of cellbar's must equal a copy from another repetition.

QCSuper wrote no SIB12, so those blocks are counted apart.
"""

import json
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

CAPTURE = "corpus/captures/gsmtap2-rawip-gsm-umts-lte-france.pcap"
BCH = "rrc.bcch.bch"
WITHOUT_COPIES = "rrc.si.sib12"


class Record(NamedTuple):
    frame: int
    time: float
    channel: str
    octets: str
    reassembled: bool


class Block(NamedTuple):
    """A whole block, and which of the transport blocks completed it, from 1."""

    completed_by: int
    channel: str
    octets: str


def decode(cellbar: str, source: str, text: str = "") -> list[Record]:
    command = [cellbar, "decode", "--format", "json", source]
    result = subprocess.run(command, input=text, capture_output=True, text=True, check=False)
    if result.returncode != 0:
        sys.exit(f"cellbar ended with {result.returncode}\n{result.stderr}")
    return [
        Record(
            line["frame"],
            line.get("time", 0.0),
            line["channel"],
            line["hex"],
            "reassembled_from" in line,
        )
        for line in map(json.loads, result.stdout.splitlines())
    ]


def main() -> int:
    if len(sys.argv) != 3:
        print(__doc__, file=sys.stderr)
        return 2
    cellbar = sys.argv[1]
    lines: list[str] = []
    copies: list[Block] = []
    for record in decode(cellbar, str(Path(sys.argv[2], CAPTURE))):
        if record.channel == BCH:
            lines.append(f"@{record.time:.6f} {BCH} {record.octets}\n")
        elif record.channel.startswith("rrc.si.") and not record.reassembled:
            copies.append(Block(len(lines), record.channel, record.octets))
    ours = [
        Block(record.frame, record.channel, record.octets)
        for record in decode(cellbar, "-", "".join(lines))
        if record.reassembled
    ]

    further = [block for block in ours if block not in copies]
    comparable = [block for block in further if block.channel != WITHOUT_COPIES]
    contents = {copy[1:] for copy in copies}
    faults = [f"not reassembled: {copy}" for copy in copies if copy not in ours]
    faults += [f"no copy: {block}" for block in comparable if block[1:] not in contents]
    for fault in faults:
        print(fault, file=sys.stderr)
    print(f"{len(further) - len(comparable)} SIB12 have no copy", file=sys.stderr)
    print(f"{len(copies) + len(comparable) - len(faults)} passed, {len(faults)} failed")
    return 1 if faults or not copies else 0


if __name__ == "__main__":
    sys.exit(main())
