"""The running count that stays in view while typing."""

from fieldapp.records.catch import HOOP_NET_FORM, Capture, GearSet, Sheet
from fieldapp.records.setup import Setup
from fieldapp.store.reading import ProjectReader
from fieldapp.wording import counted, spoken_date


def tally_line(project: ProjectReader, setup: Setup, sheet: Sheet) -> str:
    latest = project.where(Capture, sheet_id=sheet.id, latest=1)
    # Fish in traps are dated by the day that they were pulled.
    date = latest[0].date if latest else sheet.date
    day = {"event_id": sheet.event_id, "date": date}
    on_page = counted(project.count(Capture, sheet_id=sheet.id), "fish")
    if sheet.form == HOOP_NET_FORM:
        on_page = f"{counted(project.count(GearSet, sheet_id=sheet.id), 'set')}, {on_page}"
    fish, recaptures = project.count(Capture, **day), project.count(Capture, recapture=True, **day)
    same = {name: getattr(sheet, name) for name in ("event_id", "lake_id", "species_id")}
    in_event = project.count(Capture, **same)
    plan = setup.plan(sheet.event_id, sheet.lake_id)
    target = f", target {plan.target_fish:,}" if plan and plan.target_fish else ""
    return (
        f"Page: {on_page}   |   {spoken_date(date) if date else 'Undated'}: "
        f"{counted(fish, 'fish')}, {counted(recaptures, 'recapture')}   |   "
        f"Event, this lake: {counted(in_event, 'capture')}{target}"
    )
