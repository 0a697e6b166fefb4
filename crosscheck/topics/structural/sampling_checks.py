"""Theorem 4.2 by sampling: the weighted mean converges, and wrong samplers are told apart."""

from fractions import Fraction

import numpy as np
from scipy.special import chdtri

from fermigibbs.crosscheck import statistics
from fermigibbs.crosscheck.evidence import Evidence, Tally
from fermigibbs.crosscheck.model import check
from fermigibbs.crosscheck.statistics import Estimate, Floats, judge, rejected
from fermigibbs.crosscheck.topics.shared.bridge import coldest_beta
from fermigibbs.fast.samplers import StructuralSampler
from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.reference import majorana
from fermigibbs.reference.enclosure import matrix_exp

# Degree 1 allows the largest beta, and so the largest signal for each sample.
_H = Hamiltonian.from_terms(2, [(1, (0, 1)), (-1, (1, 2))])
_BATCHES = (500, 2000, 8000, 32000)


def _true_energy(beta: Fraction) -> float:
    """tr(H exp(-beta H)) / 2^n."""
    H = majorana.hamiltonian(_H)
    return float((matrix_exp(H, -beta) @ H).trace.low / H.size)


def _draw(tally: Tally, count: int) -> tuple[Floats, Floats]:
    """Each sample's weight, and its state's energy."""
    of_pair = np.zeros((2 * _H.modes, 2 * _H.modes))
    for c, (low, high) in _H.terms:
        of_pair[low, high], of_pair[high, low] = c, -c
    log_weights, energies = [], []
    for batch in StructuralSampler(_H, coldest_beta(_H)).batches(count, tally.generator()):
        so_far = np.append(0, np.cumsum(of_pair[batch.pairs[:, 0], batch.pairs[:, 1]]))
        energies.append(np.diff(so_far[batch.starts]))
        log_weights.append(np.asarray(batch.log_weights))
    return np.exp(np.concatenate(log_weights)), np.concatenate(energies)


def _rms_errors(values: Floats, truth: float) -> Floats:
    """The root-mean-square error of the mean of a batch, for each size of batch."""
    means = (values.reshape(-1, size).mean(axis=1) for size in _BATCHES)
    return np.array([np.sqrt(np.mean((batch - truth) ** 2)) for batch in means])


def _falls_as_root(errors: Floats, spread: float, count: int) -> bool:
    """Whether each error is what unbiased batches give, by a two-sided chi-square test."""
    sizes = np.array(_BATCHES)
    batches, level = count // sizes, statistics.FALSE_ALARM / (2 * len(sizes))
    statistic = batches * sizes * (errors / spread) ** 2
    return bool(
        np.all((chdtri(batches, 1 - level) < statistic) & (statistic < chdtri(batches, level)))
    )


@check(Evidence.STATISTICAL, needs=rejected("maximally mixed", "unweighted", "beta off by 10%"))
def weighted_mean_converges(tally: Tally) -> None:
    r"""On two anticommuting terms at the limit on $\beta$, the fast side's weighted mean energy has
    an error that falls as $1/\sqrt{\mathrm{samples}}$, and the maximally mixed sampler, the
    unweighted sampler and a $\beta$ off by 10% are rejected."""
    count = _BATCHES[-1] * (40 if tally.thorough else 8)
    beta = coldest_beta(_H)
    truth, hotter = _true_energy(beta), _true_energy(beta / Fraction(11, 10))
    weights, energies = _draw(tally, count)

    # Unweighted energies have mean zero, so subtracting them keeps the mean and sheds most of the
    # noise. Only that second statistic can see 10% of beta at this sample size.
    def estimate(w: Floats) -> Estimate:
        return Estimate.of(np.column_stack([w * energies, (w - 1) * energies]))

    controls = statistics.standard_controls(estimate(weights), truth, hotter)
    controls["unweighted"] = (estimate(np.ones(count)), truth)
    judge(tally, estimate(weights), truth, controls)

    spread = float(np.std(weights * energies))
    curves = {
        "Algorithm 4.1": _rms_errors(weights * energies, truth),
        "unweighted": _rms_errors(energies, truth),
        "maximally mixed": _rms_errors(np.zeros(count), truth),
    }
    for name, errors in curves.items():
        expected = name == "Algorithm 4.1"
        statement = (
            f"the error {'falls' if expected else 'does not fall'} as 1/sqrt(samples): {name}"
        )
        tally.equal(_falls_as_root(errors, spread, count), expected, statement)
    slope = np.polyfit(np.log(_BATCHES), np.log(curves["Algorithm 4.1"]), 1)[0]
    tally.figures["samples"] = f"{count:,}"
    tally.figures["fitted exponent of the error"] = f"{slope:.2f} (expected -0.5)"
    tally.plots["convergence"] = {
        "samples": list(_BATCHES),
        "spread": spread,
        "errors": {name: errors.tolist() for name, errors in curves.items()},
    }
