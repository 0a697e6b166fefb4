"""The example port, written from docs/porting.md alone, conforms."""

import os
import shutil
from pathlib import Path

import pytest

PORT = Path(__file__).parents[3] / "examples" / "port.mjs"
OPERATIONS = {
    "multiply",
    "adjoint",
    "hermitian_string",
    "expectation",
    "limits",
    "taylor_terms",
    "steps",
    "sample_structural",
    "sample_exact",
    "criterion",
    "word_law",
    "proposal_law",
    "exact_run",
}


@pytest.mark.skipif(
    shutil.which("node") is None and "CI" not in os.environ, reason="node is not installed"
)
def test_the_javascript_port_conforms(cli):
    report = cli("conform", "--json", "--", "node", str(PORT)).json
    assert report["passed"] is True, report
    assert {operation["op"] for operation in report["operations"]} == OPERATIONS
