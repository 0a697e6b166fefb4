"""The energy argument of Theorem 6.5 on one SYK instance. Only the command line uses this."""

from typing import Any

import numpy as np

from fermigibbs.api.arguments import whole_number
from fermigibbs.problem.beta_limits import structural_limit
from fermigibbs.problem.load import load
from fermigibbs.waits import doing

MAX_MODES = 8
STARTS = 16
SCOPE = "This tests the energy argument of Theorem 6.5, not its asymptotic scaling."


def syk_report(modes: int, q: int, seed: int, sparse: bool) -> dict[str, Any]:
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
