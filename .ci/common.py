"""What the comparison scripts share: running programs and counting checks."""

import json
import subprocess
from pathlib import Path
from typing import Any

Record = dict[str, Any]


def run(*command: str | Path, text: str = "") -> subprocess.CompletedProcess[str]:
    """Runs a program with `text` as its input, and keeps its output."""
    return subprocess.run(command, input=text, capture_output=True, text=True, check=False)


def records(output: str) -> list[Record]:
    """The objects of JSON lines."""
    return [json.loads(line) for line in output.splitlines()]


class Checks:
    """Counts checks, and prints each."""

    def __init__(self) -> None:
        self.passed = 0
        self.failed = 0

    def that(self, name: str, holds: bool, detail: object = "") -> None:
        self.passed += holds
        self.failed += not holds
        print("ok  " if holds else "FAIL", name, str(detail).strip()[:2000], flush=True)

    def equal(self, name: str, actual: object, expected: object) -> None:
        same = actual == expected
        self.that(name, same, "" if same else f"{actual} is not {expected}")

    def finish(self) -> int:
        """Prints the closing line, and returns the exit code."""
        print(f"{self.passed} passed, {self.failed} failed")
        return int(self.failed > 0 or self.passed == 0)
