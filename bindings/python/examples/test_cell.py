"""A test of what a cell broadcasts. Run it with `pytest test_cell.py`.

On a test bench, CELL would be the path of a capture of the base station.
"""

from pathlib import Path

import cellbar
import pytest

CELL = Path(__file__).with_name("cell.hex")

# A message that cannot be read might have barred the device, so it fails the test.
pytestmark = pytest.mark.filterwarnings("error::cellbar.InputWarning")


def meter(access_class: int) -> cellbar.Profile:
    return cellbar.Profile(hplmn="001-01", access_classes=[access_class], nas={"eab": True})


def test_the_cell_itself_is_open() -> None:
    [sib1] = [message for message in cellbar.read(CELL) if message.name == "SIB1"]
    status = sib1.find("cellBarred")
    assert status and status.value == "notBarred", sib1


def test_meters_of_class_3_are_kept_out() -> None:
    [verdict] = cellbar.check(CELL, usim=meter(3), attempt="attach")
    assert (verdict.verdict, verdict.cause) == ("barred", "eab"), verdict


@pytest.mark.parametrize("access_class", [0, 1, 2, 4, 5, 6, 7, 8, 9])
def test_other_meters_attach(access_class: int) -> None:
    # With `strict`, a message that is missing makes the verdict unknown.
    [verdict] = cellbar.check(CELL, usim=meter(access_class), attempt="attach", strict=True)
    assert verdict.verdict == "allowed", verdict
