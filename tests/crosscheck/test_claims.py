"""The registry: what decides each claim on a user's Hamiltonian, and the TeX of its texts."""

import re

import pytest

from fermigibbs.crosscheck import typeset
from fermigibbs.crosscheck.registry import BY_ID, CHECKS, CLAIMS
from fermigibbs.crosscheck.topics.structural.lattice_checks import invariants_along_runs

every_claim = pytest.mark.parametrize("claim", CLAIMS, ids=lambda claim: claim.id)


def rests_on(claim):
    return set(claim.depends_on).union(*(rests_on(BY_ID[id]) for id in claim.depends_on))


@every_claim
def test_content_is_among_the_checks_that_take_a_hamiltonian(claim):
    for check in claim.content:
        assert check in claim.checks and check.family, check.name


def test_only_claims_that_no_single_hamiltonian_can_test_lack_content():
    general = {"algebra", "5.5", "5.6"}
    asymptotic = {"1.3", "6.1", "6.3", "6.4", "6.5", "6.6", "syk-every-beta"}
    assert {claim.id for claim in CLAIMS if not claim.content} == general | asymptotic


@pytest.mark.parametrize(("informal", "formal"), [("1.1", "4.10"), ("1.2", "5.11")])
def test_a_restatement_is_checked_exactly_when_its_theorem_is(informal, formal):
    assert BY_ID[informal].content == BY_ID[formal].content


def test_invariants_along_runs_decide_only_what_they_assert_in_full():
    decided = {claim.id for claim in CLAIMS if invariants_along_runs in claim.content}
    assert decided == {"4.3", "4.5", "4.8", "4.9"}


@pytest.mark.parametrize(
    ("algorithm", "statements"),
    [
        ("4.1", "1.1 4.2 4.3 4.4 4.5 4.6 4.7 4.8 4.9 4.10 5.1 5.4"),
        ("5.4", "5.7 5.8 5.10 5.13"),
        ("5.13", "1.2 5.11 5.14 5.15 5.16 5.17 tree-walk"),
    ],
)
def test_a_statement_about_a_run_rests_on_its_algorithm(algorithm, statements):
    assert [id for id in statements.split() if algorithm not in rests_on(BY_ID[id])] == []


def assert_typeset(text):
    parts = text.split("$")
    assert len(parts) % 2 and all(parts[1::2]), f"unbalanced dollars: {text}"
    # latex2mathml passes on a command that it does not know, with its backslash.
    assert "\\" not in typeset.html(text), text
    for words in parts[::2]:
        assert not re.search(r"[_^=<>|]|\b(alpha|beta|epsilon|Gamma|sigma)\b", words), words
    for formula in parts[1::2]:
        assert formula.count("{") == formula.count("}"), formula
        # GitHub rejects the command, and a bar would end a table's cell.
        assert not re.search(r"\\operatorname|\|", formula), formula


@every_claim
def test_texts_are_typeset(claim):
    assert "$" not in claim.title
    for text in (claim.statement, claim.idea, claim.trust, claim.covers):
        assert_typeset(text)


@pytest.mark.parametrize("check", CHECKS.values(), ids=CHECKS)
def test_descriptions_are_typeset(check):
    assert_typeset(check.description)
    # In a docstring that is not raw, \beta starts with a backspace and \times with a tab.
    assert check.function.__doc__.replace("\n", "").isprintable()
