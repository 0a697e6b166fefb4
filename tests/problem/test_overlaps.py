"""Every way of counting the degree agrees with the reference, which compares all pairs of terms."""

from collections import Counter
from fractions import Fraction
from random import Random

import pytest

from fermigibbs import Hamiltonian, beta_max
from fermigibbs.problem import limits, overlaps
from fermigibbs.reference import locality

HELPERS = {
    "_count_by_listing": "listing",
    "_count_by_subsets": "subsets",
    "_most_by_bit_sets": "bit sets",
}
# Both sides of the longest short term, of a word of bits, and of a count in one byte.
LENGTHS = (6, 8, 10, 62, 64, 66, 254, 256, 258, 1000)


@pytest.fixture
def way_of_counting(monkeypatch):
    """Holds a Hamiltonian against the reference, and says how its degree was counted."""
    used = []

    def watched(way, real):
        return lambda *arguments: used.append(way) or real(*arguments)

    for name, way in HELPERS.items():
        monkeypatch.setattr(overlaps, name, watched(way, getattr(overlaps, name)))

    def compare(h):
        used.clear()
        assert beta_max(h, "structural") == locality.structural_limit(h)
        assert beta_max(h, "walk") == locality.walk_limit(h)
        assert (h.locality, h.degree) == (locality.R(h), locality.d(h))
        return used[-1] if used else "shortcut"

    return compare


def hamiltonian(random, supports):
    """Shuffles the sites. Half of the time, many of them differ only past their 16th bit."""
    sites = sorted(set().union(*supports))
    half = len(sites) // 2 + 1
    second_half = random.choice((half, 2**16))
    places = [*range(half), *range(second_half, second_half + half)]
    place = dict(zip(sites, random.sample(places, len(sites)), strict=True))
    values = [Fraction(random.randint(1, 99), random.choice((7, -7))) for _ in range(3)]
    distinct = dict.fromkeys(tuple(sorted(place[site] for site in s)) for s in supports)
    return Hamiltonian.from_terms(second_half, [(random.choice(values), s) for s in distinct])


def crowd(random, arms, lengths, long_terms):
    """Many terms on a few hubs, a chain of pairs, and long terms that reach into either."""
    fresh = iter(range(10**6))

    def padded(sites, length):
        return [*sites, *(next(fresh) for _ in range(length - len(sites)))]

    hubs, chain = padded([], 3), padded([], 2 + arms // 4)
    supports = [chain[k : k + 2] for k in range(len(chain) - 1)]
    for _ in range(arms):
        length = random.choice(lengths)
        supports.append(padded(random.sample(hubs, min(length - 1, random.randint(2, 3))), length))
    quiet = [site for s in supports for site in s if site not in hubs]
    # Unless they reach far, the long terms only add to the count of a short one.
    far = random.random() < 1 / 2
    for length in long_terms:
        met = random.sample(hubs, random.randint(0, 3) if far else 1)
        share = random.choice((1, length // 2, length - len(met))) if far else 1
        met += dict.fromkeys(random.choices(quiet, k=share))
        supports.append(padded(met, length))
        if random.random() < 1 / 3:
            supports.append(padded(supports[-1], length + 2))
    # Each of these is met on a site that only two terms share.
    supports += [
        padded(s[-1:], 2) for s in supports if s[-1] not in hubs and random.random() < 0.05
    ]
    # This one meets nothing, so that no term meets all others.
    return [*supports, padded([], 2)]


def busiest(h):
    """Whether a long term has the most neighbours, or a short one with a long neighbour or none."""
    supports = [frozenset(sites) for _, sites in h.terms]
    long = [s for s in supports if len(s) > overlaps._SHORT_TERM]
    top = min(supports, key=lambda s: sum(map(s.isdisjoint, supports)))
    return "long" if top in long else "short" if all(map(top.isdisjoint, long)) else "beside long"


def test_with_the_real_thresholds(way_of_counting):
    random, seen = Random(0), Counter()
    for number in range(30):
        arms = random.randint(*[(0, 60), (750, 850), (750, 850)][number % 3])
        lengths = random.choice([(2, 4), (4,), (4, 6), (4, 4, 8), (4, 6, 8)])
        long_terms = random.choices(LENGTHS, k=random.randint(1, 3))
        h = hamiltonian(random, crowd(random, arms, lengths, long_terms))
        seen[way_of_counting(h), busiest(h)] += 1
    assert {(way, top) for way in HELPERS.values() for top in ("long", "beside long")} <= set(seen)


def test_with_the_thresholds_anywhere(way_of_counting, monkeypatch):
    """They only choose the quickest way, so small systems can be sent down each."""
    random, seen = Random(1), Counter()
    for _ in range(300):
        monkeypatch.setattr(overlaps, "_FEW_TERMS_PER_SITE", random.choice((0, 0, 1, 3, 200)))
        monkeypatch.setattr(overlaps, "_SHORT_TERM", random.choice((0, 2, 4, 6, 8)))
        monkeypatch.setattr(
            overlaps, "_BITS_PER_LISTED_NEIGHBOUR", random.choice((1, 8, 256, 4096))
        )
        monkeypatch.setattr(overlaps, "_BATCH_ENTRIES", random.choice((1, 7, 50, 2**22)))
        if random.random() < 1 / 2:
            long_terms = random.choices(LENGTHS[:-1], k=random.randint(0, 3))
            lengths = random.choice([(2, 4), (2, 4, 6), (2, 4, 6, 8)])
            supports = crowd(random, random.randint(0, 70), lengths, long_terms)
            apart = crowd(random, random.randint(0, 40), (2, 4), ())
            supports += [[-1 - site for site in s] for s in apart]
        else:
            sites, count = range(random.choice((12, 40, 200))), random.choice((1, 2, 3, 10, 70))
            supports = [random.sample(sites, 2 * random.randint(1, 6)) for _ in range(count)]
        h = hamiltonian(random, supports)
        seen[way_of_counting(h), busiest(h)] += 1
    ways, tops = ("shortcut", *HELPERS.values()), ("long", "beside long", "short")
    assert {(way, top) for way in ways for top in tops} <= set(seen)


@pytest.mark.parametrize("length", [256, 512, limits.MAX_OPERATORS - 2])
def test_terms_that_share_very_many_sites(way_of_counting, length):
    """A count of shared sites that wrapped round to zero would lose a neighbour."""
    shared = list(range(length))
    nested = [[*shared, -2 * k - 1, -2 * k - 2] for k in range(3)]
    # The first of those has two more neighbours. These have fewer, but are on busier sites.
    decoys = [[site + length for site in shared] + [-9, -10 - k] for k in range(4)]
    h = hamiltonian(Random(length), [*nested, *decoys, [-1, -7], [-2, -8]])
    assert (way_of_counting(h), h.degree) == ("listing", 4)
