"""Errata of section 6."""

from fractions import Fraction
from itertools import combinations

from fermigibbs.crosscheck.erratum import Counterexample, Outcome, Part, Severity, erratum
from fermigibbs.crosscheck.evidence import Tally
from fermigibbs.crosscheck.topics.syk.certificate import CERTIFIED, certified_instance
from fermigibbs.fast.syk.spectrum import Spectrum
from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.problem.load import load
from fermigibbs.reference import majorana, syk
from fermigibbs.reference.enclosure import Interval, matrix_exp


def wick_defect(h: Hamiltonian, beta: Fraction) -> Fraction:
    """At least the largest error of Wick's theorem on any even string, in the Gibbs state."""
    boltzmann = matrix_exp(majorana.hamiltonian(h), -beta)
    means = {
        sites: (boltzmann @ majorana.hermitian_string(h.modes, sites)).trace / boltzmann.trace
        for size in range(2, 2 * h.modes + 1, 2)
        for sites in combinations(range(2 * h.modes), size)
    }

    def expanded(s: tuple[int, ...]) -> Interval:
        parts = (
            (-1) ** (j + 1) * means[s[0], s[j]] * means[s[1:j] + s[j + 1 :]]
            for j in range(1, len(s))
        )
        return sum(parts, Interval.around(0))

    return max(abs(mean - expanded(s)).high for s, mean in means.items() if len(s) > 2)


@erratum(
    "F9",
    "Theorem 6.5 and Corollary 6.6 omit q >= 12",
    severity=Severity.MISPRINT,
    place="",
    effect="",
    touches={"6.5": Part.STATEMENT, "6.6": Part.PROOF},
    printed="Both are stated with no condition on q, although their proofs use q >= 12 and Theorem "
    "1.3 states it. At q = 2 every Gibbs state is Gaussian, whatever n and beta. Corollary 6.6 "
    "also leaves implicit that n grows: for any one H, Corollary 4.10 gives a threshold.",
    repair="Require an even q >= 12, and beta_0 > 0. Read Corollary 6.6 with beta independent of "
    "n, and with high probability as n grows.",
)
def F9() -> list[Counterexample]:
    source = "syk:3,q=2,seed=0"
    defect = max(wick_defect(load(source), Fraction(1, k)) for k in (100, 10, 2))
    printed = Outcome(
        defect > Fraction(1, 10**20),
        f"at q = 2 the Gibbs state obeys Wick's theorem on every string, to {float(defect):.0e}",
    )
    energies = certified_instance()
    repaired = Outcome(False, f"{CERTIFIED} has no certificate")
    if certificate := energies.find_certificate():
        energies.verify(Tally(), certificate)
        beta = float(certificate.beta)
        repaired = Outcome(True, f"{CERTIFIED} is not convex-Gaussian from beta = {beta:g}")
    return [Counterexample(f"{source} at beta = 1/100, 1/10 and 1/2", printed, repaired)]


@erratum(
    "G7",
    "Steps missing from section 6",
    severity=Severity.REMARK,
    place="",
    effect="",
    touches={
        "1.3": Part.PROOF,
        "6.1": Part.PROOF,
        "6.3": Part.PROOF,
        "6.5": Part.PROOF,
        "6.6": Part.PROOF,
    },
    printed="(a) The proof of Lemma 6.1 bounds the norm with the prefactor 2^n, which the matrix "
    "Chernoff bound gives for the largest eigenvalue only. (b) The proof of Lemma 6.3 concludes "
    "only the lower bound. (c) The proof of Theorem 6.5 says that beta_0 can be chosen below beta "
    "but fixes none, and the largest that it allows, D / S, need not be. (d) The proof of "
    "Corollary 6.6 cites Theorem 6.5 for the state at beta itself, and the theorem speaks of some "
    "beta_0 < beta. The examples show that (a) and (c) need a step; they refute no statement.",
    repair="(a) Use 2^(n+1). (b) Use both Laurent-Massart tails. (c) Take beta_0 = min(D / S, "
    "n^(-3q/4 + 1 + epsilon/2)). (d) The slope of <-H> is a variance, so the energy stays above "
    "the Gaussian bound at every larger beta.",
)
def G7() -> list[Counterexample]:
    def bounds_the_norm(value: Fraction, what: str) -> Outcome:
        shown = f"{what} is {float(value):.4f}, and the norm {float(norm):.4f}"
        return Outcome(value >= norm, shown)

    def below_beta(exponent: Fraction) -> Outcome:
        needed = syk.needed_exponent(q)
        shown = f"beta_0 has the power {exponent} of n, and beta {needed + epsilon}"
        return Outcome(needed < exponent < needed + epsilon, shown)

    # Of H and -H, which are equally likely, one has its norm at the lower end.
    source = "syk:3,q=4,seed=0"
    spectrum = Spectrum(load(source))
    ends = sorted((-spectrum.lowest, spectrum.highest))
    norm = max(abs(Interval(*level)).low for level in spectrum.levels)
    sign = "" if ends[0] == spectrum.highest else "the negative of "
    q, epsilon = 12, Fraction(1, 4)
    return [
        Counterexample(
            f"(a) {sign}{source}",
            bounds_the_norm(ends[0], "the largest eigenvalue of H"),
            bounds_the_norm(ends[1], "the largest eigenvalue of H or -H"),
        ),
        Counterexample(
            f"(c) q = {q}, epsilon = {epsilon}, beta_0 as large as allowed",
            below_beta(syk.allowed_exponent(q)),
            below_beta(syk.chosen_exponent(q, epsilon)),
        ),
    ]


ERRATA = (F9, G7)
