"""Section 4 on the fast side alone, where no dense matrix fits."""

from itertools import islice

from fermigibbs.choice.chooser import Chooser
from fermigibbs.choice.single_paths import Equalised, Sampled
from fermigibbs.crosscheck.evidence import Evidence, Tally
from fermigibbs.crosscheck.instances import LATTICES
from fermigibbs.crosscheck.model import check
from fermigibbs.crosscheck.topics.shared.bridge import coldest_beta
from fermigibbs.crosscheck.topics.shared.trees import alpha_bound
from fermigibbs.crosscheck.uncompiled import structural as fast
from fermigibbs.fast.strings import is_hermitian
from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.reference.convex import Parameters

# Steps of the run that favours rare branches; each costs far more than a sampled step.
_EQUALISED_WORK = 60_000


def _follow(tally: Tally, setting: fast.Setting, chooser: Chooser, steps: int) -> None:
    h, p = setting.h, Parameters(setting.h, setting.beta)
    removed: set[int] = set()
    pinned: set[int] = set()
    for taken in islice(fast.trajectory(setting, chooser), steps):
        tally.require(taken.site not in removed, "each site is removed once")
        removed.add(taken.site)
        if taken.pair:
            fresh = set(taken.pair) - pinned
            tally.require(len(fresh) == 2 and fresh <= removed, "a pair takes two removed sites")
            pinned |= fresh
            tally.met("pinned pair")
        live = 0
        if taken.gamma:
            live = sum(site not in removed for site in taken.gamma.sites)
            tally.require(pinned.isdisjoint(taken.gamma.sites), "Gamma avoids the pinned sites")
            tally.require(is_hermitian(taken.gamma), "Gamma is Hermitian")
            tally.at_most(len(taken.gamma.sites) - live, 1, "|T - S| <= 1")
            tally.require(len(removed) < 2 * h.modes, "the last Gamma is zero")
        if alpha := taken.alpha or abs(taken.absorbed):
            tally.at_most(alpha, alpha_bound(p, live), "alpha <= (24/N) (1 - 1/R)^|T and S|")
            tally.at_most(-taken.absorbed, 1, "share of the trace lost in one step <= 1")
            tally.met("scalar absorbed in (g)", bool(taken.absorbed))


@check(Evidence.EXACT, LATTICES, needs=["pinned pair", "scalar absorbed in (g)"])
def invariants_along_runs(tally: Tally, h: Hamiltonian) -> None:
    r"""Along a whole run of the fast side in rationals at the limit on $\beta$, and part of one
    that favours rare branches: the supports stay apart, $\Gamma$ is Hermitian and ends at zero,
    $\alpha$ before step (g) is within its bound, and no weight is negative."""
    rng, setting = tally.generator(), fast.Setting(h, coldest_beta(h))
    repeats = max(1, min(200, 2000 // h.modes, _EQUALISED_WORK // (2 * h.modes * h.degree)))
    for _ in range(repeats):
        _follow(tally, setting, Sampled(rng), 2 * h.modes)
        _follow(
            tally,
            setting,
            Equalised(rng),
            min(3000 if tally.thorough else 1000, _EQUALISED_WORK // h.degree),
        )
