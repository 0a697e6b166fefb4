"""Hypothesis strategies for the inputs of the checks. They need the `hypothesis` package."""

from collections.abc import Iterable
from fractions import Fraction

from hypothesis import strategies as st

from fermigibbs.crosscheck.generated import SHAPES, SIGNS, SIZES, Kind, generate
from fermigibbs.problem.hamiltonian import Hamiltonian

_WIDTHS = [(2,), (2, 4), (4,), (2, 6), (4, 6), (2, 4, 6)]
_UNITS = [Fraction(1), Fraction(5), Fraction(3, 4)]


def kinds(
    shapes: Iterable[str] = SHAPES, units: Iterable[Fraction] = _UNITS
) -> st.SearchStrategy[Kind]:
    """Kinds of Hamiltonian with terms on 2, 4 and 6 sites."""
    options = shapes, _WIDTHS, SIGNS, SIZES, units
    return st.builds(Kind, *(st.sampled_from([*values]) for values in options))


def hamiltonians(max_modes: int = 3, max_terms: int = 3) -> st.SearchStrategy[Hamiltonian]:
    """Small Hamiltonians of mixed shape, locality and sign, from no terms up."""
    terms, modes = st.integers(0, max_terms), st.integers(1, max_modes)
    return st.builds(generate, kinds(), terms, modes, st.randoms())


def betas(limit: Fraction) -> st.SearchStrategy[Fraction]:
    """Rationals from 0 to the limit, with both ends likely."""
    shares = st.sampled_from([Fraction(1), Fraction(0)]) | st.fractions(0, 1, max_denominator=16)
    return shares.map(lambda share: share * limit)
