"""Times decoding to a dict beside pycrate, in CPU time. Install a release build and pycrate first.

Usage: python benchmark.py [FILE]

FILE has `CHANNEL HEX` lines, of which those of LTE system information are used. Without it, the
messages are the random ones of the Rust tests. The exit code is 1 below ten times pycrate's speed.
"""

import json
import statistics
import sys
import time
from collections.abc import Callable
from pathlib import Path

import cellbar
from pycrate_asn1dir.RRCLTE import EUTRA_RRC_Definitions
from pycrate_asn1rt.asnobj import ASN1Obj

CHANNEL = "lte-rrc.bcch.dl.sch"
VECTORS = Path(__file__).resolve().parents[2] / "tests" / "data" / "pycrate.jsonl"
ROUNDS = 7
# How long each decoder runs in a round at least, in seconds.
SHORTEST_ROUND = 0.2

ASN1Obj._SILENT = True


def with_cellbar(data: bytes) -> object:
    return cellbar.decode(CHANNEL, data).value


def with_pycrate(data: bytes) -> object:
    message = EUTRA_RRC_Definitions.BCCH_DL_SCH_Message
    message.from_uper(data)
    return message.get_val()


def both_decode(data: bytes) -> bool:
    try:
        return bool(with_cellbar(data) and with_pycrate(data))
    except Exception:  # pycrate raises many kinds.
        return False


def microseconds_each(decode: Callable[[bytes], object], messages: list[bytes]) -> float:
    started, count = time.process_time(), 0
    while time.process_time() - started < SHORTEST_ROUND:
        for data in messages:
            decode(data)
        count += len(messages)
    return (time.process_time() - started) / count * 1e6


def main(file: str = "") -> int:
    if file:
        lines = [line.split() for line in Path(file).read_text().splitlines()]
    else:
        lines = [[it["channel"], it["hex"]] for it in map(json.loads, VECTORS.open())]
    distinct = sorted({bytes.fromhex(line[1]) for line in lines if line[:1] == [CHANNEL]})
    messages = list(filter(both_decode, distinct))
    rounds = [
        [microseconds_each(decode, messages) for decode in (with_cellbar, with_pycrate)]
        for _ in range(ROUNDS)
    ]
    ours, theirs = map(statistics.median, zip(*rounds))
    size = statistics.mean(map(len, messages))
    print(f"{len(messages)} of {len(distinct)} messages, {size:.0f} octets on average")
    print(f"cellbar {ours:.1f} µs, pycrate {theirs:.1f} µs, ratio {theirs / ours:.1f}")
    return int(theirs < 10 * ours)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
