"""Section 6: the registry is complete, and planted mistakes are caught."""

from fractions import Fraction

import pytest

from fermigibbs.crosscheck.evidence import CheckFailedError, Tally
from fermigibbs.crosscheck.registry import CLAIMS
from fermigibbs.crosscheck.runner import Scope, run_check
from fermigibbs.crosscheck.topics.syk import checks, lemma_checks
from fermigibbs.crosscheck.topics.syk.certificate import Energies
from fermigibbs.crosscheck.topics.syk.errata import wick_defect
from fermigibbs.fast.syk import gaussian_energy, spectrum
from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.problem.load import load
from fermigibbs.problem.models import syk as model
from fermigibbs.reference import syk, syk_moments


def test_all_39_numbered_statements_are_in_the_registry():
    lengths = {1: 3, 3: 3, 4: 10, 5: 17, 6: 6}
    numbered = {f"{section}.{k}" for section, last in lengths.items() for k in range(1, last + 1)}
    assert len(numbered) == 39
    assert numbered <= {claim.id for claim in CLAIMS if claim.checks and not claim.own}


def without_last_term(build):
    return lambda *a: Hamiltonian.from_terms(a[0][0], build(*a).terms[:-1])


def shifted(by):
    return lambda function: lambda *a: function(*a) + by


def with_phases(change):
    return lambda action: lambda *a: (action(*a)[0], change(action(*a)[1]))


MISTAKES = [
    (checks.syk_terms_square_to_one, model, "syk", without_last_term),
    (checks.hamiltonian_is_traceless, spectrum, "string_action", with_phases(abs)),
    (checks.second_moment_is_sum_of_squares, syk, "initial_slope", shifted(1)),
    (checks.gaussian_energy_is_a_wick_form, gaussian_energy, "sorting_sign", lambda _: lambda s: 1),
    (checks.gaussian_energy_is_a_wick_form, gaussian_energy, "comb", shifted(-1)),
    (
        checks.gaussian_energy_is_a_wick_form,
        spectrum,
        "string_action",
        with_phases(lambda p: -p),
    ),
    (checks.energy_derivatives, syk, "energy_curvature", lambda f: lambda *m: -f(*m)),
    (checks.energy_derivatives, syk, "largest_beta_0", shifted(3)),
    (
        checks.energy_enclosures_agree_when_rescaled,
        spectrum,
        "decay_bounds",
        lambda f: lambda a, b: f(a * 2, b * 2),
    ),
    (checks.exponents_need_q_above_ten, syk, "allowed_exponent", shifted(1)),
    (checks.normalised_exponents_are_negative, syk, "needed_exponent", shifted(1)),
    (lemma_checks.third_moment_is_bounded, syk_moments, "splittings", lambda f: lambda h: -f(h)),
    (lemma_checks.gibbs_energy_stays_above_the_bound, syk_moments, "excess_energy", shifted(1)),
    (
        lemma_checks.gibbs_energy_stays_above_the_bound,
        syk_moments,
        "squared_energy_in_reach",
        lambda f: lambda *m: 9 * f(*m),
    ),
    (lemma_checks.gaussian_states_obey_wick, syk, "wick", lambda _: lambda means, A: means[A]),
]


@pytest.mark.parametrize(
    ("check", "module", "name", "spoil"), MISTAKES, ids=[f"{m[0].name}-{m[2]}" for m in MISTAKES]
)
def test_a_planted_mistake_fails(monkeypatch, check, module, name, spoil):
    monkeypatch.setattr(module, name, spoil(getattr(module, name)))
    assert run_check(check, Scope()).failure.message.startswith("not true")


def test_one_wrong_entry_of_the_120_by_120_matrix_is_caught():
    energies = Energies(load("syk:8,q=12"))
    assert energies.form.matrix.shape == (120, 120)
    energies.form.matrix[3, 100] += 1
    with pytest.raises(CheckFailedError, match="c\\^T A v"):
        energies.verify_matrices(Tally())


def test_the_report_gets_its_plot():
    tally = run_check(checks.syk_instance_is_not_convex_gaussian, Scope(seed=5)).tally
    plot = tally.plots["SYK energies"]
    assert len(plot["beta"]) == len(plot["gibbs"])
    assert plot["gibbs"][0] < plot["gaussian found"] < plot["gaussian bound"] < plot["gibbs"][-1]


def test_an_interacting_gibbs_state_breaks_wicks_theorem():
    assert wick_defect(load("syk:3,q=4"), Fraction(1, 10)) > Fraction(1, 100)
