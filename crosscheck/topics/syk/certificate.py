"""Certificates that a Gibbs state is not convex-Gaussian: its energy beats every Gaussian's."""

from bisect import bisect_left
from fractions import Fraction
from functools import lru_cache
from itertools import product
from typing import NamedTuple

from fermigibbs.crosscheck.evidence import Tally
from fermigibbs.crosscheck.topics.syk import gaussian_vectors
from fermigibbs.fast.syk.gaussian_energy import WickForm
from fermigibbs.fast.syk.spectrum import Spectrum
from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.problem.load import load
from fermigibbs.reference import syk
from fermigibbs.reference.enclosure import Interval

CERTIFIED = "syk:8,q=12,seed=0"
MATCHING, NOT_MATCHING = "matching state", "Gaussian state that is not a matching state"

# Candidates for a certificate's beta: three significant digits, from 0.001 to 999.
_CANDIDATES = [Fraction(k * 10**e, 10**5) for e in range(6) for k in range(100, 1000)]


class Certificate(NamedTuple):
    """No Gaussian state has <-H> above `bound`, and from `beta` on the Gibbs state has."""

    beta: Fraction
    bound: Fraction


class Energies:
    """Both sides of the energy argument, for a nonzero H whose terms all have q sites."""

    def __init__(self, h: Hamiltonian) -> None:
        self.h, self.spectrum, self.form = h, Spectrum(h), WickForm(h)
        self.D = sum((coefficient**2 for coefficient, _ in h.terms), Fraction(0))
        self.beta_0 = syk.largest_beta_0(self.D, self.spectrum.norm_bound)
        # No state at all is below the lowest level.
        self.gaussian_bound = min(self.form.bound, -self.spectrum.lowest)

    def gibbs(self, beta: Fraction) -> Interval:
        """Encloses <-H>."""
        return Interval(*self.spectrum.energy(beta))

    def curve(self) -> dict[Fraction, Interval]:
        """<-H> as beta doubles, from about 1/8 to about 64 over the norm of H."""
        unit = Fraction(2) ** -int(self.spectrum.norm_bound).bit_length()
        return {unit * 2**k / 8: self.gibbs(unit * 2**k / 8) for k in range(11)}

    def find_certificate(self) -> Certificate | None:
        """Bisects the candidates for beta. The result is to be verified."""
        bound = self.form.bound
        # Enclosures widen with beta, so the search stops where the state is as good as ground.
        candidates = [b for b in _CANDIDATES if b * self.spectrum.norm_bound <= 1000]
        place = bisect_left(candidates, True, key=lambda beta: self.gibbs(beta).low > bound)
        return Certificate(candidates[place], bound) if place < len(candidates) else None

    def verify_matrices(self, tally: Tally) -> None:
        """Holds both integer matrices against the reference's Majorana operators."""
        whole = all((J * self.spectrum.scale).denominator == 1 for J in self.h.values)
        tally.require(whole, "the scale is a common denominator")
        H, form = gaussian_vectors.scaled_hamiltonian(self.h, self.spectrum.scale), self.form
        tally.require((self.spectrum.matrix == H).all(), "the diagonalised matrix is H")
        generator = tally.generator()
        for matching, flipped in product((True, False), repeat=2):
            state = gaussian_vectors.random_state(
                self.h.modes, generator, matching=matching, flipped=flipped
            )
            tally.equal(abs(state.parity), 1, "a pure Gaussian state has a definite parity")
            c, weight, parity = state.covariance, state.weight, int(state.parity)
            mean = Fraction(int(state.vector @ H @ state.vector), weight * self.spectrum.scale)
            tally.equal(form.exact_mean(c, weight, parity), mean, "<H> = +-c^T A v / m")
            v = form.partners(c)
            lengths = (
                Fraction(int(c @ c), weight**2),
                Fraction(int(v @ v), weight ** (2 * form.order - 2)),
            )
            tally.equal(lengths, form.squared_lengths, "the lengths of c and v")
            tally.at_most(mean**2, form.squared_bound, "squared Gaussian energy <= its bound")
            tally.met(MATCHING if set(abs(c)) <= {0, weight} else NOT_MATCHING)
            tally.met(f"parity {parity:+}")

    def verify(self, tally: Tally, certificate: Certificate) -> None:
        """Raises `CheckFailedError` unless both of the certificate's inequalities hold."""
        beta, bound = certificate
        tally.require(
            bound >= 0 and bound**2 >= self.form.squared_bound,
            "the bound covers every Gaussian state",
        )
        tally.require(
            beta > 0 and self.gibbs(beta).low > bound, "the Gibbs energy exceeds the bound"
        )


@lru_cache(maxsize=1)
def certified_instance() -> Energies:
    return Energies(load(CERTIFIED))
