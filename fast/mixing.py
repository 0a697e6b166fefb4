"""How long the tree walk runs. PROOFS.md derives the bound and describes the calibration."""

from fractions import Fraction
from math import ceil, exp, log, sqrt

from fermigibbs.fast.cluster.bounds import log_z_tail
from fermigibbs.problem.hamiltonian import Hamiltonian

# One iteration multiplies the walk's estimate by at most 1 + 24/25.
LARGEST_GAIN = 2


def calibrated_relaxation(modes: int) -> int:
    """A relaxation time above every one computed, though not proved to be."""
    return 6 * (2 * modes + 1) ** 2


def default_steps(modes: int, epsilon: Fraction) -> int:
    """The steps for each look at the walk. Not certified."""
    return ceil(calibrated_relaxation(modes) * log(2 / epsilon))


def estimate_quality(h: Hamiltonian, beta: Fraction, epsilon: Fraction) -> float:
    """A proved c such that the walk's estimate is within a factor c of q^'_v / p^'_v."""
    past_second_order = log_z_tail(h, beta, 2) + len(h) * float(beta * h.largest_coefficient) ** 4
    return 25 * (1 + float(epsilon) / 2) * exp(past_second_order)


def certified_relaxation(modes: int, quality: float, gain: float = LARGEST_GAIN) -> float:
    """A proved bound on 1 / gap."""
    return 8 * (2 * modes) ** 2 * quality**2 * gain


def certified_steps(
    h: Hamiltonian, beta: Fraction, epsilon: Fraction, gain: float = LARGEST_GAIN
) -> int:
    """Steps after which the leaf seen is proved to be within epsilon / 2 of q'."""
    c = estimate_quality(h, beta, epsilon)
    start = sqrt(4 * h.modes) * c * (1 + c)
    return ceil(certified_relaxation(h.modes, c, gain) * log(start / epsilon))
