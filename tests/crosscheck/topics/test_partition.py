"""The checks of the partition function fail when the code that they check is wrong."""

import pytest

from fermigibbs.crosscheck.runner import Scope, run_check
from fermigibbs.crosscheck.topics.partition import accuracy_checks, checks
from fermigibbs.fast.cluster import bounds, cumulants, expansion, majorant, orders

_radius, _tail = bounds.unit_radius, bounds.log_z_tail
_add = expansion.Sums.add


def _without_order_two(sums, power, share):
    _add(sums, power, share * (power != 2))


COMMUTING = (cumulants, "anticommute", lambda left, right: False)
DROPPED = (expansion.Sums, "add", _without_order_two)
WIDE = (bounds, "unit_radius", lambda d: 3 * _radius(d))
SHORT_SIGHTED = (majorant.Majorant, "_look_further", lambda self: None)
FAULTS = [
    (checks.cluster_coefficients, COMMUTING),
    (checks.cluster_coefficients, (cumulants, "comb", lambda n, k: 1)),
    (checks.cluster_intervals, COMMUTING),
    (checks.cluster_intervals, (bounds, "log_z_tail", lambda h, b, k: _tail(h, b, k + 2))),
    (checks.cluster_intervals, (orders, "_EPSILON", 0.0)),
    (checks.cluster_against_free_fermions, DROPPED),
    (checks.cluster_against_free_fermions, COMMUTING),
    (checks.cluster_against_atomic_limit, DROPPED),
    (accuracy_checks.majorant_bounds_each_order, (majorant, "_is_diagonal", lambda h: True)),
    (accuracy_checks.majorant_bounds_each_order, SHORT_SIGHTED),
    (checks.radius_meets_its_condition, WIDE),
    (checks.polymer_sums, WIDE),
    (checks.walk_limit_is_in_range, (bounds, "unit_radius", lambda d: _radius(d) / 2)),
]


@pytest.mark.parametrize(("check", "fault"), FAULTS, ids=[f"{c.name}-{f[1]}" for c, f in FAULTS])
def test_a_fault_is_caught(check, fault, monkeypatch):
    monkeypatch.setattr(*fault)
    assert "not true" in run_check(check, Scope()).failure.message
