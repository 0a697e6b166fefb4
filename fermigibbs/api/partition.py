"""The partition function."""

from fractions import Fraction

from fermigibbs.api.arguments import Real, real_number, resolve_beta
from fermigibbs.api.results import LogPartition
from fermigibbs.fast.cluster import orders, quantities
from fermigibbs.fast.cluster.bounds import local_radius
from fermigibbs.problem.beta_limits import walk_limit
from fermigibbs.problem.errors import InputError
from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.problem.load import Source, load
from fermigibbs.problem.notices import notify
from fermigibbs.waits import doing


def series_beta(h: Hamiltonian, beta: Real) -> Fraction:
    """Beta for the cluster expansion, where "max" is the limit of Corollary 5.3."""
    return resolve_beta(beta, walk_limit(h))


def series_accuracy(epsilon: Real) -> float:
    value = real_number(epsilon, "epsilon")
    if value <= 0:
        raise InputError(f"epsilon must be positive, not {float(value):g}")
    if value < Fraction(1, 10**200):
        raise InputError("epsilon is below the limit 1e-200")
    return float(value)


def notify_of_estimate(h: Hamiltonian, beta: Fraction) -> None:
    sure = float(orders.ALWAYS_PROVED * local_radius(h))
    notify(
        f"at beta = {float(beta):.6g} the error is an estimate, not a proved bound; "
        f"an estimate is never given below about beta = {sure:.3g}"
    )


def log_partition(h: Source, beta: Real, epsilon: Real = 1e-6) -> LogPartition:
    """log tr exp(-beta H) within `epsilon`, by the cluster expansion (Lemma 5.2).

    Args:
        h: Anything that `load` takes.
        beta: The inverse temperature. "max" is 1 / (50 R d^2 L), the limit of Corollary 5.3. Larger
            values are taken too; a `Notice` says when the error is only an estimate.
        epsilon: The largest error to accept.

    Raises:
        InputError: The accuracy is out of reach. The message names one that can be had.
    """
    h = load(h)
    with doing("summing the series for log Z"):
        value, accuracy = series_beta(h, beta), series_accuracy(epsilon)
        found = orders.approximate(quantities.log_z(h, value), accuracy)
    if not found.proved:
        notify_of_estimate(h, value)
    return LogPartition(*found)._at(value)
