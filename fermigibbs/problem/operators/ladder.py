"""Sums of products of creation and annihilation operators, expanded in Majorana strings."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from math import lcm

from fermigibbs.problem import limits
from fermigibbs.problem.canonical import sorting_sign
from fermigibbs.problem.errors import InputError, quote
from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.problem.operators import hermitian
from fermigibbs.problem.operators.hermitian import ExactComplex

LadderTerm = tuple[object, Sequence[tuple[int, bool]]]

# A nonzero product on one mode is a, a^dag, a a^dag or a^dag a. It is named by the mode and by
# whether its first and its last operator create. A `_Product` lists these by increasing mode.
_Product = tuple[tuple[int, bool, bool], ...]
_Sites = tuple[int, ...]

# Twice each such product, as two summands (offsets from site 2j, power of i).
_SUMMANDS = {
    (False, False): (((0,), 0), ((1,), 1)),
    (True, True): (((0,), 0), ((1,), 3)),
    (True, False): (((), 0), ((0, 1), 1)),
    (False, True): (((), 0), ((0, 1), 3)),
}


def ladder_to_hamiltonian(
    terms: Iterable[LadderTerm],
    modes: int | None = None,
    describe: hermitian.Describe = hermitian.describe_by_number,
) -> Hamiltonian:
    """The Hamiltonian equal to a sum of ladder-operator products, exactly.

    Args:
        terms: Pairs of a real or complex coefficient and a product `[(mode, is_creation), ...]`,
            read left to right. Products need not be normal-ordered.
        modes: The number of modes; by default one more than the highest mode named.
        describe: Names a term in messages.

    Raises:
        InputError: A term is odd, out of range or past a limit, or the sum is not Hermitian.
    """
    mode_count = limits.MAX_MODES if modes is None else modes
    totals: dict[_Product, ExactComplex] = {}
    origins: dict[_Product, int] = {}
    highest, scale, strings = -1, 0.0, 0
    for position, (given, operators) in enumerate(terms):
        try:
            coefficient = hermitian.to_coefficient(given)
            factors = _checked_factors(operators, mode_count)
            factor_modes = [mode for mode, _ in factors]
            highest = max([highest, *factor_modes])
            product = reduce_product(factors)
            if product is None or not any(coefficient):
                continue
            if len(factors) % 2:
                raise InputError("an odd number of operators breaks fermion parity")
            coefficient = coefficient.turned(1 - sorting_sign(factor_modes))
            if product in totals:
                totals[product] = totals[product].plus(coefficient)
                if coefficient.imag:  # Of equal products, a complex one is the likelier culprit.
                    origins[product] = position
            else:
                totals[product], origins[product] = coefficient, position
                count = 2 ** len(product)
                strings += count
                limits.check_count(count, limits.MAX_STRINGS_PER_TERM, "strings from one term")
                limits.check_count(strings, limits.MAX_EXPANSION, "strings in the expansion")
        except InputError as error:
            raise InputError(f"{describe(position)}: {error}") from None
        if product:
            scale = max(scale, coefficient.size())
    return hermitian.hermitian_part(
        highest + 1 if modes is None else modes,
        _expand_sum(totals),
        scale,
        lambda sites: describe(origins[_least_hermitian(totals, sites)]),
    )


def _checked_factors(operators: Sequence[tuple[int, bool]], modes: int) -> list[tuple[int, bool]]:
    limits.check_count(len(operators), limits.MAX_OPERATORS, "operators in one term")
    factors = []
    for mode, creates in operators:
        if creates not in (0, 1):
            raise InputError(f"is_creation must be true or false, not {quote(creates)}")
        factors.append((hermitian.to_index(mode, modes, "mode"), bool(creates)))
    return factors


def reduce_product(factors: list[tuple[int, bool]]) -> _Product | None:
    """The product with its modes sorted, sign aside; None if it vanishes."""
    by_mode: dict[int, tuple[int, bool, bool]] = {}
    for mode, creates in factors:
        if mode not in by_mode:
            by_mode[mode] = (mode, creates, creates)
        elif by_mode[mode][2] == creates:
            return None
        else:
            by_mode[mode] = (mode, by_mode[mode][1], creates)
    return tuple(sorted(by_mode.values()))


def _flipped_modes(product: _Product) -> tuple[int, ...]:
    return tuple(mode for mode, first, last in product if first == last)


def expand_product(product: _Product) -> list[tuple[_Sites, int]]:
    """2^len(product) times the product, as Hermitian strings each with a power of i."""
    strings: list[tuple[_Sites, int]] = [((), 0)]
    for mode, first, last in product:
        summands = [
            (tuple(2 * mode + offset for offset in offsets), power)
            for offsets, power in _SUMMANDS[first, last]
        ]
        strings = [(left + right, p + q) for left, p in strings for right, q in summands]
    return [(sites, (power - len(sites) // 2) % 4) for sites, power in strings]


def _expand_sum(totals: dict[_Product, ExactComplex]) -> Iterator[tuple[ExactComplex, _Sites]]:
    """Each string once, with its total coefficient.

    Products share strings only if they flip the same modes. Each such family is summed on its own
    over one denominator, since integers add far faster than fractions.
    """
    families = defaultdict(list)
    for product in totals:
        families[_flipped_modes(product)].append(product)
    for family in families.values():
        denominator = 1
        for product in family:
            real, imag = totals[product]
            denominator = lcm(denominator, lcm(real.denominator, imag.denominator) << len(product))
            limits.check_digits(Fraction(denominator))
        sums: dict[_Sites, list[int]] = defaultdict(lambda: [0, 0])
        for product in family:
            unit = denominator >> len(product)
            x, y = (part.numerator * (unit // part.denominator) for part in totals[product])
            turns = (x, -y, -x, y)
            for sites, power in expand_product(product):
                total = sums[sites]
                total[0] += turns[power]
                total[1] += turns[power - 1]
        for sites, (x, y) in sums.items():
            if x or y:
                yield ExactComplex(Fraction(x, denominator), Fraction(y, denominator)), sites


def _least_hermitian(totals: dict[_Product, ExactComplex], sites: _Sites) -> _Product:
    """Of the products that yield this string, the one that its conjugate matches worst."""

    def mismatch(product: _Product) -> float:
        conjugate = tuple(
            (mode, not first, not last) if first == last else (mode, first, last)
            for mode, first, last in product
        )
        # Reversing 2m anticommuting factors gives the sign (-1)^m.
        other = totals.get(conjugate, ExactComplex(Fraction(0)))
        real, imag = other.turned(len(_flipped_modes(product)))
        return totals[product].plus(ExactComplex(-real, imag)).size()

    touched = [site // 2 for site in sites]
    flipped = tuple(mode for mode in touched if touched.count(mode) == 1)
    sources = (
        product
        for product in totals
        if _flipped_modes(product) == flipped and {mode for mode, _, _ in product} >= set(touched)
    )
    return max(sources, key=mismatch)
