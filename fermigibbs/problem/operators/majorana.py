"""Sums of plain Majorana products, such as OpenFermion's MajoranaOperator, as Hamiltonians."""

from collections import Counter
from collections.abc import Iterable, Sequence

from fermigibbs.problem import limits
from fermigibbs.problem.canonical import sorting_sign
from fermigibbs.problem.errors import InputError
from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.problem.operators import hermitian


def majorana_to_hamiltonian(
    terms: Iterable[tuple[object, Sequence[int]]],
    modes: int | None = None,
    describe: hermitian.Describe = hermitian.describe_by_number,
) -> Hamiltonian:
    """The sum of `coefficient * g[s1]..g[sk]`, with no factor i^(k/2) implied.

    Args:
        terms: Pairs of a real or complex coefficient and sites, in any order, repeats allowed.
        modes: The number of modes; by default the fewest that hold every site named.
        describe: Names a term in messages.
    """
    site_count = 2 * (limits.MAX_MODES if modes is None else modes)
    totals: dict[tuple[int, ...], hermitian.ExactComplex] = {}
    origins: dict[tuple[int, ...], int] = {}
    highest, scale = -1, 0.0
    for position, (given, product) in enumerate(terms):
        try:
            coefficient = hermitian.to_coefficient(given)
            limits.check_count(len(product), limits.MAX_OPERATORS, "operators in one term")
            factors = [hermitian.to_index(site, site_count, "site") for site in product]
            highest = max([highest, *factors])
            if not any(coefficient):
                continue
            if len(factors) % 2:
                raise InputError("an odd number of operators breaks fermion parity")
            # Equal factors meet once sorted, and g^2 = 1.
            sites = tuple(sorted(site for site, count in Counter(factors).items() if count % 2))
            coefficient = coefficient.turned(1 - sorting_sign(factors) - len(sites) // 2)
            totals[sites] = totals[sites].plus(coefficient) if sites in totals else coefficient
        except InputError as error:
            raise InputError(f"{describe(position)}: {error}") from None
        if coefficient.imag:
            origins[sites] = position
        if sites:
            scale = max(scale, coefficient.size())
    return hermitian.hermitian_part(
        highest // 2 + 1 if modes is None else modes,
        ((total, sites) for sites, total in totals.items()),
        scale,
        lambda sites: describe(origins[sites]),
    )
