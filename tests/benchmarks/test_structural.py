"""One structural sample at the largest beta, from the model's name to the state."""

import pytest

import fermigibbs


@pytest.mark.parametrize("side", [71, 224], ids=["10k-modes", "100k-modes"])
def test_hubbard(benchmark, peak_bytes, side):
    model = f"hubbard:{side}x{side}"
    (state,) = benchmark.pedantic(
        fermigibbs.sample, (model, "max"), {"seed": 0, "method": "structural"}, rounds=5
    )
    peak = peak_bytes(model, "structural")
    benchmark.extra_info.update(modes=state.modes, peak_rss_mb=round(peak / 1e6))
    assert state.modes == 2 * side**2
