"""How long the tree walk runs. docs/proofs.md derives the bound under 'The tree walk'."""

from fractions import Fraction
from math import ceil

from fermigibbs.problem.hamiltonian import Hamiltonian

# The estimate of the partition function is within this factor of the truth.
ESTIMATE_ERROR = Fraction(100, 99)
# One iteration multiplies the walk's estimate by at most this.
LARGEST_GAIN = 2
# Just above log(2) / 2.
_HALF_LOG_2 = Fraction(347, 1000)


def largest_mean(h: Hamiltonian, beta: Fraction) -> Fraction:
    """A bound w on the mean of any string, in the Gibbs state of any H^S."""
    return (1 - beta * h.largest_coefficient * h.degree) ** -2 - 1


def estimate_quality(h: Hamiltonian, beta: Fraction, epsilon: Fraction) -> Fraction:
    """A proved c such that the walk's estimate is within a factor c of q^'_v / p^'_v."""
    return (1 + epsilon / 2) * ESTIMATE_ERROR / (1 - largest_mean(h, beta))


def certified_relaxation(modes: int, quality: Fraction, gain: int = LARGEST_GAIN) -> Fraction:
    """A proved bound on 1 / gap."""
    return 6 * gain * (2 * modes) ** 2 * quality**2


def _steps(modes: int, epsilon: Fraction, c: Fraction, gain: int) -> int:
    bits = (ceil(4 * modes * (c * (1 + c) / epsilon) ** 2) - 1).bit_length()
    return ceil(certified_relaxation(modes, c, gain) * _HALF_LOG_2 * bits)


def certified_steps(h: Hamiltonian, beta: Fraction, epsilon: Fraction) -> int:
    """Steps after which the leaf seen is proved to be within epsilon / 2 of q'."""
    return _steps(h.modes, epsilon, estimate_quality(h, beta, epsilon), LARGEST_GAIN)


def steps_by_the_papers_constants(modes: int, epsilon: Fraction) -> int:
    """The same bound with Lemma 5.8's factor 25 and Lemma 5.10's 16000."""
    return _steps(modes, epsilon, 25 * (1 + epsilon / 2), 16000)
