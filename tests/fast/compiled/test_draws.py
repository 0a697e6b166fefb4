"""The audit puts a chooser in place of these, so the compiled draws are tested on their own."""

import numba
import numpy as np
import pytest
from scipy import stats

from fermigibbs.fast.compiled.draws import below, coin, geometric, miss_scale, misses, pick
from fermigibbs.fast.walk import heads

COUNT = 50_000
SCALE, CHANCES = miss_scale(0.3), np.array([0.9, 0.1, 0.2, 0.3])


@numba.njit
def drawn(rng, chances):
    rows = np.zeros((COUNT, 7), np.int64)
    for row in rows:
        row[0], row[1], row[2] = coin(rng, 0.3), below(rng, 3), pick(rng, chances, 1, 4) - 1
        row[3], row[4] = min(geometric(rng), 4) - 1, misses(rng, 0.3, SCALE, 3)
        row[5], row[6] = heads(rng, 3), min(max(heads(rng, 101) - 49, 0), 3)
    return rows


@pytest.mark.parametrize(
    ("column", "law"),
    [
        *enumerate(
            [
                [0.7, 0.3],
                [1 / 3] * 3,
                [0.1, 0.2, 0.3, 0.4],
                [1 / 2, 1 / 4, 1 / 8, 1 / 8],
                [0.3, 0.21, 0.147, 0.343],
                [1 / 8, 3 / 8, 3 / 8, 1 / 8],
                np.diff(stats.binom.cdf([-1, 49, 50, 51, 101], 101, 0.5)),
            ]
        )
    ],
)
def test_each_draw_has_its_law(column, law):
    counts = np.bincount(drawn(np.random.default_rng(0), CHANCES)[:, column])
    tilted = np.array(law) * 1.1 ** np.arange(len(law))
    assert stats.chisquare(counts, COUNT * np.array(law)).pvalue > 1e-4
    assert stats.chisquare(counts, COUNT * tilted / tilted.sum()).pvalue < 1e-4
