"""Mistakes planted in the JavaScript example's exact sampler, seen through its samples alone."""

import os
import shutil
from pathlib import Path

import pytest

from fermigibbs.crosscheck.oracle import conform
from fermigibbs.crosscheck.oracle.process import PortProcess

pytestmark = pytest.mark.skipif(
    shutil.which("node") is None and "CI" not in os.environ, reason="node is not installed"
)

EXAMPLES = Path(__file__).parents[3] / "examples"
ONCE = 'choices.coin("once", 1 / shared)'
WORD = "  let budget = 0;\n"
TERM = "const string = hermitianString(sites);"
SAMPLE = "const pairs = sampleExact(T, removed, dice)"


def phase_of(size):
    return f"{TERM} if (sites.length === {size}) string.power = 1;"


def sites_in(array):
    return f"const string = hermitianString([...{array}.from(sites)]);"


# Each has the flag of the vectors that see it, the text to find, and its replacement.
MISTAKES = {
    "no commutators": ("dropped-commutators", ONCE, "false"),
    "half the commutators": ("commutator-factor", ONCE, 'choices.coin("once", 0.5 / shared)'),
    "counted thrice": ("commutator-count", ONCE, "true"),
    "no adjoint": ("missing-adjoint", "middle, adjoint(second.string)", "middle, second.string"),
    "cut at 1": ("word-lengths-cut", WORD, f"{WORD}if (length > 1) return null;"),
    "cut at 2": ("word-lengths-cut", WORD, f"{WORD}if (length > 2) return null;"),
    "phase of 6": ("hermitian-phase", TERM, phase_of(6)),
    "phase of 8": ("hermitian-phase", TERM, phase_of(8)),
    "16 sites": ("terms-cut-short", TERM, "const string = hermitianString(sites.slice(0, 16));"),
    "8 bits": ("sites-too-few-bits", TERM, sites_in("Uint8Array")),
    "16 bits": ("sites-too-few-bits", TERM, sites_in("Uint16Array")),
    "no look-ahead": (
        "look-ahead-dropped",
        '!choices.coin("look",',
        'true || !choices.coin("look",',
    ),
    "seed ignored": ("dependent-samples", "[seed, 362436069", "[1, 362436069"),
    "one in five repeats": (
        "dependent-samples",
        SAMPLE,
        "const pairs = (T.last = drawn % 5 === 1 ? T.last : sampleExact(T, removed, dice))",
    ),
    "half the rate": ("means-scaled", "busy: (2 * w) / (1 + w)", "busy: w / (1 + w)"),
}


def planted(folder, old, new):
    shutil.copytree(EXAMPLES, folder, dirs_exist_ok=True)
    (file,) = [file for file in folder.glob("*.mjs") if old in file.read_text()]
    assert file.read_text().count(old) == 1
    file.write_text(file.read_text().replace(old, new))
    return PortProcess(["node", str(folder / "port.mjs")], 600)


@pytest.mark.parametrize("name", MISTAKES)
def test_the_cheapest_vector_that_flags_a_mistake_fails(name, tmp_path):
    flag, old, new = MISTAKES[name]
    flagged = [case for case in conform.standard_cases("sample_exact") if flag in case["flags"]]
    case = min(flagged, key=lambda case: case["input"]["count"])
    with planted(tmp_path, old, new) as port:
        report = conform.conform(port, conform.Options(only=[case["id"]], until_a_failure=True))
    assert report.failed and not report.broken
