import json
import re
from dataclasses import replace

import pytest

from fermigibbs.crosscheck.erratum import ERRATA

FORMS = ["--json", "--markdown", "--latex"]


def listed(text):
    return re.findall(r"(?m)^(?:### |\\subsubsection\*\{)?([FGT]\d+): ", text)


def test_the_list_has_every_erratum_and_fits_a_terminal(cli):
    status, out, _ = cli("errata")
    assert (status, listed(out)) == (0, list(ERRATA))
    assert re.findall(r"(?m)^([A-Z]+)\. ", out) == ["ERRORS", "MISPRINTS", "REMARKS"]
    assert max(map(len, out.splitlines())) <= 100
    assert not re.search(r"[$\\]", out)


def test_named_errata_come_once_and_worst_first_with_their_evidence(cli):
    _, out, _ = cli("errata", "t1", "F4", "f4")
    assert listed(out) == ["F4", "T1"]
    error, typo = out.split("MISPRINTS")
    assert "N ≥ 24" in error and "Why" in error and "fermigibbs audit F4" in error
    assert "by reading" in typo and "audit" not in typo


def test_json(cli):
    errata = json.loads(cli("errata", "--json")[1])["errata"]
    severities = [erratum["severity"] for erratum in errata]
    assert severities == sorted(severities, key=["error", "misprint", "remark"].index)
    by_id = {erratum["id"]: erratum for erratum in errata}
    assert (by_id["F4"]["printed"], by_id["F4"]["tex"]["printed"]) == ("N ≥ 2", r"$N \ge 2$")
    assert by_id["F4"]["touches"] == {"4.8": "statement"}
    assert [by_id[id]["has_counterexample"] for id in ("F4", "T1")] == [True, False]


@pytest.mark.parametrize("form", ["--markdown", "--latex"])
def test_the_document_for_the_authors(cli, form):
    status, out, _ = cli("errata", form)
    assert (status, listed(out)) == (0, list(ERRATA))
    for words in ("arXiv:2505.09730", "model-found", "stand as printed"):
        assert words in out
    by_reading = sum(erratum.counterexamples is None for erratum in ERRATA.values())
    assert out.count("Found by reading alone.") == by_reading
    assert out.count("fermigibbs audit") == len(ERRATA) - by_reading


def test_a_document_of_some_errata_says_so_and_names_only_what_they_change(cli):
    _, out, _ = cli("errata", "F4", "T1", "--markdown")
    assert f"2 of the {len(ERRATA)} notes" in out
    assert "the text of Lemma 4.8." in out
    assert "the text of" not in cli("errata", "T1", "--markdown")[1]


def test_the_latex_is_whole_and_balanced(cli):
    _, out, _ = cli("errata", "--latex")
    assert out.startswith(r"\documentclass") and out.endswith("\\end{document}\n")
    assert out.isascii() and '"' not in out
    assert sorted(re.findall(r"\\begin(\{\w+\})", out)) == sorted(
        re.findall(r"\\end(\{\w+\})", out)
    )
    for line in out.split(r"\begin{document}")[1].splitlines():
        assert line.count("{") == line.count("}") and line.count("$") % 2 == 0


@pytest.mark.parametrize("form", [[], *([form] for form in FORMS)])
def test_no_counterexample_is_run(cli, monkeypatch, form):
    monkeypatch.setitem(ERRATA, "F1", replace(ERRATA["F1"], counterexamples=pytest.fail))
    assert cli("errata", "F1", *form)[0] == 0


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["F1", "F99"], "there is no erratum 'F99'; the errata are F1, F2,"),
        (["4.8"], "there is no erratum '4.8'"),
        (["--json", "--latex"], "--json and --latex cannot be combined"),
    ],
)
def test_bad_input(cli, arguments, message):
    status, out, err = cli("errata", *arguments)
    assert (status, out) == (2, "")
    assert message in err
