"""Mistakes to plant, each with the checks that must catch it."""

from fermigibbs.crosscheck.model import Fault

FAULTS = (
    Fault(
        "syk-variance",
        "SYK couplings are four times too large",
        "problem/models/syk.py",
        "(2 * k + 1) * ROUNDING",
        "(8 * k + 4) * ROUNDING",
        "syk_norm_concentrates syk_couplings_concentrate",
    ),
    Fault(
        "syk-term-lost",
        "The SYK model omits its last string",
        "problem/models/syk.py",
        "terms = comb(2 * modes, q)\n",
        "terms = max(1, comb(2 * modes, q) - 1)\n",
        "syk_terms_square_to_one",
    ),
    Fault(
        "unsigned-strings",
        "The dense SYK matrix loses its signs",
        "fast/syk/spectrum.py",
        "((real, phases.real), (imaginary, phases.imag))",
        "((real, abs(phases)),)",
        "hamiltonian_is_traceless second_moment_is_sum_of_squares",
    ),
    Fault(
        "pfaffian-sign",
        "Wick's form lacks its Pfaffian signs",
        "fast/syk/gaussian_energy.py",
        "(-1) ** (j + k + 1) * coupling",
        "coupling",
        "gaussian_energy_is_a_wick_form gaussian_search_finds_real_states "
        "syk_instance_is_not_convex_gaussian",
    ),
    Fault(
        "half-beta",
        "The Gibbs energy is taken at beta/2",
        "fast/syk/spectrum.py",
        "_SQUARINGS):\n        low",
        "_SQUARINGS - 1):\n        low",
        "energy_enclosures_agree_when_rescaled",
    ),
    Fault(
        "curvature",
        "The second derivative has a wrong sign",
        "reference/syk.py",
        "- 2 * m1**3",
        "+ 2 * m1**3",
        "energy_derivatives",
    ),
    Fault(
        "beta-0",
        "beta_0 is far larger than D/S",
        "reference/syk.py",
        "D / (6 * norm**3)",
        "60 * D / norm**3",
        "energy_reaches_half_the_tangent",
    ),
    Fault(
        "curvature-bound",
        "S has the square of the norm, not its cube",
        "reference/syk.py",
        "(6 * norm**3)",
        "(6 * norm**2)",
        "exponents_need_q_above_ten",
    ),
    Fault(
        "exponent",
        "Lemma 6.4's power is q/2 + 1",
        "reference/syk.py",
        "Fraction(q, 4) + 1 - q",
        "Fraction(q, 2) + 1 - q",
        "exponents_need_q_above_ten normalised_exponents_are_negative",
    ),
)
