"""Reads the files of `cellbar annotate` with tshark.

Usage: compare_annotated.py CELLBAR SHARED
"""

import re
import sys
import tempfile
from pathlib import Path

from common import Checks, run

# Frames are as they were if their times, lengths and octets are.
SAME_FRAMES = ["frame.time_epoch", "frame.len", "frame.cap_len", "frame.md5_hash"]
# What is a barred cell, and what a refusal, by tshark's own reading.
BARRED = "lte-rrc.cellBarred == 0"
REFUSED = re.compile("(Attach|Tracking area update|Service) reject")
OPTIONS = ["-o", "frame.generate_md5_hash:TRUE"]


def tshark(capture: Path, fields: list[str], only: str = "frame") -> list[str]:
    columns = [word for field in fields for word in ("-e", field)]
    result = run("tshark", "-r", capture, *OPTIONS, "-Y", only, "-T", "fields", *columns)
    result.check_returncode()
    return result.stdout.splitlines()


def check_barred_cells(checks: Checks, name: str, annotated: Path) -> None:
    found = tshark(annotated, ["frame.comment"], f'{BARRED} && frame.comment contains "cellbar:"')
    cells = {cell for comment in found for cell in re.findall(r"cell (\S+ / \w+)", comment)}
    checks.equal(f"{name}: barred cells", len(cells), 6)
    commented = 'frame.comment contains "cellBarred = barred"'
    differing = f"({BARRED} && !({commented})) || ({commented} && !({BARRED}))"
    missed = tshark(annotated, ["frame.number"], differing)
    checks.equal(f"{name}: just the barred SIB1s are called so", missed, [])


def check_refusals(checks: Checks, name: str, annotated: Path) -> None:
    summaries = tshark(annotated, ["frame.number", "_ws.col.Info"])
    rejects = [line.split()[0] for line in summaries if REFUSED.search(line)]
    found = tshark(annotated, ["frame.number"], 'frame.comment contains "cellbar: REFUSED"')
    checks.that(f"{name}: has its ten rejects", len(rejects) >= 10, len(rejects))
    checks.equal(f"{name}: just the rejects are called so", found, rejects)


def main(cellbar: str, shared: str) -> int:
    checks, corpus = Checks(), Path(shared, "corpus")
    comparisons = {
        "captures/gsmtap2-rawip-lte-us-flight.pcapng": [check_barred_cells],
        "captures/gsmtap2-rawip-gsm-umts-lte-france.pcap": [],
        "refusals/lte-us-flight.pcapng": [check_refusals],
        "refusals/lte-us-flight.qmdl": [check_barred_cells, check_refusals],
    }
    with tempfile.TemporaryDirectory() as folder:
        annotated = Path(folder, "annotated.pcapng")
        for name, own_checks in comparisons.items():
            result = run(cellbar, "annotate", corpus / name, "--output", annotated)
            checks.equal(f"{name}: exit code", result.returncode, 0)
            if ".pcap" in name:
                frames = tshark(annotated, SAME_FRAMES)
                is_same = frames == tshark(corpus / name, SAME_FRAMES)
                checks.that(f"{name}: same frames", is_same and bool(frames), len(frames))
            for check in own_checks:
                check(checks, name, annotated)
    return checks.finish()


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
