"""One structural sample at the largest beta, from the model's name to the state."""

import subprocess
import sys

import pytest

import fermigibbs

# On Linux ru_maxrss starts from the parent's peak, so VmHWM is read where it exists.
PEAK_BYTES = """
import pathlib, resource, sys
import fermigibbs
fermigibbs.sample(sys.argv[1], "max", seed=0, method="structural")
if sys.platform == "linux":
    status = pathlib.Path("/proc/self/status").read_text()
    print(1024 * int(status.split("VmHWM:")[1].split()[0]))
else:
    print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)
"""


@pytest.mark.parametrize("side", [71, 224], ids=["10k-modes", "100k-modes"])
def test_hubbard(benchmark, side):
    model = f"hubbard:{side}x{side}"
    (state,) = benchmark.pedantic(
        fermigibbs.sample, (model, "max"), {"seed": 0, "method": "structural"}, rounds=5
    )
    peak = int(subprocess.check_output([sys.executable, "-c", PEAK_BYTES, model]))
    benchmark.extra_info.update(modes=state.modes, peak_rss_mb=round(peak / 1e6))
    assert state.modes == 2 * side**2
