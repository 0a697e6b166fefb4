"""A ZIP or a Windows checkout, where each symlink is a text file that holds its target."""

import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[1]
LINKED = ("reference", "fast", "crosscheck")


def test_a_checkout_without_symlinks_uses_its_own_folders(tmp_path):
    shutil.copytree(ROOT / "fermigibbs", tmp_path / "fermigibbs", ignore=lambda *_: LINKED)
    for name in LINKED:
        shutil.copytree(ROOT / name, tmp_path / name)
        (tmp_path / "fermigibbs" / name).write_text(f"../{name}")

    def python(*arguments):
        run = subprocess.run([sys.executable, *arguments], cwd=tmp_path, capture_output=True)
        assert run.returncode == 0, run.stderr
        return run.stdout.decode().strip()

    found = python("-c", "import fermigibbs.fast as fast; print(fast.__file__)")
    assert Path(found).resolve() == (tmp_path / "fast" / "__init__.py").resolve()
    assert "1 of 1 faults" in python("-m", "fermigibbs", "faults", "no-parity-string")


def test_importing_the_package_loads_no_compiler():
    script = "import sys, fermigibbs.cli.main; sys.exit('numba' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0
