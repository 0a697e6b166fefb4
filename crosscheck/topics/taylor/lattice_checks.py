"""Section 3 on the fast side alone, where no dense matrix fits."""

from collections.abc import Iterator
from fractions import Fraction

from fermigibbs.choice.single_paths import Sampled
from fermigibbs.crosscheck.evidence import Evidence, Tally
from fermigibbs.crosscheck.instances import LATTICES
from fermigibbs.crosscheck.model import check
from fermigibbs.crosscheck.topics.shared.bridge import coldest_beta
from fermigibbs.crosscheck.uncompiled import structural as fast
from fermigibbs.problem.hamiltonian import Hamiltonian


def _busy_sites(tally: Tally, h: Hamiltonian, count: int) -> Iterator[int]:
    """Random sites that some term contains."""
    if len(h):
        yield from tally.generator().choice(h.sites, count).tolist()


@check(Evidence.EXACT, LATTICES, needs=["order 3"])
def local_taylor_bounds(tally: Tally, h: Hamiltonian) -> None:
    r"""At random sites, to order 3 (less past degree 40), the fast side's terms have mass at most
    $C^{-t}$ and at most $\mathcal{R} t$ sites, and the probability of order $t$ at the limit is at
    most $2^{-t}$."""
    setting = fast.Setting(h, coldest_beta(h))
    last = 3 if h.degree <= 40 else 2 if h.degree <= 300 else 1
    for site in _busy_sites(tally, h, 20 if tally.thorough else 4):
        for t in range(1, last + 1):
            terms = fast.taylor_terms(setting, frozenset(), site, t)
            mass = sum(terms.values())
            tally.at_most(mass / h.largest_coefficient**t, h.degree**t, "mass <= C^-t")
            chance = mass * (setting.NR * setting.beta) ** t
            tally.at_most(chance, Fraction(1, 2**t), "probability of order t <= 2^-t")
            tally.at_most(max(len(s.sites) for s in terms), h.locality * t, "support <= R t")
            tally.met(f"order {t}")


@check(Evidence.EXACT, LATTICES, needs=["word of length 8"])
def sampled_words_dominate(tally: Tally, h: Hamiltonian) -> None:
    r"""Words of length 1 to 8, sampled at random sites, have $\mu \ge c C^t$."""
    setting, chooser = fast.Setting(h, coldest_beta(h)), Sampled(tally.generator())
    for count, site in enumerate(_busy_sites(tally, h, max(8, min(160, 20_000 // h.degree)))):
        t = count % 8 + 1
        if word := fast.sample_word(setting, frozenset(), site, t, chooser):
            scale = (h.degree * h.largest_coefficient) ** t
            tally.at_most(word.c / scale, word.mu, "c C^t <= mu")
            tally.met(f"word of length {t}")
