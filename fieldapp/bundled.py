"""Finds the resources and the manual, in a checkout or an installed package."""

import json
from pathlib import Path
from typing import Any

_PACKAGE = Path(__file__).resolve().parent
_ROOT = _PACKAGE / "_bundled" if (_PACKAGE / "_bundled").is_dir() else _PACKAGE.parent

RESOURCES = _ROOT / "resources"
MANUAL = _ROOT / "docs"


def load_json(name: str) -> Any:
    return json.loads((RESOURCES / name).read_text(encoding="utf-8"))
