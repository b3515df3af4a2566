"""Seasons whose mean weights count by their share of the harvest."""

from collections.abc import Sequence
from dataclasses import dataclass

from fieldapp.errors import InputError
from fieldapp.records import cells
from fieldapp.records.catch import Capture
from fieldapp.records.design import Event
from fieldapp.records.setup import Setup
from fieldapp.wording import MONTHS

_FLAG = "Season weights (--season-weights)"


@dataclass(frozen=True)
class Season:
    """An event, or months as their two digits."""

    name: str
    share: float
    event_id: str | None = None
    months: frozenset[str] = frozenset()

    def holds(self, capture: Capture, setup: Setup) -> bool:
        if self.event_id:
            return capture.event_id == self.event_id
        event = setup.events.get(capture.event_id)
        return (capture.date or (event.start_date if event else ""))[5:7] in self.months


def read_seasons(texts: Sequence[str], setup: Setup) -> list[Season]:
    """Shares may be in any unit, such as percent or fish; they are scaled to sum to 1."""
    named = [_name_and_share(text) for text in texts]
    total = sum(share for _, share in named)
    return [
        Season(name, share / total, event.id)
        if (event := setup.find(Event, name))
        else Season(name, share / total, months=_months(name))
        for name, share in named
    ]


def _name_and_share(text: str) -> tuple[str, float]:
    name, _, written = text.rpartition("=")
    try:
        share = cells.read_number(written.rstrip("% "))
    except ValueError:
        share = 0
    if not name.strip() or share <= 0:
        raise InputError(f'{_FLAG}: "{text}" is not a season and a share above 0, like June=0.6.')
    return name.strip(), share


def _months(name: str) -> frozenset[str]:
    words = [word.strip().casefold() for word in name.replace("–", "-").split("-")]
    ends = [
        at
        for word in words
        for at, month in enumerate(MONTHS)
        if len(word) > 2 and month.casefold().startswith(word)
    ]
    if len(ends) != len(words) or len(ends) > 2:
        raise InputError(f'{_FLAG}: "{name}" is not an event, a month or months like Nov-Apr.')
    span = range((ends[-1] - ends[0]) % 12 + 1)
    return frozenset(f"{(ends[0] + step) % 12 + 1:02d}" for step in span)
