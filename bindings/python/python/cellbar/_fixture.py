"""Fixtures: files that say what a cell sends and what must follow from it."""

from __future__ import annotations

import json
import os
import textwrap
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from . import _native
from ._errors import FixtureError
from ._verdict import Verdict


class Failure:
    """One thing that was not as expected. It prints as `cellbar validate` shows it."""

    def __init__(self, keys: dict[str, Any], text: str, verdict_text: str | None) -> None:
        self._text = text
        self.line: int = keys["line"]
        self.step: int = keys["step"]
        self.time: float = keys["time"]
        self.subject: str = keys["subject"]
        self.expected: str = keys["expected"]
        self.actual: str = keys["actual"]
        self.verdict: Verdict | None = None
        if verdict_text is not None:
            self.verdict = Verdict(json.dumps(keys["verdict"]), verdict_text)

    def __repr__(self) -> str:
        return f"line {self.line}: {self._text}"


class Report:
    """How one run of a fixture went. It is true if the run has passed."""

    def __init__(self, path: Path, line: str, texts: list[tuple[str, str | None]]) -> None:
        keys = json.loads(line)
        self.path: Path = path
        self.title: str | None = keys["title"]
        self.each: int | None = keys["each"]
        """Which of the fixture's `[[each]]` tables this run had, from 1."""
        self.warnings: list[str] = keys["warnings"]
        self.failures: list[Failure] = [
            Failure(failure, *text) for failure, text in zip(keys["failures"], texts)
        ]

    @property
    def passed(self) -> bool:
        return not self.failures

    def __bool__(self) -> bool:
        return self.passed

    def __repr__(self) -> str:
        # Users' text is quoted, so that it cannot drive a terminal.
        title = "" if self.title is None else f"  {self.title!r}"
        head = f"{'ok' if self.passed else 'FAILED'}  {str(self.path)!r}{title}"
        return "\n".join([head, *(textwrap.indent(repr(it), "  ") for it in self.failures)])


def _search(folder: Path, met: set[Path]) -> Iterator[Path]:
    """Every `*.toml` at any depth in order of name, each once, other than what is hidden."""
    for path in sorted(folder.iterdir()):
        if path.name.startswith(".") or path.resolve() in met:
            continue
        met.add(path.resolve())
        if path.is_dir():
            yield from _search(path, met)
        elif path.suffix.lower() == ".toml":
            yield path


def validate(path: str | os.PathLike[str]) -> list[Report]:
    """Runs a fixture, or all in a folder, and returns a report for each run.

    Raises `FixtureError` if a fixture cannot be run, or the folder has none.
    """
    path = Path(path)
    is_folder = path.is_dir()
    files = _search(path, {path.resolve()}) if is_folder else [path]
    reports = [Report(file, *run) for file in files for run in _native.run_fixture(file, is_folder)]
    if not reports:
        raise FixtureError(f"{path}: no fixtures (*.toml) in this folder")
    return reports
