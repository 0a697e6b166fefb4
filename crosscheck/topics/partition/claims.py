"""The claims about the partition function."""

from fermigibbs.crosscheck.model import COQ_AND_COST, Claim, ProvedClaim
from fermigibbs.crosscheck.topics.partition import accuracy_checks, checks
from fermigibbs.fast.cluster import bounds, expansion, majorant, orders
from fermigibbs.problem import beta_limits
from fermigibbs.reference import partition

_APPROXIMATIONS = (checks.cluster_intervals, checks.cluster_against_free_fermions)

CLAIMS = (
    ProvedClaim(
        "5.2",
        "Lemma",
        "The partition function can be approximated",
        statement=r"If $\beta L d$ is below the reciprocal of $e(e+1)(1 + e(d-1))$, then for "
        r"fixed $\mathcal{R}$ and $d$ the partition function can be found within a factor "
        r"$1 + \epsilon$ in time $\mathrm{poly}(n, 1/\epsilon)$.",
        idea="The paper extends Theorem 3.7 of Bakshi, Liu, Moitra and Tang (arXiv:2403.16850) to "
        "fermions without a proof, remarking that even terms on disjoint sites commute. The Coq "
        "proof takes another algorithm: it removes one site at a time, and cuts the series of "
        r"Lemma 3.1 at an order logarithmic in $n/\epsilon$.",
        trust=COQ_AND_COST + " The package and its checks use the cluster expansion instead, whose "
        "error rests on cluster-bound and majorant.",
        checks=(
            checks.cluster_coefficients,
            *_APPROXIMATIONS,
            checks.cluster_against_atomic_limit,
            accuracy_checks.chosen_order_sums_every_root,
            accuracy_checks.errors_see_long_clusters,
        ),
        content=_APPROXIMATIONS,
        depends_on=("algebra",),
        code=(partition.log_z_series, expansion.log_z_coefficients, orders.approximate),
        imported=True,
        formal=("lemma_5_2", "partition_estimate"),
    ),
    ProvedClaim(
        "5.3",
        "Corollary",
        "The walk's beta is in that range",
        statement=r"If $\beta L \le 1/(50\mathcal{R} d^2)$, then for fixed $\mathcal{R}$ and $d$ "
        "the partition function of $H$, and of every $H^S$, can be found within a factor "
        r"$1 + \epsilon$ in time $\mathrm{poly}(n, 1/\epsilon)$.",
        idea=r"Lemma 5.2 applies, since $\mathcal{R} \ge 2$ and $e(e+1)(1 + e(d-1))$ is below "
        "$100d$. Leaving terms out raises neither $d$ nor $L$.",
        trust=COQ_AND_COST,
        checks=(checks.walk_limit_is_in_range,),
        content=_APPROXIMATIONS,
        depends_on=("5.2",),
        code=(beta_limits.walk_limit, partition.z_estimate, partition.cluster_weight),
        formal=("corollary_5_3", "corollary_5_3_estimate"),
    ),
    Claim(
        "cluster-bound",
        "Proposition",
        "The error of the cluster expansion",
        statement="Let $H$ have $m$ terms, and let $e^{rL} - 1$ equal $(d/(d+1))^d/(2d+1)$. For "
        r"complex $\beta$ with $\lvert\beta\rvert \le r$, $Z$ has no zero, $\log(Z/2^n)$ is at "
        r"most $m\log(1 + 1/(2d))$ in size, and the mean of a string that meets $k$ terms is at "
        r"most $(1 + 1/d)^k - 1$ in size. For $r = 1/\sum_a \lvert\lambda_a\rvert$ the bounds are "
        r"$\log(1/(3-e))$ and $(e-1)/(3-e)$. Let $\Phi$ be such a bound, and let $\rho$ be "
        r"$\lvert\beta\rvert/r$. If $\rho < 1$, the orders past $K$ sum to at most "
        r"$\Phi \rho^{K+1}/(1-\rho)$.",
        idea="$Z/2^n$ is a sum over families of polymers, which are connected sets of terms. A "
        r"polymer of $k$ terms weighs at most $(e^{\lvert\beta\rvert L} - 1)^k$. By induction on "
        "the set of terms, adding one term multiplies $Z$ by a factor within $1/(2d+1)$ of 1, "
        "since the polymers that hold it are counted by trees of degree $d$. Cauchy's estimate "
        "gives the tail. The proof is written out under 'The cluster expansion' in "
        "docs/proofs.md.",
        trust="The proof, which is model-written. The checks test its inequalities and its "
        r"consequences at real $\beta$, on finitely many instances and degrees.",
        checks=(checks.radius_meets_its_condition, checks.polymer_sums, checks.cluster_intervals),
        content=(checks.cluster_intervals,),
        depends_on=("algebra",),
        code=(
            bounds.unit_radius,
            bounds.log_z_tail,
            bounds.mean_tail,
            bounds.energy_tail,
        ),
        own=True,
    ),
    Claim(
        "majorant",
        "Proposition",
        "A majorant of the series of a mean",
        statement=r"Let the sizes of the terms at any one site sum to at most $J$. At every real "
        r"$\beta \ge 0$, the mean of a string is within $a (\beta J)^K + b (\beta J)^{K+1}$ of its "
        "orders below $K$, where a recursion gives $a$ and $b$ from the widths of the string and "
        "of the terms, and the share of $J$ that terms on more than two sites have.",
        idea="The cyclicity of the trace gives a mean in terms of other means, through the "
        "hyperbolic tangent of the commutator with $H$. Cutting its series costs at most the next "
        "term, and the commutators are counted with absolute values. The proof is written out "
        "under 'The majorant' in docs/proofs.md.",
        trust="The proof, which is model-written. The checks test finitely many instances.",
        checks=(accuracy_checks.majorant_bounds_each_order, *_APPROXIMATIONS),
        content=_APPROXIMATIONS,
        depends_on=("algebra",),
        code=(majorant.Majorant,),
        own=True,
    ),
)
