"""One message, decoded or encoded."""

from __future__ import annotations

import json
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from . import _native
from ._errors import DecodeError, EncodeError


@dataclass(frozen=True)
class Field:
    """One field of a message."""

    path: str
    """The way to it, such as `plmn-IdentityList[0].plmn-Identity.mnc`."""
    name: str
    """The specification's identifier. It is empty for an element of a list."""
    value: Any
    """As in the JSON."""
    bits: range
    """Its bits in the message. Bit 0 is the most significant of the first octet."""
    meaning: str | None
    """What the value means, where it bears on access."""


def _field(row: _native._Row) -> Field:
    path, name, value, start, end, meaning = row
    return Field(path, name, value, range(start, end), meaning)


class Message:
    """A message from `decode` or `read`. It prints as the tree that the command shows."""

    def __init__(self, native: _native.Message) -> None:
        self._native = native

    @cached_property
    def value(self) -> Any:  # noqa: ANN401
        """The fields as in the JSON. After an `error`, those that came before it."""
        return self._native.value()

    @cached_property
    def fields(self) -> list[Field]:
        """Every field, in the order sent."""
        return [_field(row) for row in self._native.fields()]

    def find(self, path: str) -> Field | None:
        """The first field whose path is `path` or ends with it, such as `cellBarred`."""
        row = self._native.find(path)
        return None if row is None else _field(row)

    @property
    def name(self) -> str:
        """Such as `SIB1`, `Paging` or `SIB2+SIB3`."""
        return self._native.name()

    @property
    def channel(self) -> str:
        return self._native.channel()

    @property
    def data(self) -> bytes:
        return self._native.data()

    @property
    def frame(self) -> int:
        """Its number in the input, from 1. In a pcap file this is Wireshark's."""
        return self._native.frame()

    @property
    def time(self) -> float:
        """Seconds from the start of the input."""
        return self._native.time()

    @property
    def frequency(self) -> int | None:
        """The radio channel number, where the input has it."""
        return self._native.frequency()

    @property
    def physical_cell(self) -> int | None:
        """The PCI, scrambling code or BSIC, where the input has it."""
        return self._native.physical_cell()

    @property
    def carried_on(self) -> str | None:
        """For a NAS message that was taken out of an RRC message, that message's channel."""
        return self._native.carried_on()

    @property
    def error(self) -> DecodeError | None:
        """Why a message from `read` did not decode to its end, if it did not."""
        return self._native.error()

    def __str__(self) -> str:
        return self._native.text().rstrip("\n")

    def __repr__(self) -> str:
        return f"<cellbar.Message {self.name} on {self.channel}, frame {self.frame}>"


def decode(channel: str, data: bytes | bytearray | memoryview) -> Message:
    """Decodes one message, or raises `DecodeError`."""
    return Message(_native.decode(channel, data if isinstance(data, bytes) else as_bytes(data)))


def encode(channel: str, value: object) -> bytes:
    """Encodes a value in the form of `Message.value`, or raises `EncodeError`."""
    try:
        text = json.dumps(value, allow_nan=False)
    except (TypeError, ValueError, RecursionError) as error:
        raise EncodeError(f"{error}; a value is as in the JSON, with octets in hex") from None
    return _native.encode(channel, text)


def as_bytes(data: bytes | bytearray | memoryview) -> bytes:
    if isinstance(data, str):
        raise TypeError("a message is bytes, not text; bytes.fromhex reads hex")
    return memoryview(data).tobytes()
