"""Small audits that the report's tests share."""

from dataclasses import replace

import pytest

from fermigibbs.api.auditing import audit
from fermigibbs.crosscheck.erratum import ERRATA
from fermigibbs.crosscheck.evidence import Tally
from fermigibbs.crosscheck.registry import CLAIMS, errata_of
from fermigibbs.crosscheck.results import Audit, CheckResult, ClaimResult, ErratumResult, Failure

# Made-up values, in the shapes that the checks leave.
PLOTS = {
    "convergence": {
        "samples": [100, 400],
        "spread": 1.0,
        "errors": {"sampler": [0.1, 0.05], "$\\x$ <b>": [0.1, 0.09]},
    },
    "alpha against its bound": [(0.5, 0.25), (1.0, 0.3)],
    "tree ratios": [(2, 1.5), (4, 2.25)],
    "thresholds": {
        "hamiltonian": "dimer",
        "beta": {"walk": 1e-5, "structural": 1e-3, "exact": 0.1, "matching": 1.0, "gaussian": 2.0},
    },
    "SYK energies": {
        "beta": [0.01, 0.1],
        "gibbs": [1.0, 9.0],
        "gaussian found": 3.0,
        "gaussian bound": 5.0,
    },
}


@pytest.fixture(scope="session")
def odd_name():
    return "<img src=x onerror=alert(1)>$\\x$ \"&amp;'" + "w" * 90


@pytest.fixture(scope="session")
def users_audit(tmp_path_factory, odd_name):
    path = tmp_path_factory.mktemp("report") / odd_name
    path.write_text("(-1+0j) (0, 1, 2, 3) +\n0.5j (0, 3)")
    return audit(["4.8"], path)


@pytest.fixture(scope="session")
def staged_audit(odd_name):
    """Every claim and plot, with made-up results: 4.7 fails, and no erratum is reproduced."""

    def staged(claim):
        checks = [
            CheckResult(c.name, c.description, c.evidence, Tally(), 1, True, 0.0)
            for c in claim.checks
        ]
        if claim.id == "4.7":
            checks[0] = replace(checks[0], failure=Failure(f"not true: {odd_name}", odd_name))
        if claim.id == "6.2":
            checks[0].tally.plots = PLOTS
        errata = tuple(ErratumResult(e.id, (), Failure(odd_name)) for e in errata_of(claim))
        return ClaimResult(claim, tuple(checks), errata)

    errata = tuple(ErratumResult(id, (), Failure(odd_name)) for id in ERRATA)
    return Audit(tuple(map(staged, CLAIMS)), 7, False, odd_name, "1.2.3", errata)
