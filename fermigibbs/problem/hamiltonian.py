"""A fermionic Hamiltonian as plain exact data."""

from __future__ import annotations

from array import array
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from fermigibbs.problem import limits, rows
from fermigibbs.problem.canonical import (
    TermArrays,
    canonical_terms,
    sorting_sign,
    without_negligible,
)
from fermigibbs.problem.canonical.integral_arrays import expand_integrals
from fermigibbs.problem.errors import InputError, prefixed, quote
from fermigibbs.problem.numbers import to_index, to_modes, to_rational, to_real_coefficient
from fermigibbs.problem.overlaps import most_overlaps

NATIVE_FORMAT = "fermigibbs.hamiltonian/1"

Block = tuple[Fraction, NDArray[np.integer]]
"""Terms that share a coefficient: the coefficient, and a matrix with one row of sites per term."""

SpinOrder = Literal["interleaved", "blocked", "spinless", "spinors", "unknown"]
"""Where point p has its up and down modes: 2p and 2p + 1, p and modes / 2 + p, or nowhere."""
SPIN_ORDER_WORDS: dict[SpinOrder, str] = {
    "interleaved": "interleaved",
    "blocked": "blocked",
    "spinless": "none",
    "spinors": "spinors",
}
"""What a user and the native file call each order."""


class Term(NamedTuple):
    """The operator `coefficient * i^(k/2) g[s1]..g[sk]`, on increasing sites."""

    coefficient: Fraction
    sites: tuple[int, ...]


@dataclass(frozen=True, eq=False, repr=False)
class Hamiltonian:
    """A constant plus real multiples of even Hermitian Majorana strings.

    Build one with a `from_` method. These merge equal strings, drop zeros and order the terms
    lexicographically by sites, so equal operators compare equal.
    A merged term or a constant below 1e-100 is dropped with a notice.

    Attributes:
        modes: The number n of fermionic modes. Sites run from 0 to 2n - 1.
        constant: The multiple of the identity, kept apart from the terms.
        starts: Term a acts on `sites[starts[a]:starts[a + 1]]`.
        sites: Every term's sites, end to end.
        values: The distinct coefficients.
        value_index: Term a has the coefficient `values[value_index[a]]`.
        spin_order: What the source or the user said of spins. It only places observables that are
            given by spin, and is no part of equality.
    """

    modes: int
    constant: Fraction
    starts: NDArray[np.int64]
    sites: NDArray[np.int32]
    values: tuple[Fraction, ...]
    value_index: NDArray[np.int32]
    spin_order: SpinOrder = field(default="unknown", kw_only=True)

    def __post_init__(self) -> None:
        for stored in (self.starts, self.sites, self.value_index):
            stored.setflags(write=False)

    @classmethod
    def from_terms(
        cls, modes: int, terms: Iterable[tuple[object, Iterable[int]]], constant: object = 0
    ) -> Hamiltonian:
        """Build from pairs `(coefficient, sites)`.

        A pair means `coefficient * i^(k/2) g[s1]..g[sk]` in the order given, so swapping two sites
        flips its sign. A pair with no sites adds to the constant.
        """
        modes, shift = to_modes(modes), checked_constant(constant)
        starts, flat, values = array("q", [0]), array("i"), []
        for number, term in enumerate(terms, start=1):
            value, sites = _checked_term(modes, number, term)
            if sites:
                flat.extend(sites)
                starts.append(len(flat))
                values.append(value)
                limits.check_size(len(values), len(flat))
            else:
                shift = checked_constant(shift + value)
        value_index = np.arange(len(values), dtype=np.int32)
        arrays = TermArrays(np.asarray(starts), np.asarray(flat), tuple(values), value_index)
        return cls._merged(modes, shift, arrays)

    @classmethod
    def from_integrals(
        cls,
        one_body: Any,
        two_body: Any = None,
        constant: object = 0,
        *,
        spinless: bool = False,
        order: Literal["chemist", "physicist", "openfermion"] | None = None,
    ) -> Hamiltonian:
        """Build from NumPy or SciPy arrays over spatial orbitals or lattice sites, as PySCF's are.

        With the spins s and t summed, and orbital p on the modes 2p (up) and 2p + 1 (down), H is

            constant + sum one_body[p, q] a_ps^dag a_qs
            + 1/2 sum (pq|uv) a_ps^dag a_ut^dag a_vt a_qs.

        `two_body[p, q, u, v]` is (pq|uv) in the `order` "chemist", (pu|qv) in "physicist" and
        (pv|qu) in "openfermion". With none given it is the first, with a notice if that is in
        doubt. Every entry counts once; no symmetry is filled in.
        With `spinless`, index p is mode p and there is no sum over spins.
        """
        given = checked_constant(constant)
        modes, shift, terms = expand_integrals(one_body, two_body, 1 if spinless else 2, order)
        h = cls.from_arrays(modes, *terms, given + shift)
        return replace(h, spin_order="spinless" if spinless else "interleaved")

    @classmethod
    def from_blocks(cls, modes: int, blocks: Iterable[Block], constant: object = 0) -> Hamiltonian:
        """Build from blocks of terms with increasing sites, with no Python loop over terms."""
        kept = [(value, sites) for value, sites in blocks if value and len(sites)]
        values, counts = [value for value, _ in kept], [len(sites) for _, sites in kept]
        starts, flat = rows.stack([sites for _, sites in kept])
        del kept
        value_index = np.repeat(np.arange(len(values), dtype=np.int32), counts)
        return cls.from_arrays(modes, starts, flat, values, value_index, constant)

    @classmethod
    def from_arrays(
        cls,
        modes: int,
        starts: NDArray[np.int64],
        sites: NDArray[np.integer],
        values: Iterable[object],
        value_index: NDArray[np.int32],
        constant: object = 0,
    ) -> Hamiltonian:
        """Build from arrays laid out as the attributes are.

        Each term's sites must increase. Terms may come in any order, repeat or be zero.
        """
        modes, exact = to_modes(modes), tuple(map(to_rational, values))
        limits.check_size(len(value_index), len(sites))
        if len(starts) != len(value_index) + 1 or starts[0] != 0 or starts[-1] != len(sites):
            raise InputError("starts must run from 0 to len(sites), with one step per term")
        if np.any((value_index < 0) | (value_index >= len(exact))):
            raise InputError("value_index points outside values")
        _check_rows(modes, starts, sites)
        arrays = TermArrays(starts, sites.astype(np.int32, copy=False), exact, value_index)
        return cls._merged(modes, checked_constant(constant), arrays)

    @classmethod
    def _merged(cls, modes: int, constant: Fraction, arrays: TermArrays) -> Hamiltonian:
        constant, arrays = without_negligible(constant, canonical_terms(arrays))
        return cls(modes, constant, *arrays)

    def term(self, a: int) -> Term:
        """Term number `a`, without building the others."""
        a = range(len(self))[a]
        sites = self.sites[self.starts[a] : self.starts[a + 1]]
        return Term(self.values[self.value_index[a]], tuple(sites.tolist()))

    @cached_property
    def terms(self) -> tuple[Term, ...]:
        """Every term as a Python object. On large systems the arrays cost far less memory."""
        sites, spans = self.sites.tolist(), pairwise(self.starts.tolist())
        return tuple(
            Term(self.values[index], tuple(sites[first:end]))
            for index, (first, end) in zip(self.value_index.tolist(), spans, strict=True)
        )

    @cached_property
    def coefficients(self) -> NDArray[np.float64]:
        """Each term's coefficient, rounded to the nearest float."""
        rounded = np.array([float(value) for value in self.values])[self.value_index]
        rounded.setflags(write=False)
        return rounded

    @cached_property
    def incidence(self) -> tuple[NDArray[np.int64], NDArray[np.int32]]:
        """The pair `(site_starts, term_indices)`.

        The terms on site s are `term_indices[site_starts[s]:site_starts[s + 1]]`, increasing.
        """
        site_starts = rows.lengths_to_starts(np.bincount(self.sites, minlength=2 * self.modes))
        term_indices = rows.row_of_each_entry(self.starts)[np.argsort(self.sites, kind="stable")]
        site_starts.setflags(write=False)
        term_indices.setflags(write=False)
        return site_starts, term_indices

    @cached_property
    def locality(self) -> int:
        """R, the most sites in one term; 2 when there is no term."""
        return int(np.diff(self.starts).max(initial=2))

    @cached_property
    def degree(self) -> int:
        """d, the most other terms that share a site with one term; at least 1."""
        return max(1, most_overlaps(self.starts, self.sites))

    @cached_property
    def largest_coefficient(self) -> Fraction:
        """L, the largest |coefficient|; 0 when there is no term."""
        return max(map(abs, self.values), default=Fraction(0))

    def restricted(self, sites: Iterable[int]) -> Hamiltonian:
        """H^S: the terms whose sites all lie in S, on the same modes.

        The constant has empty support, so it stays.
        """
        inside = np.zeros(2 * self.modes, dtype=bool)
        inside[[to_index(site, 2 * self.modes, "site") for site in sites]] = True
        kept = np.flatnonzero(np.logical_and.reduceat(inside[self.sites], self.starts[:-1]))
        starts, flat = rows.take_rows(self.starts, self.sites, kept)
        used, value_index = np.unique(self.value_index[kept], return_inverse=True)
        values = tuple(self.values[index] for index in used.tolist())
        arrays = TermArrays(starts, flat, values, value_index.astype(np.int32))
        return replace(self, **canonical_terms(arrays)._asdict())

    def to_json(self) -> dict[str, Any]:
        """The content of the native file, with exact numbers as strings."""
        document: dict[str, Any] = {"format": NATIVE_FORMAT, "modes": self.modes}
        if self.spin_order != "unknown":
            document["spin_order"] = SPIN_ORDER_WORDS[self.spin_order]
        if self.constant:
            document["constant"] = str(self.constant)
        document["terms"] = [
            {"coefficient": str(coefficient), "sites": list(sites)}
            for coefficient, sites in self.terms
        ]
        return document

    def __len__(self) -> int:
        return len(self.value_index)

    def __bool__(self) -> bool:
        return True

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Hamiltonian):
            return NotImplemented
        return self is other or self._content() == other._content()

    def __hash__(self) -> int:
        return self._hash

    def __reduce__(self) -> tuple[object, ...]:
        # Caches stay behind: they are large, and the hash of bytes differs between processes.
        arrays = (self.starts, self.sites, self.values, self.value_index)
        # As state and not as an argument, the order leaves the pickle readable by every release.
        state = None if self.spin_order == "unknown" else {"spin_order": self.spin_order}
        return Hamiltonian, (self.modes, self.constant, *arrays), state

    def __repr__(self) -> str:
        if len(self) > 12:
            return f"<Hamiltonian of {len(self):,} terms on {self.modes:,} modes>"
        terms = [(str(coefficient), sites) for coefficient, sites in self.terms]
        constant = f", constant='{self.constant}'" if self.constant else ""
        return f"Hamiltonian.from_terms({self.modes}, {terms}{constant})"

    @cached_property
    def _hash(self) -> int:
        return hash(self._content())

    def _content(self) -> tuple[object, ...]:
        arrays = (self.starts.tobytes(), self.sites.tobytes(), self.value_index.tobytes())
        return (self.modes, self.constant, self.values, *arrays)


def checked_constant(constant: object) -> Fraction:
    """The constant as a rational within the limits."""
    with prefixed("the constant"):
        return to_real_coefficient(constant)


def _checked_term(
    modes: int, number: int, term: tuple[object, Iterable[int]]
) -> tuple[Fraction, list[int]]:
    """The term with its sites sorted and its sign changed to match."""
    try:
        coefficient, unchecked = term
        given = list(unchecked)
    except (TypeError, ValueError):
        raise InputError(f"term {number} is not (coefficient, sites): {quote(term)}") from None
    try:
        limits.check_count(len(given), limits.MAX_OPERATORS, "operators in one term")
        sites = [to_index(site, 2 * modes, "site") for site in given]
        ordered = sorted(sites)
        if len(set(sites)) < len(sites):
            raise InputError("a site is repeated")
        if len(sites) % 2:
            raise InputError("an odd number of sites breaks fermion parity")
        value = to_real_coefficient(coefficient)
    except InputError as error:
        raise InputError(f"term {number} on sites {quote(given)}: {error}") from None
    return (value if sites == ordered else sorting_sign(sites) * value), ordered


def _check_rows(modes: int, starts: NDArray[np.int64], sites: NDArray[np.integer]) -> None:
    lengths = np.diff(starts)
    limits.check_count(int(lengths.max(initial=0)), limits.MAX_OPERATORS, "operators in one term")
    bad = (lengths < 2) | (lengths % 2 == 1)
    if not bad.any():
        misplaced = np.zeros(len(sites), dtype=bool)
        misplaced[1:] = sites[1:] <= sites[:-1]
        misplaced[starts[:-1]] = False
        bad = np.logical_or.reduceat(misplaced | (sites < 0) | (sites >= 2 * modes), starts[:-1])
    if bad.any():
        a = int(bad.argmax())
        raise InputError(
            f"term {a + 1} on sites {quote(sites[starts[a] : starts[a + 1]].tolist())}: needs an "
            f"even, nonzero number of increasing sites from 0 to {2 * modes - 1}"
        )
