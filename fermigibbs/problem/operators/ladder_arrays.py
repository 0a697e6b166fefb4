"""`ladder_to_hamiltonian` for many short products at once, with no Python loop over terms.

Products whose modes stand in the same order, with the same daggers, have one shape and expand
alike. Each shape is expanded once, and the strings are summed as integers over one denominator.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from math import lcm

import numpy as np
from numpy.typing import NDArray

from fermigibbs.problem import limits, rows
from fermigibbs.problem.canonical import sorting_sign
from fermigibbs.problem.errors import InputError
from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.problem.operators.hermitian import ExactComplex, is_rounding, notify_of_residues
from fermigibbs.problem.operators.ladder import expand_product, reduce_product
from fermigibbs.problem.rows import Indices, Offsets

_LONGEST = 6
# Sums over a denominator up to this stay within the limit on digits.
_LARGEST_DENOMINATOR = 10 ** (limits.MAX_DIGITS // 2)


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
    if lengths.max() > _LONGEST or (lengths % 2).any():
        return None
    denominator = 1
    for real, imag in coefficients:
        denominator = lcm(denominator, real.denominator, imag.denominator)
        if denominator > _LARGEST_DENOMINATOR:
            return None
    denominator <<= _LONGEST
    x, y = np.array(
        [[p.numerator * (denominator // p.denominator) for p in c] for c in coefficients], object
    ).T
    turns = np.array([x, -y, -x, y])  # Row p holds the real parts after multiplying by i^p.
    sizes = np.array([coefficient.size() for coefficient in coefficients])

    blocks, reals, imags, scale, strings = [], [], [], 0.0, 0
    for terms, factors, distinct_modes in _shapes(lengths, modes, creates):
        if (product := reduce_product(factors)) is None:
            continue
        strings += len(terms) << len(product)
        if strings > limits.MAX_EXPANSION:
            return None
        if product:
            scale = max(scale, float(sizes[coefficient_index[terms]].max()))
        parts = turns[:, coefficient_index[terms]] >> len(product)
        reordering = 1 - sorting_sign([rank for rank, _ in factors])
        for sites, power in expand_product(product):
            ranks, offsets = np.divmod(np.array(sites, dtype=np.int32), 2)
            blocks.append(2 * distinct_modes[:, ranks] + offsets)
            reals.append(parts[(power + reordering) % 4])
            imags.append(parts[(power + reordering - 1) % 4])
    if not blocks:
        return None
    numerators = np.array([np.concatenate(reals), np.concatenate(imags)])
    return _hermitian_sum(int(modes.max()) + 1, blocks, numerators, denominator, scale)


def _shapes(
    lengths: Offsets, modes: Indices, creates: NDArray[np.bool_]
) -> Iterator[tuple[Offsets, list[tuple[int, bool]], Indices]]:
    """For each shape: its terms, its product on the modes 0, 1, ..., and each term's own modes."""
    starts = rows.lengths_to_starts(lengths)
    for length in np.unique(lengths).tolist():
        terms = np.flatnonzero(lengths == length)
        places = starts[terms, None] + np.arange(length)
        named, daggers = modes[places], creates[places]
        lower = (named[:, :, None] > named[:, None, :]).sum(axis=2)
        keys = (2 * lower + daggers) @ (2 * length) ** np.arange(length)
        order = np.argsort(keys)
        for group in np.split(order, np.flatnonzero(np.diff(keys[order])) + 1):
            _, columns, ranks = np.unique(named[group[0]], return_index=True, return_inverse=True)
            factors = list(zip(ranks.tolist(), daggers[group[0]].tolist(), strict=True))
            yield terms[group], factors, named[group][:, columns]


def _hermitian_sum(
    modes: int,
    blocks: list[Indices],
    numerators: NDArray[np.object_],
    denominator: int,
    scale: float,
) -> Hamiltonian | None:
    """Each row of a block is a string. `numerators` has their real and their imaginary parts."""
    lengths = np.repeat([block.shape[1] for block in blocks], [len(block) for block in blocks])
    starts = rows.lengths_to_starts(lengths)
    sites = np.concatenate([block.ravel() for block in blocks])
    if not len(sites):
        return None
    order, differs = rows.sort_rows(starts, sites)
    reals, imags = np.add.reduceat(numerators[:, order], np.flatnonzero(differs), axis=1)
    strings = order[differs]

    residues = []
    for place in np.flatnonzero(imags):
        imag = Fraction(imags[place], denominator)
        if not is_rounding(Fraction(reals[place], denominator), imag, scale):
            return None
        residues.append(abs(float(imag)))
    is_identity = lengths[strings] == 0
    is_term = (reals != 0) & ~is_identity
    distinct, value_index = rows.number_distinct(reals[is_term].tolist())
    try:
        h = Hamiltonian.from_arrays(
            modes,
            *rows.take_rows(starts, sites, strings[is_term]),
            (Fraction(numerator, denominator) for numerator in distinct),
            value_index,
            Fraction(sum(reals[is_identity]), denominator),
        )
    except InputError:
        return None
    notify_of_residues(residues)
    return h
