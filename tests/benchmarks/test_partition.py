"""log Z of Hubbard lattices at the limit of Corollary 5.3."""

import pytest

import fermigibbs
from fermigibbs.fast.cluster import orders, quantities


def test_32x32_within_1e_6(benchmark):
    result = benchmark.pedantic(fermigibbs.log_partition, ("hubbard:32x32", "max", 1e-6), rounds=5)
    benchmark.extra_info.update(order=result.order, error=result.error)
    assert result.proved and result.error <= 1e-6


@pytest.mark.parametrize("side", [16, 32, 64])
def test_order_four(benchmark, side):
    h = fermigibbs.load(f"hubbard:{side}x{side}")
    quantity = quantities.LogZ(h, fermigibbs.beta_max(h, "walk"))
    result = benchmark.pedantic(orders.at_order, (quantity, 4), rounds=3)
    benchmark.extra_info.update(terms=len(h))
    assert result.error < 1e-9
