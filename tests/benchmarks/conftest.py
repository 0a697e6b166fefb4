import subprocess
import sys

import pytest

# On Linux ru_maxrss starts from the parent's peak, so VmHWM is read where it exists.
PEAK_BYTES = """
import pathlib, resource, sys
import fermigibbs
fermigibbs.sample(sys.argv[1], "max", seed=0, method=sys.argv[2])
if sys.platform == "linux":
    status = pathlib.Path("/proc/self/status").read_text()
    print(1024 * int(status.split("VmHWM:")[1].split()[0]))
else:
    print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)
"""


@pytest.fixture
def peak_bytes():
    """The peak memory of a new process that builds a model and draws one sample."""
    return lambda *arguments: int(
        subprocess.check_output([sys.executable, "-c", PEAK_BYTES, *arguments])
    )
