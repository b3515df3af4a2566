"""How each kind of record maps to its table: one column a field, dictionaries as JSON."""

import json
import sys
from collections.abc import Sequence
from dataclasses import fields
from operator import attrgetter
from typing import Any, get_origin

from fieldapp.records import catch, design, lake_data
from fieldapp.records.base import Record

Row = tuple[Any, ...]

to_json = json.JSONEncoder(
    ensure_ascii=False, allow_nan=False, sort_keys=True, separators=(",", ":")
).encode

_REFERENCED = {"set_id": "gear_set", "parent_id": "area"}


class Table:
    """A row is the record's fields in order, as stored, followed by its `deleted` flag."""

    def __init__(self, name: str, kind: type[Record]) -> None:
        self.name, self.kind = name, kind
        self.noun = "set" if kind is catch.GearSet else name.replace("_", " ")
        declared = fields(kind)
        self.columns = (*(field.name for field in declared), "deleted")
        self.references = {
            column: _REFERENCED.get(column, column.removesuffix("_id"))
            for column in self.columns
            if column.endswith("_id")
        }
        self._values = attrgetter(*self.columns[:-1])
        self._json = [at for at, f in enumerate(declared) if get_origin(f.type) is dict]
        self._flags = [at for at, f in enumerate(declared) if f.type in (bool, bool | None)]
        self._shared = [at for at, column in enumerate(self.columns) if column in self.references]
        self.blank = self.row(kind(id=""))
        names = ", ".join(f'"{column}"' for column in self.columns)
        updates = ", ".join(f'"{column}" = excluded."{column}"' for column in self.columns[1:])
        self.select = f"SELECT {names} FROM {name}"
        self.upsert = (
            f"INSERT INTO {name} ({names}) VALUES ({', '.join('?' * len(self.columns))}) "
            f"ON CONFLICT (id) DO UPDATE SET {updates}"
        )

    def row(self, record: Record, deleted: bool = False) -> Row:
        values = [*self._values(record), int(deleted)]
        for at in self._json:
            values[at] = to_json(values[at]) if values[at] else "{}"
        return tuple(values)

    def record(self, row: Sequence[Any]) -> Any:
        values = list(row[:-1])
        for at in self._json:
            values[at] = {} if values[at] == "{}" else json.loads(values[at])
        for at in self._flags:
            if values[at] is not None:
                values[at] = bool(values[at])
        for at in self._shared:
            values[at] = values[at] and sys.intern(values[at])
        return self.kind(*values)


TABLES = {
    name: Table(name, kind)
    for name, kind in {
        "setting": design.Setting,
        "lake": design.Lake,
        "area": design.Area,
        "species": design.Species,
        "event": design.Event,
        "event_plan": design.EventPlan,
        "clip_code": design.ClipCode,
        "tag_batch": design.TagBatch,
        "crew_member": design.CrewMember,
        "waypoint": design.Waypoint,
        "saved_analysis": design.SavedAnalysis,
        "sheet": catch.Sheet,
        "gear_set": catch.GearSet,
        "capture": catch.Capture,
        "acceptance": catch.Acceptance,
        "survey": lake_data.Survey,
        "summary_table": lake_data.SummaryTable,
        "temperature": lake_data.Temperature,
        "depth_area": lake_data.DepthArea,
        "harvest": lake_data.Harvest,
        "stocking": lake_data.Stocking,
    }.items()
}
TABLE_OF = {table.kind: table for table in TABLES.values()}
