"""Hypothesis profiles and the fixtures that all tests share."""

import json
import os
from functools import reduce
from typing import NamedTuple

import numpy as np
import pytest
from hypothesis import HealthCheck, Phase, settings
from threadpoolctl import threadpool_limits

from fermigibbs import waits
from fermigibbs.cli import common
from fermigibbs.cli.main import main

# However slow the machine or cold Numba's cache, no command, subprocess or worker reports progress.
waits.QUIET_SECONDS = common._LOG_EVERY_SECONDS = 10**6
os.environ["_FERMIGIBBS_QUIET_SECONDS"] = str(waits.QUIET_SECONDS)

_shared = {"deadline": None, "database": None, "suppress_health_check": list(HealthCheck)}
settings.register_profile("quick", max_examples=10, derandomize=True, **_shared)
settings.register_profile("deep", max_examples=200, derandomize=False, print_blob=True, **_shared)
# Mutation testing needs only to know that a test fails, and shrinking would use up its time.
settings.register_profile(
    "unshrunk", settings.get_profile("quick"), phases=[Phase.explicit, Phase.generate, Phase.target]
)
settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "quick"))


@pytest.fixture(scope="module", autouse=True)
def one_blas_thread():
    """The tests already run one to a core."""
    with threadpool_limits(1):
        yield


class Run(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        assert self.status == 0, self.err
        return json.loads(self.out)

    @property
    def lines(self):
        assert self.status == 0, self.err
        return [json.loads(line) for line in self.out.splitlines()]

    def refused(self, cause):
        """Whether the run ended with status 2 and one line that names the cause."""
        one_line = self.err.count("\n") == 1
        return self.status == 2 and not self.out and one_line and cause in self.err


@pytest.fixture
def cli(capsys):
    def run(*arguments):
        with pytest.raises(SystemExit) as ended:
            main([str(argument) for argument in arguments])
        return Run(ended.value.code or 0, *capsys.readouterr())

    return run


class JordanWigner:
    """Matrices built with NumPy, sharing no algebra with the package."""

    def __init__(self, modes):
        self.identity = np.eye(2**modes, dtype=complex)
        z, lower = np.diag([1, -1]), np.array([[0, 1], [0, 0]])
        self.a = [
            reduce(np.kron, [z] * j + [lower] + [np.eye(2)] * (modes - j - 1)) for j in range(modes)
        ]
        self.n = [a.T @ a for a in self.a]
        self.g = [g for a in self.a for g in (a + a.T, 1j * (a.T - a))]

    def ladder(self, operators):
        factors = (self.a[mode].T if creates else self.a[mode] for mode, creates in operators)
        return reduce(np.matmul, factors, self.identity)

    def product(self, sites):
        return reduce(np.matmul, (self.g[site] for site in sites), self.identity)

    def string(self, sites):
        return 1j ** (len(sites) // 2) * self.product(sites)

    def equal(self, h, expected):
        terms = (float(coefficient) * self.string(sites) for coefficient, sites in h.terms)
        return np.abs(sum(terms, float(h.constant) * self.identity) - expected).max() < 1e-12


@pytest.fixture(scope="session")
def jordan_wigner():
    return JordanWigner
