"""Runs the commands on exactly the oldest dependencies that pyproject.toml allows."""

import os
import re
import shlex
import subprocess
import sys
import tempfile
import tomllib
import venv
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[1]
DIMER = "hubbard:2,t=1,U=4"
ENERGY = f"expect {DIMER} --beta 1e-5 --observable energy"

# The arguments, the exit status, and some text that the output must have.
RUNS = [
    ("info --jsno", 2, "--jsno"),
    ("info", 2, "Missing argument"),
    (f"expect {DIMER} --beta 1", 2, "--observable"),
    ("--help", 0, "threshold"),
    ("sample --help", 0, "--jobs"),
    (f"logz {DIMER} --beta 1 --beta=max", 0, "--beta was given 2 times"),
    (f"info {DIMER}", 0, "beta max, exact"),
    (f"sample {DIMER} --beta max --seed 1", 0, '"pairs"'),
    (f"sample {DIMER} --beta max --seed 1 --jobs 2", 0, '"pairs"'),
    (f"sample {DIMER} --beta max --seed 1 --method walk --qasm circuits", 0, '"pairs"'),
    (f"logz {DIMER} --temperature 1:2:3 --method auto --plot logz.svg --csv", 0, "dense"),
    ("errata", 0, "F2"),
    ("info '-1 [0^ 0]'", 0, "modes"),
    (f"{ENERGY} --method sample --samples 100 --seed 1 --json", 0, '"standard error"'),
    (f"{ENERGY} --method series --json", 0, '"bound"'),
    (f"{ENERGY} --method dense --json", 0, '"rounding"'),
    (f"logz {DIMER} --beta max --json", 0, '"proved": true'),
    (f"threshold {DIMER} --json", 0, '"witness"'),
    ("audit 5.10 --jobs 1 --html report.html", 0, "holds"),
]
# Where SymPy cannot use gmpy2, it does without.
USES_GMPY = "from sympy.external.gmpy import GROUND_TYPES as kind; assert kind == 'gmpy', kind"


def pinned(requirement: str) -> str:
    if not re.fullmatch(r"[\w.-]+>=[\d.]+", requirement):
        sys.exit(f"cannot read a minimum from {requirement!r}: expected NAME>=VERSION")
    return requirement.replace(">=", "==")


def try_commands(programs: Path, scratch: Path) -> None:
    # With an empty cache, this Numba has to compile the kernel.
    environment = os.environ | {"NUMBA_CACHE_DIR": str(scratch / "kernels")}
    for arguments, status, text in RUNS:
        print("fermigibbs", arguments, flush=True)
        command = [str(programs / "fermigibbs"), *shlex.split(arguments)]
        run = subprocess.run(command, cwd=scratch, env=environment, capture_output=True, text=True)
        output = run.stdout + run.stderr
        if run.returncode != status or text not in output or "Traceback" in output:
            sys.exit(f"{output}\nexit status {run.returncode}; expected {status}, with {text!r}")
    if "<figure" not in (scratch / "report.html").read_text(encoding="utf-8"):
        sys.exit("the report has no plot, so Matplotlib was not tried")
    subprocess.run([programs / "python", "-c", USES_GMPY], check=True)


def main() -> None:
    project = tomllib.loads((CHECKOUT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    pins = [pinned(requirement) for requirement in project["dependencies"]]
    print(*pins, flush=True)
    with tempfile.TemporaryDirectory() as scratch:
        programs = Path(scratch, "venv", "bin")
        venv.create(programs.parent, with_pip=True)
        # A minimum with no wheel would need a compiler.
        options = ["--quiet", "--only-binary", ":all:", "--editable", str(CHECKOUT)]
        subprocess.run([programs / "pip", "install", *options, *pins], check=True)
        try_commands(programs, Path(scratch))
    print("the minimum versions work")


if __name__ == "__main__":
    main()
