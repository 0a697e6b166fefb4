import contextlib
import gzip
import json
import marshal
import pickle
import re
import warnings
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fermigibbs.problem import limits
from fermigibbs.problem.errors import InputError
from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.problem.models.catalogue import build_model
from fermigibbs.problem.notices import Notice
from fermigibbs.problem.operators import ladder_to_hamiltonian
from fermigibbs.problem.readers import read_bytes, read_text

pytestmark = pytest.mark.filterwarnings("error::fermigibbs.problem.notices.Notice")
seeded = settings(derandomize=True, deadline=None, max_examples=100)

HOPPING = Hamiltonian.from_terms(2, [("-1/4", (0, 3)), ("1/4", (1, 2))])
quarters = st.integers(-8, 8).map(lambda k: k / 4)
coefficients = st.builds(complex, quarters, quarters)


def sums_of(factor):
    products = st.sampled_from([0, 2, 2, 4, 4, 6]).flatmap(lambda k: st.tuples(*[factor] * k))
    return st.lists(st.tuples(coefficients, products), min_size=1, max_size=5)


def native(terms, **extra):
    return json.dumps({"format": "fermigibbs.hamiltonian/1", "modes": 2, "terms": terms, **extra})


@seeded
@given(sums_of(st.tuples(st.integers(0, 3), st.booleans())))
def test_ladder_sums_match_matrices(jordan_wigner, terms):
    jw = jordan_wigner(4)
    conjugates = [(c.conjugate(), [(m, not up) for m, up in ops[::-1]]) for c, ops in terms]
    full = [*terms, *conjugates, (1, [(3, True), (3, False)])]
    text = " +\n".join(f"{c} [{' '.join(f'{m}' + '^' * up for m, up in ops)}]" for c, ops in full)
    assert jw.equal(read_text(text), sum(c * jw.ladder(ops) for c, ops in full))
    assert ladder_to_hamiltonian(full) == read_text(text)

    half = sum(c * jw.ladder(ops) for c, ops in terms)
    if abs(half - half.conj().T).max() > 0:
        with pytest.raises(InputError, match="not Hermitian"):
            ladder_to_hamiltonian(terms, modes=4)
    else:
        assert jw.equal(ladder_to_hamiltonian(terms, modes=4), half)


@seeded
@given(sums_of(st.integers(0, 5)))
def test_majorana_sums_match_matrices(jordan_wigner, terms):
    jw = jordan_wigner(3)
    full = [*terms, *[(c.conjugate(), sites[::-1]) for c, sites in terms], (1j, (4, 5))]
    h = read_text(" +\n".join(f"{c} {sites}" for c, sites in full))
    assert jw.equal(h, sum(c * jw.product(sites) for c, sites in full))


@pytest.mark.parametrize(
    "text",
    [
        "FermionOperator:\n-0.5 [0^ 1] +\n-0.5 [1^ 0]",
        "-0.5[0^ 1]-0.5[1^ 0]",
        "# hopping\n\n- 1/2 * [0^ 1]  # out [\n\n  + -5e-1 [1^ 0]\n\n",
        "-0.5 [0^ 1]\n0.5 [0 1^]",
        "\N{MINUS SIGN}5.0D\N{MINUS SIGN}1 [0^ 1] + (-0.5+0j) [1^ 0]",
        "-0.5+0j [0^ 1] - (0.5-0j) [1^ 0]",
        "[0^ 1] - 1.5 [0^ 1] - .5 [1^ 0] + 9 [0^ 0^] + 0 [1]",
        "-[0^ 1] + 0.5 [0^ 1] - 0.5 [1^ 0] + 2 - 2 []",
        "MajoranaOperator:\n(-0-0.25j) (0, 3) +\n0.25j (1, 2)",
        "1j/4 (3,0) + 0.125j (1, 2,) + 0.125j (1, 0, 0, 2)",
        "1 - 0.25j (0, 3) + 0.25j (1, 2) - (2, 2)",
        native([{"coefficient": 0.25, "sites": s, "comment": "[{"} for s in ([3, 0], [1, 2])]),
    ],
)
def test_spellings_of_one_operator(text):
    assert read_text(text) == HOPPING


@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be"])
def test_encodings(mark, newline, encoding):
    for text in ("# \u03b2\n-0.5 [0^ 1] +\n-0.5 [1^ 0]\n", json.dumps(HOPPING.to_json(), indent=1)):
        assert read_bytes((mark + text.replace("\n", newline)).encode(encoding)) == HOPPING


def test_decimals_are_exact():
    digits = "0.10000000000000000000001"
    in_json = native([{"coefficient": 7, "sites": [0, 1]}]).replace("7", digits)
    for text in (f"{digits}j (0, 1)", in_json):
        assert read_text(text).values == (Fraction(digits),)


@pytest.mark.parametrize(("text", "constant"), [("0", 0), ("-2.5", -2.5), ("3.0 []", 3)])
def test_constant_alone(text, constant):
    with pytest.warns(Notice, match="names no mode"):
        assert read_text(text) == Hamiltonian.from_terms(1, [], constant)


def test_rounding_residue_is_dropped_with_a_notice():
    for text in ("(-0.5+1e-17j) [0^ 1] - 0.5 [1^ 0]", "(1e-17-0.25j) (0, 3) + 0.25j (1, 2)"):
        with pytest.warns(Notice, match="residue"):
            h = read_text(text)
        assert [term for term in h.terms if abs(term.coefficient) > 1e-16] == list(HOPPING.terms)


def test_bare_number_on_the_last_line_gets_a_notice():
    with pytest.warns(Notice, match="line 2"):
        assert read_text("1j (0, 1) +\n2\n").constant == 2


@pytest.mark.parametrize(
    ("term", "cause"),
    [
        ("1 [0^]", "odd number"),
        ("1 [0^ 1]", "not Hermitian"),
        ("1j [0^ 0]", "not Hermitian"),
        ("1j []", "not Hermitian"),
        ("1e-9 [0^ 1]", "not Hermitian"),
        ("1 [-1^ 0]", "out of range"),
        ("1 [99999999999^ 0]", "out of range"),
        ("nan [0^ 0]", "not finite"),
        ("(inf+0j) [0^ 0]", "not finite"),
        ("1e400 [0^ 0]", "above the limit"),
        ("1e99999999 [0^ 0]", "exponent"),
        ("1/0 [0^ 0]", "zero"),
        ("1/2j [0^ 0]", "ambiguous"),
        ("1 + 0j [0^ 0]", "ambiguous"),
        ("1 [0^ 0", "cut short"),
        ("0.33", "cut short"),
        ("1 [[0^ 0]]", "nested"),
        ("1 [0, 1]", "not a ladder operator"),
        ("1 [X0 Z1]", "QubitOperator"),
        ("1j (0, 1)", "Majorana term"),
        ("0,5 [0^ 0]", "expected a term"),
        ("t [0^ 0]", "expected a term"),
    ],
)
def test_a_bad_term_is_named_with_its_line(term, cause):
    with pytest.raises(InputError, match=f"line 3, term '{re.escape(term)}': .*{cause}"):
        read_text(f"# first\n1e6 [] + 1 [2^ 2] +\n{term}")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "empty"),
        ("# nothing\n", "empty"),
        ("FermionOperator:\n", "empty"),
        ("BosonOperator:\n1 [0^ 0]", "BosonOperator"),
        ("MajoranaOperator:\n1 [0^ 0]", "line 2.*ladder term"),
        ("1 [0^ 0] +\n", "line 1.*cut short"),
        ("1 [0^ 0] [1^ 1]", "expected . or -"),
        ("2\n[0^ 0]", "ambiguous"),
        ("(1) + 1j (0, 1)", "ambiguous"),
        ("1j (0, 1) +\n1 (0, 2)", "line 2.*not Hermitian"),
        ("1 (3,)", "odd number"),
        ("1j (0 1)", "not a site"),
        ("1 [0^ 1] + 1 [1^ 0] +\n1 [0^ 1^]", "line 2.*not Hermitian"),
        pytest.param(f"[{' '.join(map(str, range(60)))}]", "strings from one", id="blow-up"),
        pytest.param(f"[{'0^ 0 ' * 6000}]", "too many operators", id="long term"),
        pytest.param('{"terms": ' + "[" * 10**5, "nesting", id="deep"),
        ('{"modes": 2, "terms": []}', "format"),
        (native([])[:-3], "cut short"),
        (native([]) + "]", "not valid JSON"),
        (native([], konstant=1), "unknown key 'konstant'"),
        (native([])[:-1] + ', "modes": 3}', "'modes' twice"),
        (native({}), "must be a list"),
        (native([[1, [0, 1]]]), "term 1 must be an object"),
        (native([{"sites": [0, 1]}]), 'no "coefficient"'),
        (native([{"coefficient": 1, "sites": "01"}]), "list of integers"),
        (native([{"coefficient": True, "sites": [0, 1]}]), "not a real number"),
        (native([{"coefficient": float("nan"), "sites": [0, 1]}]), "not finite"),
        (
            native([{"coefficient": 1, "sites": [0, s]} for s in (1, 4)]).replace("{", "\n{"),
            "line 4: term 2.*out of range",
        ),
    ],
)
def test_refusals(text, cause):
    with pytest.raises(InputError, match=cause):
        read_text(text)


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (marshal.dumps(("FermionOperator", {((0, 1), (0, 0)): 1 + 0j})), "plain_text=True"),
        (pickle.dumps({}), "pickle"),
        (gzip.compress(b"0", mtime=0), "unpack"),
        (b"1 [0^ 0] +\n\xff", "line 2: not valid UTF-8"),
        (b"1 [0^ 0]\0\0", "binary"),
    ],
    ids=["marshal", "pickle", "gzip", "not UTF-8", "zero bytes"],
)
def test_binary_input_is_refused(data, cause):
    with pytest.raises(InputError, match=cause):
        read_bytes(data)


def test_total_expansion_is_limited(monkeypatch):
    monkeypatch.setattr(limits, "MAX_EXPANSION", 7)
    with pytest.raises(InputError, match=r"line 2.*strings in the expansion"):
        read_text("[0^ 1] +\n[1^ 0]")


@pytest.mark.parametrize("name", ["hubbard:3,mu=1/3", "random:9,locality=6"])
def test_native_round_trip(name):
    h = build_model(name)
    assert read_text(json.dumps(h.to_json())) == h


@settings(derandomize=True, deadline=None, max_examples=300)
@given(
    st.sampled_from(
        ["2 [] +\n(1-1j) [0^ 1] +\n(1+1j) [1^ 0]", "1j (0, 1)", json.dumps(HOPPING.to_json())]
    ),
    st.floats(0, 1),
    st.integers(0, 6),
    st.text('[](){}+-*/^,.:"\n 019ej', max_size=4),
)
def test_damaged_text_is_read_or_refused_but_never_crashes(text, where, removed, inserted):
    place = int(where * len(text))
    with contextlib.suppress(InputError), warnings.catch_warnings(action="ignore"):
        h = read_text(text[:place] + inserted + text[place + removed :])
        assert read_text(json.dumps(h.to_json())) == h
