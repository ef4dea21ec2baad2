"""From what the caller gives to one stream of messages."""

from __future__ import annotations

import inspect
import io
import os
import warnings
from collections import Counter
from collections.abc import Generator, Iterable, Iterator
from typing import IO, Union, cast

from . import _native
from ._errors import Error, InputError, InputWarning
from ._message import Message

Input = Union[str, "os.PathLike[str]", bytes, IO[bytes], Message, Iterable["Input"]]

# How many warnings of one cause an input gives. The rest are counted.
MOST_WARNINGS = 3


def warn(message: str, error: Error | None = None) -> None:
    """Warns at the caller's line, however deep in this package the cause was found."""
    level, frame = 1, inspect.currentframe()
    while frame and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    warnings.warn(InputWarning(message, error), stacklevel=level)


class Inputs:
    """A stream, and the warnings about what it has been given."""

    def __init__(self, channel: str | None = None) -> None:
        self.stream = _native.Stream(channel)
        self._name = ""
        self._causes: Counter[str] = Counter()

    def pump(self, given: Input) -> Iterator[None]:
        """Adds each input in turn. It yields for as long as the stream has something to take."""
        if isinstance(given, Message):
            self.stream.add_message(given._native)
            yield from self.drain()
        elif isinstance(given, str) and _is_literal(given):
            self.stream.add_literal(given)
            yield from self.drain()
        elif isinstance(given, (str, os.PathLike)):
            with open(given, "rb") as file:
                yield from self._file(file, f"{os.fspath(given)}: ")
        elif isinstance(given, (bytes, bytearray, memoryview)):
            yield from self._file(io.BytesIO(given), "")
        elif isinstance(given, io.TextIOBase):
            raise TypeError("open the file in binary mode")
        elif hasattr(given, "read"):
            yield from self._file(cast("IO[bytes]", given), "")
        elif isinstance(given, Iterable):
            for each in given:
                yield from self.pump(each)
        else:
            raise TypeError(f"expected a path, a message or a file, found {type(given).__name__}")

    def drain(self) -> Iterator[None]:
        while not self.stream.is_empty():
            yield
            self._warn()

    def finish(self) -> None:
        self.stream.finish()
        self._warn()
        self.sum_up()

    def sum_up(self) -> None:
        causes, self._causes = self._causes, Counter()
        for cause, count in causes.items():
            if count > MOST_WARNINGS:
                warn(f"{self._name}{count} times in all: {cause}")

    def _file(self, file: IO[bytes], name: str) -> Iterator[None]:
        self._name = name
        self.stream.add_file(file)
        yield from self.drain()
        self.sum_up()
        self._name = ""

    def _warn(self) -> None:
        for cause, error in self.stream.problems():
            self._causes[cause] += 1
            if self._causes[cause] <= MOST_WARNINGS:
                warn(f"{self._name}{error}", error)


def _is_literal(text: str) -> bool:
    if text.lower().startswith("udp://"):
        raise InputError("udp:// is an input of the command only")
    return not os.path.exists(text) and _native.looks_like_literal(text)


def read(source: Input, *, channel: str | None = None) -> Generator[Message, None, None]:
    """Yields the messages of a capture, a log or a text, each as soon as it has been read.

    A message that does not decode is yielded too, with its `error`. `channel` is that of hex which
    names none.
    """
    inputs = Inputs(channel)
    for _ in inputs.pump(source):
        if (message := inputs.stream.next()) is not None:
            yield Message(message)
    inputs.finish()
