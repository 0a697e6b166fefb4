"""The functions that users call, on uneven Hamiltonians, against matrices built with NumPy."""

import json
import math
import re
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fermigibbs
from fermigibbs import Hamiltonian, InputError
from fermigibbs.choice import blocks
from fermigibbs.fast.cluster import expansion, orders, quantities
from fermigibbs.fast.exact import tables
from fermigibbs.problem.readers import read_text

from .uneven import KINDS

pytestmark = pytest.mark.filterwarnings("ignore::fermigibbs.Notice")
each_kind = pytest.mark.parametrize("kind", KINDS, ids=lambda kind: kind.__name__)
few = settings(max_examples=settings().max_examples // 3)
generators = st.integers(0, 2**32).map(np.random.default_rng)
# What the truth's own rounding may be.
ROUNDING = 1e-12


class Truth:
    def __init__(self, jordan_wigner, h, beta):
        self.string = jordan_wigner(h.modes).string
        levels, vectors = np.linalg.eigh(sum(float(c) * self.string(s) for c, s in h.terms))
        weights = np.exp(-float(beta) * (levels - levels[0]))
        self.log_z = math.log(weights.sum()) - float(beta) * levels[0]
        self.energy = weights @ levels / weights.sum()
        self.state = (vectors * weights / weights.sum()) @ vectors.conj().T

    def mean(self, sites):
        return np.sum(self.state.T * self.string(sites)).real


@each_kind
@few
@given(rng=generators)
def test_samples_and_sampled_means(jordan_wigner, kind, rng):
    h, string = kind(rng)
    truth = Truth(jordan_wigner, h, fermigibbs.beta_max(h))
    mean, energy = fermigibbs.expect(h, "max", [string, "energy"], samples=100_000, seed=rng)
    assert abs(mean.value - truth.mean(string)) <= 5 * mean.error
    assert abs(energy.value - truth.energy) <= 5 * energy.error < abs(truth.energy) / 2

    states = fermigibbs.sample(h, "max", 20_000, rng)
    values = dict.fromkeys(set(states), 0.0)
    for state in values:
        values[state] = sum(float(c) * state.expectation(sites) for c, sites in h.terms)
    energies = np.array([values[state] for state in states])
    error = energies.std() / math.sqrt(len(states))
    assert abs(energies.mean() - truth.energy) <= 5 * error < abs(truth.energy)


@each_kind
@few
@given(rng=generators)
def test_the_series_and_diagonalisation(jordan_wigner, kind, rng):
    h, string = kind(rng)
    beta = Fraction(f"{10 ** rng.uniform(-3, -1.1):.2e}") / h.largest_coefficient
    truth = Truth(jordan_wigner, h, beta)
    found = fermigibbs.log_partition(h, beta, 1e-4)
    assert abs(found.log_z - truth.log_z) <= found.error + ROUNDING
    for method, epsilon in (("series", 1e-3 * h.largest_coefficient), ("dense", 1e-6)):
        results = fermigibbs.expect(h, beta, [string, "energy"], method, epsilon=epsilon)
        for result, value in zip(results, (truth.mean(string), truth.energy), strict=True):
            assert abs(result.value - value) <= result.error + ROUNDING * h.largest_coefficient


def beside_a_pair(weak, sites):
    return Hamiltonian.from_terms(sites // 2, [(1, (0, 1)), (weak, range(sites))])


@pytest.mark.parametrize(
    ("weak", "sites", "beta"),
    [("1e-6", 20, "0.048"), ("1e-100", 20, "max"), ("1e-40", 100, "max"), ("1e-100", 1000, "max")],
)
def test_a_weak_wide_term_leaves_the_pair_its_mean(weak, sites, beta):
    (found,) = fermigibbs.expect(beside_a_pair(weak, sites), beta, (0, 1), samples=400_000, seed=0)
    assert abs(found.value + math.tanh(found.beta)) <= 4 * found.error < found.beta / 4


@pytest.mark.parametrize("masses", [[math.nan], [1.0, math.inf], [1.0]])
def test_a_faulty_table_never_reaches_the_kernel(monkeypatch, masses):
    monkeypatch.setattr(tables, "_length_masses", lambda *_: masses)
    with pytest.raises(ArithmeticError, match="W - 1"):
        fermigibbs.sample(beside_a_pair("1/7", 6), "max")


def test_no_result_holds_a_number_that_is_not_finite():
    (result,) = fermigibbs.expect("hubbard:2", 1, "energy", "dense")
    with pytest.raises(InputError, match="value is past the range"):
        type(result)("energy", math.nan, 0.0, "rounding")


def test_a_thousand_blocks_of_samples_never_repeat(monkeypatch):
    monkeypatch.setattr(blocks, "_MICROSECONDS_IN_A_BLOCK", 1)
    states = fermigibbs.sample("kitaev:500,mu=1", "max", 1000, seed=0)
    assert len({json.dumps(state.to_json()) for state in states}) == 1000


BYPASSED = Hamiltonian.from_terms(3, [*((1, (k, k + 1)) for k in range(5)), (1e-6, (0, 5))])


@pytest.mark.parametrize(
    ("h", "beta", "observable", "right"),
    [
        ("tv:6,t=1,V=0,mu=1/1000,open", 0.5, "[0^ 5] + [5^ 0] + [0^ 0]", "0.500233"),
        (BYPASSED, 0.3, (0, 5), "-0.00027"),
    ],
)
def test_a_weak_short_cluster_does_not_hide_a_strong_long_one(h, beta, observable, right):
    (found,), (truth,) = (fermigibbs.expect(h, beta, observable, m) for m in ("series", "dense"))
    assert f"{truth.value:.{len(right.split('.')[1])}f}" == right
    assert abs(found.value - truth.value) <= found.error < 1e-4
    assert found.error_kind == "bound"


@pytest.mark.parametrize("strength", ["100", "1e99"])
def test_a_far_impurity_does_not_block_a_mean(strength):
    bonds = (
        f"-1 [{k}^ {k + 1}]\n-1 [{k + 1}^ {k}]\n1 [{k}^ {k} {k + 1}^ {k + 1}]\n" for k in range(59)
    )
    clean = read_text("".join(bonds))
    impure = Hamiltonian.from_terms(60, [*clean.terms, (strength, (0, 1))])
    found, truth = (fermigibbs.expect(h, 0.02, "[50^ 50]", "series")[0] for h in (impure, clean))
    assert abs(found.value - truth.value) <= found.error + truth.error < 1e-6
    assert round(found.value, 5) == 0.49505


def test_a_useless_error_is_refused_unless_it_is_asked_for(monkeypatch):
    monkeypatch.setattr(orders, "MAX_ORDER", 2)
    with pytest.raises(InputError, match="of use is out of reach") as refusal:
        fermigibbs.expect(BYPASSED, 0.45, (0, 5), "series")
    (offer,) = map(float, re.findall(r"a proved error of ([^ ;]+)", str(refusal.value)))
    (found,) = fermigibbs.expect(BYPASSED, 0.45, (0, 5), "series", epsilon=offer)
    assert 0.1 < found.error <= offer


def test_local_means_on_the_hubbard_lattice_are_answered():
    """The truth is a sample at the sampler's limit, where the series' discs have long ended."""
    h, local = fermigibbs.load("hubbard:8x8,t=1,U=4"), ["[0^ 0 1^ 1]", "[0^ 2] + [2^ 0]"]
    rows = fermigibbs.curve(
        h, local, beta=[fermigibbs.beta_max(h), 0.05, 0.1], method="series"
    ).rows
    for row, most in zip(rows, (1e-6, 1e-6, 2e-4), strict=True):
        assert [result.error <= most for result in row.results] == [True, True]
    for found, truth in zip(
        rows[0].results, fermigibbs.expect(h, "max", local, seed=0), strict=True
    ):
        assert abs(found.value - truth.value) <= 4 * truth.error < 1e-3


@pytest.mark.parametrize("method", ["sample", "series", "dense"])
@pytest.mark.parametrize("constant", ["1e15", "-1e60", "100000000000000000000/3"])
def test_every_error_includes_the_rounding_of_the_constant(method, constant):
    h = Hamiltonian.from_terms(1, [(1, (0, 1))], constant)
    operators = [Hamiltonian.from_terms(1, terms, constant) for terms in ([(1, (0, 1))], [])]
    results = fermigibbs.expect(h, 0.1, ["energy", *operators], method)
    for found, rest in zip(results, (math.tanh(0.1), math.tanh(0.1), 0), strict=True):
        assert abs(Fraction(found.value) - h.constant + Fraction(rest)) <= found.error
    if method != "sample":
        found = fermigibbs.log_partition(h, 0.1, abs(h.constant) / 10**14, method=method)
        truth = Fraction(math.log(2 * math.cosh(0.1))) - h.constant / 10
        assert abs(Fraction(found.log_z) - truth) <= found.error


@pytest.mark.parametrize("order", [1, 2])
def test_the_budget_covers_the_lowest_orders(monkeypatch, order):
    h, other = (fermigibbs.load(f"syk:5,seed={seed}") for seed in (0, 1))
    beta = Fraction(1, 10**6)
    epsilon = 1.01 * quantities.Mean(h, beta, other, "").tail(order)
    assert fermigibbs.expect(h, beta, other, "series", epsilon=epsilon)[0].error <= epsilon
    monkeypatch.setattr(orders, "_WORK", 100)
    monkeypatch.setattr(orders, "_WORK_PER_ROOT", 0)
    with pytest.raises(InputError, match="reach"):
        fermigibbs.expect(h, beta, other, "series", epsilon=epsilon)


@pytest.fixture
def dense_spot():
    knot = fermigibbs.load("syk:4,q=4,seed=0")
    terms = [(c / knot.largest_coefficient, sites) for c, sites in knot.terms]
    return Hamiltonian.from_terms(4004, terms + [(1, (k, k + 1)) for k in range(8, 8008, 2)])


def test_the_forecast_finds_one_dense_spot(dense_spot, monkeypatch):
    monkeypatch.setattr(orders, "_all_roots", lambda _: pytest.fail("the full sum was started"))
    with pytest.raises(InputError, match="out of reach"):
        fermigibbs.log_partition(dense_spot, 0.01, 1e-8)


@pytest.mark.parametrize("limit", [(orders, "_WORK"), (expansion, "_MOST_UNFINISHED")])
def test_the_full_sum_stops_at_its_budget_when_the_forecast_errs(dense_spot, monkeypatch, limit):
    sparse_only = orders.Roots(np.array([100]), np.array([1.0]))
    monkeypatch.setattr(orders, "_probe", lambda _: sparse_only)
    monkeypatch.setattr(*limit, 1000)
    with pytest.raises(InputError, match="out of reach"):
        fermigibbs.log_partition(dense_spot, 0.01, 1e-8)
