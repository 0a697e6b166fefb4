"""Errata of section 6."""

from fractions import Fraction
from itertools import combinations, count
from math import ceil, log10

from fermigibbs.crosscheck.erratum import Counterexample, Outcome, Part, Severity, erratum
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
    return Fraction(max(abs(means[A] - syk.wick(means, A)).high for A in means if len(A) > 2))


def _proof_has_room(q: int) -> Outcome:
    """Whether the proof of Theorem 6.5 allows a beta_0 as large as it needs."""
    allowed, needed = syk.allowed_exponent(q), syk.needed_exponent(q)
    found = f"at $q = {q}$ the powers of $n$ are ${allowed}$ on the left, ${needed}$ on the right"
    return Outcome(allowed > needed, found)


@erratum(
    "F9",
    "Theorem 6.5 and Corollary 6.6 omit the condition on q",
    severity=Severity.MISPRINT,
    place="Theorem 6.5 and Corollary 6.6",
    printed=r"$H \sim \mathrm{SYK}_q$, for any even $q$",
    repair=r"$H \sim \mathrm{SYK}_q$, for even $q \ge 12$",
    effect="Both are false at $q = 2$. Theorem 1.3 has the condition, and both proofs use it. By "
    r"another proof, even $q \ge 6$ is enough.",
    touches={"6.5": Part.STATEMENT, "6.6": Part.STATEMENT},
    reason=r"At $q = 2$ every Gibbs state is Gaussian. For $4 \le q \le 10$ the printed proof does "
    "not apply. A bound on the third moment, in place of the norm, proves both statements for "
    "$q = 6$, 8 and 10 as well, and Coq has checked it. Nothing here decides $q = 4$. Corollary "
    "6.6 is to be read as the theorem is, with high probability as $n$ grows.",
)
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


@erratum(
    "G7",
    "Three small steps in Section 6 are left to the reader",
    severity=Severity.REMARK,
    place="Proofs of Lemma 6.1, Lemma 6.3 and Corollary 6.6",
    printed=r"(a) $\mathbb{P}[\|H\| > t] \le 2^n \exp(-t^2/(2\sigma^2))$. (b) The sum of squares "
    r"is $\Omega(n^q)$. (c) Theorem 6.5 is quoted for the state at $\beta$ itself.",
    repair=r"(a) $2^{n+1}$ for $2^n$. (b) It is $\Theta(n^q)$. (c) Quote it for some "
    r"$\beta_0 < \beta$, as the end of that proof does.",
    effect="None on any statement.",
    touches={"6.1": Part.PROOF, "6.3": Part.WORDING, "6.6": Part.WORDING},
    reason="With the factor $2^n$, the matrix Chernoff bound covers the largest eigenvalue, and "
    "the norm needs both ends of the spectrum. For (b), the Laurent-Massart bound that the proof "
    "cites gives both tails.",
)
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


ERRATA = (F9, G7)
