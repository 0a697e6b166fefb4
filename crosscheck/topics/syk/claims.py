"""The claims of section 6, and Theorem 1.3."""

from fermigibbs.crosscheck.model import Claim, ProvedClaim
from fermigibbs.crosscheck.topics.syk import checks
from fermigibbs.crosscheck.topics.syk.certificate import Energies
from fermigibbs.fast.syk.gaussian_energy import WickForm, best_found
from fermigibbs.fast.syk.spectrum import Spectrum
from fermigibbs.problem.models import syk as model
from fermigibbs.reference import syk

_SAMPLED = "The probability as $n$ grows. The tail bound is only sampled, at small $n$."

CLAIMS = (
    Claim(
        "1.3",
        "Theorem",
        "Hot SYK states are not mixtures of Gaussian states",
        statement=r"For even $q \ge 12$, $\epsilon > 0$ and "
        r"$\beta = \Omega(n^{-3q/4 + 1 + \epsilon})$, with high probability over the SYK model, "
        r"the Gibbs state at some $\beta'$ between 0 and $\beta$ is not a mixture of Gaussian "
        "states.",
        idea="This restates Theorem 6.5, with the condition on $q$ that is missing there.",
        trust="What Theorem 6.5 leaves on trust.",
        checks=(checks.exponents_need_q_above_ten, checks.syk_instance_is_not_convex_gaussian),
        depends_on=("6.5",),
    ),
    Claim(
        "6.1",
        "Lemma",
        "The norm of an SYK Hamiltonian",
        statement="Except with probability exponentially small in $n$, $H$ has norm "
        "$O(n^{(q+1)/2})$.",
        idea=r"The matrix Chernoff bound for Gaussian series, with variance $\binom{2n}{q}$.",
        trust=_SAMPLED,
        checks=(checks.syk_terms_square_to_one, checks.syk_norm_concentrates),
        code=(model.syk, syk.variance, syk.norm_tail, syk.norm_bound),
    ),
    ProvedClaim(
        "6.2",
        "Lemma",
        "An SYK Hamiltonian is traceless",
        statement=r"$\mathrm{tr}(H) = 0$.",
        idea="Every string but the identity has trace 0.",
        content=(checks.hamiltonian_is_traceless,),
        code=(syk.trace,),
    ),
    Claim(
        "6.3",
        "Lemma",
        "The second moment",
        statement="Except with probability exponentially small in $n$, the second moment "
        r"$\mathrm{tr}(H^2)/2^n$ is $\Theta(n^q)$.",
        idea=r"It is the sum of the squared couplings, a chi-square variable with $\binom{2n}{q}$ "
        "degrees of freedom.",
        trust=_SAMPLED,
        checks=(checks.second_moment_is_sum_of_squares, checks.syk_couplings_concentrate),
        code=(syk.initial_slope,),
    ),
    Claim(
        "6.4",
        "Lemma",
        "Gaussian states have little energy",
        statement="Except with probability exponentially small in $n$, every Gaussian state "
        r"$\tau$ has an energy $\mathrm{tr}(\tau H)$ of size $O(n^{q/4 + 1})$.",
        idea="The paper imports this from Herasymenko et al., Lemma 9. It gives no constant, so "
        "this project bounds each instance instead, by Wick's theorem and a matrix norm.",
        trust="The lemma itself. The checks test the bound for single instances, not its growth.",
        checks=(checks.gaussian_energy_is_a_wick_form, checks.gaussian_search_finds_real_states),
        code=(syk.gaussian_energy, syk.gaussian_energy_bound, WickForm, best_found),
        imported=True,
    ),
    Claim(
        "6.5",
        "Theorem",
        "The SYK Gibbs state is not convex-Gaussian",
        statement=r"For even $q \ge 12$, $\epsilon > 0$ and "
        r"$\beta = \Omega(n^{-3q/4 + 1 + \epsilon})$, with high probability some $\beta_0$ "
        r"between 0 and $\beta$ has a Gibbs state that is not a convex combination of Gaussian "
        "states.",
        idea=r"As a function of $\beta$, $\langle -H\rangle$ starts at 0 with slope $D$, and its "
        r"second derivative is at most $S = 6\lVert H\rVert^3$ in size. So it is at least "
        r"$D\beta_0/2$ for $\beta_0 \le D/S$, which outgrows the bound of Lemma 6.4 when $q > 10$.",
        trust="The asymptotic scaling, and the imported 6.4. The certificate tests the energy "
        r"argument on one instance, at a $\beta$ far above $D/S$. It relies on Wick's theorem, "
        "checked on four exact states, and on the eigenvalue inequalities of Weyl and Ostrowski.",
        checks=(
            checks.energy_derivatives,
            checks.energy_reaches_half_the_tangent,
            checks.exponents_need_q_above_ten,
            checks.energy_enclosures_agree_when_rescaled,
            checks.syk_instance_is_not_convex_gaussian,
        ),
        depends_on=("6.1", "6.2", "6.3", "6.4"),
        code=(syk.energy_slope, syk.energy_curvature, syk.largest_beta_0, Spectrum, Energies),
    ),
    Claim(
        "6.6",
        "Corollary",
        "Normalised SYK has no constant threshold",
        statement=r"Let $q \ge 12$ be even, divide $H$ by $n^{q/2}$ or $n^{(q-1)/2}$, and fix "
        r"$\beta > 0$. With high probability as $n$ grows, the Gibbs state at some "
        r"$\beta' < \beta$ is not convex-Gaussian.",
        idea=r"Dividing $H$ by $C$ multiplies the bound on $\beta$ by $C$, and its power of $n$ "
        "stays negative.",
        trust="What Theorem 6.5 leaves on trust.",
        checks=(
            checks.normalised_exponents_are_negative,
            checks.energy_enclosures_agree_when_rescaled,
        ),
        depends_on=("6.5",),
        code=(syk.needed_exponent,),
    ),
)
