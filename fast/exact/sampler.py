"""The exact sampler: Gibbs samples and local estimates from the compiled kernel."""

from collections.abc import Iterator
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from fermigibbs.fast.caches import per_hamiltonian
from fermigibbs.fast.compiled.terms import batch_size, slowdown, steps_in_a_call
from fermigibbs.fast.exact import kernel
from fermigibbs.fast.exact.criterion import criterion
from fermigibbs.fast.exact.tables import Tables, build_tables
from fermigibbs.fast.exact.workspace import Workspace, new_workspace
from fermigibbs.fast.state import Batch, Sampler
from fermigibbs.problem.beta_limits import require_within
from fermigibbs.problem.hamiltonian import Hamiltonian

_SPARE_PAIRS = 1 << 16
_MICROSECONDS_FOR_A_TERM = 0.03


@per_hamiltonian
def tables_for(h: Hamiltonian, beta: Fraction) -> Tables:
    kappa, limit = criterion(h)
    require_within(beta, limit, "the exact sampler")
    return build_tables(h, float(beta), float(kappa))


class ExactSampler(Sampler):
    """Draws from the Gibbs state itself."""

    def estimate_cost(self, operator: Hamiltonian) -> float:
        """Roughly the microseconds that one estimate takes."""
        return _MICROSECONDS_FOR_A_TERM * len(operator) * slowdown(self.h)

    def batches(
        self, count: int, generator: np.random.Generator, work: Workspace | None = None
    ) -> Iterator[Batch]:
        tables, work = tables_for(self.h, self.beta), work or new_workspace(self.h, _SPARE_PAIRS)
        while count:
            ends = np.zeros(1 + batch_size(self.h, count), np.int64)
            drawn = kernel.sample(generator, tables, work, ends[1:])
            yield Batch(work.pairs[: ends[drawn]].copy(), ends[: drawn + 1])
            count -= drawn

    def estimates(
        self, operator: Hamiltonian, count: int, generator: np.random.Generator
    ) -> NDArray[np.float64]:
        """Independent unbiased estimates of the operator's mean, without its constant."""
        results, tables = np.zeros(count), tables_for(self.h, self.beta)
        work = new_workspace(self.h, widest_target=operator.locality)
        # A call takes several whole estimates, or a part of one. The draws are the same either way.
        terms = 1 + steps_in_a_call(self.h) // operator.locality
        whole = max(1, terms // max(1, len(operator)))
        for first in range(0, count, whole):
            for a in range(0, len(operator), terms):
                starts, values = operator.starts[a:], operator.coefficients[a : a + terms]
                part = results[first : first + whole]
                kernel.estimate(generator, tables, work, starts, operator.sites, values, part)
        return results
