"""Starting values for the species that the app knows."""

from functools import cache
from typing import Any

from fieldapp.bundled import load_json
from fieldapp.records.base import name_key
from fieldapp.records.design import Species


@cache
def species_presets() -> dict[str, dict[str, Any]]:
    return {name_key(preset["name"]): preset for preset in load_json("species.json")}


def new_species(name: str) -> Species:
    """A species with its preset limits; one never heard of gets none, and the general limits."""
    return Species(**{**species_presets().get(name_key(name), {}), "name": name})
