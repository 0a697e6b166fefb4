"""`fermigibbs info`."""

from fractions import Fraction

from fermigibbs.api.sampling import every_limit
from fermigibbs.cli import common
from fermigibbs.fast.exact.criterion import criterion
from fermigibbs.problem.load import load
from fermigibbs.problem.notices import notify

_RESIDUE = 1e-12


def info(
    source: common.HamiltonianArgument,
    as_json: common.JsonOption = False,
    drop_below: common.DropBelowOption = None,
    mu: common.MuOption = None,
    spin_order: common.SpinOrderOption = None,
) -> None:
    """Show a Hamiltonian's size, the exact sampler's kappa, and each method's limit on beta."""
    h = load(source, drop_below=drop_below, mu=mu, spin_order=spin_order)
    limits = every_limit(h)
    facts = {
        "modes": h.modes,
        "terms": len(h),
        "locality": h.locality,
        "degree": h.degree,
        "largest_coefficient": str(h.largest_coefficient),
        "constant": str(h.constant),
        "kappa": str(criterion(h).kappa),
    }
    size = _RESIDUE * float(h.largest_coefficient)
    if tiny := int((abs(h.coefficients) < size).sum()):
        notify(
            f"terms below {_RESIDUE:g} of the largest: {tiny:,}. If they are rounding residue, "
            f"--drop-below {size:.3g} may lower the degree and raise the paper's limits"
        )
    if as_json:
        beta_max = {method: common.exact_text(limit) for method, limit in limits.items()}
        common.print_json(facts | {"beta_max": beta_max})
        return
    for name, value in facts.items():
        shown = common.limit_text(Fraction(str(value))) if "/" in str(value) else value
        print(f"{name.replace('_', ' '):<22}{shown}")
    for method, limit in limits.items():
        print(f"{'beta max, ' + method:<22}{common.limit_text(limit)}")
