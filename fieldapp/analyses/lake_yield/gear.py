"""Which fish stand for an angler's catch. Crews write a method, a lure or nothing as the gear."""

import re
from functools import lru_cache

from fieldapp.records import cells
from fieldapp.records.base import name_key
from fieldapp.records.catch import Capture

_NOT_ANGLING = re.compile(
    r"\b(gill|fyke|hoop|trap|dip|tangle|trammel|cast)?net(s|ting|ted)?\b"
    r"|\b(gill|fyke|hoop|seine|seining|weir|trawl|spear)s?\b|\b(jug|electro|e-?fish|shock)"
    # A Rat-L-Trap is a lure.
    r"|(?<!\bl[- ])(?<!rattle )\b(hoop|minnow)?traps?\b"
    r"|\b(long|set|trot)[- ]?lines?\b|^(gn|fn|ht|jl|bs|ef)$"
)
_BAITED_GEAR = re.compile(r"^bait\b|(?<!un)baited|(with|w/|and|\+) ?bait\b")
_NO_BAIT = {"n", "no", "0", "false", "f", "no bait", "unbaited", "artificial", "lure"}


@lru_cache(maxsize=1024)
def _names_other_gear(gear: str) -> bool:
    return bool(_NOT_ANGLING.search(name_key(gear)))


def is_angled(capture: Capture) -> bool:
    """True unless the gear is known to be something else. A set with no gear named is a trap."""
    return not _names_other_gear(capture.gear) if capture.gear else capture.set_id is None


def is_baited(capture: Capture) -> bool | None:
    """From an imported Bait column, or else from the gear's name; None where neither tells."""
    for heading, text in capture.extra.items():
        if "bait" in heading.casefold() and text.strip():
            return not (cells.is_blank(text) or name_key(text) in _NO_BAIT)
    return True if _BAITED_GEAR.search(name_key(capture.gear)) else None
