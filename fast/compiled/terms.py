"""What every kernel needs to know of the terms, beyond the Hamiltonian's own arrays."""

import numpy as np
from numpy.typing import NDArray

from fermigibbs.problem.hamiltonian import Hamiltonian


def term_phases(h: Hamiltonian) -> NDArray[np.int8]:
    """G_a is i^phases[a] times the product of its Majoranas. It carries the coefficient's sign."""
    negative = np.array([value < 0 for value in h.values], dtype=np.int8)[h.value_index]
    return np.asarray(np.diff(h.starts) // 2 % 4 + 2 * negative, dtype=np.int8)
