"""Arrays of one- and two-body integrals as Majorana terms, with no Python loop over entries.

Each entry is a normal-ordered product of ladder operators. A product's entries and its conjugate's
are summed as integers over one denominator, which shows how far the pair is from Hermitian.
"""

from fractions import Fraction
from itertools import product
from math import lcm
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from fermigibbs.problem import limits, rows
from fermigibbs.problem.canonical import TermArrays
from fermigibbs.problem.canonical.ladder import Numerators, hermitian_terms, shapes_of
from fermigibbs.problem.errors import InputError, quote
from fermigibbs.problem.notices import notify_every_time, notify_of_residue
from fermigibbs.problem.rows import Indices

# Where each order keeps the indices p, q, r and s of the chemists' (pq|rs).
_AXES = {"chemist": [0, 1, 2, 3], "physicist": [0, 2, 1, 3], "openfermion": [0, 3, 1, 2]}
_ORDERS = 'order="chemist", "physicist" or "openfermion"'


class _Entries(NamedTuple):
    """An array's nonzero entries, each with a row of `indices`, which are the array's `axes`."""

    name: str
    indices: Indices
    values: NDArray[Any]
    axes: list[int]

    def describe(self, entry: int, conjugate: bool = False) -> str:
        return f"{self.name}{self.indices[entry, np.argsort(self.axes) ^ conjugate].tolist()}"


def expand_integrals(
    one_body: Any, two_body: Any, spins: int, order: str | None
) -> tuple[int, Fraction, TermArrays]:
    """The modes, constant and terms of `Hamiltonian.from_integrals`.

    Index p stands for the `spins` modes from `spins * p` on.
    """
    if order not in (None, *_AXES):
        raise InputError(f"unknown order of indices {quote(order)}; give {_ORDERS}")
    one_body = _as_array("one_body", one_body)
    shape = one_body.shape
    if len(shape) != 2 or shape[0] != shape[1] or not shape[0]:
        raise InputError(f"one_body must be a square matrix, not empty, but has the shape {shape}")
    limits.check_count(spins * shape[0], limits.MAX_MODES, "modes")
    arrays = [_nonzero("one_body", one_body, [0, 1], limits.MAX_TERMS // spins)]
    if two_body is not None:
        two_body = _as_array("two_body", two_body)
        _check_two_body_shape(two_body.shape, shape[0])
        axes = _AXES[order or "chemist"]
        arrays.append(_nonzero("two_body", two_body, axes, limits.MAX_TWO_BODY_ENTRIES))
    scale = max(float(np.abs(entries.values.astype(complex)).max(initial=0)) for entries in arrays)

    products, totals, denominators, residues = zip(
        *(_hermitian_products(entries, spins, scale) for entries in arrays), strict=True
    )
    denominator = lcm(*denominators)
    numerators = [part * (denominator // d) for part, d in zip(totals, denominators, strict=True)]
    starts, modes = rows.stack(products)
    creates = [np.tile(np.arange(p.shape[1]) < p.shape[1] // 2, len(p)) for p in products]
    shapes = shapes_of(np.diff(starts), modes, np.concatenate(creates))
    constant, terms = hermitian_terms(shapes, np.hstack(numerators), denominator)
    notify_of_residue(max(residues))
    if order is None and two_body is not None and not _shows_chemists_order(arrays[1]):
        notify_every_time(
            "two_body is read in chemists' order, but does not show itself to be in it, and "
            f"another order gives another Hamiltonian; give {_ORDERS}"
        )
    return spins * shape[0], constant, terms


def _shows_chemists_order(entries: _Entries) -> bool:
    """Whether the entries look like real orbitals' (pq|rs), or are the same in every order.

    Symmetry alone is no proof: plane waves in physicists' order may have (pq|rs) = (qp|rs) too.
    But read so, their exchange integrals outweigh the Coulomb ones.
    """
    (p, q, r, s), values = entries.indices.T, entries.values.astype(complex)
    noise = 1e-8 * np.linalg.norm(values)
    # Two arrays are equal if they give the same number when contracted with generic vectors.
    a, b, c, d = np.random.default_rng(0).normal(size=(4, entries.indices.max(initial=0) + 1))

    def is_unchanged_by(i: Indices, j: Indices, k: Indices, m: Indices) -> bool:
        return bool(abs(values @ (a[p] * b[q] * c[r] * d[s] - a[i] * b[j] * c[k] * d[m])) <= noise)

    coulomb, exchange = abs(values[(p == q) & (r == s)]), abs(values[(p == r) & (q == s)])
    return (is_unchanged_by(q, p, r, s) and is_unchanged_by(p, q, s, r)) and (
        coulomb.sum() > exchange.sum() + noise or is_unchanged_by(p, r, q, s)
    )


def _as_array(name: str, given: Any) -> Any:
    """A NumPy array, or a SciPy one as it is. SciPy is not imported to find out."""
    try:
        array = given if hasattr(given, "tocoo") else np.asarray(given)
    except ValueError:
        raise InputError(f"{name} is not an array: its rows differ in length") from None
    if array.dtype.kind not in "biufc":
        raise InputError(
            f"{name} must be an array of integers, floats or complex numbers, not of {array.dtype}"
        )
    return array


def _check_two_body_shape(shape: tuple[int, ...], size: int) -> None:
    if shape == (size,) * 4:
        return
    cause = f"two_body must have the shape {(size,) * 4} to go with one_body, not {shape}"
    pairs = size * (size + 1) // 2
    if shape in ((pairs, pairs), (pairs * (pairs + 1) // 2,), (size**2, size**2)):
        cause += f"; unpack PySCF's packed integrals with ao2mo.restore(1, two_body, {size})"
    raise InputError(cause)


def _nonzero(name: str, array: Any, axes: list[int], most: int) -> _Entries:
    is_dense = isinstance(array, np.ndarray)
    count = int(np.count_nonzero(array) if is_dense else array.nnz)
    limits.check_count(count, most, f"nonzero entries in {name}")
    if is_dense:
        coordinates = np.nonzero(array)
        values = array[coordinates]
    else:
        sparse = array.tocoo()
        coordinates, values = sparse.coords, sparse.data
    values = values.astype(np.int8) if values.dtype == bool else values
    entries = _Entries(name, np.column_stack(coordinates).astype(np.int32)[:, axes], values, axes)
    if not (finite := np.isfinite(values)).all():
        raise InputError(f"{entries.describe(int(finite.argmin()))} is not finite")
    return entries


def _exact(entries: _Entries) -> tuple[Numerators, int]:
    """The real parts and the imaginary parts, as two rows of numerators, and their denominator."""
    parts = np.array([entries.values.real, entries.values.imag])
    distinct, places = np.unique(parts.ravel(), return_inverse=True)
    exact, denominator = [], 1
    for place, number in enumerate(distinct):
        try:
            exact.append(Fraction(str(number)))  # A float counts as the decimal that prints it.
            limits.check_coefficient(exact[-1])
        except InputError as error:
            entry = int((places == place).argmax()) % len(entries.values)
            raise InputError(f"{entries.describe(entry)}: {error}") from None
        denominator = lcm(denominator, exact[-1].denominator)
    numerators = np.array([x.numerator * (denominator // x.denominator) for x in exact], object)
    return numerators[places].reshape(parts.shape), denominator


def _normal_ordered(indices: Indices, spins: int) -> tuple[NDArray[np.intp], Indices, Indices]:
    """Each entry's products: the entry, the modes of a^dag a or a^dag a^dag a a, and a sign.

    Creators increase and annihilators decrease, so a product's conjugate is its row reversed.
    """
    pairs = indices.shape[1] // 2
    choices = np.repeat(np.array(list(product(range(spins), repeat=pairs)), np.int32), 2, axis=1)
    modes = np.concatenate([spins * indices + choice for choice in choices])
    sources = np.tile(np.arange(len(indices)), len(choices))
    if pairs == 1:
        return sources, modes, np.ones(len(modes), np.int32)
    p, q, r, s = modes.T
    signs = np.sign(r - p) * np.sign(s - q)
    ordered = [np.minimum(p, r), np.maximum(p, r), np.maximum(q, s), np.minimum(q, s)]
    kept = signs != 0
    return sources[kept], np.column_stack(ordered)[kept], signs[kept]


def _hermitian_products(
    entries: _Entries, spins: int, scale: float
) -> tuple[Indices, Numerators, int, float]:
    """Distinct products, and coefficients with which their Hermitian parts sum to the operator.

    Returns:
        The products, two rows of numerators as in `_exact`, their denominator, and the largest
        imaginary part of a string that this leaves out.
    """
    numerators, denominator = _exact(entries)
    sources, modes, signs = _normal_ordered(entries.indices, spins)
    width = modes.shape[1]
    denominator *= width // 2  # The two-body sum has a factor 1/2.
    if not len(modes):
        return modes, numerators[:, :0], denominator, 0.0

    # +1 for the first of a conjugate pair, -1 for the second, and 0 for a Hermitian product.
    side = np.sign(modes[:, -1] - modes[:, 0])
    side = np.where(side, side, np.sign(modes[:, -2] - modes[:, 1])) if width == 4 else side
    modes = np.where(side[:, None] < 0, modes[:, ::-1], modes)
    order, differs = rows.sort_rows(width * np.arange(len(modes) + 1), modes.ravel())
    firsts, side = np.flatnonzero(differs), side[order]
    x, y = numerators[:, sources[order]] * signs[order]
    totals = np.add.reduceat(np.array([x, y * side]), firsts, axis=1)
    defects = np.add.reduceat(np.array([x * side, y]), firsts, axis=1)

    sizes = np.abs(defects).max(axis=0)
    worst = int(sizes.argmax())
    residue = sizes[worst] / (denominator << width)  # Each ladder operator brings a factor 1/2.
    if residue > max(limits.ROUNDING_LEVEL * scale, limits.NEGLIGIBLE):
        entry = sources[order[firsts[worst]]]
        raise InputError(
            f"the operator is not Hermitian: {entries.describe(entry)} is not the conjugate of "
            f"{entries.describe(entry, conjugate=True)}, which leaves the imaginary coefficient "
            f"{residue:.3g}j" + (f"; is its order of indices right? Give {_ORDERS}") * (width == 4)
        )
    return modes[order[firsts]], totals, denominator, residue
