"""Sums of products of ladder or Majorana operators as Hamiltonians, if they are Hermitian."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from math import lcm

import numpy as np
from numpy.typing import NDArray

from fermigibbs.problem import limits
from fermigibbs.problem.canonical import sorting_sign
from fermigibbs.problem.canonical.ladder import (
    LONGEST,
    Product,
    Sites,
    expand_product,
    hermitian_terms,
    reduce_product,
    shapes_of,
)
from fermigibbs.problem.errors import InputError, quote
from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.problem.notices import notify, notify_of_residue
from fermigibbs.problem.numbers import ExactComplex, to_coefficient, to_index
from fermigibbs.problem.rows import Indices, Offsets

LadderTerm = tuple[object, Sequence[tuple[int, bool]]]
Describe = Callable[[int], str]
"""Names an input term in a message, given its position counted from 0."""

# Sums over a denominator up to this stay within the limit on digits.
_LARGEST_DENOMINATOR = 10 ** (limits.MAX_DIGITS // 2)


def _is_rounding(real: Fraction, imag: Fraction, scale: float) -> bool:
    """Whether a string's imaginary part may be dropped, given the largest input coefficient."""
    allowed = limits.ROUNDING_LEVEL * max(scale, abs(float(real)))
    return abs(float(imag)) <= allowed or abs(imag) < limits.NEGLIGIBLE


def _hermitian_part(
    modes: int,
    strings: Iterable[tuple[ExactComplex, Sites]],
    scale: float,
    blame: Callable[[Sites], str],
) -> Hamiltonian:
    """The Hamiltonian of a sum that is Hermitian up to rounding.

    Args:
        modes: The number of modes; 0 if the input named none.
        strings: The total coefficient of each Hermitian string, and its increasing sites.
        scale: The size of the largest input coefficient, the constant aside.
        blame: Names an input term that contributes to the string on the given sites.
    """
    residues: list[Fraction] = []

    def real_terms() -> Iterator[tuple[Fraction, Sites]]:
        for (real, imag), sites in strings:
            if imag:
                if not _is_rounding(real, imag, scale):
                    where = f"string on sites {quote(list(sites))}" if sites else "identity"
                    raise InputError(
                        f"{blame(sites)}: the operator is not Hermitian; the {where} is left "
                        f"with the imaginary coefficient {float(imag):.3g}j"
                    )
                residues.append(abs(imag))
            if real:
                yield real, sites

    hamiltonian = Hamiltonian.from_terms(max(modes, 1), real_terms())
    notify_of_residue(max(residues, default=0))
    if not modes:
        notify("the operator names no mode, so it is read as a constant on one mode")
    return hamiltonian


def ladder_to_hamiltonian(
    terms: Iterable[LadderTerm],
    modes: int | None = None,
    describe: Describe = lambda position: f"term {position + 1}",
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
    totals: dict[Product, ExactComplex] = {}
    origins: dict[Product, int] = {}
    highest, scale, strings = -1, 0.0, 0
    for position, (given, operators) in enumerate(terms):
        try:
            coefficient = to_coefficient(given)
            factors = _checked_factors(operators, mode_count)
            factor_modes = [mode for mode, _ in factors]
            highest = max([highest, *factor_modes])
            product = reduce_product(factors)
            if product is None or not any(coefficient):
                continue
            if len(factors) % 2:
                raise InputError("an odd number of operators breaks fermion parity")
            coefficient = coefficient.times_i(1 - sorting_sign(factor_modes))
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
    return _hermitian_part(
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
        factors.append((to_index(mode, modes, "mode"), bool(creates)))
    return factors


def _flipped_modes(product: Product) -> tuple[int, ...]:
    return tuple(mode for mode, first, last in product if first == last)


def _expand_sum(totals: dict[Product, ExactComplex]) -> Iterator[tuple[ExactComplex, Sites]]:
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
        sums: dict[Sites, list[int]] = defaultdict(lambda: [0, 0])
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


def _least_hermitian(totals: dict[Product, ExactComplex], sites: Sites) -> Product:
    """Of the products that yield this string, the one that its conjugate matches worst."""

    def mismatch(product: Product) -> float:
        conjugate = tuple(
            (mode, not first, not last) if first == last else (mode, first, last)
            for mode, first, last in product
        )
        # Reversing 2m anticommuting factors gives the sign (-1)^m.
        other = totals.get(conjugate, ExactComplex(Fraction(0)))
        real, imag = other.times_i(len(_flipped_modes(product)))
        return totals[product].plus(ExactComplex(-real, imag)).size()

    touched = [site // 2 for site in sites]
    flipped = tuple(mode for mode in touched if touched.count(mode) == 1)
    sources = (
        product
        for product in totals
        if _flipped_modes(product) == flipped and {mode for mode, _, _ in product} >= set(touched)
    )
    return max(sources, key=mismatch)


def ladder_arrays_to_hamiltonian(
    coefficients: Sequence[ExactComplex],
    coefficient_index: Indices,
    lengths: Offsets,
    modes: Indices,
    creates: NDArray[np.bool_],
) -> Hamiltonian | None:
    """What `ladder_to_hamiltonian` gives, or None if that must take the sum or name its fault.

    Term a is `coefficients[coefficient_index[a]]` times the next `lengths[a]` operators.
    """
    if not len(modes) or modes.max() >= limits.MAX_MODES:
        return None
    if lengths.max() > LONGEST or (lengths % 2).any():
        return None
    denominator = 1
    for real, imag in coefficients:
        denominator = lcm(denominator, real.denominator, imag.denominator)
        if denominator > _LARGEST_DENOMINATOR:
            return None
    shapes = list(shapes_of(lengths, modes, creates))
    if sum(len(shape.terms) << len(shape.product) for shape in shapes) > limits.MAX_EXPANSION:
        return None
    exact = [[p.numerator * (denominator // p.denominator) for p in c] for c in coefficients]
    x, y = np.array(exact, object)[coefficient_index].T
    sizes = np.array([coefficient.size() for coefficient in coefficients])[coefficient_index]
    scale = max((float(sizes[shape.terms].max()) for shape in shapes if shape.product), default=0)
    try:
        constant, terms = hermitian_terms(shapes, np.array([x, y]), denominator)
        # The strings' imaginary parts are the Hermitian part of -i times the sum.
        imag, residue = hermitian_terms(shapes, np.array([y, -x]), denominator)
        largest = max(map(abs, residue.values), default=Fraction(0))
        if not (_is_rounding(constant, imag, scale) and _is_rounding(Fraction(0), largest, scale)):
            return None
        h = Hamiltonian.from_arrays(int(modes.max()) + 1, *terms, constant)
    except InputError:
        return None
    notify_of_residue(max(largest, abs(imag)))
    return h


def majorana_to_hamiltonian(
    terms: Iterable[tuple[object, Sequence[int]]], modes: int | None, describe: Describe
) -> Hamiltonian:
    """The sum of `coefficient * g[s1]..g[sk]`, with no factor i^(k/2) implied.

    Args:
        terms: Pairs of a real or complex coefficient and sites, in any order, repeats allowed.
        modes: The number of modes, or None for the fewest that hold every site named.
        describe: Names a term in messages.
    """
    site_count = 2 * (limits.MAX_MODES if modes is None else modes)
    totals: dict[Sites, ExactComplex] = {}
    origins: dict[Sites, int] = {}
    highest, scale = -1, 0.0
    for position, (given, product) in enumerate(terms):
        try:
            coefficient = to_coefficient(given)
            limits.check_count(len(product), limits.MAX_OPERATORS, "operators in one term")
            factors = [to_index(site, site_count, "site") for site in product]
            highest = max([highest, *factors])
            if not any(coefficient):
                continue
            if len(factors) % 2:
                raise InputError("an odd number of operators breaks fermion parity")
            # Equal factors meet once sorted, and g^2 = 1.
            sites = tuple(sorted(site for site, count in Counter(factors).items() if count % 2))
            coefficient = coefficient.times_i(1 - sorting_sign(factors) - len(sites) // 2)
            totals[sites] = totals[sites].plus(coefficient) if sites in totals else coefficient
        except InputError as error:
            raise InputError(f"{describe(position)}: {error}") from None
        if coefficient.imag:
            origins[sites] = position
        if sites:
            scale = max(scale, coefficient.size())
    return _hermitian_part(
        highest // 2 + 1 if modes is None else modes,
        ((total, sites) for sites, total in totals.items()),
        scale,
        lambda sites: describe(origins[sites]),
    )
