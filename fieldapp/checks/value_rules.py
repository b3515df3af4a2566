"""Rules about cells that could not be read, dates and positions."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from fieldapp.checks.context import Context
from fieldapp.checks.finding import ERROR, WARNING, Checked, Finding, Fix
from fieldapp.checks.norms import Position
from fieldapp.records.catch import Capture, GearSet
from fieldapp.records.measures import days_between, distance_km
from fieldapp.wording import field_name, spoken_date

_DAYS_FROM_THE_MIDDLE = 200


def value_unreadable(check: Context) -> Iterator[Finding]:
    records: list[Checked] = [*check.sheets, *check.sets, *check.captures]
    for record in records:
        for field, text in record.unreadable.items():
            if field != "pit":
                message = f'{field_name(field)} "{text}" could not be read. It is kept as typed.'
                cause = f"{field} {text}"
                yield Finding("value-unreadable", ERROR, record, field, text, message, cause)


def _date_complaint(check: Context, event_id: str | None, date: str) -> str:
    if not (date and event_id and (event := check.setup.events.get(event_id))):
        return ""
    if event.start_date and date < event.start_date:
        return f"is before event {event.name} starts on {spoken_date(event.start_date)}"
    if event.end_date and date > event.end_date:
        return f"is after event {event.name} ends on {spoken_date(event.end_date)}"
    middle = (
        "" if event.start_date and event.end_date else check.setup.middle_dates.get(event_id, "")
    )
    if abs(days_between(middle, date) or 0) > _DAYS_FROM_THE_MIDDLE:
        return f"is far from the rest of event {event.name}, around {spoken_date(middle)}"
    return ""


def date_outside_event(check: Context) -> Iterator[Finding]:
    dated: list[tuple[Capture | GearSet, str, str]] = [(c, "date", c.date) for c in check.captures]
    dated += [
        (s, field, getattr(s, field)) for s in check.sets for field in ("set_date", "pull_date")
    ]
    complaints = {
        key: _date_complaint(check, *key) for key in {(r.event_id, d) for r, _, d in dated}
    }
    for record, field, date in dated:
        if complaint := complaints[record.event_id, date]:
            message = f"{spoken_date(date)} {complaint}."
            cause = f"{record.event_id} {date}"
            yield Finding("date-outside-event", WARNING, record, field, date, message, cause)


def _km_off(
    check: Context, lake_id: str | None, positions: list[Position]
) -> dict[Position, float]:
    """Those positions that cannot be believed, and how far each is from where it should be."""
    lake = check.setup.lakes.get(lake_id)
    edges = (lake.south, lake.north, lake.west, lake.east) if lake else ()
    if len(known := [edge for edge in edges if edge is not None]) == 4:
        nearest = {
            p: (sorted([*known[:2], p[0]])[1], sorted([*known[2:], p[1]])[1]) for p in positions
        }
        return {p: distance_km(p, inside) for p, inside in nearest.items() if p != inside}
    circle = check.norms.circles.get(lake_id)
    return {p: distance_km(p, circle.centre) for p in circle.outside(positions)} if circle else {}


def _position_finding(
    check: Context, record: Capture | GearSet, position: Position, km: float
) -> Finding:
    latitude, longitude = position
    lake = check.setup.name_of(record.lake_id) or "the other positions"
    value = f"{latitude:.10g}, {longitude:.10g}"
    message = f"{value} is {km:,.{1 if km < 10 else 0}f} km from {lake}."
    if abs(latitude) == abs(longitude):
        message += " The latitude seems to have been copied into the longitude."
    fixes = tuple(
        Fix(label, replace(record, latitude=mended[0], longitude=mended[1]))
        for label, mended in (
            ("Change the longitude's sign", (latitude, -longitude)),
            ("Change the latitude's sign", (-latitude, longitude)),
        )
        if not _km_off(check, record.lake_id, [mended])
    )
    cause = f"{record.lake_id} {value}"
    return Finding("position-outside", WARNING, record, "longitude", value, message, cause, fixes)


def position_outside(check: Context) -> Iterator[Finding]:
    of_sets = {s.id: (s.latitude, s.longitude) for s in check.study.sets}
    # A fish that has its set's position is covered by the set's finding.
    records: list[Capture | GearSet] = [
        *check.sets,
        *(c for c in check.captures if of_sets.get(c.set_id or "") != (c.latitude, c.longitude)),
    ]
    by_lake: defaultdict[str | None, list[tuple[Capture | GearSet, Position]]] = defaultdict(list)
    for record in records:
        if record.latitude is not None and record.longitude is not None:
            by_lake[record.lake_id].append((record, (record.latitude, record.longitude)))
    for lake_id, placed in by_lake.items():
        km_off = _km_off(check, lake_id, [position for _, position in placed])
        for record, position in placed if km_off else ():
            if position in km_off:
                yield _position_finding(check, record, position, km_off[position])
