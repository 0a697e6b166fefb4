"""The joint cumulant of a multiset of Hermitian strings in the maximally mixed state."""

from collections.abc import Iterable
from itertools import groupby, product
from math import comb
from operator import sub

from fermigibbs.fast.strings import IDENTITY, String, anticommute, hermitian_string, multiply

# Each string's sites, with equal strings next to each other.
Shape = tuple[tuple[int, ...], ...]
Counts = tuple[int, ...]


def shape_of(strings: Iterable[tuple[int, ...]]) -> Shape:
    """Renames the sites in order of appearance. Renaming Majoranas changes no trace."""
    names: dict[int, int] = {}
    return tuple([tuple([names.setdefault(s, len(names)) for s in sites]) for sites in strings])


def grouped(shape: Shape) -> tuple[list[String], Counts]:
    """The distinct strings G_a of a shape, and how often each occurs."""
    runs = [(sites, len(list(run))) for sites, run in groupby(shape)]
    return [hermitian_string(sites) for sites, _ in runs], tuple(count for _, count in runs)


def _moments(strings: list[String], counts: Counts) -> dict[Counts, int]:
    """For each nu <= counts, tr / 2^n of the sum of all words with nu_a letters G_a, if not zero.

    The words sum to an integer times the ordered word G_1^nu_1 G_2^nu_2 ...
    """
    flips = [
        [b for b in range(a + 1, len(strings)) if anticommute(G, strings[b])]
        for a, G in enumerate(strings)
    ]
    empty, *contents = product(*(range(count + 1) for count in counts))
    multiple, ordered, moments = {empty: 1}, {empty: IDENTITY}, {}
    for nu in contents:
        total = 0
        for a, count in enumerate(nu):
            if count:
                last, rest = a, (*nu[:a], count - 1, *nu[a + 1 :])
                # A word's final letter G_a moves to its place past the later letters.
                total += -multiple[rest] if sum([nu[b] for b in flips[a]]) % 2 else multiple[rest]
        multiple[nu] = total
        word = ordered[nu] = multiply(ordered[rest], strings[last])
        if total and not word.sites:
            # The sum of the words is Hermitian, so the phase is real.
            moments[nu] = -total if word.power else total
    return moments


def cumulant(strings: list[String], counts: Counts) -> int:
    """k! times the coefficient of prod z_a^counts_a in log(tr exp(sum z_a G_a) / 2^n).

    Here k is the sum of the counts. The recursion is Z' = Z (log Z)' along a ray.
    """
    moments = _moments(strings, counts)
    cumulants: dict[Counts, int] = {}
    for nu in product(*(range(count + 1) for count in counts)):
        value = moments.get(nu, 0)
        for rho, lower in cumulants.items():
            if moment := moments.get(tuple(map(sub, nu, rho))):
                value -= comb(sum(nu) - 1, sum(rho) - 1) * lower * moment
        if value:
            cumulants[nu] = value
    return cumulants.get(counts, 0)
