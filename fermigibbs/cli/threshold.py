"""`fermigibbs threshold`."""

from fermigibbs.cli import common, threshold_findings
from fermigibbs.cli.threshold_findings import Finding
from fermigibbs.problem.load import load

_SOURCES = {"walk": "Theorem 5.11", "structural": "Corollary 4.10", "exact": "the exact sampler"}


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
) -> None:
    """Compare the proved limits on beta with where the Gibbs state stops being a mixture.

    Finds the first beta at which it leaves the hull of matching states (up to 5 modes), and the
    first at which it is no mixture of Gaussian states at all (up to 4 modes).
    """
    h = load(source, drop_below=drop_below, mu=mu)
    limits = threshold_findings.proved_limits(h)
    found = {
        "matching": threshold_findings.matching_threshold(h),
        "gaussian": threshold_findings.gaussian_threshold(h),
    }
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
