"""The proved limits on beta, beside the betas at which their conclusions really fail."""

from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from fermigibbs.api.limits import LIMITS
from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.problem.numbers import to_rational
from fermigibbs.waits import doing

if TYPE_CHECKING:
    from fermigibbs.fast.thresholds.scan import Scan

HULL_MODES = 5
CRITERION_MODES = 4
# Leaves time to verify the witness within a minute.
SCAN_SECONDS = 45

_ENDINGS = {
    "settled": "where the computed state has stopped changing",
    "precision": "past which double precision does not resolve the state",
    "time": "where the scan ran out of time",
}


@dataclass
class Finding:
    """What is known of one set. Fields are None where there was no scan or no crossing."""

    note: str
    scan: dict[str, Any] | None = None
    bracket: tuple[float, float] | None = None
    witness: dict[str, Any] | None = None

    @property
    def beta(self) -> float | None:
        """The least beta at which the state was shown to be outside."""
        return self.bracket[1] if self.bracket else None

    @property
    def absence(self) -> str:
        """Why there is no beta. Without a scan, the note starts by saying so."""
        return "none found" if self.scan else self.note.partition(":")[0]


@doing("finding the limits on beta")
def proved_limits(h: Hamiltonian) -> dict[str, Fraction | None]:
    return {method: LIMITS[method](h) for method in ("walk", "structural", "exact")}


def _first_beta(h: Hamiltonian) -> float:
    return float(max(limit or 0 for limit in proved_limits(h).values()))


def _finding(scan: "Scan[Any]", crossed: str) -> Finding:
    course = {key: getattr(scan, key) for key in ("first", "last", "ratio", "points", "ended")}
    if scan.bracket is None:
        note = f"no crossing above rounding up to beta = {scan.last:.4g}, {_ENDINGS[scan.ended]}"
        return Finding(note, course)
    if scan.ended == "time":
        crossed += "; time ran out before the bracket was narrow"
    return Finding(crossed, course, scan.bracket)


def matching_threshold(h: Hamiltonian) -> Finding:
    """The first beta found at which the Gibbs state is no mixture of matching states."""
    if not len(h):
        return Finding("never leaves: with no terms the state is maximally mixed at every beta")
    if h.modes > HULL_MODES:
        return Finding(f"not computed: the linear programme takes at most {HULL_MODES} modes")

    from fermigibbs.fast.dense import SectorGibbs
    from fermigibbs.fast.thresholds.scan import matching_exit

    with doing(f"scanning beta against the hull of matching states, for up to {SCAN_SECONDS} s"):
        scan = matching_exit(SectorGibbs(h), _first_beta(h), SCAN_SECONDS)
    finding = _finding(scan, "leaves the hull of matching states, by a verified witness")
    if scan.reason and scan.bracket:
        from fermigibbs.crosscheck.topics.mixtures.hull_witness import verify

        hull, facet = scan.reason
        witness, beta = hull.witness(facet), to_rational(scan.bracket[1])
        with doing("verifying the witness on every matching state"):
            verified = verify(h, beta, witness, hull.parity)
        finding.witness = {
            "beta": str(beta),
            "operator": witness.operator.to_json(),
            "bound": str(witness.bound),
            "matching_states": verified.matching_states,
            "parity": hull.parity,
            "violation": float(verified.violation.low),
            "evidence": {"bound": "exact", "violation": "enclosure"},
        }
    return finding


def gaussian_threshold(h: Hamiltonian) -> Finding:
    """The first beta found at which the Gibbs state is no mixture of Gaussian states."""
    if h.locality == 2:
        return Finding("never leaves: H is at most quadratic, so the state is always Gaussian")
    if h.modes < CRITERION_MODES:
        return Finding("never leaves: on up to 3 modes every even state is convex-Gaussian")
    if h.modes > CRITERION_MODES:
        return Finding(f"not computed: the criterion takes at most {CRITERION_MODES} modes")

    from fermigibbs.fast.dense import SectorGibbs
    from fermigibbs.fast.thresholds.scan import gaussian_exit

    with doing("scanning beta with the four-mode criterion"):
        scan = gaussian_exit(SectorGibbs(h), _first_beta(h))
    return _finding(scan, "stops being convex-Gaussian, by the four-mode criterion in floats")
