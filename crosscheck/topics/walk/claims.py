"""The claims of section 5 apart from the partition function, and Theorem 1.2."""

from fermigibbs.crosscheck.model import ONLY_COQ, WHOLE, Claim
from fermigibbs.crosscheck.topics.walk import chain_checks as walks
from fermigibbs.crosscheck.topics.walk import condition_checks, estimate_checks, sampling_checks
from fermigibbs.crosscheck.topics.walk import truncation_checks as cut
from fermigibbs.fast import mixing, structural, words
from fermigibbs.fast import partition as fast_partition
from fermigibbs.fast import truncation as fast
from fermigibbs.fast import walk as fast_walk
from fermigibbs.reference import conditions, partition, sample_tree, truncation, walk

CLAIMS = (
    Claim(
        "1.2",
        "Theorem",
        "The mixture can be sampled efficiently",
        statement="For the Hamiltonians of Theorem 1.1, a classical algorithm samples the mixture "
        "of matching states to any precision in polynomial time.",
        idea="This restates Theorem 5.11.",
        trust="What Theorem 5.11 leaves on trust.",
        checks=(walks.detailed_balance, cut.truncated_mixture_is_near_gibbs),
        depends_on=("1.1", "5.11"),
    ),
    Claim(
        "5.1",
        "Lemma",
        "Alpha stays below 1",
        statement="With N = 25 and beta L <= 1/(50Rd^2), alpha is at most 24/25, already before "
        "step (g).",
        idea="Put N = 25 in Lemma 4.8.",
        trust=ONLY_COQ,
        checks=(
            condition_checks.alpha_stays_below_one,
            condition_checks.alpha_along_truncated_runs,
        ),
        depends_on=("4.8",),
        formal=("lemma_5_1",),
        covers=WHOLE,
    ),
    Claim(
        "5.4",
        "Algorithm",
        "Pinning one site",
        statement="One iteration of Algorithm 4.1 with N = 25. Its runs form the tree T, with p "
        "the chance of reaching a node and q = p tr(sigma) / Z on the leaves.",
        idea="Both sides call the step of Algorithm 4.1.",
        trust="That the reference says what the paper says.",
        checks=(condition_checks.subroutine_is_one_iteration,),
        depends_on=("4.1",),
        code=(truncation.pin_one_site, sample_tree.part_of_T, structural.step),
    ),
    Claim(
        "5.5",
        "Theorem",
        "A tree walk turns p into q",
        statement="Suppose that q^/p^ can be (1) estimated within a constant at inner nodes and "
        "(2) computed at leaves, that (3) children can be drawn by p, and that (4) q^/p^ changes "
        "by at most a constant along an edge. Then q can be sampled to within epsilon in time "
        "polynomial in the depth, the logarithm of the branching and log(1/epsilon).",
        idea="The paper imports this from Bakshi, Liu, Moitra and Tang (arXiv:2403.16850) and "
        "prints no walk. The walk here is this project's instance; see tree-walk.",
        trust="The theorem in general. Checked: its conditions on small T', and one walk's law.",
        checks=(walks.four_conditions_on_the_truncated_tree, walks.detailed_balance),
        code=(walk.move, fast_walk.advance),
        imported=True,
    ),
    Claim(
        "5.6",
        "Lemma",
        "Perturbing a trace",
        statement="If P >= 0 is not zero, the norm of A is at most 1 - epsilon and tr P(I + A) is "
        "real, then it is within a factor 1/epsilon of tr P.",
        idea="By Hoelder's inequality, |tr PA| is at most tr P times the norm of A.",
        trust="For a trace that is not real, the step from the proved |tr PA| <= (1 - epsilon) tr "
        "P to complex logarithms.",
        checks=(condition_checks.perturbed_traces,),
        code=(conditions.perturbed_trace_ratio,),
        formal=("lemma_5_6",),
        covers=WHOLE,
    ),
    Claim(
        "5.7",
        "Lemma",
        "The mean below a node",
        statement="Given that a run reaches v, its output has the mean exp(-beta H^S / 2) "
        "(I + alpha Gamma) sigma exp(-beta H^S / 2), with the variables of v.",
        idea="Apply the one-step identity of Lemma 4.7 from v down. The factors M telescope.",
        trust=ONLY_COQ,
        checks=(condition_checks.conditional_mean_as_series, cut.conditional_mean_at_the_limit),
        depends_on=("4.7", "5.4"),
        code=(sample_tree.conditional_mean,),
        formal=("lemma_5_7",),
        covers=WHOLE,
    ),
    Claim(
        "5.8",
        "Lemma",
        "Conditions (1) and (2) on T",
        statement="At any node, tr(sigma) tr(exp(-beta H^S)) / 2^n is within a factor 25 of "
        "q^/p^. At a leaf it is exact.",
        idea="By Lemma 5.7, q^/p^ = tr(P (I + alpha Gamma)) with P = sigma exp(-beta H^S). Lemmas "
        "5.1 and 5.6 remove Gamma, and the two factors of P act on disjoint sites.",
        trust="That Corollary 5.3 approximates the partition function efficiently.",
        checks=(condition_checks.ratios_can_be_estimated, estimate_checks.estimate_is_the_series),
        depends_on=("5.1", "5.3", "5.6", "5.7"),
        code=(sample_tree.ratio_on_T, conditions.estimate, fast_partition.build_factors),
        formal=("lemma_5_8",),
        covers="The factor 25 for the exact partition function, and exactness at leaves.",
    ),
    Claim(
        "5.9",
        "Lemma",
        "Removing a site changes little",
        statement="If beta L <= 1/(2Cd) with C > 1, then exp(-beta H^{S_i}) exp(beta H^{S_{i-1}}) "
        "is within 1/(C - 1) of I in norm.",
        idea="It is M_i for -H at 2 beta, so Lemma 3.1 bounds it by a geometric series.",
        trust=ONLY_COQ,
        checks=(condition_checks.neighbouring_boltzmann_factors,),
        depends_on=("3.1",),
        code=(conditions.removal_perturbation,),
        formal=("lemma_5_9",),
        covers=WHOLE,
    ),
    Claim(
        "5.10",
        "Lemma",
        "Condition (4) on T",
        statement="Along any edge of T, q^/p^ changes by a factor of at most 16000.",
        idea="Lemma 5.8 costs 25 at each end, tr(sigma) changes by at most 25, and by Lemma 5.9 "
        "the partition function changes by at most 49/48.",
        trust=ONLY_COQ,
        checks=(condition_checks.ratios_change_slowly, condition_checks.search_for_the_worst_ratio),
        depends_on=("5.1", "5.6", "5.8", "5.9"),
        code=(sample_tree.ratio_on_T,),
        formal=("lemma_5_10",),
        covers=WHOLE,
    ),
    Claim(
        "5.11",
        "Theorem",
        "The sampling theorem",
        statement="If beta L <= 1/(50Rd^2), a classical algorithm samples matching states whose "
        "mean is within epsilon of the Gibbs state in trace distance, in time poly(n, "
        "log(1/epsilon)).",
        idea="By Lemma 5.16, T' inherits the conditions of Theorem 5.5 from T. The walk then "
        "samples q' within epsilon / 2, and q' is within epsilon / 2 of q.",
        trust="The running time, which rests on the imported 5.2 and 5.5. For the walk that runs "
        "here it rests on tree-walk instead.",
        checks=(
            cut.truncated_mixture_is_near_gibbs,
            walks.four_conditions_on_the_truncated_tree,
            walks.detailed_balance,
            walks.walk_mixes,
            sampling_checks.walk_samples_gibbs,
        ),
        depends_on=("5.5", "5.8", "5.10", "5.15", "5.16", "5.17"),
        code=(walk.sample_gibbs_state, fast_walk.sample_leaves),
        formal=("theorem_5_11",),
        covers="The conditions of Theorem 5.5 on T', without their running times, and the error: "
        "a leaf law within epsilon/2 of q' gives a state within epsilon of the Gibbs state.",
    ),
    Claim(
        "5.12",
        "Lemma",
        "The truncated sampler",
        statement="Let mu be Lemma 3.2's law with the identity spread so that order t has mass "
        "2^-t. For 0 < delta < 1, mu conditioned on t <= ceil(log2(1/delta)) can be sampled in "
        "time poly(n, log(1/delta)), and has exp(polylog(1/delta)) outcomes.",
        idea="Draw t, draw a term by Corollary 3.3, and keep it with probability c (2NR)^t / p.",
        trust="The running time.",
        checks=(cut.truncated_sampler,),
        depends_on=("3.2", "3.3"),
        code=(truncation.mu_prime, truncation.TruncatedDraw, words.draw),
        formal=("lemma_5_12",),
        covers="The law of the sampler and the number of its outcomes.",
    ),
    Claim(
        "5.13",
        "Algorithm",
        "Pinning one site, truncated",
        statement="Algorithm 5.4 with the sampler of Lemma 5.12 and delta = epsilon / (16n 16002). "
        "Its runs form the finite tree T', with p' and q'.",
        idea="Both sides call the step of Algorithm 4.1 with another sampler.",
        trust="That the reference says what the paper says.",
        checks=(cut.truncated_step_identity, condition_checks.alpha_along_truncated_runs),
        depends_on=("5.4", "5.12"),
        code=(truncation.pin_one_site_within, sample_tree.T_prime, fast.t_max_for, structural.step),
    ),
    Claim(
        "5.14",
        "Lemma",
        "p' is close to p",
        statement="On T', the relative difference of p and p' is at most epsilon / (8n 16002) on "
        "an edge and epsilon / (4 16002) on a leaf.",
        idea="Each of the two draws of a step is conditioned on an event of mass 1 - delta.",
        trust=ONLY_COQ,
        checks=(cut.p_against_p_prime, cut.edges_at_the_real_t_max),
        depends_on=("5.12", "5.13"),
        code=(sample_tree.children,),
        formal=("lemma_5_14",),
        covers=WHOLE,
    ),
    Claim(
        "5.15",
        "Lemma",
        "A node of T' has few children",
        statement="The logarithm of the number of children is polynomial in n and log(1/epsilon).",
        idea="A child is two draws, one of seven updates and at most one sign.",
        trust=ONLY_COQ,
        checks=(cut.children_are_few,),
        depends_on=("5.12", "5.13"),
        code=(truncation.support_bound,),
        formal=("lemma_5_15",),
        covers=WHOLE,
    ),
    Claim(
        "5.16",
        "Lemma",
        "Truncation changes the ratios little",
        statement="At a node of T' with k levels left, q^'/p^' and q^/p^ differ by at most a share "
        "k epsilon 16001 / (8n 16002) of the larger.",
        idea="See erratum G2, which replaces the printed induction.",
        trust=ONLY_COQ,
        checks=(cut.truncated_ratios,),
        depends_on=("5.10", "5.14"),
        code=(sample_tree.ratios_by_summation, sample_tree.ratio_on_T),
        formal=("lemma_5_16",),
        covers=WHOLE,
    ),
    Claim(
        "5.17",
        "Lemma",
        "q' is close to q",
        statement="The total variation distance of q and q' is at most epsilon / 2.",
        idea="q' is q conditioned on the leaves of T', so the distance is the mass of the others. "
        "Lemmas 5.14 and 5.16 bound it.",
        trust=ONLY_COQ,
        checks=(cut.q_against_q_prime,),
        depends_on=("5.14", "5.16"),
        code=(sample_tree.q_on_T, sample_tree.q_prime),
        formal=("lemma_5_17",),
        covers=WHOLE,
    ),
    Claim(
        "tree-walk",
        "Proposition",
        "A walk for Theorem 5.5, and its mixing time",
        statement="The lazy Metropolis walk on T' has the law q' on its leaves. At any size, its "
        "estimate is within a factor c = (1 + epsilon/2) (100/99) / (1 - w) of q^'/p^', where "
        "w = (1 - beta L d)^-2 - 1 is at most 0.021. Its relaxation time is at most 12 (2n)^2 c^2.",
        idea="Detailed balance, the tail of the cluster expansion, a bound on the mean of Gamma, "
        "and a Poincare inequality along the paths to the root. The proof is written out under "
        "'The tree walk' in PROOFS.md.",
        trust="The proof, which is model-written. The checks compute the gap of small trees only.",
        checks=(
            walks.walks_agree,
            walks.detailed_balance,
            walks.walk_mixes,
            estimate_checks.estimate_is_the_series,
            estimate_checks.estimate_is_close,
            estimate_checks.estimate_at_any_size,
        ),
        depends_on=("3.1", "5.8", "5.16", "cluster-bound"),
        code=(
            walk.transition_matrix,
            walk.mixing_time,
            partition.z_estimate,
            fast_walk.advance,
            mixing.certified_steps,
        ),
        own=True,
    ),
)
