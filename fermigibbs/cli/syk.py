"""`fermigibbs syk`: the energy argument of Theorem 6.5 on one SYK instance."""

import sys
from fractions import Fraction
from typing import Annotated, Any

import numpy as np
import typer

from fermigibbs.api.arguments import whole_number
from fermigibbs.cli.common import JsonOption, print_json
from fermigibbs.problem.beta_limits import structural_limit
from fermigibbs.problem.load import load
from fermigibbs.waits import doing

MAX_MODES = 8
STARTS = 16
SCOPE = "This tests the energy argument of Theorem 6.5, not its asymptotic scaling."


def _report(modes: int, q: int, seed: int, sparse: bool) -> dict[str, Any]:
    """What `fermigibbs syk --json` prints. Raises `CheckFailedError` if a verification fails."""
    whole_number(modes, "the number of modes", 1, MAX_MODES)
    whole_number(seed, "the seed", 0, 2**64)
    source = f"{'sparse-syk' if sparse else 'syk'}:{modes},q={q},seed={seed}"
    h = load(source)

    from fermigibbs.crosscheck.evidence import Tally
    from fermigibbs.crosscheck.topics.syk.certificate import Energies
    from fermigibbs.fast.syk.gaussian_energy import best_found
    from fermigibbs.reference.enclosure import Interval

    def outwards(energy: Interval) -> list[float]:
        return [energy.low * 10**6 // 1 / 10**6, -(-energy.high * 10**6 // 1) / 10**6]

    with doing("bounding the spectrum and the Gaussian energies in exact arithmetic"):
        energies, tally = Energies(h), Tally("syk", seed)
        energies.verify_matrices(tally)
    with doing("seeking and verifying a certificate"):
        if certificate := energies.find_certificate():
            energies.verify(tally, certificate)
    with doing(f"searching for the best Gaussian state from {STARTS} starts"):
        found, _ = best_found(energies.form, np.random.default_rng(seed), STARTS)
    tally.at_most(found, float(energies.gaussian_bound) + 1e-9, "energy found <= the proved bound")
    return {
        "hamiltonian": source,
        "terms": len(h),
        "degree": h.degree,
        "structural_limit": str(structural_limit(h)),
        "gaussian_found": found,
        "gaussian_bound": outwards(Interval.around(energies.gaussian_bound))[1],
        "gibbs": [{"beta": float(b), "energy": outwards(e)} for b, e in energies.curve().items()],
        "beta_0": {
            "beta": float(energies.beta_0),
            "promised": float(energies.D * energies.beta_0 / 2),
            "energy": outwards(energies.gibbs(energies.beta_0)),
        },
        "certificate": certificate
        and {
            "beta": str(certificate.beta),
            "bound": str(certificate.bound),
            "energy": outwards(energies.gibbs(certificate.beta)),
        },
        "scope": SCOPE,
    }


def syk(
    modes: Annotated[
        int, typer.Option(help=f"Modes, of two Majoranas each; at most {MAX_MODES}.")
    ] = 8,
    q: Annotated[int, typer.Option(help="Sites in a term: even, at most twice the modes.")] = 12,
    seed: Annotated[int, typer.Option(help="Fixes the couplings and the search.")] = 0,
    sparse: Annotated[
        bool, typer.Option("--sparse", help="Use sparse SYK, of bounded degree, as the contrast.")
    ] = False,
    as_json: JsonOption = False,
) -> None:
    """Compare an SYK Gibbs state's energy with what Gaussian states can reach.

    Where it passes the proved bound, the state is certified not to be convex-Gaussian. This tests
    the energy argument of Theorem 6.5, not its asymptotic scaling.
    """
    try:
        report = _report(modes, q, seed, sparse)
    except AssertionError as error:
        print(f"verification failed: {error}", file=sys.stderr)
        raise typer.Exit(1) from None
    if as_json:
        print_json(report)
    else:
        _print_text(report)


def _print_text(report: dict[str, Any]) -> None:
    found, bound, paper = report["gaussian_found"], report["gaussian_bound"], report["beta_0"]
    print(f"{report['hamiltonian']}: terms {report['terms']:,}, degree {report['degree']:,}")
    print("Energies are <-H>.\n")
    print(f"best Gaussian state found  {found:.6f}  (from {STARTS} starts; a better one may exist)")
    print(f"bound on Gaussian states   {bound:.6f}  (proved)\n")
    print(f"{'beta':>12}  {'Gibbs energy':>12}")
    for row in report["gibbs"]:
        low, high = row["energy"]
        note = "above the bound" if low > bound else "above the best found" if low > found else ""
        print(f"{row['beta']:>12.5g}  {(low + high) / 2:>12.3f}  {note}".rstrip())
    limit = float(Fraction(report["structural_limit"]))
    print(f"\nCorollary 4.10: convex-Gaussian up to beta = {limit:.3g}.")
    print(
        f"The paper's beta_0 = D/S = {paper['beta']:.3g}: energy {sum(paper['energy']) / 2:.3g}, "
        f"where the proof promises D beta_0 / 2 = {paper['promised']:.3g}."
    )
    if certificate := report["certificate"]:
        print(
            f"Certificate: not convex-Gaussian for beta >= {float(Fraction(certificate['beta'])):g}"
            f", where the energy is at least {certificate['energy'][0]:.6f}.\n"
            "It is verified in exact arithmetic."
        )
    else:
        print("No certificate: no beta tried takes the Gibbs energy above the bound.")
    print(report["scope"])
