"""Measures how often the series' estimated error covers the truth, by diagonalisation.

Arguments: the number of uneven cases, and the seed.
"""

import sys
import warnings
from collections import Counter

import numpy as np

import fermigibbs
from fermigibbs.crosscheck.topics.shared.uneven import uneven
from fermigibbs.fast.dense import DenseGibbs


def miss(number: int, seed: int) -> float | str:
    """The true error over the estimated one, or else why there is no estimate."""
    (h, string), rng = uneven(number, seed), np.random.default_rng([seed, number, 1])
    beta, epsilon = 10 ** rng.uniform(-1.7, -0.3), 10 ** rng.uniform(-7, -2)
    observable = [string, string, "energy", None][rng.integers(4)]
    try:
        if observable is None:
            found = fermigibbs.log_partition(h, beta, epsilon)
            value, proved, truth = found.log_z, found.proved, DenseGibbs(h, beta).log_z()
        else:
            (found,) = fermigibbs.expect(h, beta, observable, "series", epsilon=epsilon)
            value, proved = found.value, found.error_kind == "bound"
            (truth,) = fermigibbs.expect(h, beta, observable, "dense")
            truth = truth.value, truth.error
    except fermigibbs.InputError:
        return "refused"
    return "proved" if proved else max(0, abs(value - truth[0]) - truth[1]) / found.error


if __name__ == "__main__":
    warnings.simplefilter("ignore", fermigibbs.Notice)
    count, seed = map(int, sys.argv[1:])
    results = [miss(number, seed) for number in range(count)]
    misses = np.array([result for result in results if not isinstance(result, str)])
    print(dict(Counter(result if isinstance(result, str) else "estimated" for result in results)))
    print(f"covered {(misses <= 1).sum()}; true over estimated error:", end=" ")
    print(f"median {np.median(misses):.2g}, worst {misses.max():.2g}")
