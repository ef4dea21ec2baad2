"""What the tests share. They run against the installed wheel."""

import json
import subprocess
import sys
from pathlib import Path
from typing import Any

import cellbar

ROOT = Path(__file__).resolve().parents[3]
COMMAND = Path(sys.executable).with_name("cellbar")

METER = cellbar.Profile(access_classes=[3], nas={"eab": True})

# Encoded by pycrate.
OPEN_CELL = "lte-rrc.bcch.dl.sch 404004030001000010180130105000"
REJECT_10_S = "lte-rrc.dl.ccch 4120"
EAB_CLASS_3 = "lte-sib14 4040"


def command(*arguments: object) -> "subprocess.CompletedProcess[str]":
    """Runs the command that the wheel installs."""
    return subprocess.run([COMMAND, *map(str, arguments)], capture_output=True, text=True)


def json_of(*arguments: object) -> list[dict[str, Any]]:
    lines = command(*arguments, "--format", "json").stdout.splitlines()
    return [json.loads(line) for line in lines]
