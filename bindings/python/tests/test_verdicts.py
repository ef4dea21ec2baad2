"""`Profile`, `check`, `timeline`, `Monitor` and `validate`."""

from __future__ import annotations

import pickle
from pathlib import Path

import cellbar
import pytest
from support import EAB_CLASS_3, METER, OPEN_CELL, REJECT_10_S, ROOT, command, json_of

CONGESTION, CARD = ROOT / "examples/congestion.hex", ROOT / "examples/meter.toml"


def test_a_verdict_explains_itself_as_the_command_does() -> None:
    [verdict] = cellbar.check("lte-sib14:4040", usim=METER, attempt="attach")
    assert (verdict.verdict, verdict.cause) == ("barred", "eab")
    step = verdict.steps[-1]
    assert (step.clause, step.fields[0].bits) == ("TS 36.331 5.3.3.12", range(6, 16))
    printed = command("check", "lte-sib14:4040", "--access-class=3", "--eab", "--attempt=attach")
    assert f"{verdict}\n" == f"{verdict!r}\n" == printed.stdout
    assert pickle.loads(pickle.dumps(verdict)) == verdict


def test_check_and_timeline_give_the_commands_json() -> None:
    flags = [CONGESTION, "--usim", CARD, "--rsrp", -102]
    verdicts = cellbar.check(CONGESTION, usim=CARD, rsrp=-102, at=100)
    assert [it.to_dict() for it in verdicts] == json_of("check", *flags, "--at", 100)
    events = cellbar.timeline(CONGESTION, usim=CARD, rsrp=-102, attempt="attach")
    assert [it.to_dict() for it in events] == json_of("timeline", *flags, "--attempt", "attach")
    assert [it.time for it in events if it.verdict == "allowed"] == [246]


def test_without_a_profile_the_groups_tell_who_is_barred() -> None:
    [verdict] = cellbar.check(EAB_CLASS_3, attempt="attach")
    [line] = json_of("check", EAB_CLASS_3, "--attempt", "attach")
    assert (verdict.verdict, verdict.groups) == ("unknown", line["groups"])
    assert [group["classes"] for group in line["groups"]] == [[3]]


def test_several_inputs_are_one_stream() -> None:
    inputs: list[str | cellbar.Message] = [OPEN_CELL, cellbar.decode("lte-sib14", b"\x40\x40")]
    verdicts = cellbar.check(inputs, usim=METER, attempt=["attach", "emergency"])
    assert [it.verdict for it in verdicts] == ["barred", "allowed"]
    assert verdicts[0].steps[-1].fields[0].frame == 2
    from_messages = cellbar.check(cellbar.read(CONGESTION), usim=CARD)
    assert from_messages == cellbar.check(CONGESTION, usim=CARD)


def test_a_cell_is_picked_by_identity_or_name() -> None:
    cells: list[int | str] = [0x101, "257", "001-01/0x101", "001-01 / 0x0000101"]
    for cell in cells:
        assert len(cellbar.check(OPEN_CELL, usim=METER, attempt="attach", cell=cell)) == 1
    with pytest.raises(cellbar.Error, match="there are 001-01 / 0x0000101"):
        cellbar.check(OPEN_CELL, cell="002-02/0x101")


def test_a_wrong_question_is_refused() -> None:
    with pytest.raises(cellbar.Error, match="did you mean `attach`"):
        cellbar.check(OPEN_CELL, attempt="atach")
    with pytest.raises(TypeError, match="attemp"):
        cellbar.check(OPEN_CELL, attemp="attach")  # type: ignore[call-arg]
    with pytest.raises(cellbar.Error, match="0 or more"):
        cellbar.check(OPEN_CELL, at=-1)
    with pytest.raises(cellbar.Error, match="1 to 16"):
        cellbar.check(OPEN_CELL, acdc_category=0)
    with pytest.raises(cellbar.Error, match="is no cell"):
        cellbar.check(OPEN_CELL, cell="first")


def test_no_message_is_skipped_in_silence() -> None:
    with pytest.raises(cellbar.DecodeError):
        cellbar.check("lte-sib14:40", usim=METER)
    with pytest.warns(cellbar.InputWarning, match="frame 2"):
        assert cellbar.check(f"{OPEN_CELL}\nlte-sib14 40\n".encode(), usim=METER)
    with pytest.warns(cellbar.InputWarning, match="no message"):
        assert cellbar.check([]) == []


def test_a_monitor_follows_a_wait_time() -> None:
    monitor = cellbar.Monitor()

    def cause() -> object:
        [verdict] = monitor.check(METER, attempt="mo-data")
        return verdict.cause

    monitor.feed(OPEN_CELL, frequency=1300)
    monitor.feed("lte-rrc.dl.ccch", b"\x41\x20", time=5)
    with pytest.raises(cellbar.DecodeError):
        monitor.feed("lte-rrc.dl.ccch", b"\x41", time=14)
    assert (monitor.now, cause()) == (14, "t302")
    monitor.advance(15)
    assert cause() is None
    monitor.feed(REJECT_10_S)
    assert cause() == "t302"
    monitor.restart()
    assert cause() is None
    assert monitor.check(METER)[0].frequency == 1300


def test_a_timeline_runs_its_timers_out_and_has_refusals() -> None:
    events = cellbar.timeline([OPEN_CELL, f"@5 {REJECT_10_S}"], usim=METER, attempt="mo-data")
    moments = [(it.time, it.frame, it.verdict) for it in events]
    assert moments == [(0, 1, "allowed"), (5, 2, "barred"), (15, None, "allowed")]
    assert events[2].before == {"verdict": "barred", "cause": "t302"}
    # TS 24.301 8.2.3: an ATTACH REJECT with cause 11.
    events = cellbar.timeline([OPEN_CELL, "nas-eps 07440b"], usim=METER, attempt="attach")
    assert [it.nas["reject_cause"] for it in events if it.nas] == [11]


def test_a_profile_is_its_keys_and_prints_no_imsi() -> None:
    nas = {"eab": True, "low_priority": True}
    card = cellbar.Profile(imsi="001010000000003", mnc_length=2, access_classes={3}, nas=nas)
    assert card == cellbar.Profile.load(CARD) == pickle.loads(pickle.dumps(card)) != METER
    assert "001-01" in repr(card) and "0000000003" not in repr(card)
    assert cellbar.Profile().to_dict()["access_classes"] is None
    assert cellbar.Profile.load(ROOT / "tests/data/cards/export.txt").to_dict()["imsi"]
    with pytest.raises(cellbar.ProfileError, match="did you mean"):
        cellbar.Profile(nas={"eba": True})


def test_validate_reports_each_run(tmp_path: Path) -> None:
    assert all(cellbar.validate(ROOT / "fixtures/nbiot"))
    [report] = cellbar.validate(ROOT / "tests/released/v1/inputs/failing.toml")
    [failure] = report.failures
    assert not report and (failure.line, failure.actual) == (6, "barred (eab)")
    assert failure.verdict and "EAB bars class 3" in str(report)
    (tmp_path / "card.toml").write_bytes(CARD.read_bytes())
    with pytest.raises(cellbar.FixtureError, match="no fixtures"):
        cellbar.validate(tmp_path)
    with pytest.raises(cellbar.FixtureError, match="this is a profile"):
        cellbar.validate(tmp_path / "card.toml")
