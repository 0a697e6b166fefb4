from itertools import combinations, pairwise

from fermigibbs.crosscheck.registry import CLAIMS
from fermigibbs.crosscheck.report.layout import BOX_HEIGHT, BOX_WIDTH, essential_edges, lay_out


def test_only_implied_edges_are_left_out():
    parents = {"a": [], "b": ["a"], "c": ["b"], "d": ["a", "c"], "e": ["a"]}
    assert essential_edges(parents) == [("a", "b"), ("b", "c"), ("c", "d"), ("a", "e")]


def test_a_needless_crossing_is_undone():
    boxes = lay_out("abcd", [("a", "d"), ("b", "c")]).boxes
    assert (boxes["a"].x, boxes["b"].x) == (boxes["d"].x, boxes["c"].x)


def test_the_claims_do_not_overlap_and_arrows_go_down_clear_of_them():
    parents = {claim.id: claim.depends_on for claim in CLAIMS}
    layout = lay_out(list(parents), essential_edges(parents))
    boxes = layout.boxes.values()
    assert all(0 < x < layout.width - BOX_WIDTH for x, _ in boxes)
    assert all(a.y != b.y or abs(a.x - b.x) > BOX_WIDTH for a, b in combinations(boxes, 2))
    for (parent, child), points in layout.arrows.items():
        assert all(a.y < b.y for a, b in pairwise(points))
        for point, name, side in ((points[0], parent, BOX_HEIGHT), (points[-1], child, 0)):
            box = layout.boxes[name]
            assert point.y == box.y + side and 0 < point.x - box.x < BOX_WIDTH
        for x, y in points[1:-1]:
            assert not any(0 <= x - box.x <= BOX_WIDTH and y == box.y for box in boxes)
