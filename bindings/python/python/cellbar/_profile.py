"""The device whose access is in question."""

from __future__ import annotations

import io
import json
import os
from collections.abc import Iterable, Mapping
from typing import Any

from . import _native
from ._inputs import warn


class Profile:
    """A device with its USIM. The arguments are the keys of a profile in TOML."""

    def __init__(
        self,
        *,
        imsi: str | None = None,
        mnc_length: int | None = None,
        hplmn: str | None = None,
        access_classes: Iterable[int] | int | None = None,
        ehplmn: Iterable[str] | None = None,
        operator_plmns: Iterable[str] | None = None,
        forbidden_plmns: Iterable[str] | None = None,
        mps: bool | None = None,
        mcs: bool | None = None,
        nas: Mapping[str, bool | str | None] | None = None,
        device: Mapping[str, object] | None = None,
        files: Mapping[str, str] | None = None,
    ) -> None:
        arguments = dict(locals())
        given = {key: it for key, it in arguments.items() if key != "self" and it is not None}
        self._native, _ = _native.Profile.read(io.BytesIO(to_json(given).encode()))

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> Profile:
        """Reads a profile or a card dump, as `--usim` does. Raises `ProfileError` or `OSError`."""
        profile = cls.__new__(cls)
        with open(os.fspath(path), "rb") as file:
            profile._native, skipped = _native.Profile.read(file)
        if skipped:
            warn(f"{os.fspath(path)}: {skipped}")
        return profile

    @property
    def notes(self) -> list[str]:
        """What was assumed, left unused or could not be told."""
        return list(self.to_dict()["notes"])

    def to_dict(self) -> dict[str, Any]:
        """What `cellbar usim --format json` prints. It holds the whole IMSI."""
        return dict(json.loads(self._native.json()))

    def to_toml(self) -> str:
        """What `cellbar usim` prints. It holds the whole IMSI."""
        return self._native.toml()

    def _values(self) -> dict[str, Any]:
        return {key: value for key, value in self.to_dict().items() if key != "notes"}

    def __eq__(self, other: object) -> bool:
        return self._values() == other._values() if isinstance(other, Profile) else NotImplemented

    def __hash__(self) -> int:
        return hash(json.dumps(self._values()))

    def __getstate__(self) -> str:
        return self._native.json()

    def __setstate__(self, state: str) -> None:
        self._native, _ = _native.Profile.read(io.BytesIO(state.encode()))

    def __repr__(self) -> str:
        # This ends up in test logs, so it shows no more of the IMSI than the home network.
        values = self.to_dict()
        return (
            f"<cellbar.Profile hplmn={values['hplmn']} access_classes={values['access_classes']}>"
        )


def to_json(value: object) -> str:
    """JSON in which any mapping is an object, and any other collection a list."""

    def plain(other: object) -> object:
        if isinstance(other, Mapping):
            return dict(other)
        if isinstance(other, Iterable) and not isinstance(other, (bytes, bytearray)):
            return list(other)
        raise TypeError(f"expected text, a number or a list, found {type(other).__name__}")

    return json.dumps(value, default=plain, allow_nan=False)
