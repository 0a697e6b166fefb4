"""The C++ example, written from the porting pages alone, passes every case of the samplers."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest

EXAMPLE = Path(__file__).parents[3] / "examples" / "cpp"
pytestmark = [
    pytest.mark.xdist_group("cpp"),
    pytest.mark.skipif(
        not (shutil.which("g++") and Path("/usr/include/nlohmann/json.hpp").exists())
        and "CI" not in os.environ,
        reason="g++ or nlohmann/json is not installed",
    ),
]


@pytest.fixture(scope="module")
def port(tmp_path_factory):
    build = tmp_path_factory.mktemp("cpp")
    flags = "CXXFLAGS=-O2 -Wall -Wextra -Werror"
    subprocess.run(["make", "-C", EXAMPLE, f"BUILD={build}", flags], check=True)
    return str(build / "port")


@pytest.mark.parametrize("op", ["sample_structural", "sample_exact", "sample_walk"])
def test_the_cpp_port_conforms_with_the_reach_that_the_docs_state(cli, port, op):
    report = cli("conform", "--json", "--only", op, "--", port).json
    assert report["passed"] is True, report
    (result,) = report["operations"]
    reach, shapes = result["reach"], result["covered"]["shape"]
    if op == "sample_walk":
        assert len(shapes) == 8 and reach["total_variation"]["best"] < 0.02
        return
    assert not result["not_covered"] and max(shapes.values()) <= 0.1
    assert reach["weakest_term"]["best"] == pytest.approx(1e-3)
    assert op == "sample_exact" or reach["total_variation"]["best"] <= 0.002
