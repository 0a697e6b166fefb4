"""The claims of section 4, and Theorem 1.1, which restates them."""

from fermigibbs.crosscheck.model import Claim, ProvedClaim
from fermigibbs.crosscheck.topics.mixtures import checks as mixtures
from fermigibbs.crosscheck.topics.structural import agreement_checks, sampling_checks
from fermigibbs.crosscheck.topics.structural import tree_checks as checks
from fermigibbs.crosscheck.topics.structural.lattice_checks import invariants_along_runs
from fermigibbs.fast import structural as fast
from fermigibbs.reference import structural, tree

# Theorem 1.1 restates Corollary 4.10, so the same checks decide both.
_MIXTURE = (checks.gibbs_state_is_the_mixture, mixtures.mixture_at_the_papers_limit)

CLAIMS = (
    ProvedClaim(
        "1.1",
        "Theorem",
        "Hot local Gibbs states are mixtures of matching states",
        statement="On a lattice with local interactions, [[each of norm at most 1; G9]], there is "
        "a temperature, independent of the size, above which the Gibbs state is a mixture of "
        "Gaussian states, indeed of matching states.",
        idea=r"Such a Hamiltonian has bounded $\mathcal{R}$, $d$ and $L$, so Theorem 4.2 and "
        "Corollary 4.10 apply.",
        trust="That a local Hamiltonian on a lattice, written in strings, has bounded "
        r"$\mathcal{R}$, $d$ and $L$.",
        content=_MIXTURE,
        checks=(invariants_along_runs,),
        depends_on=("4.2", "4.10"),
    ),
    Claim(
        "4.1",
        "Algorithm",
        "The structural algorithm",
        statement=r"Let [[$\beta L \le 1/(2N\mathcal{R} d)$; F5]], and keep an operator "
        r"$(I + \alpha\Gamma)\sigma$. Remove a site from $S$, one of $\Gamma$'s if possible. Draw "
        r"an operator whose mean is $M$, and [[the adjoint of an independent draw; F2]]. Keep one "
        "of the seven terms of the product, and drop it if it is not Hermitian. If two sites of "
        r"$\Gamma$ have been removed, [[counting the one just removed; F1]], move them into "
        r"$\sigma$ as a pair. Absorb a scalar. After $2n$ rounds, return $\sigma$.",
        idea="There is nothing to prove but that it is well defined. The checks hold the two "
        "implementations against each other.",
        trust="That the reference and the Coq program say what the paper says: read them beside "
        "the algorithm.",
        content=(
            agreement_checks.branches_agree,
            agreement_checks.branches_agree_at_the_limit,
            agreement_checks.trajectories_agree,
        ),
        checks=(invariants_along_runs,),
        depends_on=("3.2",),
        code=(structural.step, structural.structural_algorithm, fast.step, fast.sample_outputs),
        programs=("before_absorbing", "absorb", "child"),
    ),
    ProvedClaim(
        "4.2",
        "Theorem",
        "The structural theorem",
        statement=r"If $N \ge 24$ and $\beta L \le 1/(2N\mathcal{R} d)$, Algorithm 4.1 returns a "
        r"positive multiple $\sigma$ of a Gaussian state, indeed of a matching state, and "
        r"$\mathbb{E}[\sigma] = e^{-\beta H}$.",
        idea="Corollary 4.4 gives the form, Lemma 4.7 the mean, and Lemma 4.9 the sign. The "
        "multiple is not zero because Lemma 4.8's bound is strict.",
        content=(checks.mean_is_boltzmann,),
        checks=(
            checks.sigma_is_a_matching_state,
            checks.traces_are_nonnegative,
            sampling_checks.weighted_mean_converges,
        ),
        depends_on=("4.1", "4.4", "4.7", "4.9"),
        code=(tree.series_tree, fast.sample_outputs),
        about_a_run=True,
    ),
    ProvedClaim(
        "4.3",
        "Lemma",
        "Supports stay apart",
        statement="After each round, the pinned sites lie neither in $S$ nor in the support $T$ "
        r"of $\Gamma$, and at most one site of $T$ is outside $S$.",
        idea="A round adds only sites of $S$ to $T$ and takes one site out of $S$. As soon as "
        "two sites of $T$ are outside $S$, step (f) pins them.",
        content=(checks.supports_stay_apart, invariants_along_runs),
        depends_on=("3.2", "4.1"),
        code=(structural.pin, fast.step),
        about_a_run=True,
    ),
    ProvedClaim(
        "4.4",
        "Corollary",
        "Each sigma is a multiple of a matching state",
        statement=r"After each round, $\sigma$ is a real multiple of a matching state, and so of a "
        r"Gaussian state. The multiple is positive if $N \ge 24$.",
        idea="By Lemma 4.3 a new pair never meets an old one.",
        content=(checks.sigma_is_a_matching_state,),
        checks=(invariants_along_runs,),
        depends_on=("4.3",),
        code=(structural.pin, fast.sample_outputs),
        about_a_run=True,
    ),
    ProvedClaim(
        "4.5",
        "Corollary",
        "The last Gamma is zero",
        statement=r"After the last round, $\Gamma = 0$.",
        idea=r"$S$ is empty, so $\Gamma$ has at most one site. Being even, it has none, and step "
        "(g) absorbs it.",
        content=(checks.final_gamma_is_zero, invariants_along_runs),
        depends_on=("4.3",),
        code=(structural.step, fast.sample_outputs),
        about_a_run=True,
    ),
    ProvedClaim(
        "4.6",
        "Corollary",
        "The running operator is Hermitian",
        statement=r"After each round, $(I + \alpha\Gamma)\sigma$ is Hermitian.",
        idea="Both factors are Hermitian, and they commute because their supports are disjoint.",
        content=(checks.operator_is_hermitian,),
        checks=(invariants_along_runs,),
        depends_on=("4.3", "4.4"),
        code=(structural.step, fast.step),
        about_a_run=True,
    ),
    ProvedClaim(
        "4.7",
        "Lemma",
        "The mean is exp(-beta H)",
        statement=r"The output of Algorithm 4.1 has the mean $\mathbb{E}[\sigma] = e^{-\beta H}$.",
        idea=r"Given the past, a round takes the mean of $(I + \alpha\Gamma)\sigma$ to "
        r"$M (I + \alpha\Gamma)\sigma M^\dagger$. Step (d) samples the expanded product without "
        "bias. The mean is Hermitian, so the anti-Hermitian outcomes cancel and step (e) may "
        "drop them. Steps (f) and (g) keep the mean. The factors $M$ then telescope, whatever "
        "order the run chose.",
        content=(checks.mean_is_boltzmann,),
        checks=(checks.one_step_identity, agreement_checks.branches_agree),
        depends_on=("telescoping", "3.2", "4.3", "4.5", "4.6"),
        code=(structural.updated, fast.step),
        about_a_run=True,
    ),
    ProvedClaim(
        "4.8",
        "Lemma",
        "The bound on alpha",
        statement=r"If [[$N \ge 24$; F4]], then in each round, [[already before step (g); G1]], "
        r"$\alpha \le (24/N)(1 - 1/\mathcal{R})^k$, where $k$ counts the sites of $\Gamma$ that "
        r"are in $S$. Here [[$\alpha$ is reset to 0 with $\Gamma$; F3]].",
        idea=r"Update (i) divides $\alpha$ by $1 - 1/\mathcal{R}$, but step (a) has just taken "
        r"one of $\Gamma$'s sites out of $S$. Any other update adds at most $\mathcal{R} t$ sites "
        r"and brings a factor $6\mathcal{R}(N\mathcal{R})^{-t}$, which pays for them.",
        content=(checks.alpha_is_bounded, invariants_along_runs),
        depends_on=("3.2", "4.3"),
        code=(structural.next_removal, structural.updated, fast.next_site, fast.step),
        about_a_run=True,
    ),
    ProvedClaim(
        "4.9",
        "Lemma",
        "No trace is negative",
        statement=r"If $N = 24$ and $\beta L \le 1/(48\mathcal{R} d)$, every output has "
        r"$\mathrm{tr}(\sigma) \ge 0$.",
        idea=r"Pairs leave the trace alone, and step (g) multiplies it by $1 \pm \alpha$ with "
        r"$\alpha \le 1$. The same holds for any $N \ge 24$ and "
        r"$\beta L \le 1/(2N\mathcal{R} d)$, as Theorem 4.2 needs.",
        content=(checks.traces_are_nonnegative, invariants_along_runs),
        depends_on=("4.4", "4.8"),
        code=(structural.step, fast.sample_outputs),
        about_a_run=True,
    ),
    ProvedClaim(
        "4.10",
        "Corollary",
        "The Gibbs state is convex-Gaussian",
        statement=r"If $\beta L \le 1/(48\mathcal{R} d)$, the Gibbs state is a mixture of "
        "Gaussian states.",
        idea="Normalise each output of Algorithm 4.1 and multiply its probability by "
        r"$\mathrm{tr}(\sigma)/\mathrm{tr}(e^{-\beta H})$.",
        content=_MIXTURE,
        checks=(
            mixtures.mixture_tests_on_known_states,
            mixtures.mixture_tests_reject_the_cold_dimer,
        ),
        depends_on=("4.4", "4.7", "4.9"),
        code=(tree.leaf_law,),
    ),
)
