"""The counterexamples for the errata of section 6."""

from fractions import Fraction
from itertools import combinations, count
from math import ceil, log10

from fermigibbs.crosscheck.erratum import Counterexample, Outcome
from fermigibbs.fast.syk.spectrum import Spectrum
from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.problem.load import load
from fermigibbs.reference import syk
from fermigibbs.reference.enclosure import Interval
from fermigibbs.reference.partition import mean_enclosure


def wick_defect(h: Hamiltonian, beta: Fraction) -> Fraction:
    """At least the largest error of Wick's theorem on any even string, in the Gibbs state."""
    sites = range(2 * h.modes)
    strings = [A for size in range(2, len(sites) + 1, 2) for A in combinations(sites, size)]
    means = dict(zip(strings, mean_enclosure(h, frozenset(sites), strings, beta), strict=True))
    return Fraction(max(abs(means[A] - syk.wick(means, A)).high for A in means if len(A) > 2))


def _proof_has_room(q: int) -> Outcome:
    """Whether the proof of Theorem 6.5 allows a beta_0 as large as it needs."""
    allowed, needed = syk.allowed_exponent(q), syk.needed_exponent(q)
    found = f"at $q = {q}$ the powers of $n$ are ${allowed}$ on the left, ${needed}$ on the right"
    return Outcome(allowed > needed, found)


def F9() -> list[Counterexample]:
    h = load("syk:3,q=2,seed=0")
    defect = max(wick_defect(h, Fraction(1, k)) for k in (100, 10, 2))
    least_q = next(q for q in count(2, 2) if _proof_has_room(q).holds)
    return [
        Counterexample(
            rf"an SYK Hamiltonian with $n = {h.modes}$ and $q = {h.locality}$, at "
            r"$\beta = 1/100$, $1/10$ and $1/2$",
            Outcome(
                defect > Fraction(1, 10**20),
                f"Wick's theorem holds on every string, to within $10^{{{ceil(log10(defect))}}}$",
            ),
            Outcome(
                h.locality < least_q,
                f"nothing is claimed of this instance, as the proof starts at $q = {least_q}$",
            ),
        ),
        Counterexample(
            r"the proof's step $n^{-q/2 - 3/2} = \omega(n^{-3q/4 + 1})$",
            _proof_has_room(10),
            _proof_has_room(12),
        ),
    ]


def G7() -> list[Counterexample]:
    def bounds_the_norm(value: Fraction, what: str) -> Outcome:
        shown = f"{what} is ${float(value):.4f}$, and the norm is ${float(norm):.4f}$"
        return Outcome(value >= norm, shown)

    # Of H and -H, which are equally likely, one has its norm at the lower end.
    spectrum = Spectrum(load("syk:3,q=4,seed=0"))
    ends = sorted((-spectrum.lowest, spectrum.highest))
    norm = max(abs(Interval(*level)).low for level in spectrum.levels)
    return [
        Counterexample(
            "(a) an SYK Hamiltonian with $n = 3$ and $q = 4$, which shows that a step is missing "
            "and does not refute the inequality",
            bounds_the_norm(ends[0], "the largest eigenvalue of $H$"),
            bounds_the_norm(ends[1], "the largest eigenvalue of $H$ or $-H$"),
        )
    ]


COUNTEREXAMPLES = (F9, G7)
