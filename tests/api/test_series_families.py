"""The series' errors against exact solutions, on generated Hamiltonians of over 12 modes."""

import math
import os
from collections import Counter
from itertools import combinations, product

import numpy as np
import pytest

import fermigibbs
from fermigibbs import Hamiltonian, InputError
from fermigibbs.api.results import value_of
from fermigibbs.fast import dense
from fermigibbs.fast.cluster import orders

from .solvable import FAMILIES

pytestmark = pytest.mark.filterwarnings("ignore::fermigibbs.Notice")
SEED = int(os.environ.get("SERIES_SEED", 0))
# What a truth's own rounding may be, for each term of H.
ROUNDING = 1e-14
WAYS = {
    "signs": [(-1,), (1,), (-1, 1)],
    "decades": [0, 1, 5],
    "scale": [1, 1e-90, 1e90],
    "first site": [0, 250, 65_530],
}
# With three values each, these nine rows hold every pair of values of every two ways.
ROWS = [(a, b, (a + b) % 3, (a + 2 * b) % 3) for a, b in product(range(3), repeat=2)]


def outcomes(family, row):
    """For each result at three betas, its kind and the true error over the stated one."""
    rng = np.random.default_rng([SEED, FAMILIES.index(family), *row])
    signs, decades, scale, first = (values[k] for values, k in zip(WAYS.values(), row, strict=True))
    case = family(rng, lambda: float(f"{rng.choice(signs) * 10 ** -rng.uniform(0, decades):.2e}"))
    terms = [(c * scale, [first + site for site in sites]) for c, sites in case.terms]
    h = Hamiltonian.from_terms(max(max(sites) for _, sites in terms) // 2 + 1, terms)
    assert h.modes > dense.MAX_MODES
    strength = Counter()
    for c, sites in case.terms:
        strength.update(dict.fromkeys(sites, abs(c)))
    betas = 10 ** rng.uniform([-2, -1.3, -0.7], [-1.3, -0.7, 0]) / max(strength.values())
    truths = np.array([case.solve(beta) for beta in betas])
    truths[:, 0] += h.modes * math.log(2)
    strings = [tuple(first + site for site in string) for string in case.strings]
    for column, question in enumerate(["logz", "energy", *strings]):
        unit = scale if question == "energy" else 1
        epsilon = unit * 10 ** rng.uniform(-5, -1) if not column or rng.integers(2) else None
        try:
            found = fermigibbs.curve(
                h, question, beta=betas / scale, method="series", epsilon=epsilon
            )
        except InputError as refusal:
            assert "reach" in str(refusal)
            continue
        for answer, truth in zip(found.rows, truths[:, column], strict=True):
            for result in answer.results:
                miss = abs(value_of(result) / unit - truth) - ROUNDING * (len(h) + abs(truth))
                yield result.error_kind, miss * unit / result.error


def test_the_rows_cover_the_ways_in_pairs():
    for one, other in combinations(range(len(WAYS)), 2):
        assert len({(row[one], row[other]) for row in ROWS}) == 9


@pytest.mark.parametrize("family", FAMILIES, ids=lambda family: family.__name__)
def test_every_error_covers_the_truth(family, monkeypatch, record_property):
    monkeypatch.setattr(orders, "_PROBE_WORK", 20_000)
    monkeypatch.setattr(orders, "_WORK", 30_000)
    kinds, misses = zip(*(pair for row in ROWS for pair in outcomes(family, row)), strict=True)
    record_property("met", f"{dict(Counter(kinds))}, worst {max(misses):.3g}")
    assert max(misses) <= 1
    # Neither refusals nor huge errors may be what passes the test.
    assert len(misses) >= 3 * len(ROWS) and max(misses) > 0.01
    assert ("estimate" in kinds) == (family.__name__ == "dressed_tree")


def test_a_wide_term_gets_no_estimate(monkeypatch):
    """Counted as if its terms commuted, order 2 would claim an error below 1e-6."""
    monkeypatch.setattr(orders, "MAX_ORDER", 2)
    string = tuple(range(60))
    h = Hamiltonian.from_terms(60, [(1, string), *((9, (k, 60 + k)) for k in string)])
    (found,) = fermigibbs.expect(h, 0.001, string, "series")
    assert found.error_kind == "bound" and found.error > 0.001**3 * (1 + 60 * 9**2) / 3 > 1e-6
