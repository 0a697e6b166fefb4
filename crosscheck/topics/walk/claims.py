"""The claims of section 5 apart from the partition function, and Theorem 1.2."""

from fermigibbs.crosscheck.model import COQ_AND_COST, Claim, ProvedClaim
from fermigibbs.crosscheck.topics.walk import chain_checks as walks
from fermigibbs.crosscheck.topics.walk import condition_checks, estimate_checks, sampling_checks
from fermigibbs.crosscheck.topics.walk import truncation_checks as cut
from fermigibbs.fast import mixing, structural, words
from fermigibbs.fast import partition as fast_partition
from fermigibbs.fast import truncation as fast
from fermigibbs.fast import walk as fast_walk
from fermigibbs.reference import conditions, partition, sample_tree, truncation, walk

# Theorem 1.2 restates Theorem 5.11, so the same check decides both.
_NEAR_GIBBS = (cut.truncated_mixture_is_near_gibbs,)
_OTHER_WALK = (
    f"{COQ_AND_COST} The walk in Coq has another estimate and a greater length than the package's, "
    "which rests on tree-walk."
)

CLAIMS = (
    ProvedClaim(
        "1.2",
        "Theorem",
        "The mixture can be sampled efficiently",
        statement="For the Hamiltonians of Theorem 1.1 above a constant temperature, a classical "
        r"algorithm samples the mixture of matching states to any precision $\epsilon$ in "
        "polynomial time.",
        idea="This restates Theorem 5.11.",
        trust=_OTHER_WALK,
        checks=(walks.detailed_balance,),
        content=_NEAR_GIBBS,
        depends_on=("1.1", "5.11"),
    ),
    ProvedClaim(
        "5.1",
        "Lemma",
        "Alpha stays below 1",
        statement=r"With $N = 25$ and $\beta L \le 1/(50\mathcal{R} d^2)$, every round of "
        r"Algorithm 4.1 has $\alpha \le 24/25$, [[where $\alpha$ is reset to 0 with $\Gamma$; "
        "F3]], and [[already before step (g); G1]].",
        idea="Put $N = 25$ in Lemma 4.8.",
        content=(
            condition_checks.alpha_stays_below_one,
            condition_checks.alpha_along_truncated_runs,
        ),
        depends_on=("4.8",),
        code=(conditions.largest_alpha,),
        about_a_run=True,
    ),
    Claim(
        "5.4",
        "Algorithm",
        "Pinning one site",
        statement="One iteration of Algorithm 4.1 with $N = 25$, in which [[the site just removed "
        "can be pinned; F1]]. Its runs form the tree "
        r"$\mathcal{T}$, with $p_v$ the chance of reaching a node $v$, and "
        r"$q_v = p_v \mathrm{tr}(\sigma_v)/\mathrm{tr}(e^{-\beta H})$ on the leaves.",
        idea="Both sides call the step of Algorithm 4.1.",
        trust="That the reference says what the paper says.",
        content=(condition_checks.subroutine_is_one_iteration,),
        depends_on=("4.1",),
        code=(truncation.pin_one_site, sample_tree.part_of_T, structural.step),
        programs=("choices", "child"),
    ),
    ProvedClaim(
        "5.5",
        "Theorem",
        "A tree walk turns p into q",
        statement=r"Let $\hat{p}$ and $\hat{q}$ be multiples of two laws $p$ and $q$ on the "
        r"leaves of a tree. Suppose that $\hat{q}/\hat{p}$ can efficiently be (1) estimated "
        "within a constant factor at inner nodes and (2) computed at leaves, that (3) children "
        r"can efficiently be drawn by $p$, and that (4) $\hat{q}/\hat{p}$ changes by at most a "
        r"constant factor along an edge. Then $q$ can be sampled to within $\epsilon$ in total "
        "variation, in time polynomial in the depth, the logarithm of the branching and "
        r"$\log(1/\epsilon)$.",
        idea="The paper extends a theorem of Bakshi, Liu, Moitra and Tang (arXiv:2403.16850) from "
        "their constant 10 to any constant, without a proof, and prints no walk. The Coq proof "
        "takes a lazy Metropolis walk of ours, and bounds its gap along the paths to the root.",
        trust=COQ_AND_COST + " In Coq the estimate is deterministic, the two constants are known, "
        "and all leaves have the same depth. The cited text was not compared.",
        checks=(walks.four_conditions_on_the_truncated_tree, walks.detailed_balance),
        code=(walk.move, fast_walk.advance),
        imported=True,
    ),
    ProvedClaim(
        "5.6",
        "Lemma",
        "Perturbing a trace",
        statement=r"If $P \ge 0$ [[is not zero; G6]], $0 < \epsilon \le 1$ and $A$ has norm at "
        r"most $1 - \epsilon$, then the logarithms of $\mathrm{tr}(P(I + A))$ and "
        r"$\mathrm{tr}(P)$ differ by at most $\log(1/\epsilon)$.",
        idea=r"By Hoelder's inequality, $\mathrm{tr}(PA)$ is at most "
        r"$\mathrm{tr}(P)\lVert A\rVert$ in size. If it is not real, take the principal "
        "logarithm.",
        checks=(condition_checks.perturbed_traces,),
        code=(conditions.perturbed_trace_ratio,),
        formal=("lemma_5_6", "lemma_5_6_complex"),
    ),
    ProvedClaim(
        "5.7",
        "Lemma",
        "The mean below a node",
        statement="Given that a run reaches $v$, its output has the mean "
        r"$E (I + \alpha_v\Gamma_v)\sigma_v E$, where $E = e^{-\beta H^{S_v}/2}$.",
        idea="Apply the one-step identity in the proof of Lemma 4.7 from $v$ down. The factors "
        "$M$ telescope.",
        content=(condition_checks.conditional_mean_as_series, cut.conditional_mean_at_the_limit),
        depends_on=("4.7", "5.4"),
        code=(sample_tree.conditional_mean,),
        about_a_run=True,
    ),
    ProvedClaim(
        "5.8",
        "Lemma",
        "Conditions (1) and (2) on T",
        statement=r"Conditions (1) and (2) of Theorem 5.5 hold on $\mathcal{T}$. At any node, "
        r"$\mathrm{tr}(\sigma)\,\mathrm{tr}(e^{-\beta H^S})$, [[divided by $2^n$; F6]], is "
        "within a factor 25 of "
        r"$\hat{q}/\hat{p}$. At a leaf it is exact.",
        idea=r"By Lemma 5.7, $\hat{q}/\hat{p} = \mathrm{tr}(P(I + \alpha\Gamma))$ with "
        r"$P = \sigma e^{-\beta H^S}$. Lemmas 5.1 and 5.6 remove $\Gamma$, and the two factors of "
        "$P$ act on disjoint sites.",
        trust=COQ_AND_COST,
        checks=(estimate_checks.estimate_is_the_series,),
        content=(condition_checks.ratios_can_be_estimated,),
        depends_on=("5.1", "5.3", "5.6", "5.7"),
        code=(sample_tree.ratio_on_T, conditions.estimate, fast_partition.build_factors),
        formal=("lemma_5_8", "lemma_5_8_time"),
        about_a_run=True,
    ),
    ProvedClaim(
        "5.9",
        "Lemma",
        "Removing a site changes little",
        statement=r"If $\beta L \le 1/(2Cd)$ with $C > 1$, then "
        r"$e^{-\beta H^{S_i}} e^{\beta H^{S_{i-1}}}$ is within $1/(C - 1)$ of $I$ in norm.",
        idea=r"It is $M_i$ for $-H$ at $2\beta$, so Lemma 3.1 bounds it by a geometric series.",
        content=(condition_checks.neighbouring_boltzmann_factors,),
        depends_on=("3.1",),
        code=(conditions.removal_perturbation,),
    ),
    ProvedClaim(
        "5.10",
        "Lemma",
        "Condition (4) on T",
        statement=r"Condition (4) of Theorem 5.5 holds on $\mathcal{T}$: along any edge, "
        r"$\hat{q}/\hat{p}$ changes by a factor of at most $\gamma_{\mathcal{T}} = 16000$.",
        idea=r"Lemma 5.8 costs 25 at each end, $\mathrm{tr}(\sigma)$ changes by a factor of at "
        "most 25, and by Lemma 5.9 the partition function by at most $49/48$.",
        content=(condition_checks.ratios_change_slowly,),
        checks=(condition_checks.search_for_the_worst_ratio,),
        depends_on=("5.1", "5.6", "5.8", "5.9"),
        code=(sample_tree.ratio_on_T,),
        about_a_run=True,
    ),
    ProvedClaim(
        "5.11",
        "Theorem",
        "The sampling theorem",
        statement=r"If $\beta L \le 1/(50\mathcal{R} d^2)$, a classical algorithm samples "
        r"matching states whose mean is within $\epsilon$ of the Gibbs state in trace distance. "
        r"For fixed $\mathcal{R}$ and $d$ it takes time $\mathrm{poly}(n, \log(1/\epsilon))$.",
        idea=r"By Lemma 5.16, $\mathcal{T}'$ inherits the conditions of Theorem 5.5 from "
        r"$\mathcal{T}$. The walk then samples $q'$ within $\epsilon/2$, and $q'$ is within "
        r"$\epsilon/2$ of $q$. By Theorem 4.2, the mixture with the law $q$ is the Gibbs state.",
        trust=_OTHER_WALK,
        checks=(
            walks.four_conditions_on_the_truncated_tree,
            walks.detailed_balance,
            walks.walk_mixes,
            sampling_checks.walk_samples_gibbs,
        ),
        content=_NEAR_GIBBS,
        depends_on=("4.2", "5.5", "5.8", "5.10", "5.15", "5.16", "5.17"),
        code=(walk.sample_gibbs_state, fast_walk.sample_leaves),
    ),
    ProvedClaim(
        "5.12",
        "Lemma",
        "The truncated sampler",
        statement=r"Let $\mu$ be Lemma 3.2's law with the identity spread so that order $t$ has "
        r"mass $2^{-t}$. For [[$0 < \delta < 1$; F7]], the event "
        r"$t \le \lceil\log_2(1/\delta)\rceil$ has mass at least $1 - \delta$. Conditioned on "
        r"it, $\mu$ has $\exp(\mathrm{polylog}(1/\delta))$ outcomes and can be sampled in time "
        r"[[$\mathrm{poly}(n, \log(1/\delta))$; G3]].",
        idea="Draw $t$, draw a term by Corollary 3.3, and keep it with probability "
        r"$c_{j,t} (2N\mathcal{R})^t/\mu_{j,t}$, where $\mu_{j,t}$ is its chance there. The paper "
        r"states a time polynomial in $1/\delta$, but its proof gives one polynomial in "
        r"$\log(1/\delta)$, which Theorem 5.11 needs. We add $n$, as Corollary 3.3 has it.",
        trust=COQ_AND_COST,
        content=(cut.truncated_sampler,),
        depends_on=("3.2", "3.3"),
        code=(truncation.mu_prime, truncation.TruncatedDraw, words.draw),
        formal=("lemma_5_12", "lemma_5_12_time"),
    ),
    Claim(
        "5.13",
        "Algorithm",
        "Pinning one site, truncated",
        statement="Algorithm 5.4 with the sampler of Lemma 5.12 and "
        r"$\delta = \epsilon/(16n(\gamma_{\mathcal{T}} + 2))$, where "
        r"$\gamma_{\mathcal{T}} = 16000$ and [[$0 < \epsilon \le 1$; F8]]. [[The second draw is "
        "the adjoint of an independent one; F2]], and [[the site just removed can be pinned; F1]]. "
        r"Its runs form the finite tree $\mathcal{T}'$, with the laws $p'$ and $q'$.",
        idea="Both sides call the step of Algorithm 4.1 with another sampler.",
        trust="That the reference says what the paper says.",
        content=(cut.truncated_step_identity,),
        checks=(condition_checks.alpha_along_truncated_runs,),
        depends_on=("5.4", "5.12"),
        code=(truncation.pin_one_site_within, sample_tree.T_prime, fast.t_max_for, structural.step),
        programs=("sample_draw", "sample_child"),
    ),
    ProvedClaim(
        "5.14",
        "Lemma",
        "p' is close to p",
        statement=r"On $\mathcal{T}'$, $p$ differs from $p'$ by a share of $p'$ that is at most "
        r"$\epsilon/(8n(\gamma_{\mathcal{T}} + 2))$ for an edge and "
        r"$\epsilon/(4(\gamma_{\mathcal{T}} + 2))$ for a leaf.",
        idea="Each of the two draws of a step is conditioned on an event of mass at least "
        r"$1 - \delta$.",
        content=(cut.p_against_p_prime,),
        checks=(cut.edges_at_the_real_t_max,),
        depends_on=("5.12", "5.13"),
        code=(sample_tree.children,),
        about_a_run=True,
    ),
    ProvedClaim(
        "5.15",
        "Lemma",
        "A node of T' has few children",
        statement=r"The logarithm of the number of children of a node of $\mathcal{T}'$ is at "
        r"most polynomial in $n$ and $\log(1/\epsilon)$.",
        idea="A child is two draws, one of seven updates and at most one sign.",
        content=(cut.children_are_few,),
        depends_on=("5.12", "5.13"),
        code=(truncation.support_bound,),
        about_a_run=True,
    ),
    ProvedClaim(
        "5.16",
        "Lemma",
        "Truncation changes the ratios little",
        statement=r"At a node of $\mathcal{T}'$ with $k$ levels left, $\hat{q}'/\hat{p}'$ and "
        r"$\hat{q}/\hat{p}$ differ by at most a share $s$ of the larger, where "
        r"$s = \frac{k\epsilon(\gamma_{\mathcal{T}} + 1)}{8n(\gamma_{\mathcal{T}} + 2)}$. So they "
        "are within a factor $1 + 2s$ of each other.",
        idea="See erratum G2, which replaces the printed induction.",
        content=(cut.truncated_ratios,),
        depends_on=("5.10", "5.14"),
        code=(sample_tree.ratios_by_summation, sample_tree.ratio_on_T),
        about_a_run=True,
    ),
    ProvedClaim(
        "5.17",
        "Lemma",
        "q' is close to q",
        statement=r"The total variation distance of $q$ and $q'$ is at most $\epsilon/2$.",
        idea=r"The paper sums $\lvert q_v - q'_v\rvert$ over the leaves of $\mathcal{T}'$, by "
        "Lemmas 5.14 and 5.16. In fact $q'$ is $q$ conditioned on those leaves, so the distance "
        "is the mass of the others.",
        content=(cut.q_against_q_prime,),
        depends_on=("5.14", "5.16"),
        code=(sample_tree.q_on_T, sample_tree.q_prime),
        formal=("lemma_5_17", "lemma_5_17_on_T"),
        about_a_run=True,
    ),
    Claim(
        "tree-walk",
        "Proposition",
        "A walk for Theorem 5.5, and its mixing time",
        statement=r"The lazy Metropolis walk on $\mathcal{T}'$ has the law $q'$ on its leaves. At "
        r"any size, its estimate of $\hat{q}'/\hat{p}'$ is within a factor "
        r"$c = \frac{100(1 + \epsilon/2)}{99(1 - w)}$, where $w = (1 - \beta L d)^{-2} - 1$ is at "
        "most 0.021. Its relaxation time is at most $12 (2n)^2 c^2$.",
        idea="Detailed balance, the tail of the cluster expansion, a bound on the mean of "
        r"$\Gamma$, and a Poincare inequality along the paths to the root. The proof is written "
        "out under 'The tree walk' in docs/proofs.md.",
        trust="The proof, which is model-written. The checks compute the gap of small trees only.",
        checks=(
            walks.walks_agree,
            walks.detailed_balance,
            walks.walk_mixes,
            estimate_checks.estimate_is_the_series,
            estimate_checks.estimate_is_close,
            estimate_checks.estimate_at_any_size,
        ),
        content=(walks.detailed_balance, walks.walk_mixes),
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
