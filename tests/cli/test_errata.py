import json
import re
import subprocess
import sys

import pytest

from fermigibbs.crosscheck.erratum import ERRATA
from fermigibbs.crosscheck.registry import COUNTEREXAMPLES


def listed(text):
    return re.findall(r"(?m)^(?:### |\\subsubsection\*\{)?([FGT]\d+): ", text)


def test_the_list_has_every_erratum_and_fits_a_terminal(cli):
    status, out, _ = cli("errata")
    assert (status, listed(out)) == (0, list(ERRATA))
    last_words = re.findall(r"(?m)^(?:[A-Z]+ )*([A-Z]+)\. ", out)
    assert last_words == ["ALGORITHM", "STATEMENT", "PROOF", "CONVENTIONS", "TYPOS"]
    assert max(map(len, out.splitlines())) <= 100
    assert not re.search(r"[$\\]", out)


def test_named_errata_come_once_and_worst_first_with_their_evidence(cli):
    _, out, _ = cli("errata", "t1", "F4", "f4")
    assert listed(out) == ["F4", "T1"]
    error, typo = out.split("TYPOS")
    assert "N ≥ 24" in error and "Why" in error and "fermigibbs audit F4" in error
    assert "by reading" in typo and "audit" not in typo


def test_json(cli):
    errata = json.loads(cli("errata", "--json")[1])["errata"]
    assert [erratum["id"] for erratum in errata] == list(ERRATA)
    by_id = {erratum["id"]: erratum for erratum in errata}
    assert (by_id["F4"]["printed"], by_id["F4"]["tex"]["printed"]) == ("N ≥ 2", r"$N \ge 2$")
    assert by_id["F4"]["touches"] == {"4.8": "statement"}
    assert [by_id[id]["has_counterexample"] for id in ("F4", "T1")] == [True, False]


@pytest.mark.parametrize("form", ["--markdown", "--latex"])
def test_the_document_for_the_authors(cli, form):
    status, out, _ = cli("errata", form)
    assert (status, listed(out)) == (0, list(ERRATA))
    for words in ("arXiv:2505.09730v2", "model-found", "main theorems"):
        assert words in out
    by_reading = sum(not erratum.has_counterexample for erratum in ERRATA.values())
    assert out.count("Found by reading alone.") == by_reading
    assert out.count("fermigibbs audit") == len(ERRATA) - by_reading


def test_the_letter_opens_with_the_result_and_carries_what_matters(cli):
    out = cli("errata", "--markdown").out
    parts = [
        "main theorems",
        "- **F1:**",
        "stronger form of Section 6",
        "make prove",
        "### F1",
        "## Typos",
    ]
    places = [out.index(part) for part in parts]
    assert places == sorted(places)
    notes = dict(zip(listed(out), re.split(r"(?m)^### ", out)[1:], strict=True))
    for id, erratum in ERRATA.items():
        examples = COUNTEREXAMPLES[id]() if erratum.matters else ()
        assert notes[id].count("**Example:**") == len(examples), id


def test_a_letter_of_some_errata_says_so(cli):
    out = cli("errata", "F4", "T1", "--markdown").out
    assert f"2 of our {len(ERRATA)} notes" in out and "- **F4:**" in out and "**F1:**" not in out


def test_the_latex_is_whole_and_balanced(cli):
    _, out, _ = cli("errata", "--latex")
    assert out.startswith(r"\documentclass") and out.endswith("\\end{document}\n")
    assert out.isascii() and '"' not in out
    assert sorted(re.findall(r"\\begin(\{\w+\})", out)) == sorted(
        re.findall(r"\\end(\{\w+\})", out)
    )
    for line in out.split(r"\begin{document}")[1].splitlines():
        assert line.count("{") == line.count("}") and line.count("$") % 2 == 0


@pytest.mark.parametrize("arguments", [[], ["4.8"], ["F1", "--json"]])
def test_the_list_loads_none_of_the_algebra(arguments):
    command = [sys.executable, "-X", "importtime", "-m", "fermigibbs", "errata", *arguments]
    run = subprocess.run(command, capture_output=True, text=True, check=True)
    assert "crosscheck.erratum" in run.stderr and re.search(r"\bF[14]\b", run.stdout)
    assert not re.search(r"\| +(sympy|numba|fermigibbs\.crosscheck\.registry)$", run.stderr, re.M)


@pytest.mark.parametrize("words", [["4.8"], ["Lemma", "4.8"], ["lemma 4.8"]])
def test_a_claim_gives_the_errata_that_lie_in_it(cli, words):
    assert listed(cli("errata", *words).out) == ["F4", "F3", "G1", "T6"]


def test_a_section_and_a_claim_without_errata(cli):
    assert listed(cli("errata", "6").out) == ["F9", "G7", "T15"]
    assert cli("errata", "6.2")[:2] == (0, "The errata touch none of these claims.\n")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["F1", "F99"], "there is no claim or erratum 'F99'"),
        (["4.88"], "there is no claim or erratum '4.88'"),
        (["--json", "--latex"], "--json and --latex cannot be combined"),
    ],
)
def test_bad_input(cli, arguments, message):
    status, out, err = cli("errata", *arguments)
    assert (status, out) == (2, "")
    assert message in err
