"""Verdicts: at one moment, and as they change."""

from __future__ import annotations

import os
import re
import threading
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, TypedDict, Union

from . import _native
from ._errors import Error
from ._inputs import Input, Inputs, warn
from ._message import Message, as_bytes
from ._profile import Profile, to_json
from ._verdict import Event, Verdict

if TYPE_CHECKING:
    from typing_extensions import Unpack

Usim = Union[Profile, str, "os.PathLike[str]", None]


class Question(TypedDict, total=False):
    """The attempt and its circumstances. Each key is the command's flag of that name."""

    attempt: str | Iterable[str] | None
    plmn: str | None
    domain: str | None
    rsrp: float | None
    rsrq: float | None
    coverage: str | None
    override_eab: bool
    acdc_category: int | None
    access_category: int | None
    core: str | None
    connected: bool
    via_tau: bool
    mps_redirect: bool
    disaster_roaming: bool
    timer: str | Iterable[str] | None
    strict: bool
    broadcast_only: bool


def _json(question: Mapping[str, object]) -> str:
    for key in question.keys() - Question.__annotations__.keys():
        raise TypeError(f"unexpected keyword argument {key!r}")
    given = {key: value for key, value in question.items() if value is not None}
    if given.get("acdc_category", 1) not in range(1, 17):
        raise Error("acdc_category is a number from 1 to 16")
    for key in given.keys() & {"attempt", "timer"}:
        words = given.pop(key)
        given[f"{key}s"] = words.split(",") if isinstance(words, str) else words
    return to_json(given)


def _profile(usim: Usim) -> _native.Profile:
    if usim is None:
        # An ordinary subscriber of whom nothing is known.
        untold = ["eab", "eab_override", "low_priority", "exception_data"]
        usim = Profile(nas=dict.fromkeys(untold, "unknown"))
    return (usim if isinstance(usim, Profile) else Profile.load(usim))._native


def _is_cell(name: str | None, wanted: int | str | None) -> bool:
    """Whether a cell with a name such as `001-01 / 0x0000101` is wanted, by name or by identity."""
    if wanted is None or name is None:
        return wanted is None
    *place, identity = name.lower().replace(" ", "").split("/")
    *wanted_place, number = str(wanted).lower().replace(" ", "").split("/")
    if not re.fullmatch("0x[0-9a-f]+|[0-9]+", number):
        raise Error(f"{wanted!r} is no cell; give its identity, or its name as a verdict has it")
    is_there = place[: len(wanted_place)] == wanted_place
    return is_there and int(identity, 16) == int(number, 16 if number.startswith("0x") else 10)


def _cells(follower: _native.Follower, wanted: int | str | None) -> list[int]:
    """The numbers of the cells that are wanted."""
    if forgotten := follower.forgotten_cells():
        warn(f"too many cells: the {forgotten} heard longest ago are forgotten")
    cells = follower.cells()
    numbers = sorted(number for number, name in cells if _is_cell(name, wanted))
    if cells and not numbers:
        names = ", ".join(name or "an unnamed cell" for _, name in cells[:20])
        raise Error(f"no cell is {wanted!r}; there are {names}{' and more' * (len(cells) > 20)}")
    return numbers


def _follow(
    follower: _native.Follower, source: Input, channel: str | None, at: float | None
) -> None:
    inputs = Inputs(channel)
    for _ in inputs.pump(source):
        follower.follow(inputs.stream, at)
    inputs.finish()
    follower.advance(at or 0)
    if not follower.cells():
        warn("there is no message to judge by")


def _verdicts(
    follower: _native.Follower,
    profile: _native.Profile,
    usim: Usim,
    cell: int | str | None,
    question: str,
) -> list[Verdict]:
    described = follower.verdicts(_cells(follower, cell), profile, question, usim is None)
    return [Verdict(*each) for each in described]


def check(
    source: Input,
    *,
    usim: Usim = None,
    at: float | None = None,
    cell: int | str | None = None,
    channel: str | None = None,
    **question: Unpack[Question],
) -> list[Verdict]:
    """A verdict for each cell and attempt, as `cellbar check` gives them."""
    follower, profile, asked = _native.Follower(), _profile(usim), _json(question)
    _follow(follower, source, channel, at)
    return _verdicts(follower, profile, usim, cell, asked)


def timeline(
    source: Input,
    *,
    usim: Usim = None,
    at: float | None = None,
    cell: int | str | None = None,
    channel: str | None = None,
    **question: Unpack[Question],
) -> list[Event]:
    """The changes of a device's verdicts and its other events, as `cellbar timeline` gives them."""
    follower = _native.Follower.with_events(_profile(usim), _json(question))
    _follow(follower, source, channel, at)
    _cells(follower, cell)
    if at is None:
        follower.run_out()
    events = (Event(*each) for each in follower.events())
    return [event for event in events if _is_cell(event.cell, cell)]


class Monitor:
    """The state of the cells heard so far, and of the device.

    Feed it messages in time order, and ask at any moment. It reads no clock, and its memory is
    bounded. One thread may feed it while another asks.
    """

    def __init__(self) -> None:
        self._follower = _native.Follower()
        self._inputs = Inputs()
        self._lock = threading.RLock()

    def feed(
        self,
        message: Message | str,
        data: bytes | bytearray | memoryview | None = None,
        *,
        time: float | None = None,
        frequency: int | None = None,
        physical_cell: int | None = None,
    ) -> None:
        """Takes in a `Message`, `CHANNEL:HEX`, or a channel and the octets of a message.

        It comes at `time`, by default now. A message from `read` has its own time and frequency.
        If one that is given by itself does not decode, `DecodeError` is raised. The monitor has
        then used what it can of it, and takes further messages.
        """
        with self._lock:
            stream = self._inputs.stream
            if time is not None:
                self._follower.advance(time)
            stream.place(self._follower.now(), frequency, physical_cell)
            try:
                if isinstance(message, Message):
                    stream.add_message(message._native)
                elif data is None:
                    stream.add_literal(message)
                else:
                    stream.add_octets(message, as_bytes(data))
            finally:
                for _ in self._inputs.drain():
                    self._follower.follow(stream, None)
                # A monitor has no end at which to sum up, so it warns of every message.
                self._inputs.sum_up()

    def advance(self, time: float) -> None:
        """Lets time pass until this many seconds from the start. Time never goes back."""
        with self._lock:
            self._follower.advance(time)

    def restart(self) -> None:
        """Switches the device off and on, which stops most timers and lifts most refusals."""
        with self._lock:
            self._follower.restart()

    @property
    def now(self) -> float:
        """The present time, in seconds."""
        with self._lock:
            return self._follower.now()

    def check(
        self, usim: Usim = None, *, cell: int | str | None = None, **question: Unpack[Question]
    ) -> list[Verdict]:
        """A verdict for each cell and attempt, now. The cell that was heard last comes last."""
        with self._lock:
            return _verdicts(self._follower, _profile(usim), usim, cell, _json(question))
