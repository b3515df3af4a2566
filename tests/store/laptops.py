"""Laptops that swap files, for the tests of merging."""

import contextlib
import shutil
from dataclasses import replace

from fieldapp.store.merge.conflicts import open_conflicts
from fieldapp.store.merge.merging import merge_files
from fieldapp.store.project import Project
from tests.store.every_kind import everything_in


class Laptops(contextlib.ExitStack):
    def __init__(self, folder):
        super().__init__()
        self.folder = folder

    def new(self, name, *records, copy_of=None):
        path = self.folder / f"{name}.fieldapp"
        if copy_of:
            shutil.copy(copy_of.path, path)
        project = self.enter_context(Project.open(path) if copy_of else Project.create(path))
        project.author, project.laptop = f"crew {name}", f"laptop-{name}"
        project.save("Set up", records)
        return project

    def pair(self, *records):
        """Two copies of one file."""
        first = self.new("a", *records)
        return first, self.new("b", copy_of=first)


def edit(project, record, **values):
    project.save("Edit", [replace(project.get(type(record), record.id), **values)])


def merge(project, *others):
    return merge_files(project, [other.path for other in others])


def state(project):
    conflicts = {(c.record.id, c.column): c.versions for c in open_conflicts(project)}
    return everything_in(project), conflicts


def swap(one, other):
    """Merges each into the other, which must leave them alike."""
    merge(one, other)
    merge(other, one)
    assert state(one) == state(other)


def conflict_values(project):
    return [(c.column, {version.value for version in c.versions}) for c in open_conflicts(project)]
