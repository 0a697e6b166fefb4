"""The claims about the partition function."""

from fermigibbs.crosscheck.model import Claim
from fermigibbs.crosscheck.topics.partition import accuracy_checks, checks
from fermigibbs.fast.cluster import bounds, expansion, orders
from fermigibbs.problem import beta_limits
from fermigibbs.reference import partition

CLAIMS = (
    Claim(
        "5.2",
        "Lemma",
        "The partition function can be approximated",
        statement="If beta L < 1/(e (e+1) (1 + e (d-1)) d), then for fixed R and d the partition "
        "function can be found within a factor 1 + epsilon in time polynomial in n and 1/epsilon.",
        idea="The paper takes this from Theorem 3.7 of Bakshi, Liu, Moitra and Tang, remarking "
        "that even terms on disjoint sites commute. The coefficients of log Z are sums over "
        "connected clusters of terms, and an order logarithmic in n/epsilon is enough.",
        trust="The cited theorem, the running time, and orders above those checked. The error that "
        "this project reports rests on cluster-bound instead.",
        checks=(
            checks.cluster_coefficients,
            checks.cluster_against_free_fermions,
            checks.cluster_against_atomic_limit,
            accuracy_checks.chosen_order_sums_every_root,
            accuracy_checks.estimates_see_long_clusters,
        ),
        depends_on=("algebra",),
        code=(partition.log_z_series, expansion.log_z_coefficients, orders.approximate),
        imported=True,
    ),
    Claim(
        "5.3",
        "Corollary",
        "The walk's beta is in that range",
        statement="If beta L <= 1/(50 R d^2), then Lemma 5.2 applies to H and to every H^S.",
        idea="R is at least 2, and e (e+1) (1 + e (d-1)) < 100 d. Leaving terms out raises "
        "neither d nor L.",
        trust="Lemma 5.2, which gives the estimate and its running time.",
        checks=(checks.walk_limit_is_in_range, checks.cluster_intervals),
        depends_on=("5.2",),
        code=(beta_limits.walk_limit, partition.z_estimate, partition.cluster_weight),
        formal=("corollary_5_3",),
        covers="That beta is in the range of Lemma 5.2.",
    ),
    Claim(
        "cluster-bound",
        "Proposition",
        "The error of the cluster expansion",
        statement="Let exp(r L) - 1 = (d/(d+1))^d / (2d+1), and let H have m terms. For complex "
        "|beta| <= r, Z has no zero, |log(Z/2^n)| <= m log(1 + 1/(2d)), and the mean of a string "
        "that meets k terms is at most (1 + 1/d)^k - 1 in size. For r = 1/sum |lambda_a| the "
        "bounds are -log(3-e) and (e-1)/(3-e). With M such a bound and q = |beta|/r < 1, the "
        "orders past K sum to at most M q^(K+1)/(1-q).",
        idea="Z/2^n is a sum over families of polymers, which are connected sets of terms. A "
        "polymer of k terms weighs at most (exp(|beta| L) - 1)^k. By induction on the set of "
        "terms, adding one term multiplies Z by a factor within 1/(2d+1) of 1, since the polymers "
        "that hold it are counted by trees of degree d. Cauchy's estimate gives the tail.",
        trust="The proof, which is model-found. The checks test its inequalities and its "
        "consequences at real beta, on finitely many instances and degrees.",
        checks=(checks.radius_meets_its_condition, checks.polymer_sums, checks.cluster_intervals),
        depends_on=("algebra",),
        code=(
            bounds.unit_radius,
            bounds.log_z_tail,
            bounds.mean_tail,
            bounds.energy_tail,
        ),
        own=True,
    ),
)
