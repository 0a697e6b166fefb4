"""Negligible numbers, and the tolerance `drop_below`."""

import copy
import importlib
import math
import os
import pickle
import warnings
from fractions import Fraction

import numpy as np
import pytest

from fermigibbs import Hamiltonian, InputError, Notice, expect, load, log_partition
from fermigibbs.problem.readers import read_text

PAIR = Hamiltonian.from_terms(2, [(1, (0, 1))])
NEARLY_ONE = 1 - Fraction(1, 10**105)


def package(name):
    return importlib.import_module(name) if os.environ.get("CI") else pytest.importorskip(name)


def native(terms, constant="0"):
    listed = [{"coefficient": value, "sites": sites} for value, sites in terms]
    return {"format": "fermigibbs.hamiltonian/1", "modes": 2, "terms": listed, "constant": constant}


def majorana_object():
    operator = package("openfermion").MajoranaOperator
    return load(operator.from_dict({(0, 1): 1j, (2, 3): 1e-105j}))


ROUTES = {
    "terms": lambda: Hamiltonian.from_terms(2, [(1, (0, 1)), (1e-105, (2, 3))]),
    "cancelling": lambda: Hamiltonian.from_terms(
        2, [(1, (0, 1)), (1, (2, 3)), (NEARLY_ONE, (3, 2))]
    ),
    "constant": lambda: Hamiltonian.from_terms(2, [(1, (0, 1))], "-1e-105"),
    "cancelling constant": lambda: Hamiltonian.from_terms(2, [(1, (0, 1)), (-1, ())], NEARLY_ONE),
    "JSON": lambda: load(native([(1, [0, 1]), ("1e-105", [2, 3])])),
    "JSON constant": lambda: load(native([(1, [0, 1])], "1e-105")),
    "Majorana text": lambda: read_text("1j (0, 1) + 1e-105j (2, 3)"),
    "ladder text": lambda: read_text("[0^ 0] - [0 0^] + 1e-105 [1^ 1] - 1e-105 [1 1^]"),
    "object": majorana_object,
}


@pytest.mark.parametrize("route", ROUTES)
def test_a_negligible_number_is_dropped_with_one_notice(route):
    with pytest.warns(Notice, match="dropped.* 1e-105") as notices:
        assert ROUTES[route]() == PAIR
    assert sum(notice.category is Notice for notice in notices) == 1


def test_a_negligible_coupling_of_a_model():
    with pytest.warns(Notice, match="dropped 2 of 3 terms.*weight 1e-300"):
        assert load("kitaev:2,mu=1e-300") == load("kitaev:2")


def test_a_negligible_hopping_keeps_its_mode():
    with pytest.warns(Notice, match="dropped 2 of 4 terms, each below 1e-100.*weight 1e-105"):
        h = read_text("-1.0 [0^ 1] +\n-1.0 [1^ 0] +\n1e-105 [0^ 2] +\n1e-105 [2^ 0]\n")
    truth = math.log(2 * (2 + 2 * math.cosh(0.01)))
    assert log_partition(h, 0.01, 1e-9).log_z == pytest.approx(truth, abs=1e-9)


@pytest.mark.filterwarnings("error::fermigibbs.Notice")
def test_size_is_judged_after_merging():
    h = Hamiltonian.from_terms(1, [("5e-101", (0, 1))] * 2, "1e-100")
    assert h.values == (h.constant,) == (Fraction("1e-100"),)


def test_a_negligible_imaginary_part_is_no_reason_to_refuse():
    with pytest.warns(Notice, match="residue .*at most 4.9e-324"):
        assert read_text("1e-400j [0^ 0]") == Hamiltonian.from_terms(1, [])


@pytest.mark.parametrize("method", ["sample", "series", "dense"])
def test_every_observable_that_loses_a_term_gets_its_own_notice(method):
    with warnings.catch_warnings(record=True) as notices:
        warnings.simplefilter("default")  # This hides an ordinary warning's repeats.
        results = expect(PAIR, "1/1000", ["1e-105j (0, 1)", "1e-105j (2, 3)"], method)
    assert [result.value for result in results] == [0, 0]
    assert sum("No term is left" in str(notice.message) for notice in notices) == 2


@pytest.mark.filterwarnings("error::fermigibbs.Notice")
def test_a_tolerance_drops_what_is_strictly_below_it():
    kept = [("1e-9", (0, 2)), (-1, (1, 2))]
    small = [("1e-10", (0, 1)), ("1e-10", (0, 3)), ("-3.001e-10", (2, 3))]
    h = Hamiltonian.from_terms(2, kept + small, "1e-20")
    with pytest.warns(Notice, match=r"dropped 3 of 5 terms, each below 1e-9.*weight 5\.01e-10"):
        assert load(h, drop_below=1e-9) == Hamiltonian.from_terms(2, kept, "1e-20")
    assert load(h, drop_below=0) == load(h, drop_below="1e-10") == h


@pytest.mark.parametrize("tolerance", [-1, math.nan, math.inf, "tiny", True])
def test_a_bad_tolerance_is_refused(tolerance):
    with pytest.raises(InputError, match="below which terms are dropped"):
        load(PAIR, drop_below=tolerance)


@pytest.mark.filterwarnings("ignore::fermigibbs.Notice")
def test_h4_has_one_degree_by_every_route(tmp_path):
    of, pyscf, fcidump = map(package, ("openfermion", "pyscf", "pyscf.tools.fcidump"))
    molecule = pyscf.M(atom=[("H", (0, 0, 0.74 * k)) for k in range(4)], verbose=0)
    field = molecule.RHF().run()
    orbitals = field.mo_coeff
    one = orbitals.T @ field.get_hcore() @ orbitals
    two = molecule.ao2mo(orbitals, compact=False).reshape(4, 4, 4, 4)
    # The noise of a calculation varies by machine, so some is added that does not.
    one, two = one + 1e-14, two + 1e-14
    fcidump.from_integrals(str(tmp_path / "fcidump"), one, two, 4, 4)
    spin_one = np.kron(one, np.eye(2))
    spin_two = np.kron(two, np.einsum("pq,rs->pqrs", np.eye(2), np.eye(2))).transpose(0, 2, 3, 1)
    operator = of.InteractionOperator(0, spin_one, spin_two / 2)
    (tmp_path / "tensor").write_text(str(operator))
    (tmp_path / "text").write_text(str(of.get_fermion_operator(operator)))

    routes = [operator, *(tmp_path / name for name in ("fcidump", "tensor", "text"))]
    loaded = [load(route) for route in routes]
    assert len({h.degree for h in loaded}) > 1
    trimmed = [load(h, drop_below=1e-10) for h in loaded]
    assert [(len(h), h.degree) for h in trimmed] == [(184, 124)] * 4
    for h in trimmed[1:]:
        assert np.array_equal(h.sites, trimmed[0].sites)
        assert np.abs(h.coefficients - trimmed[0].coefficients).max() < 1e-12


@pytest.mark.filterwarnings("ignore:dropped")
@pytest.mark.parametrize(
    "change",
    [
        lambda h: pickle.loads(pickle.dumps(h)),
        copy.deepcopy,
        lambda h: load(h, drop_below=1e-9),
        lambda h: h.restricted(range(2, 8)),
    ],
    ids=["pickle", "copy", "drop_below", "restricted"],
)
def test_the_number_of_orbitals_is_kept(change):
    ffsim = package("ffsim")
    alpha, beta = (ffsim.cre_a(1), ffsim.des_a(1)), (ffsim.cre_b(0), ffsim.des_b(0))
    h = change(load(ffsim.FermionOperator({alpha: 1e-12, beta: 2})))
    (mean,) = expect(h, 1, ffsim.FermionOperator({beta: 1}), "dense")
    assert mean.value == pytest.approx(1 / (1 + math.exp(2)), abs=1e-12)
