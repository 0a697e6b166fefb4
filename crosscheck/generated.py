"""Hamiltonians of every kind, for the property tests and for the cases that a port meets.

The source of choices is a `Random`: a seeded one, or one that Hypothesis steers and shrinks.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import count, islice
from random import Random
from typing import NamedTuple, TypeVar

from fermigibbs.problem.hamiltonian import Hamiltonian

Value = TypeVar("Value")


def _all_to_all(k: int, terms: int) -> set[int]:
    """The k-th pair of (0, 1), (0, 2), (1, 2), (0, 3), ..."""
    return next(islice(({low, high} for high in count() for low in range(high)), k, None))


# For term k of so many, the sites that it shares with others.
SHAPES: dict[str, Callable[[int, int], set[int]]] = {
    "path": lambda k, terms: {k, k + 1},
    "star": lambda k, terms: {0},
    "ring": lambda k, terms: {k, (k + 1) % max(3, terms)},
    "all to all": _all_to_all,
    "dense spot": lambda k, terms: {k, k + 1} if 3 * k < terms else {1},
    "three shared": lambda k, terms: {0, 1, 2} if k < 2 else {k - 2},
    "nested": lambda k, terms: {2 * k - 2, 2 * k - 1} if k else set(range(max(4, 2 * terms - 2))),
    "layers": lambda k, terms: set(range(2 * k, 2 * k + 4)),
}
# In the last two, all terms commute unless they are crowded onto few sites.
ANTICOMMUTING_SHAPES = [*SHAPES][:-2]
SIGNS = {"mixed": (1, -1), "positive": (1,), "negative": (-1,)}
# The first size goes to one term and the second to another. The other terms draw theirs.
SIZES = {
    "equal": (Fraction(1), Fraction(1)),
    "close": (Fraction(1), Fraction(2, 3), Fraction(3, 4), Fraction(1, 2)),
    "over decades": (Fraction(1), Fraction(1, 1000), Fraction(1, 10), Fraction(1, 100)),
}


class Kind(NamedTuple):
    """The ways in which Hamiltonians differ.

    Attributes:
        shape: How the terms overlap: a key of `SHAPES`.
        widths: The numbers of sites in a term. The shape may need more for some terms.
        signs: A key of `SIGNS`.
        sizes: How the coefficients' sizes compare: a key of `SIZES`.
        unit: The largest coefficient's size.
    """

    shape: str
    widths: tuple[int, ...]
    signs: str
    sizes: str
    unit: Fraction = Fraction(1)


def _one_each(values: Sequence[Value], terms: int, random: Random) -> list[Value]:
    """A value for each term. The first two values are both used."""
    chosen = [values[k % len(values)] if k < 2 else random.choice(values) for k in range(terms)]
    turn = random.randrange(terms) if terms else 0
    return chosen[turn:] + chosen[:turn]


def generate(kind: Kind, terms: int, most_modes: int, random: Random) -> Hamiltonian:
    """A Hamiltonian of that kind, with its sites in a random order.

    Each term is filled up with sites of its own while any are left, and then with used ones. Terms
    that land on the same sites count once, so few modes may hold fewer terms than were asked for.
    """
    room = 2 * most_modes
    supports = [{site % room for site in SHAPES[kind.shape](k, terms)} for k in range(terms)]
    used = 1 + max((site for sites in supports for site in sites), default=0)
    for sites, width in zip(supports, _one_each(kind.widths, terms, random), strict=True):
        while len(sites) < min(width, room) or len(sites) % 2:
            sites.add(used if used < room else random.choice(sorted({*range(room)} - sites)))
            used = min(used + 1, room)

    modes = (used + 1) // 2
    places = random.sample(range(2 * modes), 2 * modes)
    distinct = dict.fromkeys(tuple(sorted(places[site] for site in sites)) for sites in supports)
    signs = _one_each(SIGNS[kind.signs], len(distinct), random)
    sizes = _one_each(SIZES[kind.sizes], len(distinct), random)
    coefficients = (kind.unit * sign * size for sign, size in zip(signs, sizes, strict=True))
    return Hamiltonian.from_terms(modes, zip(coefficients, distinct, strict=True))
