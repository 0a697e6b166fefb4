"""The example port, written from docs/porting.md alone, conforms."""

import os
import shutil
from pathlib import Path

import pytest

PORT = Path(__file__).parents[3] / "examples" / "port.mjs"
SAMPLERS = {"sample_structural", "sample_exact"}
OPERATIONS = SAMPLERS | {
    "multiply",
    "adjoint",
    "hermitian_string",
    "expectation",
    "limits",
    "taylor_terms",
    "steps",
    "criterion",
    "word_law",
    "proposal_law",
    "exact_run",
}


@pytest.mark.skipif(
    shutil.which("node") is None and "CI" not in os.environ, reason="node is not installed"
)
def test_the_javascript_port_conforms(cli):
    """All of its samplers' cases would take minutes, so they meet a few of each kind."""
    cases = [f"{op}-{k}" for op in SAMPLERS for k in (1, 2, 3, "g2", "g5", "g20", "g60", "g61")]
    only = [f"--only={name}" for name in (*OPERATIONS - SAMPLERS, *cases)]
    report = cli("conform", "--json", *only, "--", "node", str(PORT)).json
    assert report["passed"] is True, report
    assert {operation["op"] for operation in report["operations"]} == OPERATIONS
