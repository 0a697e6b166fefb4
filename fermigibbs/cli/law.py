"""`fermigibbs law`."""

from fractions import Fraction
from typing import Annotated

import typer

from fermigibbs.api.arguments import whole_number
from fermigibbs.choice.enumeration import TooManyBranchesError
from fermigibbs.cli import common
from fermigibbs.problem.errors import InputError
from fermigibbs.problem.load import load
from fermigibbs.waits import doing

MAX_MODES = 6
MAX_TERMS = 100
MAX_ORDER = 8
MAX_BRANCHES = 200_000


def _polynomial(coefficients: tuple[Fraction, ...]) -> str:
    parts = (
        f"{c}" + ("" if k == 0 else " beta" if k == 1 else f" beta^{k}")
        for k, c in enumerate(coefficients)
        if c
    )
    return " + ".join(parts).replace("+ -", "- ")


def law(
    source: common.HamiltonianArgument,
    order: Annotated[int, typer.Option(help="The highest power of beta to keep.")] = 2,
    as_json: common.JsonOption = False,
    drop_below: common.DropBelowOption = None,
    mu: common.MuOption = None,
    spin_order: common.SpinOrderOption = None,
) -> None:
    """Print the exact law of Algorithm 4.1's output (N = 24), as power series in beta."""
    whole_number(order, "the order", 0, MAX_ORDER)
    h = load(source, drop_below=drop_below, mu=mu, spin_order=spin_order)
    whole_number(h.modes, "the number of modes for an exact law", 1, MAX_MODES)
    whole_number(len(h), "the number of terms for an exact law", 0, MAX_TERMS)

    from fermigibbs.reference.convex import Parameters
    from fermigibbs.reference.series import Series
    from fermigibbs.reference.tree import leaf_law, series_tree

    try:
        with doing(f"enumerating the tree of Algorithm 4.1 to order {order}"):
            leaves = leaf_law(series_tree(Parameters(h, Series.beta(order)), MAX_BRANCHES), order)
    except TooManyBranchesError as error:
        raise InputError(f"the tree to order {order} has {error}; ask for a lower order") from None
    if as_json:
        listed = [
            {"pairs": pairs, "weight": str(weight), "probability": list(map(str, probability))}
            for pairs, weight, probability in leaves
        ]
        common.print_json({"modes": h.modes, "order": order, "N": 24, "leaves": listed})
        return
    rows = [("pairs", "weight", f"probability, to order {order}")]
    for pairs, weight, probability in leaves:
        shown = " ".join(f"({first},{second})" for first, second in pairs) or "none"
        rows.append((shown, str(weight), _polynomial(probability)))
    common.print_table(rows)
