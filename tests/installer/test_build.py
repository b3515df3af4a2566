import runpy
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from PIL import Image

INSTALLER = Path(__file__).resolve().parents[2] / "installer"


@pytest.fixture
def build(monkeypatch):
    monkeypatch.syspath_prepend(INSTALLER)
    return runpy.run_path(str(INSTALLER / "build.py"))


@pytest.fixture
def bundle(tmp_path):
    folder = tmp_path / "a bundle"
    (folder / "_internal" / "docs").mkdir(parents=True)
    for name in ("fieldappw.exe", "_internal/é $1.dll", "_internal/docs/install.md"):
        (folder / name).write_text("a stand-in")
    return folder


def test_uninstalling_removes_only_the_installed_files_and_no_folder_that_holds_more(build, bundle):
    assert build["removals"](bundle).splitlines() == [
        r'Delete "$INSTDIR\fieldappw.exe"',
        r'Delete "$INSTDIR\_internal\é $$1.dll"',
        r'Delete "$INSTDIR\_internal\docs\install.md"',
        r'RMDir "$INSTDIR\_internal\docs"',
        r'RMDir "$INSTDIR\_internal"',
    ]
    assert "rmdir /r" not in (INSTALLER / "setup.nsi").read_text(encoding="utf-8").lower()


@pytest.mark.skipif(not shutil.which("makensis"), reason="NSIS is not installed")
def test_the_setup_compiles_with_the_icon_and_asks_for_no_admin_rights(build, bundle, tmp_path):
    icon = tmp_path / "icon.ico"
    subprocess.run([sys.executable, INSTALLER / "icon.py", icon], check=True)
    with Image.open(icon) as image:
        assert {(16, 16), (256, 256)} <= image.info["sizes"]
    setup = build["make_setup"](bundle, icon, "1.2.3", tmp_path / "built.exe").read_bytes()
    assert setup.startswith(b"MZ")
    assert b'level="asInvoker"' in setup
