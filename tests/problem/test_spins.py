"""A declared order of spins, and what the terms suggest without one, against matrices."""

import json
import warnings

import numpy as np
import pytest
from scipy.linalg import expm

import fermigibbs
from fermigibbs import Hamiltonian, InputError, MatchingState, Notice, curve, expect, load
from fermigibbs.crosscheck.oracle.own_cases import own_cases
from fermigibbs.problem import spins

pytestmark = pytest.mark.filterwarnings("error::fermigibbs.Notice")

NAMES = ["density", "double", "szsz:0,2"]
UP, DOWN = 0, 1
MODE = {"interleaved": lambda p, s: 2 * p + s, "blocked": lambda p, s: p + 3 * s}
# A term is a coefficient with factors (point, spin, creates). Its conjugate is added.
CHAIN = [
    *((-1, [(p, s, 1), (p + 1, s, 0)]) for p in (0, 1) for s in (UP, DOWN)),
    *((2, [(p, UP, 1), (p, UP, 0), (p, DOWN, 1), (p, DOWN, 0)]) for p in range(3)),
    *((-0.3, [(p, s, 1), (p, s, 0)]) for p in range(3) for s in (UP, DOWN)),
]
EXTRAS = {
    "nothing": [],
    "singlet": [(0.5, [(0, UP, 1), (1, DOWN, 1)]), (-0.5, [(0, DOWN, 1), (1, UP, 1)])],
    "on-site pairs": [(0.4j, [(p, UP, 1), (p, DOWN, 1)]) for p in range(3)],
    "singlet and triplet": [(0.5, [(0, UP, 1), (1, DOWN, 1)]), (0.7, [(1, UP, 1), (2, UP, 1)])],
    "exchange": [(0.6, [(0, UP, 1), (0, DOWN, 0), (2, DOWN, 1), (2, UP, 0)])],
    "field": [(0.25, [(p, UP, 1), (p, DOWN, 0)]) for p in range(3)],
    "spin-orbit": [(1e-4j, [(0, UP, 1), (1, DOWN, 0)])],
}
FLIPPING = ("field", "spin-orbit")


def products(extra, order):
    for value, factors in CHAIN + EXTRAS[extra]:
        product = [(MODE[order](p, s), creates) for p, s, creates in factors]
        yield value, product
        yield value.conjugate(), [(mode, not creates) for mode, creates in product[::-1]]


def text(extra, order):
    return " + ".join(
        f"{complex(value)} [{' '.join(str(mode) + '^' * creates for mode, creates in product)}]"
        for value, product in products(extra, order)
    )


@pytest.fixture(scope="module")
def truth(jordan_wigner):
    jw = jordan_wigner(6)
    up, down = np.array(jw.n[::2]), np.array(jw.n[1::2])
    sz = (up - down) / 2
    operators = [sum(jw.n) / 3, sum(up @ down) / 3, sz[0] @ sz[2]]

    def means(extra):
        gibbs = expm(-sum(x * jw.ladder(product) for x, product in products(extra, "interleaved")))
        return pytest.approx([np.trace(gibbs @ o).real / np.trace(gibbs).real for o in operators])

    return means


def values(results):
    return [result.value for result in results]


@pytest.mark.parametrize("order", MODE)
@pytest.mark.parametrize("extra", EXTRAS)
def test_a_declared_order_places_the_observables_and_survives_convert(cli, truth, extra, order):
    source = text(extra, order)
    assert values(expect(source, 1, NAMES, "dense", spin_order=order)) == truth(extra)
    run = cli("convert", source, "--spin-order", order)
    assert not run.err and values(expect(run.out, 1, NAMES, "dense")) == truth(extra)


def test_the_command_the_curve_and_a_state_follow_the_declaration(cli, truth):
    source, asked = text("field", "blocked"), [f"--observable={name}" for name in NAMES]
    run = cli(
        "expect", source, "--beta=1", "--method=dense", "--spin-order=blocked", *asked, "--json"
    )
    assert [row["value"] for row in run.json["values"]] == truth("field")
    (row,) = curve(source, NAMES, beta=1, method="dense", spin_order="blocked").rows
    assert values(row.results) == truth("field")
    # Modes 0 and 3 are full, and the others empty.
    state = MatchingState(6, [(0, 1), (3, 2), (5, 4), (6, 7), (9, 8), (11, 10)])
    for order, double in (("blocked", 1 / 3), ("interleaved", 0)):
        assert state.expectation("double", "0 [5^ 5]", spin_order=order) == pytest.approx(double)


@pytest.mark.parametrize("extra", EXTRAS)
def test_without_a_declaration_only_a_true_flip_is_called_one(truth, extra):
    source, flips = text(extra, "interleaved"), extra in FLIPPING
    with warnings.catch_warnings(record=True, action="always") as notices:
        found = values(expect(source, 1, NAMES[flips:], "dense"))
    assert ("flips spins" in str(notices[-1].message)) == flips
    if flips:
        with pytest.raises(InputError, match="--spin-order"):
            expect(source, 1, "density", "dense")
    else:
        assert found == truth(extra)
        with pytest.raises(InputError, match=r"fit the blocked order.*--spin-order"):
            expect(text(extra, "blocked"), 1, "double", "dense")


def test_conservation_of_sz_is_that_of_the_matrices(jordan_wigner):
    generator, jw, seen = np.random.default_rng(0), jordan_wigner(4), set()
    sz = sum(jw.n[::2]) - sum(jw.n[1::2])
    for _ in range(60):
        product = [f"{m}{'^' * generator.integers(2)}" for m in generator.integers(4, size=4)]
        product = product[: generator.choice([2, 4])]
        conjugate = [x.rstrip("^") if "^" in x else x + "^" for x in product[::-1]]
        h = load(f"(1+2j) [{' '.join(product)}] + (1-2j) [{' '.join(conjugate)}] + [3^ 3]")
        matrix = sum(float(value) * jw.string(sites) for value, sites in h.terms)
        conserves = np.allclose(matrix @ sz, sz @ matrix)
        assert spins._fit(h, "interleaved").conserves_sz == conserves
        seen.add(conserves)
    assert seen == {False, True}


def test_none_makes_each_mode_a_point():
    chain = "[0^ 1] + [1^ 0] + [1^ 2] + [2^ 1]"
    h = load(json.dumps(load(chain, spin_order="none").to_json()))
    assert values(expect(h, 1, "density", "dense")) == pytest.approx([0.5])
    with pytest.raises(InputError, match="H is spinless"):
        expect(h, 1, "double", "dense")


def test_spinors_stay_spinors_in_the_native_file():
    h = load(load("[1^ 1]").to_json() | {"spin_order": "spinors"})
    assert h.spin_order == load(h.to_json()).spin_order == "spinors"


def test_a_doubtful_declaration_is_followed_with_a_notice():
    with pytest.warns(Notice, match="conserves Sz in the interleaved order.*check"):
        assert load(text("singlet", "interleaved"), spin_order="blocked").spin_order == "blocked"
    spin_orbitals = Hamiltonian.from_integrals(np.diag([1, 2, 1, 2]), spinless=True)
    with pytest.raises(InputError, match="if they are spin orbitals, declare"):
        expect(spin_orbitals, 1, "double", "dense")
    with pytest.warns(Notice, match="has no spins"):
        (double,) = expect(spin_orbitals, 1, "double", "dense", spin_order="blocked")
    assert double.value == pytest.approx(np.mean((1 + np.exp([1, 2])) ** -2))


@pytest.mark.parametrize(
    ("source", "order", "cause"),
    [
        ("hubbard:2", "blocked", "fixes it as interleaved"),
        ("hubbard:2", "none", "fixes it as interleaved"),
        ("[1^ 1]", "alternating", "choose from interleaved, blocked, none"),
    ],
)
def test_a_declaration_that_makes_no_sense_is_refused(cli, source, order, cause):
    assert cli("info", source, "--spin-order", order).refused(cause)


@pytest.mark.parametrize(
    "command",
    [
        "info",
        "convert",
        "law",
        "sample --beta max",
        "expect --beta 1 --observable energy",
        "logz --beta 1",
        "threshold",
        "audit --hamiltonian",
        "conform port --hamiltonian",
    ],
)
def test_every_command_hands_the_declaration_on(cli, command):
    assert cli(*command.split(), "[0^ 0]", "--spin-order", "blocked").refused("an even number")


@pytest.mark.parametrize(
    ("name", "arguments"),
    [
        ("beta_max", {}),
        ("sample", {"beta": "max"}),
        ("iter_samples", {"beta": "max"}),
        ("log_partition", {"beta": 1}),
        ("curve", {"observables": "logz", "beta": 1}),
        ("audit", {"claims": "3.1"}),
    ],
)
def test_every_function_hands_the_declaration_on(name, arguments):
    source = {"hamiltonian" if name == "audit" else "h": "[0^ 0]"}
    with pytest.raises(InputError, match="an even number"):
        getattr(fermigibbs, name)(**source, **arguments, spin_order="blocked")


def test_a_declaration_needs_a_hamiltonian(cli):
    assert cli("audit", "--spin-order", "none").refused("needs --hamiltonian")
    with pytest.raises(InputError, match="needs a hamiltonian"):
        fermigibbs.audit("3.1", spin_order="none")
    with pytest.raises(InputError, match="needs the Hamiltonian"):
        MatchingState(2, []).expectation("double", spin_order="blocked")


def test_a_port_is_sent_no_spin_order():
    """A port that was written before the key existed may refuse it."""
    (case, *_) = own_cases(load("hubbard:2"), "steps")
    assert case["input"]["hamiltonian"].keys() == {"format", "modes", "terms"}


def test_an_idle_last_mode_is_named_as_the_refusal_advises():
    source = "[0^ 0] + 2 [2^ 2]"
    with pytest.raises(InputError, match=r"zero term such as 0 \[3\^ 3\]"):
        load(source, spin_order="blocked")
    (double,) = expect(f"{source} + 0 [3^ 3]", 1, "double", "dense", spin_order="blocked")
    assert double.value == pytest.approx((1 / np.prod(1 + np.exp([1, 2])) + 1 / 4) / 2)


def test_an_odd_number_of_modes_is_not_told_to_declare_spins(cli):
    run = cli("expect", "tv:3", "--beta", 1, "--method", "dense", "--observable", "double")
    assert run.refused("H is spinless") and "--spin-order" not in run.err
