"""Seeded Hamiltonians past the reach of diagonalisation, each with an exact solution.

A family takes a function that draws its coefficients. Below, s_j is the string on the sites 2j and
2j + 1: these commute, and are +1 or -1.
"""

import math
from collections.abc import Callable
from itertools import combinations, product
from typing import NamedTuple

import numpy as np

from fermigibbs import Hamiltonian
from fermigibbs.crosscheck.topics.shared.closed_forms import FreeFermions


class Solved(NamedTuple):
    """`solve(beta)` gives log(Z / 2^n), the energy, and the mean of each of the strings."""

    terms: list[tuple[float, tuple[int, ...]]]
    strings: list[tuple[int, ...]]
    solve: Callable[[float], list[float]]


def _spins(spins):
    return tuple(site for j in sorted(spins) for site in (2 * j, 2 * j + 1))


def _free(draw, links, strings):
    terms = [(draw(), link) for link in links]
    h = Hamiltonian.from_terms(max(map(max, links)) // 2 + 1, terms)

    def solve(beta):
        free = FreeFermions(h, beta)
        return [free.log_z - h.modes * math.log(2), free.energy, *map(free.string_mean, strings)]

    return Solved(terms, strings, solve)


def path(rng, draw):
    far = 20 + int(rng.choice([3, 5, 7]))
    return _free(draw, [(k, k + 1) for k in range(49)], [(20, far), tuple(range(20, 26))])


def star(rng, draw):
    return _free(draw, [(0, k) for k in range(1, rng.integers(28, 40))], [(0, 1), (0, 27)])


def triangles(rng, draw):
    links = [(k, k + step) for k in range(38) for step in (1, 2)]
    return _free(draw, links, [(10, int(rng.integers(11, 20))), (10, 11, 12, 13)])


def hopping_layers(rng, draw):
    """Every site is joined to all of the next layer, so very many paths share a sign."""
    size = int(rng.integers(2, 5))
    pairs = list(product(range(size), range(size, 2 * size)))
    links = [(size * layer + a, size * layer + b) for layer in range(13) for a, b in pairs]
    return _free(draw, links, [(0, 3 * size), (0, 5 * size)])


def dense_spot(rng, draw):
    size = int(rng.integers(4, 9))
    links = [*combinations(range(size), 2), *((k, k + 1) for k in range(size - 1, 39))]
    return _free(draw, links, [(0, size + 1), (0, 1, 2, 3)])


def dressed_tree(rng, draw):
    """Each link also holds spins of its own. These are conserved, and on a tree their signs can
    be moved into the Majoranas. So terms on up to 8 sites that do not commute are still free."""
    branches, extra = int(rng.integers(1, 4)), int(rng.choice([1, 1, 2, 3]))
    links = [((k - 1) // branches, k) for k in range(1, 30)]
    free = _free(draw, links, [links[0], links[9]])
    own = {
        link: _spins(range(15 + extra * k, 15 + extra * (k + 1))) for k, link in enumerate(links)
    }
    terms = [(c, link + own[link]) for c, link in free.terms]
    return Solved(terms, [link + own[link] for link in free.strings], free.solve)


def _layered(draw, size, cell, strings):
    """Products of the spins of two adjacent layers, by a transfer matrix."""
    layers = 2 + 14 // size
    strengths = [[draw() for _ in cell] for _ in range(layers - 1)]
    states = np.array(list(product((1, -1), repeat=2 * size)))
    products = np.array([states[:, list(spins)].prod(axis=1) for spins in cell])
    energies = (np.array(strengths) @ products).reshape(layers - 1, 2**size, 2**size)
    one_layer = states[: 2**size, size:]

    def trace(steps, spins=()):
        signs = [
            one_layer[:, [j % size for j in spins if j // size == layer]].prod(axis=1)
            for layer in range(layers)
        ]
        vector = signs[0]
        for step, sign in zip(steps, signs[1:], strict=True):
            vector = vector @ step * sign / 2**size
        return vector.mean()

    def solve(beta):
        steps = list(np.exp(-beta * energies))
        z = trace(steps)
        marked = ([*steps[:k], e * steps[k], *steps[k + 1 :]] for k, e in enumerate(energies))
        return [math.log(z), sum(map(trace, marked)) / z, *(trace(steps, s) / z for s in strings)]

    terms = [
        (c, _spins(size * layer + j for j in spins))
        for layer, row in enumerate(strengths)
        for c, spins in zip(row, cell, strict=True)
    ]
    return Solved(terms, list(map(_spins, strings)), solve)


def spin_layers(rng, draw):
    size = int(rng.integers(1, 5))
    cell = list(product(range(size), range(size, 2 * size)))
    return _layered(draw, size, cell, [(0, 2 * size), (0, 4 * size)])


def nested_spins(rng, draw):
    cell = [(0,), (0, 1), (0, 1, 2), (0, 1, 2, 3), (1, 3)]
    return _layered(draw, 2, cell, [(4,), (4, int(rng.integers(5, 10)))])


def _magnetisations(count):
    """Each sum of `count` spins, and its probability."""
    down = np.arange(count + 1)
    return count - 2.0 * down, np.array([math.comb(count, k) / 2**count for k in down])


def all_to_all(rng, draw):
    """The Curie-Weiss model, by a sum over the magnetisation."""
    count, strength, widths = int(rng.integers(13, 20)), draw(), (2, int(rng.choice([4, 6, 10])))

    def averages(beta, width):
        (inside, p), (outside, q) = _magnetisations(width), _magnetisations(count - width)
        energies = strength * (np.add.outer(inside, outside) ** 2 - count) / 2
        weights = np.outer(p, q) * np.exp(-beta * energies)
        z, signs = weights.sum(), (-1.0) ** np.arange(width + 1)
        return [math.log(z), (weights * energies).sum() / z, signs @ weights.sum(axis=1) / z]

    return Solved(
        [(strength, _spins(pair)) for pair in combinations(range(count), 2)],
        [_spins(range(width)) for width in widths],
        lambda beta: averages(beta, widths[0]) + averages(beta, widths[1])[2:],
    )


def wide_term_in_fields(rng, draw):
    """One wide term, and at each of its sites a pair that anticommutes with it. The wide term flips
    the pairs' sum M to -M, so the levels are plus and minus the root of (field M)^2 + wide^2."""
    width, wide, field = int(rng.choice([14, 30, 60])), draw(), draw()
    sums, chances = _magnetisations(width)
    levels, string = np.hypot(field * sums, wide), tuple(range(width))

    def solve(beta):
        z, odd = chances @ np.cosh(beta * levels), chances * np.sinh(beta * levels)
        return [math.log(z), -odd @ levels / z, -odd @ (wide / levels) / z]

    return Solved([(wide, string), *((field, (k, width + k)) for k in string)], [string], solve)


FAMILIES = (
    *(path, star, triangles, hopping_layers, dense_spot, dressed_tree),
    *(spin_layers, nested_spins, all_to_all, wide_term_in_fields),
)
