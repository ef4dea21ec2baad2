"""Decodes and encodes the 3GPP messages that control access to a cell, and says whether a device
is barred, and why.

>>> import cellbar
>>> card = cellbar.Profile(access_classes=[3], nas={"eab": True})
>>> [verdict] = cellbar.check("lte-sib14:4040", usim=card, attempt="attach")
>>> verdict.verdict, verdict.cause
('barred', 'eab')
"""

from . import _native
from ._errors import (
    DecodeError,
    EncodeError,
    Error,
    FixtureError,
    InputError,
    InputWarning,
    ProfileError,
)
from ._fixture import Failure, Report, validate
from ._inputs import read
from ._message import Field, Message, decode, encode
from ._monitor import Monitor, check, timeline
from ._profile import Profile
from ._verdict import Citation, Event, Step, Verdict

__version__: str = _native.VERSION

__all__ = [
    "Citation",
    "DecodeError",
    "EncodeError",
    "Error",
    "Event",
    "Failure",
    "Field",
    "FixtureError",
    "InputError",
    "InputWarning",
    "Message",
    "Monitor",
    "Profile",
    "ProfileError",
    "Report",
    "Step",
    "Verdict",
    "check",
    "decode",
    "encode",
    "read",
    "timeline",
    "validate",
]
