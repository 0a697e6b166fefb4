"""`fermigibbs syk`."""

import sys
from fractions import Fraction
from typing import Annotated, Any

import typer

from fermigibbs.cli.common import JsonOption, print_json
from fermigibbs.cli.syk_report import MAX_MODES, STARTS, syk_report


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
        report = syk_report(modes, q, seed, sparse)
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
