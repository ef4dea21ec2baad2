#!/usr/bin/env python3
"""Compares cellbar's ASN.1 codecs with pycrate, on seeded random messages.

Every message must decode to pycrate's value, and encode back to the same octets. Random messages
reach every member, so this proves the names, the order and the ranges in asn1/.
"""

import argparse
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from common import Checks, records, run

LTE = "lte-rrc.bcch.dl.sch"
LTE_BLOCKS = [f"sib{number}" for number in range(2, 12)] + ["sib14-v1130", "sib25-v1530"]
NB_BLOCKS = [f"sib{number}-r13" for number in (2, 3, 4, 5, 14, 16)]

# Each kind of message with a complete codec: its channel, and the alternatives that lead to it.
KINDS = [
    ("lte-rrc.bcch.bch", ""),
    (LTE, "c1,systemInformationBlockType1"),
    (f"{LTE}.br", "c1,systemInformationBlockType1-BR-r13"),
    *((LTE, f"c1,systemInformation,systemInformation-r8,{block}") for block in LTE_BLOCKS),
    (f"{LTE}.br", ",".join(["c1,systemInformation-BR-r13,systemInformation-r8", *LTE_BLOCKS])),
    ("lte-rrc.pcch", "c1"),
    ("lte-rrc.dl.ccch", "c1,rrcConnectionReject,rrcConnectionReject-r8"),
    ("lte-rrc.ul.ccch", "c1,rrcConnectionRequest"),
    ("lte-rrc.bcch.bch.nb", ""),
    (f"{LTE}.nb", "c1,systemInformationBlockType1-r13"),
    *((f"{LTE}.nb", f"c1,systemInformation-r13,{block}") for block in NB_BLOCKS),
    ("lte-rrc.pcch.nb", "c1"),
    ("lte-rrc.dl.ccch.nb", "c1,rrcConnectionReject-r13"),
    ("nr-rrc.bcch.bch", "mib"),
    ("nr-rrc.bcch.dl.sch", "c1,systemInformationBlockType1"),
    ("nr-rrc.dl.ccch", "c1,rrcReject"),
    ("rrc.bcch.bch", ""),
    ("rrc.pcch", "pagingType1"),
    ("rrc.dl.ccch", "rrcConnectionReject"),
    *((f"rrc.si.{block}", "") for block in ("mib", "sb1", "sb2", "sib1", "sib3", "sib21")),
    ("lte-rrc.dl.dcch.nb", "c1,dlInformationTransfer-r13"),
    ("lte-rrc.ul.dcch.nb", "c1,ulInformationTransfer-r13"),
    ("nr-rrc.ul.ccch", "c1,rrcSetupRequest"),
    ("rrc.dl.dcch", "signallingConnectionRelease"),
]

# The kinds that are described as far as their NAS message or their wait times, with a raw tail.
PARTLY_RAW = [
    ("lte-rrc.dl.dcch", "c1,dlInformationTransfer"),
    ("lte-rrc.dl.dcch", "c1,rrcConnectionRelease,rrcConnectionRelease-r8"),
    ("lte-rrc.ul.dcch", "c1,rrcConnectionSetupComplete,rrcConnectionSetupComplete-r8"),
    ("lte-rrc.ul.dcch", "c1,ulInformationTransfer"),
    ("lte-rrc.dl.ccch", "messageClassExtension,c2,rrcEarlyDataComplete-r15"),
    ("lte-rrc.dl.dcch.nb", "c1,rrcConnectionRelease-r13"),
    ("lte-rrc.ul.dcch.nb", "c1,rrcConnectionSetupComplete-r13"),
    ("lte-rrc.dl.ccch.nb", "c1,rrcEarlyDataComplete-r15"),
    ("nr-rrc.dl.dcch", "c1,dlInformationTransfer"),
    ("nr-rrc.dl.dcch", "c1,release,rrcRelease"),
    ("nr-rrc.ul.dcch", "c1,rrcSetupComplete"),
    ("nr-rrc.ul.dcch", "c1,ulInformationTransfer"),
    ("rrc.dl.dcch", "downlinkDirectTransfer"),
    ("rrc.dl.dcch", "r4,rrcConnectionRelease"),
    ("rrc.ul.dcch", "initialDirectTransfer"),
    ("rrc.ul.dcch", "uplinkDirectTransfer"),
    ("rrc.ul.ccch", "rrcConnectionRequest"),
]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cellbar", help="the path of the binary")
    parser.add_argument("--corpus", type=Path, help="compare these CHANNEL HEX lines instead")
    parser.add_argument("--count", default="1000", help="how many messages of each kind")
    parser.add_argument("--only", default="", help="the kinds whose channel or path has this text")
    arguments = parser.parse_args()
    cellbar, count = arguments.cellbar, arguments.count
    kinds = [kind for kind in KINDS + PARTLY_RAW if arguments.only in " ".join(kind)]
    oracle = (sys.executable, "-B", str(Path(__file__).with_name("oracle.py")))

    def compare(lines: str, *options: str, is_random: bool = False) -> tuple[bool, str]:
        decoded = run(cellbar, "decode", "--format", "json", "-", text=lines)
        compared = run(*oracle, "compare", *options, text=decoded.stdout)
        encoded = run(cellbar, "encode", text=decoded.stdout)
        # The segments of a random BCH block are random bits, so what they make up may be faulty.
        # The same goes for the NAS message in a random carrier.
        derived = {"reassembled_from", "carried_on"}
        own = [record for record in records(decoded.stdout) if derived.isdisjoint(record)]
        errors = [record["error"] for record in own if "error" in record]
        if errors or len(own) != len(lines.splitlines()):
            return False, f"{len(own)} were read, with the errors {errors}"
        if encoded.returncode or encoded.stdout.split() != lines.split():
            return False, f"other octets came back {encoded.stderr}"
        agreed = int(compared.stdout.split(" agree")[0].split()[-1])
        all_judged = not is_random or agreed >= len(own)
        return compared.returncode == 0 and all_judged, compared.stdout

    def compare_random(kind: tuple[str, str]) -> tuple[bool, str]:
        made = run(*oracle, "random", kind[0], "-n", count, "--seed", "1", "--choose", kind[1])
        if len(made.stdout.splitlines()) != int(count):
            return False, made.stderr
        options = [] if kind in PARTLY_RAW else ["--complete"]
        return compare(made.stdout, *options, is_random=True)

    checks = Checks()
    if arguments.corpus:
        checks.that("corpus:", *compare(arguments.corpus.read_text()))
        return checks.finish()
    with ThreadPoolExecutor(2) as pool:
        for (channel, path), result in zip(kinds, pool.map(compare_random, kinds), strict=True):
            checks.that(f"{channel} {path.split(',')[-1]}:", *result)
    return checks.finish()


if __name__ == "__main__":
    sys.exit(main())
