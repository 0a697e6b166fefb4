"""A layered drawing of a directed acyclic graph, with every arrow pointing down.

The three steps are Sugiyama's: choose rows, order each row, then place it.

On 49 claims this is 1,048 pixels wide with 8 crossings, and fits the page unscaled. PyGraphviz 2.0
(110 MB) gave 1,429 with 7. On the larger of the two components alone, grandalf 0.8 (GPL or EPL)
gave at least 1,532 with 11 or more, and fast-sugiyama 0.5 gave 1,615 with 10.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from itertools import combinations, pairwise
from random import Random
from statistics import fmean
from typing import NamedTuple

import numpy as np
from scipy.optimize import linprog

BOX_WIDTH, BOX_HEIGHT = 132, 76
_ROW_GAP, _COLUMN_GAP, _MARGIN = 40, 18, 6
_STARTS, _SWEEPS = 40, 4

Edge = tuple[str, str]
# Vertices are numbered: first the boxes, then the points where an arrow passes through a row.
_Link = tuple[int, int]


class Point(NamedTuple):
    x: float
    y: float


class Layout(NamedTuple):
    """Where everything goes.

    Attributes:
        boxes: The top left corner of each box.
        arrows: Each arrow's points, from the bottom of one box to the top of another.
    """

    width: float
    height: float
    boxes: dict[str, Point]
    arrows: dict[Edge, list[Point]]


def essential_edges(parents: Mapping[str, Sequence[str]]) -> list[Edge]:
    """The pairs (parent, child) that no longer path implies."""

    @cache
    def ancestors(name: str) -> frozenset[str]:
        return frozenset(parents[name]).union(*map(ancestors, parents[name]))

    return [
        (parent, child)
        for child, direct in parents.items()
        for parent in direct
        if not any(parent in ancestors(other) for other in direct)
    ]


def _cheapest(costs: Sequence[float], gaps: Sequence[tuple[int, int, float]]) -> list[float]:
    """Minimises costs . x over x >= 0 with x[b] - x[a] >= gap for each (a, b, gap)."""
    matrix = np.zeros((len(gaps), len(costs)))
    for row, (a, b, _) in zip(matrix, gaps, strict=True):
        row[a], row[b] = 1, -1
    solution = linprog(costs, matrix, [-gap for *_, gap in gaps], method="highs-ds").x
    return [float(value) for value in solution]


def _levels(count: int, links: Sequence[_Link]) -> list[int]:
    """The rows that make the arrows shortest in total, and otherwise lie as high as they can."""
    costs = [1 / (2 * count)] * count
    for upper, lower in links:
        costs[upper] -= 1
        costs[lower] += 1
    return [round(level) for level in _cheapest(costs, [(a, b, 1) for a, b in links])]


def _ordered(levels: Sequence[int], links: Sequence[_Link]) -> list[list[int]]:
    """The rows, in the order with the fewest crossings that barycentre sweeps find."""
    rows = [[v for v, at in enumerate(levels) if at == level] for level in range(max(levels) + 1)]
    above = [[a for a, b in links if b == v] for v in range(len(levels))]
    below = [[b for a, b in links if a == v] for v in range(len(levels))]
    rivals = [(e, f) for e, f in combinations(links, 2) if levels[e[0]] == levels[f[0]]]
    random, place, tried = Random(0), dict[int, float](), []

    def settle(row: list[int]) -> None:
        place.update((v, (index + 0.5) / len(row)) for index, v in enumerate(row))

    for _ in range(_STARTS):
        for row in rows:
            settle(row)
        for sweep, neighbours in ((rows, above), (rows[::-1], below)) * _SWEEPS:
            for row in sweep:
                pull = {v: fmean([place[u] for u in neighbours[v] or [v]]) for v in row}
                row.sort(key=pull.__getitem__)
                settle(row)
            crossings = sum(
                (place[a] - place[c]) * (place[b] - place[d]) < 0 for (a, b), (c, d) in rivals
            )
            tried.append((crossings, [list(row) for row in rows]))
        if not crossings:
            break
        for row in rows:
            random.shuffle(row)
    return min(tried, key=lambda attempt: attempt[0])[1]


def _centres(rows: Iterable[list[int]], links: Sequence[_Link], widths: list[int]) -> list[float]:
    """The positions along the rows that make the arrows most nearly vertical."""
    # One more pair of unknowns brackets the drawing, and one brackets each link.
    costs = [0.0] * len(widths) + [-4.0, 4.0]
    left, right = len(widths), len(widths) + 1
    gaps = []
    for row in rows:
        gaps += [(left, row[0], widths[row[0]] / 2), (row[-1], right, widths[row[-1]] / 2)]
        gaps += [(a, b, (widths[a] + widths[b]) / 2 + _COLUMN_GAP) for a, b in pairwise(row)]
    for link in links:
        weight = 2.0 ** sum(not widths[v] for v in link)  # Long arrows are kept straightest.
        gaps += [gap for v in link for gap in ((len(costs), v, 0), (v, len(costs) + 1, 0))]
        costs += [-weight, weight]
    found = _cheapest(costs, gaps)
    return [centre - found[left] + _MARGIN for centre in found[: len(widths)]]


def lay_out(names: Sequence[str], edges: Sequence[Edge]) -> Layout:
    """Places a box for each name, and routes an arrow for each edge clear of the other boxes."""
    numbered = [(names.index(a), names.index(b)) for a, b in edges]
    levels, routes = _levels(len(names), numbered), []
    for upper, lower in numbered:
        passed = range(levels[upper] + 1, levels[lower])
        routes.append([upper, *range(len(levels), len(levels) + len(passed)), lower])
        levels += passed
    links = [link for route in routes for link in pairwise(route)]
    widths = [BOX_WIDTH] * len(names) + [0] * (len(levels) - len(names))
    xs = _centres(_ordered(levels, links), links, widths)
    tops = [_MARGIN + level * (BOX_HEIGHT + _ROW_GAP) for level in levels]

    # Arrows that share a side of a box are spread along it, in the order of their other ends.
    sharing: dict[tuple[int, bool], list[int]] = defaultdict(list)
    for upper, lower in links:
        sharing[upper, True].append(lower)
        sharing[lower, False].append(upper)

    def end(v: int, other: int) -> Point:
        bottom = levels[v] < levels[other]
        others = sorted(sharing[v, bottom], key=xs.__getitem__)
        offset = (others.index(other) + 1) / (len(others) + 1) - 0.5
        return Point(xs[v] + offset * widths[v], tops[v] + bottom * BOX_HEIGHT)

    return Layout(
        max(x + width / 2 for x, width in zip(xs, widths, strict=True)) + _MARGIN,
        max(tops) + BOX_HEIGHT + _MARGIN,
        {name: Point(xs[v] - BOX_WIDTH / 2, tops[v]) for v, name in enumerate(names)},
        {
            edge: [point for a, b in pairwise(route) for point in (end(a, b), end(b, a))]
            for edge, route in zip(edges, routes, strict=True)
        },
    )
