"""The words of Lemma 3.1, Corollary 3.3's sampler and the draws of Lemmas 3.2 and 5.12.

Numba compiles this source, and the audit also runs it uncompiled on exact numbers. In every
function, `site` is the site being removed, and `scratch.removed` already marks it.
"""

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from fermigibbs.fast.compiled.compiler import inner
from fermigibbs.fast.compiled.draws import below, coin, geometric, pick
from fermigibbs.fast.compiled.rows import FIRST, POWER, SIZE, Row, contains, times_site
from fermigibbs.fast.number import Number
from fermigibbs.fast.setting import Scratch, Setting

# Each choice has a name of its own, under which the audit records and replays it.
choose_commutator = choose_reach = choose_keep = coin
choose_order, choose_truncated_order = geometric, pick


@inner
def choose_term(rng: Generator, candidates: NDArray[np.int32], count: int) -> int:
    return int(candidates[below(rng, count)])


@inner
def removed_terms(setting: Setting, scratch: Scratch, site: int) -> int:
    """Lists T_2, the terms that leave the Hamiltonian with `site`, and returns their number."""
    count = 0
    for entry in range(setting.site_starts[site], setting.site_starts[site + 1]):
        term, outside = setting.site_terms[entry], 0
        for k in range(setting.starts[term], setting.starts[term + 1]):
            outside += int(scratch.removed[setting.sites[k]])
        if outside == 1:
            scratch.candidates[count] = term
            count += 1
    return count


@inner
def joins_at(setting: Setting, scratch: Scratch, term: int, word: Row, site: int) -> bool:
    """Whether the term stays, anticommutes with the word, and shares no site below `site`."""
    shared = 0
    for k in range(setting.starts[term], setting.starts[term + 1]):
        x = setting.sites[k]
        if scratch.removed[x]:
            return False
        if contains(word, x):
            if x < site:
                return False
            shared += 1
    return shared % 2 == 1


@inner
def anticommuting_terms(setting: Setting, scratch: Scratch, word: Row) -> int:
    """Lists T_1, the terms that stay and anticommute with the word, and returns their number."""
    count = 0
    for k in range(FIRST, FIRST + word[SIZE]):
        x = word[k]
        if not scratch.removed[x]:
            for entry in range(setting.site_starts[x], setting.site_starts[x + 1]):
                if joins_at(setting, scratch, setting.site_terms[entry], word, x):
                    scratch.candidates[count] = setting.site_terms[entry]
                    count += 1
    return count


@inner
def extend(setting: Setting, word: Row, t: int, term: int, commutator: bool) -> Number:
    """Takes a word of length t to length t + 1, and returns the factor on c."""
    # A commutator's term anticommutes with the word, so G Gamma is -Gamma G as well.
    word[POWER] += setting.phases[term] + 2
    for k in range(setting.starts[term], setting.starts[term + 1]):
        times_site(word, setting.sites[k])
    share = setting.strengths[term] / (t + 1)
    return share if commutator else share / 2


@inner
def sample_word(
    rng: Generator, setting: Setting, scratch: Scratch, site: int, t: int
) -> tuple[Number, Number]:
    """Corollary 3.3: draws a word of length t, and returns its c and its probability mu.

    On meeting an empty set, c is zero.
    """
    word, d, c, mu = scratch.word, setting.d, setting.one, setting.one
    word[SIZE] = word[POWER] = 0
    for length in range(t):
        P = setting.one * (2 * length * d) / (2 * length * d + d + 1)
        commutator = choose_commutator(rng, P)
        if commutator:
            count = anticommuting_terms(setting, scratch, word)
        else:
            count = removed_terms(setting, scratch, site)
        if count == 0:
            return 0 * c, mu
        c *= extend(setting, word, length, choose_term(rng, scratch.candidates, count), commutator)
        mu *= (P if commutator else 1 - P) / count
    return c, mu


@inner
def draw(rng: Generator, setting: Setting, scratch: Scratch, site: int) -> int:
    """Draws I + (NR)^-t Lambda into the word and returns t, or 0 for the identity.

    A word is kept with probability reach^t c / mu. The first factor does not depend on the word,
    so it is decided before one is built.
    """
    if len(setting.orders):
        t = 1 + choose_truncated_order(rng, setting.orders, 0, len(setting.orders) - 1)
    else:
        t = choose_order(rng)
    if not choose_reach(rng, setting.reach**t):
        return 0
    c, mu = sample_word(rng, setting, scratch, site, t)
    return t if c and choose_keep(rng, c / mu) else 0
