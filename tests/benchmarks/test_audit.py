"""The default audit with one job, in a new process so that imports count and no tree is cached."""

import os
import subprocess
import sys

import pytest

AUDIT = (
    "import time, fermigibbs; assert fermigibbs.audit(jobs=1).passed; print(time.process_time())"
)


@pytest.fixture(scope="module")
def kernels(tmp_path_factory):
    """Numba's cache, which the first run fills for the second."""
    return tmp_path_factory.mktemp("kernels")


@pytest.mark.parametrize("cache", ["cold", "warm"])
def test_audit(benchmark, kernels, cache):
    def audit():
        environment = os.environ | {"NUMBA_CACHE_DIR": str(kernels)}
        return float(subprocess.check_output([sys.executable, "-c", AUDIT], env=environment))

    if cache == "warm" and not any(kernels.iterdir()):
        audit()
    benchmark.extra_info["processor_seconds"] = benchmark.pedantic(audit, rounds=1)
    assert any(kernels.rglob("*.nbc"))
