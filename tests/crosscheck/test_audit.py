"""The default audit, one check and one erratum at a time."""

from graphlib import TopologicalSorter

import pytest

from fermigibbs import load
from fermigibbs.crosscheck.erratum import ERRATA
from fermigibbs.crosscheck.registry import CHECKS, CLAIMS, COUNTEREXAMPLES
from fermigibbs.crosscheck.runner import Scope, run_check, run_erratum


def on_one_worker(function):
    """Checks of one module share cached trees."""
    return pytest.mark.xdist_group(function.__module__)


@pytest.mark.parametrize(
    "check", [pytest.param(c, id=c.name, marks=on_one_worker(c.function)) for c in CHECKS.values()]
)
def test_check_passes_on_the_built_in_instances(check):
    result = run_check(check, Scope())
    assert result.failure is None
    assert result.tally.assertions > 0


@pytest.mark.parametrize("name", COUNTEREXAMPLES)
def test_erratum_fails_as_printed_and_passes_repaired(name):
    result = run_erratum(ERRATA[name])
    assert result.failure is None
    assert [(c.printed.holds, c.repaired.holds) for c in result.counterexamples] == [
        (False, True)
    ] * max(1, len(result.counterexamples))


def test_dependencies_exist_and_have_no_cycle():
    graph = {claim.id: claim.depends_on for claim in CLAIMS}
    assert len(graph) == len(CLAIMS)
    assert set(TopologicalSorter(graph).static_order()) == set(graph)


def test_no_two_checks_share_a_name():
    assert len({check for claim in CLAIMS for check in claim.checks}) == len(CHECKS)


def test_the_instances_of_a_thorough_audit_exist():
    sources = {source for c in CHECKS.values() if c.family for source in c.family.extra}
    assert all(len(load(source)) for source in sources)
