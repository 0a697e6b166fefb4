"""The claims of sections 2 and 3."""

from fermigibbs.crosscheck.model import COQ_AND_COST, ProvedClaim
from fermigibbs.crosscheck.topics.taylor import (
    algebra_checks,
    checks,
    lattice_checks,
    locality_checks,
)
from fermigibbs.fast import state, strings, words
from fermigibbs.reference import convex, majorana, taylor, telescoping

CLAIMS = (
    ProvedClaim(
        "algebra",
        "Section 2",
        "Majorana strings and matching states",
        statement=r"The $2n$ Majoranas $\gamma_j$ are Hermitian, square to $I$ and anticommute. "
        "An even string is Hermitian or anti-Hermitian, and two of them commute or anticommute. "
        r"The product of $I + i\gamma_k\gamma_l$ over disjoint pairs, divided by $2^n$, is a "
        "Gaussian state: a limit of thermal states of quadratic Hamiltonians.",
        idea="The Jordan-Wigner matrices realise the relations. Each pair contributes twice a "
        "projector, and projectors on disjoint pairs commute. Their product is the limit at zero "
        r"temperature for the Hamiltonian $-\sum i\gamma_k\gamma_l$.",
        checks=(
            algebra_checks.majorana_relations,
            algebra_checks.string_algebra,
            algebra_checks.matching_states,
            locality_checks.limits_follow_the_definitions,
        ),
        code=(majorana.gamma, majorana.matching_product, strings.multiply, state.MatchingState),
        formal=("algebra", "systems_exist", "gaussian_states"),
    ),
    ProvedClaim(
        "telescoping",
        "Section 3",
        "exp(-beta H) as a product over sites",
        statement=r"Remove the sites in any order, leaving $S_0, \dots, S_{2n}$, and let "
        r"$M_i = e^{\beta H^{S_i}/2} e^{-\beta H^{S_{i-1}}/2}$. Then $e^{-\beta H}$ equals "
        r"$M_{2n} \dots M_1 M_1^\dagger \dots M_{2n}^\dagger$.",
        idea="Neighbouring exponentials cancel, and $H$ restricted to no sites is zero.",
        content=(checks.telescoping_identity,),
        depends_on=("algebra",),
        code=(telescoping.M, telescoping.telescope),
        formal=("telescoping",),
    ),
    ProvedClaim(
        "3.1",
        "Lemma",
        "Taylor terms of M_i",
        statement=r"If $\beta L \le 1/(Cd)$ with $C > 1$, order $t$ of $M_i$ is a combination of "
        r"strings $\Gamma_{j,t}$ on at most $\mathcal{R} t$ sites of $S_{i-1}$, with coefficients "
        r"$c_{j,t} \ge 0$ that sum to at most $C^{-t}$.",
        idea="Each order arises from the last by a commutator with one of at most $td$ terms, or "
        "by a product with one of the at most $d + 1$ terms on the site removed. The factorial "
        "in the Taylor series pays for the growing count.",
        content=(checks.taylor_term_bounds, lattice_checks.local_taylor_bounds),
        checks=(checks.taylor_terms_sum_to_M, checks.taylor_series_converges),
        depends_on=("telescoping",),
        code=(taylor.f_by_recursion, taylor.taylor_terms, words.extend),
    ),
    ProvedClaim(
        "3.2",
        "Lemma",
        "M_i as a probability distribution",
        statement=r"If $\beta L \le 1/(2N\mathcal{R} d)$, then $M_i$ is the mean of a random "
        r"operator $I + (N\mathcal{R})^{-t}\Gamma$, where $\Gamma$ is zero or a string on at most "
        r"$\mathcal{R} t$ sites of $S_{i-1}$. So is $M_i^\dagger$.",
        idea=r"Give a term of order $t$ the probability $c_{j,t} (N\mathcal{R})^t$. Lemma 3.1 "
        r"with $C = 2N\mathcal{R}$ bounds the total of order $t$ by $2^{-t}$, and the identity "
        "takes what is left.",
        content=(checks.convex_law_has_mean_M,),
        checks=(checks.samplers_follow_convex_law, lattice_checks.local_taylor_bounds),
        depends_on=("3.1",),
        code=(convex.convex_law, convex.draw, words.draw),
    ),
    ProvedClaim(
        "3.3",
        "Corollary",
        "Sampling the terms of one order",
        statement=r"If $\beta L \le 1/(Cd)$, a term of order $t$ can be drawn in time "
        r"$\mathrm{poly}(t, n)$, each with probability at least $c_{j,t} C^t$, from at most "
        r"$(t+1)!\,(d+1)^t$ possibilities.",
        idea="Grow the word one term at a time, choosing between the commutator and the product in "
        "proportion to the bounds on their masses.",
        trust=COQ_AND_COST,
        content=(checks.word_sampler_dominates, lattice_checks.sampled_words_dominate),
        depends_on=("3.1",),
        code=(taylor.sample_word, words.sample_word),
        formal=("corollary_3_3", "corollary_3_3_time"),
    ),
)
