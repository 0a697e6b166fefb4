"""Mistakes to plant, each with the checks that must catch it."""

from fermigibbs.crosscheck.model import Fault

FAULTS = (
    Fault(
        "dimension-factor",
        "log Z has n log 2 in its series",
        "fast/cluster/expansion.py",
        "    for root in range(len(h)):\n",
        "    sums.add(0, number(h.modes * math.log(2)))\n    for root in range(len(h)):\n",
        "cluster_coefficients",
        "log_z_coefficients",
    ),
    Fault(
        "cumulant",
        "Moments in place of cumulants",
        "fast/cluster/cumulants.py",
        "return cumulants.get(counts, 0)",
        "return moments.get(counts, 0)",
        "cluster_coefficients cluster_intervals cluster_against_free_fermions "
        "cluster_against_atomic_limit",
        "log_z_coefficients",
    ),
    Fault(
        "terms-commute",
        "The expansion treats terms as commuting",
        "fast/cluster/cumulants.py",
        "if anticommute(G, strings[b])",
        "if False",
        "cluster_coefficients",
        "gibbs_mean",
    ),
    Fault(
        "radius-too-large",
        "The series' radius is four times too large",
        "fast/cluster/bounds.py",
        "math.log1p(x) * (1",
        "4 * math.log1p(x) * (1",
        "radius_meets_its_condition polymer_sums",
        unseen="The protocol has no error bounds.",
    ),
    Fault(
        "radius-too-small",
        "The series' radius is divided by d^2",
        "fast/cluster/bounds.py",
        "math.log1p(x) * (1",
        "math.log1p(x) / d**2 * (1",
        "walk_limit_is_in_range",
        unseen="The protocol has no error bounds.",
    ),
    Fault(
        "probe-for-the-sum",
        "A probe of the roots is taken for the whole sum",
        "fast/cluster/orders.py",
        "if self._trial or len(tables.probed.numbers) == len(quantity.roots):",
        "if True:",
        "chosen_order_sums_every_root",
        unseen="The protocol asks only for the mean of one string.",
    ),
    Fault(
        "long-clusters-unseen",
        "The series' error leaves out the products of terms that have not closed",
        "fast/cluster/majorant.py",
        "rest = _tangent(last) *",
        "rest = 0 *",
        "errors_see_long_clusters",
        unseen="The protocol has no error bounds.",
    ),
    Fault(
        "paths-in-quadrature",
        "The series' error adds the terms at a site in quadrature",
        "fast/cluster/majorant.py",
        "np.bincount(h.sites, sizes, 2 * h.modes)",
        "np.bincount(h.sites, sizes**2, 2 * h.modes) ** 0.5",
        "majorant_bounds_each_order",
        unseen="The protocol has no error bounds.",
    ),
)
