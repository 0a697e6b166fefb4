"""Each test compiles a tiny kernel, most of them in a copy of the package and a new process."""

import os
import subprocess
import sys

import numba
import pytest

from fermigibbs import waits
from fermigibbs.crosscheck.faults.planting import copy_package
from fermigibbs.fast.compiled import compiler

KERNEL = """
from fermigibbs.fast.compiled.compiler import entry, inner
from fermigibbs.fast.compiled.rows import NOTHING
from fermigibbs.fast.exact.workspace import DEPTH

@inner
def constants():
    return 10 * NOTHING + DEPTH

@entry
def run():
    return constants()
"""


@pytest.fixture
def package(tmp_path):
    copy = copy_package(tmp_path)
    (copy / "fast/exact/tiny.py").write_text(KERNEL)
    return copy


def run_in(package, first="pass"):
    """The kernel's result, and whether it came from the disk."""
    code = f"{first}; from fermigibbs.fast.exact.tiny import run; "
    code += "print(run(), len(run.dispatcher.stats.cache_hits))"
    # Python's own cache goes by whole seconds and sizes, which these edits may not change.
    command = [sys.executable, "-B", "-c", code]
    names = os.environ | {"NUMBA_CACHE_DIR": str(package.parent / "cache")}
    printed = subprocess.check_output(command, cwd=package.parent, env=names)
    return tuple(map(int, printed.split()))


def test_an_edit_to_any_compiled_module_reaches_the_kernel(package):
    def edit(file, old, new):
        (package / file).write_text((package / file).read_text().replace(old, new))

    assert [run_in(package), run_in(package)] == [(-10, 0), (-10, 1)]
    edit("fast/exact/workspace.py", "= range(8)", "= range(2, 10)")
    assert run_in(package) == (-8, 0)
    edit("fast/compiled/rows.py", "NOTHING = -1", "NOTHING = 3")
    assert run_in(package) == (32, 0)


def test_a_numba_without_the_private_options_still_compiles(package):
    forget = "import numba.core.cpu as cpu; del cpu.CPUTargetOptions"
    checked = "from fermigibbs.fast.compiled import compiler; assert len(compiler._OPTIONS) == 1"
    assert run_in(package, f"{forget}; {checked}") == (-10, 0)


def test_a_kernel_announces_its_own_compilation_and_no_other(monkeypatch, tmp_path):
    def increment(x):
        return x + 1

    monkeypatch.setattr(waits, "QUIET_SECONDS", 0)
    # A new cache folder, so that the kernel is compiled and not loaded.
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path))
    kernel, said = compiler.entry(increment), []
    with waits.told_to(said.append):
        assert numba.njit()(lambda x: x)(1) == 1 and not said
        assert kernel(1) == kernel(1) == 2
    assert len(said) == 1 and "increment" in said[0]
