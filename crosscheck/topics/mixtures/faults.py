"""Mistakes to plant, each with the checks that must catch it."""

from fermigibbs.crosscheck.model import Fault

FAULTS = (
    Fault(
        "hull-signs",
        "Matching states lose the sign of sorting",
        "fast/thresholds/hull.py",
        "sign * reversals[subset]",
        "reversals[subset]",
        "mixture_tests_reject_the_cold_dimer",
    ),
    Fault(
        "spin-flip",
        "The four-mode criterion flips the wrong sites",
        "fast/thresholds/convex_gaussian.py",
        "(1, 3, 5, 7)",
        "(1, 3, 5, 6)",
        "mixture_tests_on_known_states",
    ),
    Fault(
        "one-other-root",
        "The criterion compares with one root, not seven",
        "fast/thresholds/convex_gaussian.py",
        "values[1:].sum()",
        "values[-1]",
        "mixture_at_the_papers_limit mixture_at_the_exact_limit",
    ),
)
