"""Hypothesis strategies for the inputs of the checks. They need the `hypothesis` package."""

from fractions import Fraction

from hypothesis import strategies as st

from fermigibbs.problem.hamiltonian import Hamiltonian

_COEFFICIENTS = st.builds(
    lambda sign, numerator, denominator: Fraction(sign * numerator, denominator),
    st.sampled_from([1, -1]),
    st.integers(1, 5),
    st.integers(1, 4),
)


def even_sites(modes: int, least: int = 0) -> st.SearchStrategy[tuple[int, ...]]:
    """An even number of distinct sites, at least `least` of them, in any order."""
    sizes = st.sampled_from(range(least, 2 * modes + 1, 2))
    return st.builds(
        lambda sites, size: tuple(sites[:size]), st.permutations(range(2 * modes)), sizes
    )


@st.composite
def hamiltonians(draw: st.DrawFn, max_modes: int = 3, max_terms: int = 3) -> Hamiltonian:
    """Small Hamiltonians of mixed locality and sign, from no terms up."""
    modes = draw(st.integers(1, max_modes))
    term = st.tuples(_COEFFICIENTS, even_sites(modes, least=2))
    count = draw(st.integers(0, max_terms))
    return Hamiltonian.from_terms(modes, [draw(term) for _ in range(count)])


def betas(limit: Fraction) -> st.SearchStrategy[Fraction]:
    """Rationals from 0 to the limit, with both ends likely."""
    shares = st.sampled_from([Fraction(1), Fraction(0)]) | st.fractions(0, 1, max_denominator=16)
    return shares.map(lambda share: share * limit)
