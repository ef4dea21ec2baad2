#!/usr/bin/env python3
"""Holds cellbar to what is known of the corpus: its counts, its barred cells and its channels.

Usage: compare_corpus.py PATH_TO_CELLBAR PATH_TO_SHARED

The counts are tshark 4.0's, as the corpus records them.
"""

import re
import sys
import tempfile
from collections import Counter
from pathlib import Path

from common import Checks, Record, records, run

FLIGHT = "gsmtap2-rawip-lte-us-flight.pcapng"

# For each capture, how many messages of each kind it holds.
COUNTS: dict[str, dict[str, int]] = {
    FLIGHT: {"SIB1": 344, "SI": 446},
    "gsmtap2-rawip-gsm-umts-lte-france.pcap": {
        "rrc.bcch.bch": 331,
        "rrc.si.mib": 107,
        "rrc.si.sib3": 19,
        "other UMTS block": 264,
        "SI1": 1,
        "SI2": 2,
        "SI3": 13,
        "SI4": 3,
        "other GSM": 4 + 9,
        "SIB1": 8,
    },
    "gsmtap3-ethernet-lte-nr.pcap": {"lte-rrc.pcch": 1},
    "gsmtap3-prerelease-ethernet-umts.pcap": {"other UMTS block": 1 + 2},
    "mac-lte-udp-lte-ltem-spain.pcap": {
        "lte-rrc.bcch.bch": 24,
        "SIB1": 49,
        "SI": 11,
        "SIB1-BR": 49,
        "SI-BR": 60,
    },
    "mac-lte-udp-nbiot-spain.pcap": {"lte-rrc.bcch.bch.nb": 2960, "SIB1-NB": 721, "SI-NB": 390},
    "mac-nr-udp-srsran.pcap": {"nr-rrc.bcch.bch": 14, "nr-rrc.bcch.dl.sch": 1},
    "mac-lte-dlt149-srsran.pcap": {"lte-rrc.bcch.bch": 1, "SIB1": 1, "SI": 1, "lte-rrc.pcch": 1},
    "mac-lte-dlt147-ltesniffer.pcap": {"SIB1": 1432, "SI": 358},
    "diag-lte-v20-us.qmdl": {"SIB1": 38, "SI": 50},
    "diag-lte-v15-us.mi2log": {"SIB1": 786, "SI": 591},
    "diag-lte-v8-gsm-china.mi2log": {
        "SIB1": 88,
        "SI": 163,
        "SI1": 18,
        "SI2": 18,
        "SI3": 34,
        "SI4": 29,
        "other GSM": 53,
    },
    "diag-multisim-lte-v26-nr-v8-china.mi2log": {"SIB1": 60, "SI": 78, "nr-rrc.bcch.bch": 8},
    "diag-wcdma.mi2log": {
        "rrc.bcch.bch": 23,
        "rrc.si.mib": 2,
        "rrc.si.sib3": 2,
        "other UMTS block": 3 * 2,
    },
    "diag-lte-v27-no-broadcast.dlf": {},
    "amarisoft-enb.log": {"lte-rrc.bcch.bch": 8, "SIB1": 4, "SI": 3},
}

# The corpus counts CCCH, dedicated and NAS messages among a capture's other packets.
TOTALS_OF_OTHERS = {
    "mac-lte-dlt149-srsran.pcap": 269,
    "mac-lte-dlt147-ltesniffer.pcap": 643,
    "gsmtap3-ethernet-lte-nr.pcap": 8,
    "diag-lte-v27-no-broadcast.dlf": 1,
}

FORBIDDEN = (0x238241B, 0x2503903, 0xAD1FA09, 0xAB27117, 0xAD24F0A, 0xACBBF03, 0xAB2D602)
FLIGHT_VERDICTS = {**dict.fromkeys(FORBIDDEN, "barred"), 0x7516002: "allowed"}

# For each capture of a refused device: further arguments, and the verdicts of some cells.
REFUSALS: list[tuple[str, tuple[str, ...], dict[int, str]]] = [
    ("lte-us-flight.pcapng", (), FLIGHT_VERDICTS),
    ("lte-us-flight.qmdl", (), FLIGHT_VERDICTS),
    ("lte-china.mi2log", ("--at", "7200"), {0x19D0232: "barred"}),
    ("lte-china.mi2log", (), {0x19D0232: "unknown"}),
    ("lte-china-multisim.mi2log", (), {0x12C8602: "allowed"}),
    ("lte-lab.pcapng", (), {0x1A2D003: "barred", 0x1A2D002: "unknown"}),
]

# How many times each cause was given, whatever the number of its copies.
REJECTS = {
    "lte-us-flight.pcapng": {15: 2, 13: 5, 9: 3},
    "lte-us-flight.qmdl": {15: 2, 13: 5, 9: 3},
    "lte-china.mi2log": {10: 1, 15: 1},
    "lte-china-multisim.mi2log": {10: 1},
    "lte-lab.pcapng": {8: 1},
}


def kind(record: Record) -> str:
    """What the corpus calls a message."""
    channel: str = record["channel"]
    if channel.startswith("lte-rrc.bcch.dl.sch"):
        name = next(iter(record["value"]["message"]["c1"]))
        suffix = channel.removeprefix("lte-rrc.bcch.dl.sch").replace(".", "-").upper()
        return ("SIB1" if "Type1" in name else "SI") + suffix
    if channel == "gsm_a_ccch":
        name = next(key for key in record["value"] if not key.startswith("_"))
        return str(name) if name in ("SI1", "SI2", "SI3", "SI4") else "other GSM"
    if channel.startswith("rrc.si.") and channel not in ("rrc.si.mib", "rrc.si.sib3"):
        return "other UMTS block"
    return "other" if re.search(r"l\.[cd]cch|^nas-", channel) else channel


def check_counts(checks: Checks, cellbar: str, captures: Path) -> None:
    checks.equal("every capture is listed", {path.name for path in captures.iterdir()}, {*COUNTS})
    for name, expected in COUNTS.items():
        decoded = run(cellbar, "decode", "--format", "json", captures / name)
        derived = {"reassembled_from", "carried_on"}
        whole = [record for record in records(decoded.stdout) if derived.isdisjoint(record)]
        counts = Counter(map(kind, whole))
        others = counts.pop("other", 0)
        checks.equal(name, (decoded.returncode, dict(counts)), (0, expected))
        if name in TOTALS_OF_OTHERS:
            unrelated = re.findall(r"(\d+) unrelated", decoded.stderr)
            checks.equal("  its other packets", others + int(unrelated[0]), TOTALS_OF_OTHERS[name])
        checks.equal("  it is checked", run(cellbar, "check", captures / name).returncode, 0)


def check_rejects(checks: Checks, cellbar: str, refusals: Path) -> None:
    """Each copy of a reject has the frame number and cause that tshark finds, also in DIAG."""
    fields = ("-T", "fields", "-e", "frame.number", "-e", "nas_eps.emm.cause")
    for name in ("lte-lab.pcapng", "lte-us-flight.pcapng", "lte-us-flight.qmdl"):
        capture = refusals / name.replace(".qmdl", ".pcapng")
        theirs = run("tshark", "-r", capture, "-Y", "nas_eps.emm.cause", *fields).stdout
        decoded = records(run(cellbar, "decode", "--format", "json", refusals / name).stdout)
        ours = [
            f"{record['frame']}\t{message['cause']}"
            for record in decoded
            for title, message in record["value"].items()
            if title.endswith("Reject")
        ]
        checks.equal(f"{name}: {len(ours)} copies of rejects", ours, theirs.splitlines() or None)


def check_refusals(checks: Checks, cellbar: str, refusals: Path) -> None:
    """The verdicts and the counts of rejects, as the corpus's README has them (model-labelled)."""

    def verdicts(name: str, *more: str) -> dict[int, Record]:
        question = ("--access-class", "3", "--attempt", "attach", "--format", "json", *more)
        found = records(run(cellbar, "check", refusals / name, *question).stdout)
        return {int(each["cell"].split("/")[-1], 16): each for each in found if each["cell"]}

    for name, more, expected in REFUSALS:
        found = verdicts(name, *more)
        ours = {cell: found[cell]["verdict"] for cell in expected if cell in found}
        checks.equal(" ".join(("verdicts of", name, *more)), ours, expected)
    for name, expected_counts in REJECTS.items():
        listed = (each for cell in verdicts(name).values() for each in cell.get("refusals", []))
        counts: Counter[int] = Counter()
        for refusal in {each["frame"]: each for each in listed}.values():
            counts[refusal["reject_cause"]] += refusal["count"]
        checks.equal(f"rejects of {name}", dict(counts), expected_counts)
    pcap, diag = (
        {cell: (each["verdict"], each.get("cause")) for cell, each in verdicts(name).items()}
        for name in ("lte-us-flight.pcapng", "lte-us-flight.qmdl")
    )
    checks.that("the pcap and DIAG forms agree on every cell", pcap == diag, len(pcap))


def check_barred_cells(checks: Checks, cellbar: str, capture: Path) -> None:
    barred = "lte-rrc.cellBarred == 0"
    fields = ("-T", "fields", "-E", "occurrence=f", "-e", "lte-rrc.cellIdentity")
    shown = run("tshark", "-r", capture, "-Y", barred, *fields).stdout
    theirs = {int(identity.replace(":", ""), 16) >> 4 for identity in shown.split()}
    verdicts = records(run(cellbar, "check", "--format", "json", capture).stdout)
    cells = {verdict["cell"] for verdict in verdicts if verdict.get("cause") == "cell-barred"}
    checks.that("tshark finds barred cells", bool(theirs), len(theirs))
    checks.equal("the same are barred", {int(cell.split("/")[-1], 16) for cell in cells}, theirs)


def check_guesses(checks: Checks, cellbar: str, rows: list[list[str]]) -> None:
    for channel in ("lte-rrc.bcch.dl.sch", "gsm_a_ccch"):
        messages = [message for own, message in rows if own == channel]
        guessed = run(cellbar, "decode", "--format", "json", "-", text="\n".join(messages))
        guesses = [record["channel"] for record in records(guessed.stdout)]
        right = guesses.count(channel)
        wrong = len(guesses) - right
        listed = guessed.stderr.count("it could be")
        holds = right >= 0.85 * len(messages) and wrong < 0.01 * len(messages)
        detail = f"{right} right, {wrong} wrong, {listed} with candidates, of {len(messages)}"
        checks.that(
            f"guessing {channel}:", holds and right + wrong + listed == len(messages), detail
        )


def check_single_messages(checks: Checks, cellbar: str, rows: list[list[str]]) -> None:
    """Each row alone gets a verdict with a reason, and any bar cites a field."""
    device = ("--imsi", "001010000000003", "--access-class", "3", "--eab", "--format", "json")
    faulty = []
    for channel, message in rows:
        checked = run(cellbar, "check", f"{channel}:{message}", *device)
        verdicts = records(checked.stdout)
        bars = [verdict["steps"][-1] for verdict in verdicts if verdict["verdict"] == "barred"]
        unknowns = [verdict for verdict in verdicts if verdict["verdict"] == "unknown"]
        explained = all(step["fields"] for step in bars) and all(each["needs"] for each in unknowns)
        if checked.returncode or not verdicts or not explained:
            faulty.append(f"{channel} {message}")
    checks.equal("every row alone gets an explained verdict", faulty, [])


def check_written_capture(checks: Checks, cellbar: str, corpus: Path, count: int) -> None:
    """Wireshark dissects every message that `encode --pcap` writes, with no configuration."""
    decoded = run(cellbar, "decode", "--format", "json", corpus).stdout
    with tempfile.TemporaryDirectory() as folder:
        capture = Path(folder, "corpus.pcapng")
        run(cellbar, "encode", "--pcap", capture, text=decoded)
        understood = "(lte_rrc || nr-rrc || rrc || gsm_a.ccch) && !_ws.malformed.expert"
        shown = run("tshark", "-r", capture, "-Y", understood)
    checks.equal("tshark dissects a written capture", len(shown.stdout.splitlines()), count)


def main(cellbar: str, shared: str) -> int:
    corpus = Path(shared, "corpus")
    rows = [line.split() for line in (corpus / "messages.hex").read_text().splitlines()]
    checks = Checks()
    check_counts(checks, cellbar, corpus / "captures")
    check_barred_cells(checks, cellbar, corpus / "captures" / FLIGHT)
    check_rejects(checks, cellbar, corpus / "refusals")
    check_refusals(checks, cellbar, corpus / "refusals")
    check_guesses(checks, cellbar, rows)
    check_single_messages(checks, cellbar, rows)
    check_written_capture(checks, cellbar, corpus / "messages.hex", len(rows))
    return checks.finish()


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
