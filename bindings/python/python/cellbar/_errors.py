"""Exceptions. The native module makes them by name, with positional arguments."""

from __future__ import annotations


class Error(ValueError):
    """The base of cellbar's exceptions, and the one for a wrong argument."""


class DecodeError(Error):
    """A message stops making sense at `bit`, counted from 0, in the field `path`.

    `cut_short` says that it only ran out of bits. `frame` is its number, if it is one of a stream.
    """

    def __init__(
        self,
        message: str,
        bit: int = 0,
        path: str = "",
        cut_short: bool = False,
        frame: int | None = None,
    ) -> None:
        super().__init__(message)
        self.bit = bit
        self.path = path
        self.cut_short = cut_short
        self.frame = frame


class EncodeError(Error):
    """The value at `path` is missing, misspelt or out of range."""

    def __init__(self, message: str, path: str = "") -> None:
        super().__init__(message)
        self.path = path


class InputError(Error):
    """An input cannot be read, perhaps at one `line` of a text or one `frame` of a capture."""

    def __init__(self, message: str, line: int | None = None, frame: int | None = None) -> None:
        super().__init__(message)
        self.line = line
        self.frame = frame


class ProfileError(Error):
    """A profile or a card dump is not understood, perhaps at one `line`."""

    def __init__(self, message: str, line: int | None = None) -> None:
        super().__init__(message)
        self.line = line


class FixtureError(Error):
    """A fixture cannot be run, perhaps because of one `line`."""

    def __init__(self, message: str, line: int | None = None) -> None:
        super().__init__(message)
        self.line = line


class InputWarning(UserWarning):
    """Part of an input was not used, or its channel was guessed. The rest is still read.

    `error` has the particulars, unless the warning only sums up.
    """

    def __init__(self, message: str, error: Error | None = None) -> None:
        super().__init__(message)
        self.error = error
