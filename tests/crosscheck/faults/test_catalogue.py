"""The catalogue of planted faults. `make faults` runs all of it."""

import json
import re

import pytest

from fermigibbs.crosscheck.erratum import ERRATA
from fermigibbs.crosscheck.faults.catalogue import FAULTS, PORTERS_FAULTS
from fermigibbs.crosscheck.faults.planting import faulty_source
from fermigibbs.crosscheck.oracle.shipped import shipped_vectors
from fermigibbs.crosscheck.registry import CHECKS


@pytest.mark.parametrize("fault", FAULTS.values(), ids=FAULTS)
def test_the_fault_still_fits_the_source(fault):
    assert fault.new in faulty_source(fault) and fault.new != fault.old


def test_every_check_fails_under_some_fault():
    named = {name for fault in FAULTS.values() for name in fault.checks.split()}
    assert named - set(ERRATA) == set(CHECKS)


def test_a_porters_fault_is_seen_by_conform_or_says_why_not():
    ported = [f for f in FAULTS.values() if re.match(r"fast/(?!syk|thresholds)", f.file)]
    assert all(bool(fault.op) != bool(fault.unseen) for fault in [*ported, *PORTERS_FAULTS])
    assert sum(bool(fault.op) for fault in PORTERS_FAULTS) >= 25


def test_a_fault_named_after_a_flag_is_caught_where_cases_carry_that_flag():
    vectors = shipped_vectors()
    for fault in PORTERS_FAULTS:
        if fault.name in vectors["flags"]:
            assert any(c["op"] == fault.op and fault.name in c["flags"] for c in vectors["cases"])


@pytest.mark.parametrize("new", ["swaps // 0", "__import__('os')._exit(70)"])
def test_a_crash_is_shown_as_one_and_catches_nothing(cli, monkeypatch, new):
    monkeypatch.setitem(FAULTS, "crash", FAULTS["reordering-sign"]._replace(new=new, op=None))
    run = cli("faults", "crash", "--json")
    (row,) = json.loads(run.out)["faults"]
    assert row["audit"] == [] and row["errors"] == row["missed"] == ["string_algebra"]


def test_a_harmless_edit_is_reported_as_missed(cli, monkeypatch):
    harmless = FAULTS["reordering-sign"]._replace(new="6 * swaps")
    monkeypatch.setitem(FAULTS, "harmless", harmless)
    run = cli("faults", "harmless", "reordering-sign", "--json")
    missed, caught = json.loads(run.out)["faults"]
    assert run.status == 1 and missed["missed"] == ["string_algebra", "multiply"]
    assert (caught["audit"], caught["conform"]) == (["string_algebra"], ["multiply"])
