"""One record of every kind, with no field left at its default."""

from dataclasses import fields
from typing import get_args, get_origin

from fieldapp.records.base import derived_id
from fieldapp.store.tables import TABLES


def sample_id(table_name):
    return derived_id("sample", table_name)


def sample_value(table, field):
    name, kinds = field.name, get_args(field.type) or (field.type,)
    if name == "id":
        return sample_id(table.name)
    if name in table.references:
        return sample_id("quadrant" if name == "parent_id" else table.references[name])
    if get_origin(field.type) is dict:
        return {"clé": 3 if kinds[1] is int else f"simulated {name}"}
    if name.endswith("date"):
        return "2024-02-29"
    if name.endswith("time"):
        return "23:59"
    if bool in kinds:
        return not field.default
    # Numbers differ from field to field, so that two swapped columns would show.
    number = sum(name.encode())
    return number if int in kinds else number + 0.25 if float in kinds else f"simulated {name}"


def one_of_every_kind():
    records = [
        table.kind(**{field.name: sample_value(table, field) for field in fields(table.kind)})
        for table in TABLES.values()
    ]
    return [*records, TABLES["area"].kind(sample_id("quadrant"), "Quadrant", sample_id("lake"))]


def everything_in(project):
    return {record.id: record for table in TABLES.values() for record in project.all(table.kind)}
