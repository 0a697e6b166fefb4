"""Sweeps, `auto`, and what a refusal suggests."""

import csv
import io
import math
import re
import warnings
from collections import Counter
from fractions import Fraction

import numpy as np
import pytest

import fermigibbs
from fermigibbs import Hamiltonian, InputError, Notice, curve, expect, log_partition
from fermigibbs.crosscheck.topics.shared import closed_forms
from fermigibbs.fast.cluster import expansion, orders

from .uneven import KINDS

pytestmark = pytest.mark.filterwarnings("ignore::fermigibbs.Notice")
DIMER = "hubbard:2,t=1,U=4,mu=1/2"
CHAIN = "kitaev:40,delta=1/2,mu=1"
DOUBLE = "[0^ 0 1^ 1]"


@pytest.fixture(autouse=True)
def short_series(monkeypatch):
    monkeypatch.setattr(orders, "_PROBE_WORK", 30_000)


def alone(h, beta, observables, method, epsilon=None):
    """The results at one beta, or the refusal."""
    try:
        if observables == "logz":
            return [log_partition(h, beta, epsilon or 1e-6, method=method)]
        return expect(h, beta, observables, method, epsilon=epsilon)
    except InputError as refusal:
        return str(refusal)


@pytest.mark.parametrize(
    ("given", "betas"),
    [
        ({"beta": "0:1:4"}, ["0", "1/3", "2/3", "1"]),
        ({"beta": " 0.3 : 1e-1 : 3 "}, ["3/10", "1/5", "1/10"]),
        ({"temperature": "1:3:3"}, ["1", "1/2", "1/3"]),
        ({"temperature": 0.3}, ["10/3"]),
        ({"temperature": np.array([4, 0.5])}, ["1/4", "2"]),
        ({"beta": "0:max:3", "method": "series"}, ["0", "1/6400", "1/3200"]),
    ],
)
def test_the_values_are_exact_and_include_both_ends(given, betas):
    assert [str(row.beta) for row in curve("hubbard:2", "logz", **given).rows] == betas


@pytest.mark.parametrize("beta", [[], range(10**12), np.zeros((2, 2)), b"1", [None], 1j])
def test_python_refuses_what_is_no_list_of_betas(beta):
    with pytest.raises(InputError, match="beta"):
        curve(DIMER, "energy", beta=beta)


def test_a_dense_sweep_diagonalises_once_and_matches_the_matrices(jordan_wigner, monkeypatch):
    h, jw = fermigibbs.load("syk:4,q=4,seed=1"), jordan_wigner(4)
    H = sum(float(c) * jw.string(sites) for c, sites in h.terms)
    levels, vectors = np.linalg.eigh(H)
    calls, eigh = [], np.linalg.eigh
    monkeypatch.setattr(np.linalg, "eigh", lambda block: calls.append(1) or eigh(block))
    rows = curve(h, ["energy", DOUBLE, (0, 2, 5, 7)], beta="0:6:7").rows
    assert len(calls) == 2  # One for each parity.
    for row, of_z in zip(rows, curve(h, "logz", beta="0:6:7").rows, strict=True):
        weights = np.exp(-float(row.beta) * levels)
        state = (vectors * weights / weights.sum()) @ vectors.conj().T
        matrices = H, jw.n[0] @ jw.n[1], jw.string((0, 2, 5, 7))
        singles = expect(h, row.beta, ["energy", DOUBLE, (0, 2, 5, 7)], "dense")
        for result, matrix, single in zip(row.results, matrices, singles, strict=True):
            assert abs(result.value - np.trace(state @ matrix).real) <= result.error < 1e-9
            assert result.error == single.error
        (log_z,) = of_z.results
        assert abs(log_z.log_z - math.log(weights.sum())) <= log_z.error < 1e-10
        assert log_z == log_partition(h, row.beta, method="dense")
        assert (log_z.proved, log_z.error_kind, row.method) == (False, "rounding", "dense")


def test_a_series_sweep_costs_what_its_coldest_row_does(monkeypatch):
    calls, add = Counter(), expansion.Expansion.add_log_z

    def counted(self, sums, root):
        calls[sums.order] += 1
        add(self, sums, root)

    monkeypatch.setattr(expansion.Expansion, "add_log_z", counted)
    rows = curve(CHAIN, "logz", beta="0.00001:0.03:30", method="series").rows
    swept = calls.copy()
    calls.clear()
    log_partition(CHAIN, 0.03)
    assert swept == calls and len({row.results[0].order for row in rows}) > 2
    for row in rows:
        (found,), truth = row.results, closed_forms.FreeFermions(fermigibbs.load(CHAIN), row.beta)
        assert abs(found.log_z - truth.log_z) <= found.error <= 1e-6


def test_a_sum_that_ran_over_its_budget_is_not_tried_again(monkeypatch):
    failures, tabulate = Counter(), orders.tabulate

    def failing(quantity, whole, roots, order):
        failures[order] += order > 3
        whole.budget = 0 if order > 3 else whole.budget
        return tabulate(quantity, whole, roots, order)

    monkeypatch.setattr(orders, "tabulate", failing)
    rows = curve(CHAIN, "logz", beta="0.0001:0.05:10", method="series").rows
    assert rows[0].results and "out of reach" in rows[-1].refusal
    assert max(failures.values()) == 1


@pytest.mark.parametrize("kind", KINDS, ids=lambda kind: kind.__name__)
@pytest.mark.parametrize("epsilon", [None, 1e-4])
def test_each_series_row_is_the_single_answer_and_covers_the_truth(monkeypatch, kind, epsilon):
    monkeypatch.setattr(orders, "_PROBED_ROOTS", 4)  # Or the probe would be the whole sum.
    h, string = kind(np.random.default_rng(0))
    betas = [Fraction(b) / h.largest_coefficient for b in ("0", "1e-3", "0.05", "0.2", "3", "5000")]
    for observables in (["energy"], [string]):
        rows = curve(h, observables, beta=betas, method="series", epsilon=epsilon).rows
        for row in rows:
            single = alone(h, row.beta, observables, "series", epsilon)
            if isinstance(single, str):
                assert (row.results, row.refusal) == ((), single)
                continue
            (found,), (truth,) = row.results, expect(h, row.beta, observables, "dense")
            assert found.error_kind == single[0].error_kind
            assert found.error == pytest.approx(single[0].error, rel=1e-9, abs=0)
            assert abs(found.value - single[0].value) <= found.error / 1000 + truth.error
            assert abs(found.value - truth.value) <= found.error + truth.error


def test_a_far_impurity_spoils_no_row():
    clean = fermigibbs.load(CHAIN)
    impure = Hamiltonian.from_terms(40, [*clean.terms, ("1e99", (0, 1))])
    found, truth = (curve(h, "[30^ 30]", beta="0.01:0.1:4").rows for h in (impure, clean))
    for (ours,), (right,) in zip(
        *([r.results for r in rows] for rows in (found, truth)), strict=True
    ):
        assert (
            abs(ours.value - right.value) <= ours.error + right.error < abs(ours.value - 0.5) / 99
        )


def test_sampled_rows_are_independent_and_a_seed_repeats_them():
    options = {"beta": ["max"] * 40, "method": "sample", "samples": 2000}
    found = curve(DIMER, ["energy"] * 2, seed=1, **options)
    assert found == curve(DIMER, ["energy"] * 2, seed=1, **options)
    assert found != curve(DIMER, ["energy"] * 2, seed=2, **options)
    assert list(found.rows[0].results) == expect(DIMER, "max", ["energy"] * 2, samples=2000, seed=1)
    (truth,) = expect(DIMER, found.rows[0].beta, "energy", "dense")
    scores = np.array(
        [[(r.value - truth.value) / r.error for r in row.results] for row in found.rows]
    )
    assert 0.6 < scores.std(axis=0).min() <= scores.std(axis=0).max() < 1.4
    assert abs(scores.mean()) < 0.5 and (scores[1:, 0] != scores[:-1, 1]).mean() > 0.9


def test_auto_takes_the_best_method_at_each_beta(monkeypatch):
    assert expect(DIMER, 0.001, "energy", "auto")[0].method == "dense"
    assert log_partition(DIMER, 1e-9, 1e-14, method="auto").method == "dense"
    assert log_partition("hubbard:4", 1e-9, 1e-14, method="auto").method == "series"
    monkeypatch.setattr(orders, "MAX_ORDER", 1)
    betas = [1e-9, fermigibbs.beta_max(CHAIN) / 4, fermigibbs.beta_max(CHAIN), 10]
    found = curve(CHAIN, "energy", beta=betas, samples=20_000, seed=0)
    assert [row.method for row in found.rows] == ["series", "sample", "sample", None]
    assert alone(CHAIN, betas[1], "energy", "series")[0].error > found.rows[1].results[0].error
    assert all(f"({name})" in found.refusal for name in ("dense", "series", "sample"))
    strict = curve(CHAIN, "energy", beta=betas, epsilon=1e-3)
    assert [row.method for row in strict.rows] == ["series", None, None, None]


def test_auto_gives_an_estimate_only_as_the_last_resort():
    h = fermigibbs.load("hubbard:8")
    betas = [fermigibbs.beta_max(h), 0.08, 0.18]
    series, auto = (
        [row.results[0] for row in curve(h, DOUBLE, beta=betas, **options).rows]
        for options in ({"method": "series"}, {"samples": 100, "seed": 0})
    )
    assert [result.error_kind for result in series] == ["estimate"] * 3
    assert [result.error_kind for result in auto] == ["bound", "bound", "estimate"]
    assert all(ours.error >= theirs.error for ours, theirs in zip(auto, series, strict=True))


def test_auto_takes_a_sample_over_a_smaller_estimate(monkeypatch):
    monkeypatch.setattr(orders, "_WORTH_A_PROOF", 0)
    beta = fermigibbs.beta_max("hubbard:8")
    (estimate,) = expect("hubbard:8", beta, DOUBLE, "series")
    (found,) = expect("hubbard:8", beta, DOUBLE, "auto", samples=100, seed=0)
    assert (estimate.error_kind, found.error_kind) == ("estimate", "standard error")
    assert estimate.error < found.error


@pytest.mark.parametrize("temperatures", ["0.1:5", "100:5000"])
def test_a_refusal_by_size_sums_no_more_for_many_temperatures(monkeypatch, temperatures):
    calls, add = Counter(), expansion.Expansion.add_mean

    def counted(self, *arguments):
        calls[count] += 1
        add(self, *arguments)

    monkeypatch.setattr(expansion.Expansion, "add_mean", counted)
    for count in (2, 200):
        with pytest.raises(InputError, match="at most 12 modes"):
            curve("hubbard:6x6", "double", temperature=f"{temperatures}:{count}", method="dense")
    assert calls[200] == calls[2] <= 4 * orders._PROBED_ROOTS


@pytest.mark.parametrize(
    ("h", "beta", "observables", "method", "epsilon", "suggested"),
    [
        (DIMER, 5, "energy", "sample", None, "dense"),
        (DIMER, 5, "logz", "series", None, "dense"),
        (DIMER, 5, "logz", "series", 1e-18, None),
        (DIMER, 1e-9, "0,5", "dense", 1e-16, "series"),
        (CHAIN, 0.15, "energy", "sample", None, "series"),
        (CHAIN, 5, "energy", "sample", None, None),
        (CHAIN, 1e-4, "logz", "dense", None, "series"),
        (CHAIN, 1e-4, "logz", "dense", 1e-30, None),
        (CHAIN, 5, "energy", "dense", None, None),
        (CHAIN, 5, "energy", "series", None, None),
    ],
)
def test_a_refusal_suggests_only_what_works(h, beta, observables, method, epsilon, suggested):
    refusal = alone(h, beta, observables, method, epsilon)
    assert re.findall(r"try the (\w+)", refusal) == ([suggested] if suggested else [])
    answer = alone(h, beta, observables, suggested or "auto", epsilon)
    assert isinstance(answer, list) == bool(suggested)


def test_the_suggestion_for_a_sweep_holds_at_every_row(monkeypatch):
    monkeypatch.setattr(orders, "MAX_ORDER", 1)
    betas = [0, fermigibbs.beta_max(CHAIN)]
    assert "try the sample" in curve(CHAIN, "energy", beta=betas, method="series").refusal
    assert "try" not in curve(CHAIN, "energy", beta=[*betas, 9], method="series").refusal
    with pytest.raises(InputError, match=r"2 of 2 values.*try the auto"):
        curve(CHAIN, "energy", beta=betas, method="dense")


def test_a_sweep_gives_one_notice_of_estimates_and_one_of_refusals():
    with warnings.catch_warnings(record=True, action="always", category=Notice) as caught:
        found = curve("hubbard:8", DOUBLE, beta=[0.001, 0.1, 0.15, 7, 9], method="series")
    estimates, refusals = (str(notice.message) for notice in caught)
    assert estimates.startswith("at 2 values from beta = 0.1 to 0.15") and "never" not in estimates
    assert refusals == found.refusal and "2 of 5 values, beta = 7, 9" in refusals


def test_an_observable_stays_text_in_the_csv_and_the_picture():
    name = '-1 [0^ 0]  # $\\nonsense$, "a"\n+ 2 [1^ 1]'
    found = curve(DIMER, [name, "0,5"], temperature="1:2:2")
    header, *lines = csv.reader(io.StringIO(found.to_csv()))
    assert header[:4] == ["temperature", "beta", "method", f"mean({' '.join(name.split())})"]
    assert [float(line[6]) for line in lines] == [row.results[1].value for row in found.rows]
    figure = found.plot()
    figure.savefig(io.BytesIO(), format="svg")
    assert "$\\nonsense$" in figure.axes[0].get_title()


def test_the_picture_holds_each_value_its_error_and_the_gaps():
    found = curve(CHAIN, "energy", beta=[0.2, 0.3, 9], method="series")
    (axes,) = found.plot().axes
    (bars,) = axes.containers[0].lines[2]
    expected = [
        [[float(r.beta), r.value - r.error], [float(r.beta), r.value + r.error]]
        for row in found.rows
        for r in row.results
    ]
    assert len(expected) == 2 and np.array(bars.get_segments()).tolist() == expected
    assert [list(line.get_xdata()) for line in axes.lines if line.get_label() == "no answer"] == [
        [9]
    ]
