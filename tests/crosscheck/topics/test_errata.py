"""The errata's texts and what they touch. test_audit.py runs their counterexamples."""

import re
from fractions import Fraction

import pytest

from fermigibbs import load
from fermigibbs.crosscheck import typeset
from fermigibbs.crosscheck.erratum import ERRATA, Consequence, Part, Severity
from fermigibbs.crosscheck.model import Verdict
from fermigibbs.crosscheck.registry import BY_ID, CLAIMS, COUNTEREXAMPLES
from fermigibbs.crosscheck.topics.shared.counterexamples import written
from fermigibbs.crosscheck.verdicts import verdict_if_sound
from fermigibbs.problem.hamiltonian import Hamiltonian

every_erratum = pytest.mark.parametrize("erratum", ERRATA.values(), ids=list(ERRATA))


def test_the_released_ids_resolve_and_the_typos_have_no_gap():
    counts = {"F": 10, "G": 9, "T": sum(id.startswith("T") for id in ERRATA)}
    assert set(ERRATA) == {f"{k}{i + 1}" for k, count in counts.items() for i in range(count)}


@every_erratum
def test_it_touches_claims_of_the_paper_as_its_severity_allows(erratum):
    assert erratum.touches
    assert not any(BY_ID[id].own for id in erratum.touches)
    parts = set(erratum.touches.values())
    if erratum.severity == Severity.REMARK:
        assert Part.STATEMENT not in parts
    assert erratum.has_counterexample == (erratum.id in COUNTEREXAMPLES)
    if not erratum.has_counterexample:
        assert parts == {Part.WORDING}


@every_erratum
def test_it_names_each_numbered_claim_that_it_changes(erratum):
    changed = {id for id, part in erratum.touches.items() if part != Part.WORDING}
    assert changed <= set(re.findall(r"\d\.\d+", erratum.place))


@every_erratum
def test_its_tex_converts(erratum):
    assert not re.search(r"[$\\^_]", erratum.title)
    texts = [erratum.place, erratum.printed, erratum.repair, erratum.effect]
    assert all(texts)
    for example in COUNTEREXAMPLES.get(erratum.id, tuple)():
        texts += [example.instance, example.printed.found, example.repaired.found]
    for text in [*texts, erratum.reason]:
        assert text.isascii() and text.isprintable()
        # An unknown command comes through the converter with its backslash.
        assert not re.search(r"[$\\]", typeset.plain(text) + typeset.html(text))
        assert not re.search(r"[\^_<>]", "".join(text.split("$")[::2]))


def test_they_are_in_the_order_of_their_consequences():
    ranks = [[*Consequence].index(erratum.consequence) for erratum in ERRATA.values()]
    assert ranks == sorted(ranks) and next(iter(ERRATA)) == "F1"


def test_each_repair_in_a_restatement_cites_an_erratum_of_that_claim():
    for claim in CLAIMS:
        cited = set(re.findall(r"; ([FGT]\d+)\]\]", claim.statement))
        own = {id: e.touches[claim.id] for id, e in ERRATA.items() if claim.id in e.touches}
        assert len(re.findall(r"\[\[.*?; [FGT]\d+\]\]", claim.statement)) == claim.statement.count(
            "[["
        )
        assert cited <= own.keys(), claim.id
        assert {id for id, part in own.items() if part == Part.STATEMENT} <= cited, claim.id


def test_only_these_statements_are_wrong_as_printed():
    repaired = [claim.id for claim in CLAIMS if verdict_if_sound(claim) == Verdict.REPAIRED]
    assert repaired == ["4.1", "4.8", "5.1", "5.4", "5.13", "6.5", "6.6"]


def test_instances_are_written_with_the_papers_sites_and_phases():
    h = Hamiltonian.from_terms(2, [(1, (0, 1)), (1, (0, 1, 2, 3))])
    assert written(h) == r"$H = i\gamma_{1}\gamma_{2} - \gamma_{1}\gamma_{2}\gamma_{3}\gamma_{4}$"


def test_the_two_thresholds_that_F10_quotes():
    h = load("hubbard:4x4,t=1,U=4")
    supports = [set(sites) for _, sites in h.terms]
    with_itself = max(sum(bool(a & b) for b in supports) for a in supports)
    assert (h.degree, h.largest_coefficient) == (with_itself - 1, 1)
    for d in (h.degree, with_itself):
        assert f"{Fraction(1, 50 * h.locality * d**2)}$" in ERRATA["F10"].reason
