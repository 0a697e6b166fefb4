"""Each small case of the exact sampler has the samples to see the mistakes that it flags.

The law of a mistaken sampler is enumerated, without the proposals of over `LONGEST` letters.
A string is (power of i, bit mask of sites).
"""

from collections import defaultdict
from fractions import Fraction
from functools import cache
from itertools import product
from math import log

import numpy as np
import pytest

from fermigibbs.crosscheck.oracle.conform import shipped_cases
from fermigibbs.crosscheck.oracle.samplers.betting import BETS, threshold

LONGEST = 6
ONE = (0, 0)
# The greatest length of one word, and of a proposal's two together.
CAPS = {f"each word at {k}": (k, LONGEST) for k in (1, 2, 3)}
CAPS |= {f"both words at {k}": (k, k) for k in (1, 2, 3)}


def sites_of(mask):
    return [site for site in range(mask.bit_length()) if mask >> site & 1]


@cache
def times(a, b):
    swaps = sum((a[1] >> site + 1).bit_count() for site in sites_of(b[1]))
    return (a[0] + b[0] + 2 * swaps) % 4, a[1] ^ b[1]


def adjoint(a):
    return (a[1].bit_count() - a[0]) % 4, a[1]


def hermitian(sites):
    string = (len(sites) // 2 % 4, 0)
    for site in sites:
        string = times(string, (0, 1 << site))
    return string


@cache
def mean_in(pairs, string):
    for pair in pairs:
        if all(string[1] >> site & 1 for site in pair):
            string = times(string, hermitian(pair))
    return 0 if string[1] else 1 - string[0]


def law_of(modes, terms, beta, kappa, mistake=None):
    """The probability of each matching. `terms` are pairs (coefficient, sites)."""
    strings = [(abs(c), times((2 * (c < 0), 0), hermitian(sites))) for c, sites in terms]
    cap, total_cap = CAPS.get(mistake, (LONGEST, LONGEST))
    share = {"dropped-commutators": 0, "commutator-factor": 0.5}.get(mistake, 1)

    @cache
    def words(S, i, t):
        """u_t times each word's probability times kappa^budget."""
        if t == 0:
            return {ONE: 1.0}
        found = defaultdict(float)
        for (word, mass), (size, G) in product(words(S, i, t - 1).items(), strings):
            shared, step = (G[1] & word[1]).bit_count(), mass * size * beta / t
            if G[1] & ~S:
                continue
            if G[1] & i:
                found[times((2, 0), times(word, G))] += step / 2
            elif shared % 2:
                found[times(G, word)] += step * (shared if mistake == "commutator-count" else share)
        return found

    @cache
    def children(S, i, gamma):
        left, proposals = S & ~i, defaultdict(float)
        middles = [(ONE, 1.0)] + ([(gamma, kappa ** (gamma[1] & S).bit_count())] if gamma else [])
        for (middle, alpha), t1, t2 in product(middles, range(cap + 1), range(cap + 1)):
            if t1 + t2 > total_cap or (middle == ONE and t1 + t2 == 0):
                continue
            for (a, p), (b, q) in product(words(S, i, t1).items(), words(S, i, t2).items()):
                new = times(times(a, middle), b if mistake == "missing-adjoint" else adjoint(b))
                if new == adjoint(new):
                    proposals[new] += alpha * p * q / kappa ** (new[1] & left).bit_count()
        accepted = defaultdict(float, {(None, ()): 1 - sum(proposals.values())})
        for new, mass in proposals.items():
            gone = tuple(sites_of(new[1] & ~left))
            for pairs in [(gone,), (gone[::-1],)] if len(gone) == 2 else [()]:
                child = times(new, hermitian(pairs[0])) if pairs else new
                chance = mass / (1 + len(pairs)) * (1 + vote(left, child))
                accepted[child if child[1] else None, pairs] += chance
        total = sum(accepted.values())
        return {child: mass / total for child, mass in accepted.items() if mass}

    @cache
    def vote(S, gamma):
        if gamma[1] & ~S or (gamma[1] and mistake == "look-ahead-dropped"):
            return 0
        ahead = sum(p * mean_in(pairs, gamma) for pairs, p in run(S, None, gamma[1]).items())
        return kappa ** gamma[1].bit_count() * ahead

    @cache
    def run(S, gamma, wanted):
        due = gamma[1] & S if gamma else wanted & S
        if not due:
            return {(): 1.0}
        found, i = defaultdict(float), due & -due
        for (child, pinned), p in children(S, i, gamma).items():
            for pairs, q in run(S & ~i, child, wanted & ~i).items():
                found[tuple(sorted(pairs + pinned))] += p * q
        return found

    return run(4**modes - 1, None, 4**modes - 1)


def chances(law, sites):
    """The probabilities that the string's mean in a sample is -1, 0 and 1."""
    found, string = np.zeros(3), hermitian(sites)
    for pairs, p in law.items():
        found[1 + mean_in(pairs, string)] += p
    return found


def samples_to_reject(found, truth, bets, threshold, miss):
    """A count at which some bet has won, except with probability `miss`, by Chernoff's bound."""
    gaps = (np.arange(-1, 2) - truth) * np.sign(found[2] - found[0] - truth)
    tilts = np.geomspace(0.02, 20, 40)[:, None]
    gains = np.log1p(bets[:, None] * gaps / (1 + abs(truth)))
    rates = -np.log1p(np.expm1(-tilts[:, :, None] * gains) @ found)
    return float(((tilts * threshold - log(miss)) / np.maximum(rates, 1e-30)).min())


MISS = 1e-3
ENUMERATED = ("dropped-commutators", "commutator-factor", "commutator-count", "missing-adjoint")
MISTAKES = {flag: [flag] for flag in (*ENUMERATED, "look-ahead-dropped")}
MISTAKES["word-lengths-cut"] = [f"{w} at {k}" for w in ("each word", "both words") for k in (1, 2)]
CASES = [case for case in shipped_cases("sample_exact") if "expected" in case]
SMALL = [case for case in CASES if case["input"]["hamiltonian"]["modes"] <= 4]


def law(case, mistake=None, scale=1):
    given, h = case["input"], case["input"]["hamiltonian"]
    terms = [(float(Fraction(term["coefficient"])), term["sites"]) for term in h["terms"]]
    beta, kappa = (float(Fraction(given[key])) for key in ("beta", "kappa"))
    return law_of(h["modes"], terms, beta * scale, kappa, mistake)


def needed(case, wrong):
    means = case["expected"]["means"]
    limit = threshold(len(means) + 2 * ("dependent-samples" in case["flags"]))
    return min(
        samples_to_reject(chances(wrong, e["sites"]), float(Fraction(e["low"])), BETS, limit, MISS)
        for e in means
    )


@pytest.mark.parametrize("case", SMALL, ids=lambda case: case["id"])
def test_the_enumeration_without_a_mistake_gives_the_expected_means(case):
    right = law(case)
    for entry in case["expected"]["means"]:
        minus, _, plus = chances(right, entry["sites"])
        assert plus - minus == pytest.approx(float(Fraction(entry["low"])), abs=1e-7)


@pytest.mark.parametrize(
    ("case", "mistake"),
    [
        pytest.param(case, mistake, id=f"{case['id']}, {mistake}")
        for case in CASES
        for flag in case["flags"]
        for mistake in MISTAKES.get(flag, ())
    ],
)
def test_a_flagged_mistake_is_rejected_within_the_count(case, mistake):
    assert needed(case, law(case, mistake)) <= case["input"]["count"]


@pytest.mark.parametrize("case", SMALL, ids=lambda case: case["id"])
def test_gross_mistakes_are_rejected_within_the_count(case):
    wrong = {
        "maximally-mixed": {(): 1.0},
        "pair-orientation": {tuple(p[::-1] for p in m): q for m, q in law(case).items()},
        "means-scaled": law(case, scale=0.9),
    }
    short = [
        f for f in case["flags"] if f in wrong and needed(case, wrong[f]) > case["input"]["count"]
    ]
    assert short == []


def test_no_case_sees_words_cut_at_three():
    """The guide says so."""
    for mistake in ("each word at 3", "both words at 3"):
        assert min(needed(case, law(case, mistake)) for case in SMALL) > 1e10
