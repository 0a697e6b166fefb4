"""The claims of sections 2 and 3."""

from fermigibbs.crosscheck.model import ONLY_COQ, WHOLE, Claim
from fermigibbs.crosscheck.topics.taylor import algebra_checks, checks, lattice_checks
from fermigibbs.fast import state, strings, words
from fermigibbs.reference import convex, majorana, taylor, telescoping

CLAIMS = (
    Claim(
        "algebra",
        "Section 2",
        "Majorana strings and matching states",
        statement="The 2n Majoranas of section 2 are Hermitian, square to I and anticommute. An "
        "even string is Hermitian or anti-Hermitian, and two of them commute or anticommute. "
        "The product of I + i g[k] g[l] over disjoint pairs, divided by 2^n, is a state.",
        idea="The Jordan-Wigner matrices realise the relations. Each pair contributes twice a "
        "projector, and projectors on disjoint pairs commute.",
        trust="That matching states are Gaussian, which is standard.",
        checks=(
            algebra_checks.majorana_relations,
            algebra_checks.string_algebra,
            algebra_checks.matching_states,
            algebra_checks.hamiltonian_data,
        ),
        code=(majorana.gamma, majorana.matching_product, strings.multiply, state.MatchingState),
        formal=("algebra", "systems_exist"),
        covers=WHOLE,
    ),
    Claim(
        "telescoping",
        "Section 3",
        "exp(-beta H) as a product over sites",
        statement="Remove the sites in any order, leaving S_0, ..., S_2n, and let M_i = "
        "exp(beta H^{S_i} / 2) exp(-beta H^{S_{i-1}} / 2). Then exp(-beta H) = M_2n ... M_1 "
        "M_1^dag ... M_2n^dag.",
        idea="Neighbouring exponentials cancel, and H restricted to no sites is zero.",
        trust=ONLY_COQ,
        checks=(checks.telescoping_identity,),
        depends_on=("algebra",),
        code=(telescoping.M, telescoping.telescope),
        formal=("telescoping",),
        covers=WHOLE,
    ),
    Claim(
        "3.1",
        "Lemma",
        "Taylor terms of M_i",
        statement="If beta L <= 1/(Cd) with C > 1, order t of M_i is a nonnegative combination of "
        "strings on at most Rt sites of S_{i-1}, and its coefficients sum to at most C^-t.",
        idea="Each order arises from the last by a commutator with one of at most td terms, or by "
        "a product with one of the at most d + 1 terms on the site removed. The factorial in the "
        "Taylor series pays for the growing count.",
        trust=ONLY_COQ,
        checks=(
            checks.taylor_terms_sum_to_M,
            checks.taylor_term_bounds,
            checks.taylor_series_converges,
            lattice_checks.local_taylor_bounds,
        ),
        depends_on=("telescoping",),
        code=(taylor.f_by_recursion, taylor.taylor_terms, words.extend),
        formal=("lemma_3_1",),
        covers=WHOLE,
    ),
    Claim(
        "3.2",
        "Lemma",
        "M_i as a probability distribution",
        statement="If beta L <= 1/(2NRd), then M_i is the mean of a random operator I + (NR)^-t "
        "Gamma, where Gamma is zero or a string on at most Rt sites of S_{i-1}. So is M_i^dag.",
        idea="Give a term of order t the probability c (NR)^t. Lemma 3.1 with C = 2NR bounds the "
        "total of order t by 2^-t, and the identity takes what is left.",
        trust=ONLY_COQ,
        checks=(
            checks.convex_law_has_mean_M,
            checks.samplers_follow_convex_law,
            lattice_checks.local_taylor_bounds,
        ),
        depends_on=("3.1",),
        code=(convex.convex_law, convex.draw, words.draw),
        formal=("lemma_3_2",),
        covers=WHOLE,
    ),
    Claim(
        "3.3",
        "Corollary",
        "Sampling the terms of one order",
        statement="If beta L <= 1/(Cd), a term of order t can be drawn in polynomial time, each "
        "with probability at least c C^t, from at most (t+1)! (d+1)^t possibilities.",
        idea="Grow the word one term at a time, choosing between the commutator and the product in "
        "proportion to the bounds on their masses.",
        trust="The running time.",
        checks=(checks.word_sampler_dominates, lattice_checks.sampled_words_dominate),
        depends_on=("3.1",),
        code=(taylor.sample_word, words.sample_word),
        formal=("corollary_3_3",),
        covers="The law of the sampler, its bound and the number of outcomes.",
    ),
)
