"""The claims' dependency graph, as boxes and paths for the template to draw."""

import textwrap
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from fermigibbs.crosscheck.model import Claim, Verdict
from fermigibbs.crosscheck.registry import CLAIMS
from fermigibbs.crosscheck.report import layout
from fermigibbs.crosscheck.report.layout import Point
from fermigibbs.crosscheck.results import Audit

_LINE_LENGTH, _LINES = 21, 3
_ARROWHEAD = 7


class Node(NamedTuple):
    """A claim's box. It has no verdict if an audited claim uses it but it was not audited."""

    claim: Claim
    verdict: Verdict | None
    corner: Point

    @property
    def lines(self) -> list[str]:
        return textwrap.wrap(self.claim.title, _LINE_LENGTH, max_lines=_LINES, placeholder="…")


class Graph(NamedTuple):
    width: int
    height: int
    nodes: list[Node]
    paths: list[str]
    box: tuple[int, int] = (layout.BOX_WIDTH, layout.BOX_HEIGHT)


def _path(points: Sequence[Point]) -> str:
    """A curve that is vertical at each point, and stops short to leave room for the arrowhead."""
    points = [*points[:-1], Point(points[-1].x, points[-1].y - _ARROWHEAD)]
    steps = [f"M{points[0].x:.0f} {points[0].y:.0f}"]
    for a, b in pairwise(points):
        middle = (a.y + b.y) / 2
        steps.append(f"C{a.x:.0f} {middle:.0f} {b.x:.0f} {middle:.0f} {b.x:.0f} {b.y:.0f}")
    return "".join(steps) + "v1"


def dependency_graph(audit: Audit) -> Graph:
    """The audited claims, and the claims that they use directly."""
    verdicts = {result.id: result.verdict for result in audit.audited}
    wanted = set(verdicts).union(*(result.claim.depends_on for result in audit.audited))
    shown = {claim.id: claim for claim in CLAIMS if claim.id in wanted}
    parents = {id: [p for p in claim.depends_on if p in shown] for id, claim in shown.items()}
    placed = layout.lay_out(list(shown), layout.essential_edges(parents))
    return Graph(
        round(placed.width),
        round(placed.height),
        [Node(shown[id], verdicts.get(id), corner) for id, corner in placed.boxes.items()],
        [_path(points) for points in placed.arrows.values()],
    )
