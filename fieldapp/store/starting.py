"""A new project that begins with records, such as a template's or the demo's."""

from collections.abc import Iterable
from pathlib import Path

from fieldapp.records.base import Record
from fieldapp.store.project import Project


def start_project(path: Path, label: str, records: Iterable[Record], by: str = "") -> None:
    """The beginning is logged but cannot be undone: one Ctrl+Z too many must not empty it."""
    with Project.create(path) as project:
        project.author, project.laptop = by or project.author, by or project.laptop
        project.save(label, records)
        with project.connection("save to") as connection:
            connection.execute("DELETE FROM undo_stack WHERE true")
