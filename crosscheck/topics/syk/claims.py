"""The claims of section 6, Theorem 1.3, and this project's stronger form of that."""

from fermigibbs.crosscheck.model import ProvedClaim
from fermigibbs.crosscheck.topics.syk import checks, lemma_checks
from fermigibbs.crosscheck.topics.syk.certificate import Energies
from fermigibbs.fast.syk.gaussian_energy import WickForm, best_found
from fermigibbs.fast.syk.spectrum import Spectrum
from fermigibbs.problem.models import syk as model
from fermigibbs.reference import syk, syk_moments

_LAW = (
    "Coq, the faithfulness of the formal statement, and the last step from moments to "
    "probabilities. The proof defines no measure: it gives Markov's bound as a limit of Riemann "
    "sums, and that this limit is an integral over the Gaussian law is on trust. Its mixtures are "
    "finite."
)
_OWN = ("syk_every_beta", "syk_explicit", "chance_bounds_probability", "mean_is_gaussian_integral")

CLAIMS = (
    ProvedClaim(
        "1.3",
        "Theorem",
        "Hot SYK states are not mixtures of Gaussian states",
        statement=r"For even $q \ge 12$, $\epsilon > 0$ and "
        r"$\beta = \Omega(n^{-3q/4 + 1 + \epsilon})$, with high probability over the SYK model, "
        r"the Gibbs state at some $\beta'$ between 0 and $\beta$ is not a mixture of Gaussian "
        "states.",
        idea="This restates Theorem 6.5, with the condition on $q$ that is missing there.",
        trust=_LAW,
        checks=(checks.exponents_need_q_above_ten,),
        depends_on=("6.5",),
    ),
    ProvedClaim(
        "6.1",
        "Lemma",
        "The norm of an SYK Hamiltonian",
        statement="Except with probability exponentially small in $n$, $H$ has norm "
        "$O(n^{(q+1)/2})$.",
        idea=r"The matrix Chernoff bound for Gaussian series, with variance $\binom{2n}{q}$.",
        trust=_LAW,
        checks=(checks.syk_terms_square_to_one,),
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
    ProvedClaim(
        "6.3",
        "Lemma",
        "The second moment",
        statement="Except with probability exponentially small in $n$, the second moment "
        r"$\mathrm{tr}(H^2)/2^n$ is $\Theta(n^q)$.",
        idea=r"It is the sum of the squared couplings, a chi-square variable with $\binom{2n}{q}$ "
        "degrees of freedom.",
        trust=_LAW,
        checks=(checks.second_moment_is_sum_of_squares,),
        code=(syk.initial_slope,),
    ),
    ProvedClaim(
        "6.4",
        "Lemma",
        "Gaussian states have little energy",
        statement="Except with probability exponentially small in $n$, every Gaussian state "
        r"$\tau$ has an energy $\mathrm{tr}(\tau H)$ of size $O(n^{q/4 + 1})$.",
        idea="The paper imports this from Herasymenko et al., Lemma 9. In the Coq proof, Wick's "
        "formula makes the energy multilinear in the covariance matrix. Each copy of that is "
        "rounded to an integer matrix, and a union bound covers those.",
        trust=_LAW,
        checks=(lemma_checks.gaussian_states_obey_wick, checks.gaussian_energy_is_a_wick_form),
        code=(syk.wick, syk.gaussian_energy, syk.gaussian_energy_bound, WickForm, best_found),
        imported=True,
    ),
    ProvedClaim(
        "6.5",
        "Theorem",
        "The SYK Gibbs state is not convex-Gaussian",
        statement=r"For even [[$q \ge 12$; F9]], $\epsilon > 0$ and "
        r"$\beta = \Omega(n^{-3q/4 + 1 + \epsilon})$, with high probability some $\beta_0$ "
        r"between 0 and $\beta$ has a Gibbs state that is not a convex combination of Gaussian "
        "states.",
        idea=r"As a function of $\beta$, $\langle -H\rangle$ starts at 0 with slope $D$, and its "
        r"second derivative is at most $S = 6\lVert H\rVert^3$ in size. So it is at least "
        r"$D\beta_0/2$ for $\beta_0 \le D/S$, which outgrows the bound of Lemma 6.4 when $q > 10$.",
        trust=_LAW + " The printed proof is only checked, as Coq takes the stronger theorem's.",
        checks=(
            checks.energy_derivatives,
            checks.exponents_need_q_above_ten,
            checks.energy_enclosures_agree_when_rescaled,
            checks.syk_instance_is_not_convex_gaussian,
        ),
        depends_on=("6.1", "6.2", "6.3", "6.4"),
        code=(syk.energy_slope, syk.energy_curvature, syk.largest_beta_0, Spectrum, Energies),
    ),
    ProvedClaim(
        "6.6",
        "Corollary",
        "Normalised SYK has no constant threshold",
        statement=r"Let [[$q \ge 12$; F9]] be even, divide $H$ by $n^{q/2}$ or $n^{(q-1)/2}$, and "
        r"fix $\beta > 0$. With high probability as $n$ grows, the Gibbs state at some "
        r"$\beta' < \beta$ is not convex-Gaussian.",
        idea=r"Dividing $H$ by $C$ multiplies the bound on $\beta$ by $C$, and its power of $n$ "
        "stays negative.",
        trust=_LAW,
        checks=(
            checks.normalised_exponents_are_negative,
            checks.energy_enclosures_agree_when_rescaled,
        ),
        depends_on=("6.5",),
        code=(syk.needed_exponent,),
    ),
    ProvedClaim(
        "syk-every-beta",
        "Theorem",
        "No SYK state past the threshold is convex-Gaussian",
        statement=r"For even $q \ge 6$ there is a $c$ such that, except with probability "
        r"exponentially small in $n$, the Gibbs state of the SYK model is not convex-Gaussian at "
        r"any $\beta \ge c\, n^{-3q/4 + 1}$.",
        idea=r"Let $a$ be Lemma 6.4's bound, $\sigma^2$ the second moment and $Y = -H - a$. For "
        r"$\beta \ge b = 2a/\sigma^2$, $Y e^{\beta Y} \ge Y + bY^2 + b^2 Y^3/2$. The third moment "
        r"is at most $8^{q/2} \sigma^3$ in size, so the trace is positive once $a$ is small beside "
        r"$\sigma$, and then $\langle -H\rangle > a$. This is stronger than the printed Theorem "
        "6.5, but it is not claimed as new: related results exist (arXiv:2408.15699).",
        trust=_LAW,
        checks=(
            lemma_checks.third_moment_is_bounded,
            lemma_checks.gibbs_energy_stays_above_the_bound,
            lemma_checks.gaussian_states_obey_wick,
        ),
        depends_on=("6.2", "6.3", "6.4"),
        code=(syk_moments.splittings, syk_moments.threshold, syk_moments.excess_energy),
        own=True,
        formal=_OWN,
    ),
)
