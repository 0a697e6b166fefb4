"""Switches that restore the paper's text as printed, one for each erratum in an algorithm."""

from enum import Enum


class Printed(Enum):
    """Each member undoes one repair. docs/errata.md describes them under the same names."""

    F1 = "step (f) pins sites outside S_j instead of outside S_{j+1}"
    F2 = "step (c) draws from the same distribution as step (b), whose mean is M"
    F3 = "step (e) does not reset alpha when Gamma is zero"
    F5 = "the input condition on beta has no factor d"
    F7a = "Lemma 5.12 keeps a term with probability p / (c (2NR)^-t)"
    F7b = "Lemma 5.12 returns I + (2NR)^-t Gamma"
    G5 = "Corollary 3.3 draws from a set even when it is empty"


Reading = frozenset[Printed]
REPAIRED: Reading = frozenset()
