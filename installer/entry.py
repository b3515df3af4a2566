"""Where the bundled programs start."""

import os
import sys
from pathlib import Path

from fieldapp.cli import main

# PyInstaller gives matplotlib a new folder at each start, so it would list the fonts each time.
os.environ.pop("MPLCONFIGDIR", None)

# A PDF viewer started from the app must load the system's libraries, not the bundle's.
if sys.platform == "linux":
    os.environ["LD_LIBRARY_PATH"] = os.environ.get("LD_LIBRARY_PATH_ORIG", "")

# The windowed program has no streams, and some libraries write to them without looking.
sys.stdout = sys.stdout or Path(os.devnull).open("w", encoding="utf-8")  # noqa: SIM115
sys.stderr = sys.stderr or sys.stdout

sys.exit(main())
