"""`fermigibbs threshold`: the proved limits on beta, and where their conclusions really fail."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from fermigibbs.api.sampling import every_limit
from fermigibbs.cli import common
from fermigibbs.fast.dense import SectorGibbs
from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.problem.load import load
from fermigibbs.problem.numbers import to_rational
from fermigibbs.waits import doing

if TYPE_CHECKING:
    from fermigibbs.fast.thresholds.scan import Scan

HULL_MODES = 5
CRITERION_MODES = 4
# Leaves time to verify the witness within a minute.
SCAN_SECONDS = 45

_SOURCES = {"walk": "Theorem 5.11", "structural": "Corollary 4.10", "exact": "the exact sampler"}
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


def _finding(scan: "Scan[Any]", crossed: str) -> Finding:
    course = {key: getattr(scan, key) for key in ("first", "last", "ratio", "points", "ended")}
    if scan.bracket is None:
        note = f"no crossing above rounding up to beta = {scan.last:.4g}, {_ENDINGS[scan.ended]}"
        return Finding(note, course)
    if scan.ended == "time":
        crossed += "; time ran out before the bracket was narrow"
    return Finding(crossed, course, scan.bracket)


def matching_threshold(h: Hamiltonian, first: float) -> Finding:
    """The first beta found at which the Gibbs state is no mixture of matching states."""
    if not len(h):
        return Finding("never leaves: with no terms the state is maximally mixed at every beta")
    if h.modes > HULL_MODES:
        return Finding(f"not computed: the linear programme takes at most {HULL_MODES} modes")

    from fermigibbs.fast.thresholds.scan import matching_exit

    with doing(f"scanning beta against the hull of matching states, for up to {SCAN_SECONDS} s"):
        scan = matching_exit(SectorGibbs(h), first, SCAN_SECONDS)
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


def gaussian_threshold(h: Hamiltonian, first: float) -> Finding:
    """The first beta found at which the Gibbs state is no mixture of Gaussian states."""
    if h.locality == 2:
        return Finding("never leaves: H is at most quadratic, so the state is always Gaussian")
    if h.modes < CRITERION_MODES:
        return Finding("never leaves: on up to 3 modes every even state is convex-Gaussian")
    if h.modes > CRITERION_MODES:
        return Finding(f"not computed: the criterion takes at most {CRITERION_MODES} modes")

    from fermigibbs.fast.thresholds.scan import gaussian_exit

    with doing("scanning beta with the four-mode criterion"):
        scan = gaussian_exit(SectorGibbs(h), first)
    return _finding(scan, "stops being convex-Gaussian, by the four-mode criterion in floats")


def _details(finding: Finding) -> list[str]:
    lines = [finding.note.removeprefix(f"{finding.absence}: ")]
    if scan := finding.scan:
        lines.append(
            f"scanned {scan['points']} betas from {scan['first']:.4g} to {scan['last']:.4g}, "
            f"each {scan['ratio']:.3f} times the last; an exit between two of them can be missed"
        )
    if finding.bracket:
        lines.append("inside at {:.9g}, outside at {:.9g}".format(*finding.bracket))
    if witness := finding.witness:
        lines.append(
            f"the witness's bound holds on all {witness['matching_states']:,} matching states "
            "(exact), and the Gibbs state violates it (enclosure); --json prints it"
        )
    return lines


def threshold(
    source: common.HamiltonianArgument,
    as_json: common.JsonOption = False,
    drop_below: common.DropBelowOption = None,
    mu: common.MuOption = None,
    spin_order: common.SpinOrderOption = None,
) -> None:
    """Compare the proved limits on beta with where the Gibbs state stops being a mixture.

    Finds the first beta at which it leaves the hull of matching states (up to 5 modes), and the
    first at which it is no mixture of Gaussian states at all (up to 4 modes).
    """
    h = load(source, drop_below=drop_below, mu=mu, spin_order=spin_order)
    limits = dict(reversed(every_limit(h).items()))  # The paper's limits come first.
    first = float(max(limit or 0 for limit in limits.values()))
    found = {"matching": matching_threshold(h, first), "gaussian": gaussian_threshold(h, first)}
    if as_json:
        proved = {method: common.exact_text(limit) for method, limit in limits.items()}
        common.print_json(
            {
                "beta": proved | {name: finding.beta for name, finding in found.items()},
                "notes": {name: finding.note for name, finding in found.items()},
                "scan": {name: finding.scan for name, finding in found.items()},
                "bracket": {name: finding.bracket for name, finding in found.items()},
                "witness": found["matching"].witness,
            }
        )
        return
    for method, limit in limits.items():
        print(f"{method:<12}{common.limit_text(limit)} (proved: {_SOURCES[method]})")
    for name, finding in found.items():
        value = finding.absence if finding.beta is None else f"{finding.beta:.6g}"
        if finding.beta and limits["structural"]:
            value += f" ({finding.beta / limits['structural']:,.0f} times Corollary 4.10's limit)"
        print(f"{name:<12}{value}")
        for line in _details(finding):
            print(f"{'':<12}{line}")
