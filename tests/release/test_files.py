"""Files that the releases wrote still open whole. Never rewrite them.

Each release wrote these files in data/COMMIT/, on Python 3.11:

- hamiltonian.json: `H.to_json()`.
- METHOD.jsonl: the first empty line and the first four others of `fermigibbs sample kitaev:2,mu=1
  --beta max --seed 1 --samples 2000 --method METHOD`. samples.json: `meaning_of` each line's state.
- vectors.json: `digest` of each case from `fermigibbs vectors --output`, and its schema.
- *.pickle: `pickle.dumps` of the objects that the tests name. A cached state had its properties
  read first. A Hamiltonian's caches are left out, and 8c46e92 pickles an adapter's subclass
  (orbitals.pickle) as a plain Hamiltonian. Only 2bcc369 has spins.pickle and curve.pickle.
"""

import dataclasses
import hashlib
import json
import math
import pickle
from fractions import Fraction
from importlib.resources import files
from itertools import combinations
from pathlib import Path

import pytest
from jsonschema import Draft202012Validator

import fermigibbs
from fermigibbs import Hamiltonian, MatchingState

RELEASES = sorted(Path(__file__).parent.glob("data/*"))
SECOND = Path(__file__).parent / "data/2bcc369"
TERMS = [(Fraction(-1, 3), (0, 1, 2, 3)), (Fraction(1, 2), (0, 3)), (Fraction(2), (2, 5))]
H = Hamiltonian.from_terms(3, TERMS, "3/4")
METHODS = ["exact", "structural", "walk"]


@pytest.fixture(params=RELEASES, ids=lambda folder: folder.name)
def release(request):
    return request.param


def stored(release, name):
    return json.loads((release / name).read_text())


def unpickled(release, name):
    return pickle.loads((release / f"{name}.pickle").read_bytes())


def shipped(name):
    """Read by the path that docs/porting.md gives."""
    return json.loads((files("fermigibbs") / "crosscheck" / "oracle" / name).read_text("utf-8"))


def digest(case):
    kept = {key: case[key] for key in ("op", "input", "expected", "refused") if key in case}
    return hashlib.sha256(json.dumps(kept, sort_keys=True).encode()).hexdigest()[:12]


def meaning_of(state):
    """The mean of every even string on two modes."""
    return [state.expectation(sites) for k in (2, 4) for sites in combinations(range(4), k)]


def assert_is_h(release, h):
    assert isinstance(h, Hamiltonian) and h == H and hash(h) == hash(H)
    assert (h.modes, h.constant, list(h.terms)) == (3, Fraction(3, 4), TERMS)
    assert (h.locality, h.degree, h.largest_coefficient) == (4, 2, 2)
    assert h.coefficients.tolist() == [-1 / 3, 0.5, 2]
    assert stored(release, "hamiltonian.json").items() <= h.to_json().items()
    assert fermigibbs.beta_max(h, "structural") == Fraction(1, 48 * 4 * 2 * 2)


def test_a_hamiltonian_file_opens(release):
    assert_is_h(release, fermigibbs.load(release / "hamiltonian.json"))


def test_a_pickled_hamiltonian_opens(release):
    assert_is_h(release, unpickled(release, "hamiltonian"))


def test_a_pickled_hamiltonian_from_an_adapter_opens(release):
    """It was `load` of ffsim's FermionOperator for 2 n(alpha 0) + 4 n(beta 1)."""
    expected = Hamiltonian.from_terms(4, [(1, (0, 1)), (2, (6, 7))], 3)
    h = unpickled(release, "orbitals")
    assert h == expected and expected.to_json().items() <= h.to_json().items()
    (energy,) = fermigibbs.expect(h, 1, "energy", "dense")
    assert energy.value == pytest.approx(3 - math.tanh(1) - 2 * math.tanh(2), abs=1e-12)


@pytest.mark.parametrize("cached", ["", "-cached"])
@pytest.mark.parametrize(("backing", "log_weight"), [("list", -0.25), ("array", None)])
def test_a_pickled_state_opens(release, backing, log_weight, cached):
    state = unpickled(release, f"state-{backing}{cached}")
    expected = MatchingState(3, [(5, 2), (0, 3)], log_weight)
    assert state == expected and hash(state) == hash(expected) and repr(state) == repr(expected)
    assert (state.modes, state.pairs, state.log_weight) == (3, ((0, 3), (5, 2)), log_weight)
    assert [state.expectation(sites) for sites in [(0, 3), (2, 5), (0, 1)]] == [1, -1, 0]
    assert dict(state.covariance().todok()) == {(0, 3): 1, (3, 0): -1, (5, 2): 1, (2, 5): -1}
    assert state.to_json() == expected.to_json()


@pytest.mark.parametrize(
    ("name", "fields"),
    [
        ("expectation", {"observable": "0,1", "value": 0.5, "error": 0.25, "error_kind": "bound"}),
        ("log-partition", {"log_z": 0.5, "error": 0.25, "proved": True, "order": 3}),
    ],
)
def test_a_pickled_result_opens(release, name, fields):
    result = unpickled(release, name)
    # This reads every field, so one added later needs a value in an old pickle too.
    assert fields.items() <= dataclasses.asdict(result).items()
    assert result == type(result)(*fields.values())


@pytest.mark.parametrize(
    "path", ["curves.curve", "expectation.expect", "limits.beta_max", "partition.log_partition"]
)
def test_a_pickled_public_function_opens(path):
    module, name = path.split(".")
    assert pickle.loads(f"cfermigibbs.api.{module}\n{name}\n.".encode()) is getattr(
        fermigibbs, name
    )


def test_a_pickled_hamiltonian_keeps_its_order_of_spins():
    """It was `load("hubbard:2,U=4")`."""
    h = unpickled(SECOND, "spins")
    assert h == fermigibbs.load("hubbard:2,U=4") and h.spin_order == "interleaved"


def test_a_pickled_curve_opens():
    """It was `curve("kitaev:1,mu=2", "0,1", temperature=[1, 2], method="dense")`."""
    curve = unpickled(SECOND, "curve")
    assert [(row.beta, row.method) for row in curve.rows] == [(1, "dense"), (0.5, "dense")]
    means = [row.results[0].value for row in curve.rows]
    assert means == pytest.approx([math.tanh(1), math.tanh(0.5)], abs=1e-12)
    assert curve.to_csv().startswith('temperature,beta,method,"mean(0,1)"')


@pytest.mark.parametrize("method", METHODS)
def test_sample_lines_open_and_mean_the_same(release, method):
    lines = map(json.loads, (release / f"{method}.jsonl").read_text().splitlines())
    for line, means in zip(lines, stored(release, "samples.json")[method], strict=True):
        state = MatchingState.from_json(line) if "modes" in line else MatchingState(2, **line)
        assert line.items() <= state.to_json().items()
        assert meaning_of(state) == means


@pytest.mark.parametrize("method", METHODS)
def test_new_sample_lines_mean_what_released_ones_do(method, cli):
    """A seed's samples may change between versions, so these are held against the API's."""
    h, count = "kitaev:1,mu=2", 600 if method == "walk" else 3000
    options = ["--beta", "max", "--seed", 1, "--samples", count]
    lines = cli("sample", h, *options, "--method", method).lines
    states = fermigibbs.sample(h, "max", count, 1, method)
    assert [MatchingState(1, line["pairs"], line.get("log_weight")) for line in lines] == states
    assert any(state.pairs for state in states)
    if method == "structural":
        first_order_leaves = {((), 1), (((0, 1),), 3 / 2), (((1, 0),), 1 / 2)}
        assert first_order_leaves <= {(s.pairs, round(math.exp(s.log_weight), 12)) for s in states}
    else:
        assert not any("log_weight" in line for line in lines)


def test_every_released_vector_is_shipped_unchanged(release):
    released, vectors = stored(release, "vectors.json"), shipped("vectors.json")
    now = {case["id"]: digest(case) for case in vectors["cases"]}
    assert len(now) == len(vectors["cases"])
    assert {name: now.get(name) for name in released} == released


def test_released_vectors_follow_the_released_schema_and_the_shipped_one(release):
    released, vectors = stored(release, "vectors.json"), shipped("vectors.json")
    vectors["cases"] = [case for case in vectors["cases"] if case["id"] in released]
    assert len(vectors["cases"]) == len(released)
    for schema in (stored(release, "vectors.schema.json"), shipped("vectors.schema.json")):
        Draft202012Validator(schema).validate(vectors)
