"""What holds for every compiled entry point."""

import gc
import os
import re
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import numba
import numpy as np
import pytest

from fermigibbs import beta_max, fast, load
from fermigibbs.fast.compiled.draws import below, misses
from fermigibbs.fast.exact.sampler import ExactSampler
from fermigibbs.fast.samplers import StructuralSampler, WalkSampler

H = load("hubbard:2,t=1,U=4")
EXACT = ExactSampler(H, beta_max(H, "exact"))
STRUCTURAL = StructuralSampler(H, beta_max(H, "structural"))
WALK = WalkSampler(H, beta_max(H, "walk"), Fraction(1, 100), 300)


def drawn(sampler):
    return lambda rng, count: [(s.pairs, s.log_weight) for s in sampler.draw(count, rng)]


CALLS = {
    "sample": drawn(EXACT),
    "estimate": lambda rng, count: EXACT.estimates(H, count, rng).tolist(),
    "sample_outputs": drawn(STRUCTURAL),
    "sample_leaves": drawn(WALK),
}


def outputs():
    return repr([call(np.random.default_rng(0), 200) for call in CALLS.values()])


def test_every_entry_point_is_called_here():
    source = "".join(path.read_text("utf-8") for path in Path(fast.__path__[0]).rglob("*.py"))
    assert set(re.findall(r"@entry\ndef (\w+)", source)) == set(CALLS)


@pytest.mark.parametrize("call", CALLS.values(), ids=CALLS)
def test_a_kernel_keeps_no_reference_to_its_generator(call):
    rng = np.random.default_rng(0)

    def references_after_a_call():
        call(rng, 1)
        gc.collect()
        return sys.getrefcount(rng), sys.getrefcount(rng.bit_generator)

    assert references_after_a_call() == references_after_a_call()


def test_a_bit_generator_gives_numpys_own_draws():
    compiled = numba.njit(lambda bits: (below(bits, 10**9), misses(bits, 0.5, 1e6, 10**9)))
    ours, numpys = np.random.PCG64(0), np.random.default_rng(0)
    for _ in range(1000):
        expected = int(numpys.random() * 10**9), int(numpys.standard_exponential() * 1e6)
        assert compiled(ours) == expected


def test_without_the_compiler_a_seed_gives_the_same_samples():
    script = f"import runpy; print(runpy.run_path({__file__!r})['outputs'](), end='')"
    command = [sys.executable, "-W", "error::RuntimeWarning", "-c", script]
    names = os.environ | {"NUMBA_DISABLE_JIT": "1"}
    assert subprocess.check_output(command, env=names, text=True) == outputs()
