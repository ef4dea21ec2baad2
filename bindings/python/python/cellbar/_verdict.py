"""Verdicts and events. Their attributes are the keys of the command's JSON."""

from __future__ import annotations

import json
from dataclasses import dataclass
from typing import Any, Literal


@dataclass(frozen=True)
class Citation:
    """A field that a step rests on. An absent one has None as its value and its bits."""

    frame: int
    message: str
    path: str
    value: Any
    bits: range | None


@dataclass(frozen=True)
class Step:
    """One check on the way to a verdict."""

    check: str
    clause: str
    status: str
    result: str
    fields: list[Citation]
    given: str | None
    caveat: str | None


def _citation(keys: dict[str, Any]) -> Citation:
    bits = range(keys["bits"]["start"], keys["bits"]["end"]) if "bits" in keys else None
    return Citation(keys["frame"], keys["message"], keys["path"], keys["value"], bits)


def _step(keys: dict[str, Any]) -> Step:
    return Step(
        check=keys["check"],
        clause=keys["clause"],
        status=keys["status"],
        result=keys["result"],
        fields=[_citation(field) for field in keys["fields"]],
        given=keys.get("given"),
        caveat=keys.get("caveat"),
    )


class Verdict:
    """Whether one attempt may go ahead in one cell. It prints as `cellbar check` shows it."""

    def __init__(self, line: str, text: str) -> None:
        keys = json.loads(line)
        self._line = line
        self._text = text.rstrip("\n")
        self.verdict: Literal["allowed", "barred", "conditional", "unknown"] = keys["verdict"]
        self.cause: str | None = keys.get("cause")
        self.pass_probability: float | None = keys.get("pass_probability")
        self.backoff_s: list[float] | None = keys.get("backoff_s")
        self.attempt: str = keys["attempt"]
        self.radio: str = keys["radio"]
        self.cell: str | None = keys["cell"]
        self.plmn: str | None = keys["plmn"]
        self.tracking_area: int | None = keys.get("tracking_area")
        self.frequency: int | None = keys.get("frequency")
        self.domain: str | None = keys.get("domain")
        self.access_category: int | None = keys.get("access_category")
        self.reason: str = keys["reason"]
        self.lifts: str | None = keys.get("lifts")
        self.missing: list[str] = keys["missing"]
        self.needs: list[str] = keys.get("needs", [])
        self.needed: list[dict[str, str]] = keys.get("needed", [])
        self.refusals: list[dict[str, Any]] = keys.get("refusals", [])
        self.groups: list[dict[str, Any]] | None = keys.get("groups")
        self.steps: list[Step] = [_step(step) for step in keys["steps"]]

    def to_dict(self) -> dict[str, Any]:
        """The line of `--format json`."""
        return dict(json.loads(self._line))

    def __eq__(self, other: object) -> bool:
        return self._line == other._line if isinstance(other, Verdict) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._line)

    def __repr__(self) -> str:
        # pytest shows this of a failed assert.
        return self._text


class Event(Verdict):
    """Something that happened to one attempt in one cell, with the verdict from then on."""

    def __init__(self, line: str, text: str) -> None:
        super().__init__(line, text)
        keys = self.to_dict()
        self.event: str = keys["event"]
        self.time: float = keys["time"]
        self.frame: int | None = keys["frame"]
        self.trigger: str = keys["trigger"]
        self.cell_number: int = keys["cell_number"]
        self.before: dict[str, Any] | None = keys["from"]
        """The JSON's `from`: the verdict, cause and odds until then."""
        self.nas: dict[str, Any] | None = keys.get("nas")

    def __repr__(self) -> str:
        frame = "" if self.frame is None else f"frame {self.frame}, "
        return f"{self.event} at {self.time:.3f} s ({frame}{self.trigger}): {self._text}"
