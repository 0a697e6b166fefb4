"""Files as people have them: re-saved, decorated, damaged, or written by OpenFermion itself."""

import gzip
import pickle
import re
import warnings
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fermigibbs.problem import limits
from fermigibbs.problem.errors import InputError
from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.problem.load import load
from fermigibbs.problem.notices import Notice
from fermigibbs.problem.readers import read_bytes, read_text

pytestmark = pytest.mark.filterwarnings("error::fermigibbs.problem.notices.Notice")
cheap = settings(max_examples=4 * settings.default.max_examples)

NATIVE = '{"format": "fermigibbs.hamiltonian/1",\n"modes": 2,\n"terms": [\n'
# Each @ is a number, and equal letters after it stand for equal numbers.
TEMPLATES = {
    "ladder": "@a [0^ 1] +\n@a [1^ 0] +\n@b [1^ 0^ 1 0] +\n@c []",
    "majorana": "MajoranaOperator:\n@a (0, 1, 2, 3) +\n@b (1, 0, 2, 3) +\n@c ()",
    "fcidump": "&FCI NORB=2,\n&END\n@a 2 1 2 2\n@a 2 2 1 2\n@b 1 2 0 0\n@c 0 0 0 0",
    "native": NATIVE + '{"coefficient": "@a", "sites": [1, 0]},\n'
    '{"coefficient": "@b", "sites": [0, 3]}],\n"constant": "@c"}',
}
SPELLINGS = (
    str,
    "{:e}".format,
    lambda x: f"{x:.9E}".replace("E", "D"),
    lambda x: str(Fraction(x)),
    lambda x: f"{x:+}",
    lambda x: f"{x:e}".replace("-", "\N{MINUS SIGN}"),
)
LINE_ENDS = ("", " \t", "\n\n", " # \u03b2 [1^] (", ' // "x', "\n  # &END\n", "\u2028", "\xa0")
ENCODINGS = ("utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be")


def filled(template, spell):
    return re.sub("@([abc])", lambda match: spell("abc".index(match[1])), template)


SAMPLES = [filled(template, ("0.5", "-1.25", "3").__getitem__) for template in TEMPLATES.values()]
decimals = st.builds(Decimal.scaleb, st.integers(-999, 999).map(Decimal), st.integers(-5, 2))


@pytest.mark.parametrize("kind", TEMPLATES)
@cheap
@given(numbers=st.tuples(decimals, decimals, decimals), data=st.data())
def test_a_decorated_file_gives_the_clean_result(kind, numbers, data):
    def pick(*options):
        return data.draw(st.sampled_from(options))

    clean = read_text(filled(TEMPLATES[kind], lambda k: str(numbers[k])))
    lines = filled(TEMPLATES[kind], lambda k: pick(*SPELLINGS)(numbers[k])).split("\n")
    if kind != "fcidump" and pick(False, True):
        lines = [" ".join(lines)]
    text = pick("", "\n", "# title\n") + "\n".join(
        pick("", "\t ") + line.replace(" ", pick(" ", "  ", "\t")) + pick(*LINE_ENDS)
        for line in lines
    )
    text = pick("", "\ufeff") + text.replace("\n", pick("\n", "\r\n", "\r"))
    assert read_bytes(text.encode(pick(*ENCODINGS))) == clean


@pytest.mark.parametrize(
    "sample", [*SAMPLES, "() 2\n((0, 1), (0, 0)) 1\n"], ids=[*TEMPLATES, "tensor"]
)
def test_a_markdown_fence_is_read(sample):
    clean = read_text(sample)
    for opening, closing in (
        ("```\n", "\n```"),
        ("# Title\n\n  ```` c++ title=h\r\n", "\r\n  ````\r\n"),
        ("~~~text\n", "\n~~~\n"),
        ("```", "```"),
        ("```json ", "\n```"),
    ):
        assert read_text(opening + sample + closing) == clean
    with pytest.warns(Notice, match="only the text inside the Markdown fence"):
        assert read_text(f"Here it is:\n```\n{sample}\n```\n+ 2 [0^ 0]") == clean


def test_a_fence_in_a_json_remark_is_no_fence():
    assert read_text(NATIVE + '], "comment": "\n```\n1\n```\n"}') == Hamiltonian.from_terms(2, [])


def read_or_refuse(data):
    with warnings.catch_warnings(action="ignore"):
        try:
            assert isinstance(read_bytes(data), Hamiltonian)
        except InputError as error:
            assert str(error).isprintable() and len(str(error)) < 500


@pytest.mark.parametrize("sample", SAMPLES, ids=TEMPLATES)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_truncated_bytes_are_read_or_refused(sample, encoding):
    data = sample.encode(encoding)
    for length in range(len(data)):
        read_or_refuse(data[:length])


scraps = st.binary(max_size=8) | st.text('[](){}+-*/^,.:"\\\n 019ejD&$=#!', max_size=6).map(
    str.encode
)


@settings(max_examples=30 * settings.default.max_examples)
@given(
    st.sampled_from(["", *SAMPLES]),
    st.lists(st.tuples(st.floats(0, 1), st.integers(0, 6), scraps), min_size=1, max_size=3),
)
def test_arbitrary_and_damaged_bytes_are_read_or_refused(sample, edits):
    data = sample.encode()
    for where, removed, inserted in edits:
        place = int(where * len(data))
        data = data[:place] + inserted + data[place + removed :]
    read_or_refuse(data)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("1 [0^ 0] +\n1 [1]", "line 2, term '1 [1]': an odd number"),
        ("1j (0, 1) +\n1 (1,)", "line 2, term '1 (1,)': an odd number"),
        (NATIVE + '{"coefficient": 1, "sites": [1]}]}', "line 4: term 1 on sites [1]: an odd"),
        ("1 [0^ 1] +\n2\n", "line 1, term '1 [0^ 1]': the operator is not Hermitian"),
        ("1 () +\n1 (0, 1)", "line 2, term '1 (0, 1)': the operator is not Hermitian"),
        (NATIVE + '{"coefficient": "1j", "sites": [0, 1]}]}', "line 4: term 1"),
        ("&FCI NORB=2 /\n1 1 2 0 0\n2 2 1 0 0\n0 0 0 0 0", "line 3, entry '2 2 1 0 0'"),
        ("1 [] +\ninf [0^ 0]", "line 2, term 'inf [0^ 0]': 'inf' is not finite"),
        ("1 () +\nnanj (0, 1)", "line 2, term 'nanj (0, 1)': 'nan' is not finite"),
        (NATIVE + '],\n"constant": NaN}', "line 5: the constant: 'NaN' is not finite"),
        ("&FCI NORB=2 /\nInfinity 0 0 0 0", "line 2, entry 'Infinity 0 0 0 0'"),
        ("1j (0, 1) +\n1j (0,", "line 2, term '1j (0,': the bracket is never closed"),
        (NATIVE, "line 4, column 1: the JSON is cut short"),
        (NATIVE + "]} /* end", "line 4: the comment is never closed"),
        ("&FCI NORB=2,NELEC=2 /\n1 1 1 1 1\n", "line 2: the file ends without the core energy"),
        (" \n", "empty"),
        ("```json\n```", "empty"),
        ("\n```\n1 [0^ 0] +\n1 [1]\n```", "line 4, term '1 [1]'"),
        ("```\n1 [0^ 0]", "line 1: this Markdown fence has no partner"),
        ("```\n1 [0^ 0]\n```\n```\n1 [1^ 1]\n```", "line 4: a second Markdown fence"),
        (NATIVE + '],\n"spin_order": "up"}', "line 5: unknown spin order 'up'"),
        (NATIVE.replace("2", "3") + '],\n"spin_order": "blocked"}', "line 5: the spin order"),
        (NATIVE.replace("2", "0") + "]}", "line 2: the number of modes"),
        (NATIVE + '],\n"konstant": 1}', "line 5: the top level has the unknown key"),
        (NATIVE + '],\n"modes": 3}', "line 5: the top level has the key 'modes' twice"),
        (NATIVE + '{"coefficient": 1, "sites": []},\n7]}', "line 5: term 2 must be an object"),
        (NATIVE + '{"coefficient": 1/3, "sites": []}]}', "in quotes"),
        (NATIVE + '],\n"name": null}', 'line 5: the top level: "name" must be a string'),
        (NATIVE + "[" * 30, "line 4: too many levels of nesting"),
        ('\n[{"coefficient": 1, "sites": []}]', "line 2: this is a JSON list"),
        ("/* */ 1", "line 1: a native file is an object"),
        ("1j (0, np.int64(1)2)", "not a site"),
        (b"\x89HDF\r\n\x1a\n\0", "HDF5 file; export the operator as text"),
        (b"\x93NUMPY\x01\0", "NumPy array file; export the operator as text"),
        (gzip.compress(b"0", mtime=0), "unpack it first"),
        *((pickle.dumps({"a": 1}, protocol), "pickle") for protocol in range(6)),
    ],
    ids=lambda value: ascii(value)[-24:],
)
def test_the_command_line_exits_2_with_the_line_and_the_cause(cli, tmp_path, content, cause):
    path = tmp_path / "h"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    run = cli("info", path)
    assert run.refused(cause), run


def test_a_comment_ends_at_any_line_break():
    for line_break in "\v\f\x85\u2028\u2029":
        assert len(read_text(f"1 [0^ 0] # first{line_break}1 [1^ 1]")) == 2


def test_json_whole_numbers_may_have_a_point():
    text = NATIVE.replace("2", "2.0") + '{"coefficient": -3.0, "sites": [0.0, 3.0]}]}'
    assert read_text(text) == Hamiltonian.from_terms(2, [(-3, (0, 3))])
    with pytest.raises(InputError, match=r"line 4.*must be an integer"):
        read_text(text.replace("0.0", "0.5"))


def test_json_comments_leave_strings_alone():
    text = "/* a\nb */ " + NATIVE + '], "name": "/* # //", "constant": 2 /* } */}'
    assert read_text(text) == Hamiltonian.from_terms(2, [], 2)


@pytest.mark.parametrize(
    "text",
    ["[] + [] + [?]", "1 + 1 + 1 + ?", "?" + "()" * 6, NATIVE + "?" + '{"sites": []},' * 3],
)
def test_too_many_terms_are_refused_before_the_rest_is_read(monkeypatch, text):
    monkeypatch.setattr(limits, "MAX_TERMS", 2)
    with pytest.raises(InputError, match="too many terms"):
        read_text(text)


def test_openfermion_fermion_operator_files(cli, tmp_path, jordan_wigner):
    of = pytest.importorskip("openfermion")
    operator = of.get_fermion_operator(of.random_interaction_operator(3, real=False, seed=1))
    of.save_operator(operator, "text", str(tmp_path), plain_text=True)
    with warnings.catch_warnings(action="ignore"):
        h = load(tmp_path / "text.data")
        assert read_text(str(operator)) == h
        assert read_text(str(of.FermionOperator())) == Hamiltonian.from_terms(1, [])
    assert jordan_wigner(3).equal(h, of.get_sparse_operator(operator).toarray())

    of.save_operator(operator, "binary", str(tmp_path))
    assert cli("info", tmp_path / "binary.data").refused("plain_text=True")
    for protocol in range(6):
        (tmp_path / "pickled").write_bytes(pickle.dumps(operator, protocol))
        assert cli("info", tmp_path / "pickled").refused("pickle, which is not safe")


def test_openfermion_majorana_operator_text(jordan_wigner):
    of = pytest.importorskip("openfermion")
    operator = of.MajoranaOperator((), 2.0) + of.MajoranaOperator((5, 0), -0.25j)
    quartic = of.MajoranaOperator((1, 2, 3, 4), 1 / 3)
    expected = of.get_sparse_operator(of.jordan_wigner(operator + quartic)).toarray()
    operator += of.MajoranaOperator(tuple(np.arange(1, 5)), np.float64(1 / 3))
    assert jordan_wigner(3).equal(read_text(str(operator)), expected)
