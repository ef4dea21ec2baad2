#!/usr/bin/env python3
"""Compares cellbar with tshark on seeded random SI3 and SI21.

Usage: compare_tshark.py PATH_TO_CELLBAR

Every block comes from the bit writer below, and both decoders must give the
values that were written. The cases that tshark 4.0.17 misreads are left out:
SI3 with WHERE, SI3 with neither GPRS nor Iu mode, and the sharing part of SI21.
"""

import json
import random
import struct
import subprocess
import sys
from collections.abc import Iterator

SEED = 44018
BLOCKS_PER_TYPE = 1000
BLOCK_BITS = 23 * 8
PADDING = "00101011"
USER_LINK_TYPE = 147
AS_CCCH = 'uat:user_dlts:"User 0 (DLT=147)","gsm_a_ccch","0","","0",""'

# cellbar's key for each field that is compared, and tshark's.
FIELDS = {
    "Cell_Identity": "gsm_a.bssmap.cell_ci",
    "LAC": "gsm_a.lac",
    "MSCR": "gsm_a.rr.mscr",
    "ATT": "gsm_a.rr.att",
    "BS-AG-BLKS-RES": "gsm_a.rr.bs_ag_blks_res",
    "CCCH-CONF": "gsm_a.rr.ccch_conf",
    "CBQ3": "gsm_a.rr.cbq3",
    "T3212": "gsm_a.rr.t3212",
    "PWRC": "gsm_a.rr.pwrc",
    "DTX": "gsm_a.rr.dtx_bcch",
    "RADIO-LINK-TIMEOUT": "gsm_a.rr.radio_link_timeout",
    "CELL-RESELECT-HYSTERESIS": "gsm_a.rr.cell_reselect_hyst",
    "MS-TXPWR-MAX-CCH": "gsm_a.rr.ms_txpwr_max_cch",
    "ACS": "gsm_a.rr.acs",
    "NECI": "gsm_a.rr.neci",
    "RXLEV-ACCESS-MIN": "gsm_a.rr.rxlev_access_min",
    "Max_retrans": "gsm_a.rr.max_retrans",
    "Tx-integer": "gsm_a.rr.tx_integer",
    "CELL_BAR_ACCESS": "gsm_a.rr.cell_barr_access",
    "RE": "gsm_a.rr.re",
    "ACC": "gsm_a.rr.acc",
    "CBQ": "gsm_a.rr.cbq",
    "CELL_RESELECT_OFFSET": "gsm_a.rr.cell_reselect_offset",
    "TEMPORARY_OFFSET": "gsm_a.rr.temporary_offset",
    "PENALTY_TIME": "gsm_a.rr.penalty_time",
    "Power_Offset": "gsm_a.rr.power_offset",
    "RA_COLOUR": "gsm_a.rr.gprs_ra_colour",
    "SI13_POSITION": "gsm_a.rr.si13_position",
    "SI2quater_POSITION": "gsm_a.rr.si2quater_position",
    "SI13alt_POSITION": "gsm_a.rr.si13alt_position",
    "SI21_POSITION": "gsm_a.rr.si21_position",
    "SI21_CHANGE_MARK": "gsm_a.rr.si21_change_mark",
    "SI21_INDEX": "gsm_a.rr.si21_index",
    "SI21_COUNT": "gsm_a.rr.si21_count",
    "EAB_Authorization_Mask": "gsm_a.rr.eab_auth_mask",
    "EAB_Subcategory": "gsm_a.rr.eab_subcategory",
}
BITMAP_WIDTHS = {"ACC": 16, "EAB_Authorization_Mask": 10}

Values = dict[str, int]


class Block:
    """A block that is being written, and the values in it."""

    def __init__(self, rng: random.Random, header: int) -> None:
        self.rng = rng
        self.bits = f"{header:024b}"
        self.values: Values = {}

    def put(self, key: str, width: int, value: int) -> None:
        self.bits += f"{value:0{width}b}"
        if key in FIELDS:
            self.values[key] = value

    def draw(self, *fields: tuple[str, int]) -> None:
        for key, width in fields:
            self.put(key, width, self.rng.getrandbits(width))

    def low_high(self, high: bool) -> None:
        low = PADDING[len(self.bits) % 8] == "1"
        self.bits += "1" if low != high else "0"

    def maybe(self, *fields: tuple[str, int]) -> None:
        """Writes L, or H and the fields."""
        high = self.rng.random() < 0.5
        self.low_high(high)
        if high:
            self.draw(*fields)

    def octets(self) -> bytes:
        padded = self.bits + (PADDING * 23)[len(self.bits) :]
        return int(padded, 2).to_bytes(BLOCK_BITS // 8, "big")


def si3(rng: random.Random) -> Block:
    """TS 44.018 9.1.35 and 10.5.2.34."""
    block = Block(rng, 0x49061B)
    gprs = rng.random() < 0.5
    block.draw(("Cell_Identity", 16))
    block.put("PLMN", 24, 0x00F110)
    block.draw(("LAC", 16), ("MSCR", 1))
    block.draw(("ATT", 1), ("BS-AG-BLKS-RES", 3), ("CCCH-CONF", 3), ("SI22IND", 1))
    block.put("CBQ3", 2, rng.randint(0 if gprs else 1, 3))
    block.put("spare", 2, 0)
    block.draw(("BS-PA-MFRMS", 3), ("T3212", 8))
    block.draw(("DN-IND", 1), ("PWRC", 1), ("DTX", 2), ("RADIO-LINK-TIMEOUT", 4))
    block.draw(("CELL-RESELECT-HYSTERESIS", 3), ("MS-TXPWR-MAX-CCH", 5))
    block.draw(("ACS", 1), ("NECI", 1), ("RXLEV-ACCESS-MIN", 6))
    block.draw(("Max_retrans", 2), ("Tx-integer", 4), ("CELL_BAR_ACCESS", 1))
    block.draw(("RE", 1), ("ACC", 16))
    block.maybe(
        ("CBQ", 1),
        ("CELL_RESELECT_OFFSET", 6),
        ("TEMPORARY_OFFSET", 3),
        ("PENALTY_TIME", 5),
    )
    block.maybe(("Power_Offset", 2))
    block.maybe()  # SI2ter
    block.maybe()  # early classmark
    block.low_high(False)  # WHERE
    block.low_high(gprs)
    if gprs:
        block.draw(("RA_COLOUR", 3), ("SI13_POSITION", 1))
    block.maybe()  # 3G early classmark
    block.maybe(("SI2quater_POSITION", 1))
    if not gprs:
        block.draw(("SI13alt_POSITION", 1))
    block.maybe(("SI21_POSITION", 1))
    return block


def si21(rng: random.Random) -> Block:
    """TS 44.018 9.1.43m and 10.5.2.37m."""
    block = Block(rng, 0x090646)
    block.draw(("SI21_CHANGE_MARK", 2), ("SI21_INDEX", 3), ("SI21_COUNT", 3))
    has_eab = rng.random() < 0.8
    block.put("EAB present", 1, int(has_eab))
    if has_eab:
        block.draw(("EAB_Authorization_Mask", 10), ("EAB_Subcategory", 2))
    return block


def output_lines(command: list[str], given: bytes, count: int) -> list[str]:
    result = subprocess.run(command, input=given, capture_output=True, check=False)
    lines = result.stdout.decode().splitlines()
    if len(lines) != count:
        said = result.stderr.decode(errors="replace")
        sys.exit(f"{command[0]} gave {len(lines)} lines for {count} blocks\n{said}")
    return lines


def by_tshark(blocks: list[bytes]) -> Iterator[Values]:
    pcap = struct.pack("<IHHiIII", 0xA1B2C3D4, 2, 4, 0, 0, 65535, USER_LINK_TYPE)
    for block in blocks:
        pcap += struct.pack("<IIII", 0, 0, len(block), len(block)) + block
    command = ["tshark", "-n", "-r", "-", "-o", AS_CCCH, "-T", "fields"]
    command += [word for name in FIELDS.values() for word in ("-e", name)]
    words = {"False": "0", "True": "1"}
    for line in output_lines(command, pcap, len(blocks)):
        cells = zip(FIELDS, line.split("\t"), strict=True)
        yield {key: int(words.get(cell, cell), 0) for key, cell in cells if cell}


def compared_leaves(value: object) -> Iterator[tuple[str, int]]:
    if not isinstance(value, dict):
        return
    for key, inner in value.items():
        if key in BITMAP_WIDTHS:
            yield key, int(inner, 16) >> (4 * len(inner) - BITMAP_WIDTHS[key])
        elif key in FIELDS:
            yield key, int(inner)
        else:
            yield from compared_leaves(inner)


def by_cellbar(cellbar: str, blocks: list[bytes]) -> Iterator[Values]:
    text = "".join(f"gsm_a_ccch {block.hex()}\n" for block in blocks)
    command = [cellbar, "decode", "--format", "json", "-"]
    for line in output_lines(command, text.encode(), len(blocks)):
        record = json.loads(line)
        yield {} if "error" in record else dict(compared_leaves(record["value"]))


def main() -> int:
    if len(sys.argv) != 2:
        print(__doc__, file=sys.stderr)
        return 2
    rng = random.Random(SEED)
    blocks = [make(rng) for make in (si3, si21) for _ in range(BLOCKS_PER_TYPE)]
    octets = [block.octets() for block in blocks]
    readings = zip(by_cellbar(sys.argv[1], octets), by_tshark(octets), strict=True)
    failed = 0
    for block, (ours, theirs) in zip(blocks, readings, strict=True):
        differences = [
            f"{key} is {block.values.get(key)}: cellbar {ours.get(key)}, tshark {theirs.get(key)}"
            for key in FIELDS
            if not block.values.get(key) == ours.get(key) == theirs.get(key)
        ]
        if differences:
            failed += 1
            print(block.octets().hex(), "; ".join(differences), file=sys.stderr)
    print(f"{len(blocks) - failed} passed, {failed} failed")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
