"""The claims of the exact sampler. They are this project's own."""

from fermigibbs.crosscheck.model import ONLY_COQ, Claim, ProvedClaim
from fermigibbs.crosscheck.topics.exact import checks, cost_checks, float_checks
from fermigibbs.crosscheck.topics.exact import sampling_checks as samples
from fermigibbs.crosscheck.topics.mixtures import checks as mixtures
from fermigibbs.fast.exact import criterion as fast_criterion
from fermigibbs.fast.exact import kernel, tables
from fermigibbs.fast.exact import sampler as fast
from fermigibbs.reference import criterion, exact

CLAIMS = (
    ProvedClaim(
        "exact-words",
        "Proposition",
        "Weighted words give M",
        statement=r"For a random word $\Lambda$ of length $t$, "
        r"$u_t \mathbb{E}[\kappa^{\mathrm{budget}} \Lambda]$ is order $t$ of $M$, and $\Lambda$ "
        "has no more live sites than its budget.",
        idea="One more letter applies Lemma 3.1's recursion in the mean.",
        content=(checks.word_law,),
        depends_on=("3.1",),
        code=(exact.word, kernel.word),
        own=True,
        formal=("exact_words",),
    ),
    ProvedClaim(
        "exact-criterion",
        "Proposition",
        "The range of the exact sampler",
        statement=r"The proposal is a probability law when $(1 + \kappa) W \le 2$. The best "
        r"$\kappa$ allows a $\beta$ of at least $1/(14\mathcal{R} dL)$, over three times Theorem "
        "4.2's.",
        idea=r"The masses $u_t$ are a binomial series, and $\kappa = 1 - 1/\mathcal{R}$ already "
        "gives the factor 3.",
        trust="The limit for a given Hamiltonian is computed in floats, with a margin.",
        content=(checks.criterion_in_rationals,),
        checks=(float_checks.float_tables_have_the_mass_W,),
        code=(criterion.criterion_holds, fast_criterion.criterion),
        own=True,
        formal=("exact_criterion", "exact_closed_form", "exact_step"),
    ),
    ProvedClaim(
        "exact-step",
        "Proposition",
        "One proposal has the mean of one step",
        statement=r"With $\alpha = \kappa^{\mathrm{live}(\Gamma)}$, the mean of "
        r"$(I + \alpha'\Gamma') P$ is $M (I + \alpha\Gamma) M^\dagger$. So the conclusion of "
        "Corollary 4.10 holds on the whole range of the criterion.",
        idea="Expand both factors $M$ in words, and turn unspent budget into a chance of "
        "dropping the string.",
        content=(checks.proposal_identity,),
        checks=(
            checks.kernel_proposals_agree,
            mixtures.mixture_at_the_exact_limit,
            mixtures.mixture_tests_on_known_states,
            mixtures.mixture_tests_reject_the_cold_dimer,
        ),
        depends_on=("exact-words", "exact-criterion"),
        code=(exact.propose, kernel.propose, tables.build_tables),
        own=True,
        formal=("exact_step", "exact_mixture"),
    ),
    ProvedClaim(
        "exact-acceptance",
        "Proposition",
        "Proposals are often accepted",
        statement=r"A proposal is accepted with probability at least $(1 - \kappa)/2$.",
        idea="That probability is half a ratio of traces, and removing a site cannot raise $Z$.",
        trust=ONLY_COQ + " Coq bounds the ratio, which is that probability when the look-ahead's "
        "vote has the right mean. The proof of exact-gibbs shows that it has.",
        content=(checks.acceptance_bound,),
        depends_on=("exact-step",),
        code=(exact.attempt, kernel.settle),
        own=True,
        formal=("exact_acceptance",),
    ),
    ProvedClaim(
        "exact-gibbs",
        "Theorem",
        "The samples are exact",
        statement="Within the criterion, the sampler ends with probability 1, and returns matching "
        "states whose plain mean is the Gibbs state.",
        idea="Rejection reweights each child by its trace. The look-ahead supplies that weight "
        "from a smaller system, where the claim holds by induction.",
        trust=ONLY_COQ + " Coq cuts every loop off, and takes the limit of the laws. The compiled "
        "sampler also skips idle sites, which is justified only in prose, and it rounds its "
        "probabilities to doubles.",
        checks=(
            samples.samples_match_diagonalisation,
            samples.estimates_match_on_wide_terms,
            samples.look_ahead_is_seen_in_samples,
            samples.samples_match_free_fermions,
            samples.samples_match_cluster_expansion,
            float_checks.blocks_have_streams_of_their_own,
        ),
        content=(checks.output_is_gibbs, checks.kernel_outputs_agree),
        depends_on=("exact-step", "exact-acceptance"),
        code=(exact.exact_sample, exact.look_ahead, kernel.turn, fast.ExactSampler),
        own=True,
        formal=("exact_sampler", "exact_rejection"),
    ),
    Claim(
        "exact-cost",
        "Proposition",
        "The cost is linear",
        statement=r"For every Hamiltonian, the $\kappa$ that the package picks and every $\beta$ "
        "up to the limit, a look-ahead opens at most 0.95 others on average. So at bounded "
        "locality and degree, a look-ahead has constant expected cost, and a sample has expected "
        "cost linear in the size.",
        idea="Rejection at most doubles the proposals at a node. A pure carry lowers the live "
        "count, and a fixed share of the other proposals is lost. So look-aheads form a "
        "subcritical branching process. The proof is written out under 'The cost of the exact "
        "sampler' in docs/proofs.md.",
        trust="The proof for every Hamiltonian, which is model-written.",
        checks=(
            cost_checks.proposals_at_a_node,
            cost_checks.excursions_lose_mass,
            cost_checks.look_aheads_die_out,
            cost_checks.cost_bound_for_every_kappa,
            cost_checks.kernel_counts_its_look_aheads,
            cost_checks.cost_at_the_limit,
        ),
        content=(cost_checks.cost_at_the_limit,),
        depends_on=("exact-gibbs",),
        code=(
            criterion.detours,
            criterion.look_aheads_per_excursion,
            criterion.look_aheads_per_look_ahead,
        ),
        own=True,
    ),
)
