#!/usr/bin/env python3
"""Compares cellbar's NAS codec with tshark, on seeded random messages.

Usage: compare_nas.py PATH_TO_CELLBAR

Every message comes from the writer below. Both decoders must give the values that were written,
and cellbar must encode the same octets again. The two must also agree on the names of messages.
tshark 4.0 does not know the forbidden TAI lists of Release 17, so they are left out.
"""

import random
import re
import sys
import tempfile
from collections import defaultdict
from collections.abc import Callable, Iterator
from pathlib import Path

from common import Checks, records, run

SEED = 24301
MESSAGES_OF_EACH_TYPE = 60

EMM, ESM = "nas_eps.emm.", "nas_eps.esm."
FIVE_GMM, GMM = "nas_5gs.mm.", "gsm_a.gm.gmm."
TIMER, TIMER_2, TIMER_3 = (f"{GMM}gprs_timer{suffix}" for suffix in ("", "2", "3"))
MM_TIMER = "gsm_a.dtap.mm_timer"
UNITS = "2s 1min 6min unused3 unused4 unused5 unused6 deactivated".split()  # noqa: SIM905
UNITS_3 = "10min 1h 10h 2s 30s 1min 320h deactivated".split()  # noqa: SIM905
CAUSES = {
    "EMM": f"{EMM}cause",
    "ESM": f"{ESM}cause",
    "5GMM": f"{FIVE_GMM}5gmm_cause",
    "5GSM": "nas_5gs.sm.5gsm_cause",
    "MM": "gsm_a.dtap.rej_cause",
    "GMM": f"{GMM}cause",
}

Values = dict[str, list[object]]


class Message:
    """A message that is being written, with the values that each decoder must find in it."""

    def __init__(self, rng: random.Random) -> None:
        self.rng = rng
        self.ours: Values = defaultdict(list)
        self.theirs: Values = defaultdict(list)

    def number(self, key: str, field: str, bits: int) -> int:
        value = self.rng.getrandbits(bits)
        self.ours[key].append(value)
        self.theirs[field].append(value)
        return value

    def one_of(self, key: str, field: str, names: dict[int, str]) -> int:
        value = self.rng.choice(list(names))
        self.ours[key].append(names[value])
        self.theirs[field].append(value)
        return value

    def maybe(self, identifier: str, content: Callable[[], str]) -> str:
        """An optional element, half of the time. `identifier` includes any constant length."""
        return identifier + content() if self.rng.random() < 0.5 else ""

    def cause(self, protocol: str) -> str:
        return f"{self.number('cause', CAUSES[protocol], 8):02x}"

    def timer(self, key: str, field: str) -> str:
        unit, value = self.rng.getrandbits(3), self.rng.getrandbits(5)
        names = UNITS_3 if field == TIMER_3 else UNITS
        self.ours[key].append({"unit": names[unit], "value": value})
        self.theirs[f"{field}_unit"].append(unit)
        self.theirs[f"{field}_value"].append(value)
        return f"{unit << 5 | value:02x}"

    def maybe_timer(self, identifier: str, key: str, field: str = TIMER_2) -> str:
        return self.maybe(identifier, lambda: self.timer(key, field))

    def maybe_low_priority(self) -> str:
        field = f"{GMM}device_prop_low_prio"
        return self.maybe("d", lambda: str(self.number("low_priority", field, 1)))

    def area(self) -> str:
        return f"00f110{self.number('LAC', 'gsm_a.lac', 16):04x}"

    def imsi(self) -> str:
        digits = "00101" + "".join(self.rng.choices("0123456789", k=10))
        octets = re.sub("(.)(.)", r"\2\1", "9" + digits)
        self.ours["identity"].append(octets)
        self.theirs["e212.imsi"].append(int(digits))
        return "08" + octets

    def tai_list(self, field: str, bits: int) -> str:
        """One to three runs of listed TACs or of listed TAIs, with the length in front."""
        runs = ""
        for _ in range(self.rng.randint(1, 3)):
            codes = [self.rng.getrandbits(bits) for _ in range(self.rng.randint(1, 4))]
            written = [f"{code:0{bits // 4}x}" for code in codes]
            self.theirs[field] += codes
            if self.rng.random() < 0.5:
                self.ours["TACs"].append(codes)
                runs += f"{len(codes) - 1:02x}00f110" + "".join(written)
            else:
                self.ours["TAC"] += codes
                runs += f"{0x40 + len(codes) - 1:02x}00f110" + "00f110".join(written)
        return with_length(runs)

    def maybe_equivalent_plmns(self) -> str:
        def plmns() -> str:
            chosen = self.rng.choices(["00f120", "130014", "62f210"], k=self.rng.randint(1, 4))
            self.ours["equivalent_PLMNs"].append(chosen)
            return with_length("".join(chosen))

        return self.maybe("4a", plmns)


def with_length(content: str, digits: int = 2) -> str:
    return f"{len(content) // 2:0{digits}x}{content}"


def eps_accept_tail(m: Message) -> str:
    return (
        m.maybe("13", m.area)
        + m.maybe("53", lambda: m.cause("EMM"))
        + m.maybe_timer("17", "T3402", TIMER)
        + m.maybe_timer("59", "T3423", TIMER)
        + m.maybe_equivalent_plmns()
        + m.maybe("6401", lambda: "01")
        + m.maybe_timer("6b01", "T3448")
        + m.maybe_timer("6c01", "T3447", TIMER_3)
    )


def gprs_accept_tail(m: Message) -> str:
    return (
        m.maybe("19", lambda: "010203")
        + m.maybe_timer("17", "READY_timer", TIMER)
        + m.maybe("25", lambda: m.cause("GMM"))
        + m.maybe_timer("2a01", "T3302")
        + m.maybe_equivalent_plmns()
    )


def pdn_reject(m: Message) -> str:
    return "0201d1" + m.cause("ESM") + m.maybe_timer("3701", "back_off_timer", TIMER_3)


def session_reject(m: Message) -> str:
    return "2e0101c3" + m.cause("5GSM") + m.maybe_timer("3701", "back_off_timer", TIMER_3)


def extended_cause(m: Message) -> str:
    narrowband = m.number("NB-IoT_not_allowed", f"{EMM}nbiot_allowed_value", 1)
    return str(narrowband << 2 | m.number("E-UTRAN_not_allowed", f"{EMM}eutran_allowed_value", 1))


def typed(m: Message, field: str, names: str) -> int:
    """The type of a request or detach. `names` is a list of NUMBER:NAME."""
    pairs = (pair.split(":") for pair in names.split())
    return m.one_of("type", field, {int(number): name for number, name in pairs})


DETACH_TYPES = "1:re-attach-required 2:re-attach-not-required 3:IMSI-detach"
GUTI, TMSI = "0bf600f11000010100000001", "05f400000001"
FIVE_G_GUTI, RADIO_CAPABILITY = "000bf200f11001004100000001", "051200000000"

# TS 24.301 8.2 and 8.3.
EPS: list[Callable[[Message], str]] = [
    lambda m: (
        f"07417{typed(m, f'{EMM}eps_att_type', '1:EPS 2:combined 6:emergency')}"
        + (m.imsi() + "02e0e000040201d011")
        + m.maybe("19", lambda: "010203")
        + m.maybe("5c", lambda: "0a00")
        + m.maybe("13", m.area)
        + m.maybe_low_priority()
    ),
    lambda m: (
        f"07487{typed(m, f'{EMM}update_type_value', '0:TA 1:combined 3:periodic')}{GUTI}"
        + m.maybe("55", lambda: "01020304")
        + m.maybe("13", m.area)
        + m.maybe_low_priority()
    ),
    lambda m: (
        f"074c7{typed(m, f'{EMM}service_type', '0:CSFB 1:paged-CSFB 2:emergency-CSFB 8:packet')}"
        + (TMSI + m.maybe_low_priority())
    ),
    lambda m: (
        f"074d7{typed(m, f'{EMM}ctrl_plane_serv_type', '0:originating 1:paged')}"
        + m.maybe_low_priority()
    ),
    lambda m: (
        ("074201" + m.timer("T3412", TIMER) + m.tai_list(f"{EMM}tai_tac", 16))
        + (with_length("5201c10109050474657374050100000000", 4) + eps_accept_tail(m))
    ),
    lambda m: (
        ("074900" + m.maybe_timer("5a", "T3412", TIMER))
        + (m.maybe("54", lambda: m.tai_list(f"{EMM}tai_tac", 16)) + eps_accept_tail(m))
    ),
    lambda m: (
        ("0744" + m.cause("EMM") + m.maybe("78", lambda: with_length(pdn_reject(m), 4)))
        + (m.maybe_timer("5f01", "T3346") + m.maybe_timer("1601", "T3402"))
        + m.maybe("a", lambda: extended_cause(m))
    ),
    lambda m: (
        ("074b" + m.cause("EMM") + m.maybe_timer("5f01", "T3346"))
        + m.maybe("a", lambda: extended_cause(m))
    ),
    lambda m: (
        ("074e" + m.cause("EMM") + m.maybe_timer("5b", "T3442", TIMER))
        + (m.maybe_timer("5f01", "T3346") + m.maybe_timer("6b01", "T3448"))
    ),
    lambda m: "074f" + m.maybe_timer("6b01", "T3448"),
    lambda m: (
        f"07450{typed(m, f'{EMM}detach_type_dl', DETACH_TYPES)}"
        + m.maybe("53", lambda: m.cause("EMM"))
    ),
    lambda m: f"07457{m.number('switch_off', f'{EMM}switch_off', 1) << 3 | 1:x}{GUTI}",
    lambda m: "0756" + m.imsi(),
    lambda m: f"075d{m.number('ciphering_algorithm', f'{EMM}toc', 3)}20002e0e0",
    pdn_reject,
]

# TS 24.501 8.2 and 8.3.
FIVE_GS: list[Callable[[Message], str]] = [
    lambda m: (
        "7e00417"
        + str(typed(m, f"{FIVE_GMM}5gs_reg_type", "1:initial 2:mobility 3:periodic 4:emergency"))
        + FIVE_G_GUTI
    ),
    lambda m: (
        f"7e004c{typed(m, f'{FIVE_GMM}serv_type', '0:signalling 1:data 2:paged 3:emergency')}"
        + "70007f4004100000001"
    ),
    lambda m: (
        ("7e00420101" + m.maybe("77", lambda: FIVE_G_GUTI) + m.maybe_equivalent_plmns())
        + m.maybe("54", lambda: m.tai_list("nas_5gs.tac", 24))
        + (m.maybe_timer("1601", "T3502") + m.maybe_timer("6c01", "T3447", TIMER_3))
        + m.maybe_timer("6b01", "T3448")
    ),
    lambda m: (
        ("7e0044" + m.cause("5GMM"))
        + (m.maybe_timer("5f01", "T3346") + m.maybe_timer("1601", "T3502"))
    ),
    lambda m: (
        ("7e004d" + m.cause("5GMM"))
        + (m.maybe_timer("5f01", "T3346") + m.maybe_timer("6b01", "T3448"))
    ),
    lambda m: "7e004e" + m.maybe_timer("6b01", "T3448"),
    lambda m: (
        f"7e00470{m.number('re-registration_required', f'{FIVE_GMM}re_reg_req', 1) << 2 | 1}"
        + (m.maybe("58", lambda: m.cause("5GMM")) + m.maybe_timer("5f01", "T3346"))
    ),
    lambda m: (
        f"7e00457{m.number('switch_off', f'{FIVE_GMM}switch_off', 1) << 3 | 1:x}{FIVE_G_GUTI}"
    ),
    lambda m: "7e006801" + with_length(session_reject(m), 4) + "1201",
]

# TS 24.008 9.2 and 9.4.
GSM: list[Callable[[Message], str]] = [
    lambda m: "050870" + m.area() + "57" + m.imsi() + m.maybe_low_priority(),
    lambda m: (
        f"05247{typed(m, 'gsm_a.dtap.service_type', '1:call 2:emergency 4:SMS')}035758a6"
        + (m.imsi() + m.maybe_low_priority())
    ),
    lambda m: "0502" + m.area() + m.maybe_equivalent_plmns(),
    lambda m: "0504" + m.cause("MM") + m.maybe_timer("3601", "T3246", MM_TIMER),
    lambda m: "0522" + m.cause("MM") + m.maybe_timer("3601", "T3246", MM_TIMER),
    lambda m: (
        f"080102e5e07{typed(m, f'{GMM}type_of_attach', '1:GPRS 3:combined 4:emergency')}0000"
        + (m.imsi() + m.area() + "01" + RADIO_CAPABILITY)
        + (m.maybe_timer("17", "READY_timer", TIMER) + m.maybe_low_priority())
    ),
    lambda m: (
        f"08087{typed(m, f'{GMM}update_type', '0:RA 1:combined 3:periodic')}"
        + (m.area() + "01" + RADIO_CAPABILITY + m.maybe("27", lambda: "0a00"))
        + m.maybe_low_priority()
    ),
    lambda m: (
        f"080c{typed(m, f'{GMM}serv_type', '0:signalling 1:data 2:paged')}7{TMSI}"
        + m.maybe_low_priority()
    ),
    lambda m: "080201" + m.timer("T3312", TIMER) + "44" + m.area() + "01" + gprs_accept_tail(m),
    lambda m: "080900" + m.timer("T3312", TIMER) + m.area() + "01" + gprs_accept_tail(m),
    lambda m: (
        ("0804" + m.cause("GMM"))
        + (m.maybe_timer("2a01", "T3302") + m.maybe_timer("3a01", "T3346"))
    ),
    lambda m: (
        ("080b" + m.cause("GMM") + "00")
        + (m.maybe_timer("2a01", "T3302") + m.maybe_timer("3a01", "T3346"))
    ),
    lambda m: "080e" + m.cause("GMM") + m.maybe_timer("3a01", "T3346"),
]


def collect(value: object, found: Values) -> None:
    """Gathers the values in cellbar's JSON under their keys, in order."""
    members = value.items() if isinstance(value, dict) else []
    for key, member in members:
        found[key].append(member)
        collect(member, found)
    for element in value if isinstance(value, list) else []:
        collect(element, found)


def by_tshark(cellbar: str, decoded: str, fields: list[str]) -> Iterator[dict[str, str]]:
    """What tshark finds in each message, in a capture that cellbar writes."""
    with tempfile.TemporaryDirectory() as folder:
        capture = Path(folder, "nas.pcapng")
        run(cellbar, "encode", "--pcap", capture, text=decoded)
        options = [word for field in fields for word in ("-e", field)]
        shown = run("tshark", "-n", "-r", capture, "-T", "fields", *options).stdout
    for line in shown.splitlines():
        yield dict(zip(fields, line.split("\t"), strict=True))


def numbers(cell: str) -> list[object]:
    words = cell.replace("True", "1").replace("False", "0").split(",")
    return [int(word, 16 if word.startswith("0x") else 10) for word in words if word]


def check_values(
    checks: Checks, cellbar: str, channel: str, writers: list[Callable[[Message], str]]
) -> None:
    rng = random.Random(SEED)
    messages = [(Message(rng), write) for write in writers for _ in range(MESSAGES_OF_EACH_TYPE)]
    lines = [f"{channel} {write(message)}" for message, write in messages]
    decoded = run(cellbar, "decode", "--format", "json", "-", text="\n".join(lines)).stdout
    fields = sorted({field for message, _ in messages for field in message.theirs})
    readings = zip(records(decoded), by_tshark(cellbar, decoded, fields), strict=True)
    faults = []
    for line, (message, _), (record, theirs) in zip(lines, messages, readings, strict=True):
        ours: Values = defaultdict(list)
        collect(record["value"], ours)
        faults += [f"{line}: {key}" for key, value in message.ours.items() if ours[key] != value]
        faults += [
            f"{line}: {field} is {theirs[field]}"
            for field, value in message.theirs.items()
            if numbers(theirs[field]) != value
        ]
    checks.equal(f"{channel}: the values of {len(lines)} messages", faults[::20], [])
    encoded = run(cellbar, "encode", text=decoded).stdout
    checks.that(f"{channel}: they encode back", encoded.splitlines() == lines)


def check_names(checks: Checks, cellbar: str, channel: str, headers: list[str]) -> None:
    """Each message type that cellbar names has that name in tshark."""
    lines = [f"{channel} {start}{code:02x}" for start in headers for code in range(256)]
    decoded = run(cellbar, "decode", "--format", "json", "-", text="\n".join(lines)).stdout
    # Most of these messages are cut short, so they are handed on as raw octets.
    raw = "".join(
        f'{{"channel":"{channel}","value":{{"OtherMessage":{{"_raw":"{record["hex"]}"}}}}}}\n'
        for record in records(decoded)
    )
    faults, named = [], 0
    for record, theirs in zip(records(decoded), by_tshark(cellbar, raw, [INFO]), strict=True):
        title = next(iter(record["value"]))
        if title != "OtherMessage" and record["channel"] == channel:
            named += 1
            name = re.sub("(Uplink|Downlink)$|^Gmm(?=Identity)", "", title).lower()
            shown = re.sub("[^a-z0-9]", "", theirs[INFO].lower())
            if SHORT_NAMES.get(title, name.replace("-", "")) not in shown:
                faults.append(f"{record['hex']} is {title}, not {theirs[INFO]}")
    checks.equal(f"{channel}: the names of {named} types", faults, [])


INFO = "_ws.col.Info"

# The names that tshark shortens.
SHORT_NAMES = {
    "AuthenticationAndCipheringRequest": "authenticationandcipheringreq",
    "AuthenticationAndCipheringResponse": "authenticationandcipheringresp",
    "AuthenticationAndCipheringReject": "authenticationandcipheringrej",
}


def main(cellbar: str) -> int:
    checks = Checks()
    for channel, writers, headers in (
        ("nas-eps", EPS, ["07", "0201"]),
        ("nas-5gs", FIVE_GS, ["7e00", "2e0101"]),
        ("gsm_a_dtap", GSM, ["05", "08", "0a", "03", "09", "06"]),
    ):
        check_values(checks, cellbar, channel, writers)
        check_names(checks, cellbar, channel, headers)
    return checks.finish()


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
