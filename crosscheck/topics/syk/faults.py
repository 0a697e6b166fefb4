"""Mistakes to plant, each with the checks that must catch it."""

from fermigibbs.crosscheck.model import Fault

FAULTS = (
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
        "gaussian_energy_is_a_wick_form syk_instance_is_not_convex_gaussian",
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
        "exponent",
        "Lemma 6.4's power is q/2 + 1",
        "reference/syk.py",
        "Fraction(q, 4) + 1 - q",
        "Fraction(q, 2) + 1 - q",
        "exponents_need_q_above_ten normalised_exponents_are_negative",
    ),
    Fault(
        "wick-sign",
        "Wick's formula has no signs",
        "reference/syk.py",
        "(-1) ** (j + 1) * means",
        "means",
        "gaussian_states_obey_wick",
    ),
    Fault(
        "third-moment",
        "The third moment's bound has 4^q for 8^q",
        "reference/syk_moments.py",
        "Fraction(8)",
        "Fraction(4)",
        "third_moment_is_bounded",
    ),
    Fault(
        "energy-threshold",
        "The threshold lacks its factor 2",
        "reference/syk_moments.py",
        "2 * a / second",
        "a / second",
        "gibbs_energy_stays_above_the_bound",
    ),
)
