"""What all records share.

Records are immutable; change one with `dataclasses.replace`. Units are mm, kg, m, ha, °C and
WGS84 degrees. Dates are 'YYYY-MM-DD', times 'HH:MM' on the local clock, and missing text is ''.
A field named `..._id` refers to another record.
"""

import os
import uuid
from dataclasses import dataclass, field

_NAMESPACE = uuid.UUID("6f1d3c52-8a47-4b0e-9d35-2c7e5a90b1f4")


def new_id() -> str:
    """A random version 4 UUID as 32 hex digits (three times quicker than the uuid module)."""
    digits = os.urandom(16).hex()
    return f"{digits[:12]}4{digits[13:16]}a{digits[17:]}"


def derived_id(*parts: str) -> str:
    """A UUID that every laptop derives alike, so that the same fact merges into one record."""
    return uuid.uuid5(_NAMESPACE, "\x1f".join(parts)).hex


def name_key(name: str) -> str:
    """Names match whatever their letter case and spacing."""
    return " ".join(name.split()).casefold()


@dataclass(frozen=True, slots=True)
class Record:
    id: str = field(default_factory=new_id)


@dataclass(frozen=True, slots=True)
class Named(Record):
    name: str = ""
