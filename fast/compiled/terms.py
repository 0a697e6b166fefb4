"""What every kernel needs to know of the terms, beyond the Hamiltonian's own arrays."""

import numpy as np
from numpy.typing import NDArray

from fermigibbs.fast.caches import per_hamiltonian
from fermigibbs.problem.hamiltonian import Hamiltonian

# Work is counted in sites read, of about a nanosecond each. A kernel hears no Ctrl-C.
WORK_IN_A_CALL = 1 << 27
_WORK_IN_ANY_STEP = 100


def term_phases(h: Hamiltonian) -> NDArray[np.int8]:
    """G_a is i^phases[a] times the product of its Majoranas. It carries the coefficient's sign."""
    negative = np.array([value < 0 for value in h.values], dtype=np.int8)[h.value_index]
    return np.asarray(np.diff(h.starts) // 2 % 4 + 2 * negative, dtype=np.int8)


@per_hamiltonian
def crowding(h: Hamiltonian) -> int:
    """The most terms at one site."""
    return int(np.diff(h.incidence[0]).max())


def slowdown(h: Hamiltonian) -> int:
    """Roughly how many times longer a step takes than on a lattice."""
    return 1 + crowding(h) // _WORK_IN_ANY_STEP


def steps_in_a_call(h: Hamiltonian) -> int:
    """A step may read every term at a site, and multiply two strings as wide as a term."""
    return 1 + WORK_IN_A_CALL // (_WORK_IN_ANY_STEP + h.locality * (crowding(h) + h.locality))


def batch_size(h: Hamiltonian, count: int) -> int:
    """How many of `count` samples one call of a kernel draws."""
    return min(count, 1 + steps_in_a_call(h) // (2 * h.modes))
