"""The entries of an FCIDUMP, with each writer's way of numbering spins undone."""

import re
from dataclasses import dataclass, field
from enum import Enum
from fractions import Fraction
from typing import NamedTuple

from fermigibbs.problem import limits
from fermigibbs.problem.errors import InputError
from fermigibbs.problem.numbers import ExactComplex, parse_rational
from fermigibbs.problem.readers.decoding import NONBLANK_LINE, describe, line_at
from fermigibbs.problem.readers.fcidump.header import Header
from fermigibbs.problem.readers.fcidump.integrals import Orbitals

_INDICES = re.compile(r"(?:[+-]?+[0-9]{1,18}+(?: |$)){4}")
# A line, or the lines over which Fortran's list-directed output has wrapped one whole entry.
_ENTRY = re.compile(
    r"(?:\([^()]*+\)|\S++(?:[ \t]++[+-]?+[0-9]*+\.\S*+)?+)(?:\s++[0-9]++){4}[^\S\n]*+$|\S.*+",
    re.MULTILINE,
)
_BRACKETS = re.compile(r"\(\s*+([^\s,()]++)\s*+,\s*+([^\s,()]++)\s*+\)(.*)", re.DOTALL)
# Fortran drops the E from an exponent of three digits.
_BARE_EXPONENT = re.compile(r"[+-]?[0-9]*+\.[0-9]++[+-][0-9]{3}")
_CEILING: int = 10**limits.COEFFICIENT_EXPONENT
# The spin of each orbital number, in the five blocks that come before the core energy.
_BLOCK_SPINS = ((0, 0, 0, 0), (1, 1, 1, 1), (0, 0, 1, 1), (0, 0), (1, 1))
_BLOCKS = "IUHF=1 needs the blocks up-up, down-down, up-down, up and down, each ended by 0 0 0 0 0"
_ZERO = Fraction(0)
# Any of these keys settles whether complex integrals are over spatial orbitals.
_SPIN_KEYS = {"UHF", "IUHF", "TREL", "NPROP", "IGENERAL"}
_SAY_WHICH = "add UHF=F to the header if they are spatial, or TREL=T if each is one mode"
_IF_NOT_UHF = "add IUHF=1 for spin blocks, or TREL=T if each orbital is one mode of any spin"
_SPINORS_OR_NOT = (
    f"ambiguous: complex integrals may be over spatial orbitals or spinors; {_SAY_WHICH}"
)


def _read_entry(entry: re.Match[str], is_complex: bool) -> tuple[list[Fraction], list[int]]:
    """The real part with any imaginary part, and the four numbers."""
    line = entry[0]
    if line[0] == "(" and (match := _BRACKETS.fullmatch(line)):
        parts, indices = [match[1], match[2]], match[3].replace(",", " ").split(None, 5)
    else:
        number, *indices = (line.replace(",", " ") if line.count(",") == 4 else line).split(None, 6)
        if number[0] == "(" or number[-1] in "jJ":
            raise InputError("a complex integral must be written as (re,im)")
        parts = [number]
        # Among real entries, a fifth orbital number is a fault and not an imaginary part.
        if len(indices) == 5 and (is_complex or not indices[0].lstrip("0").isdecimal()):
            parts.append(indices.pop(0))
    if len(indices) != 4 or not _INDICES.fullmatch(" ".join(indices)):
        is_cut = len(indices) < 4 and not NONBLANK_LINE.search(entry.string, entry.end())
        cause = "the file is cut short: " if is_cut else ""
        raise InputError(f"{cause}expected a value and four orbital numbers")
    return list(map(_read_number, parts)), list(map(int, indices))


def _is_negligible(value: Fraction) -> bool:
    """Whether a number is nonzero, but below the least size of a coefficient."""
    return 0 < abs(value.numerator) * _CEILING < value.denominator


def _read_number(number: str) -> Fraction:
    if _BARE_EXPONENT.fullmatch(number):
        number = f"{number[:-4]}E{number[-4:]}"
    value = parse_rational(number)
    if not _is_negligible(value):
        limits.check_coefficient(value)
    return value


class Layout(Enum):
    RESTRICTED = "restricted"
    BLOCKS = "unrestricted, in five blocks (IUHF)"
    INTERLEAVED = "unrestricted, with NORB spin orbitals: odd ones up and even ones down (UHF)"
    OFFSET = "unrestricted, with the down orbitals numbered from NORB + 1, as Qiskit Nature does"
    SPINORS = "relativistic, with NORB spinors of one mode each (TREL)"


class Entry(NamedTuple):
    form: Orbitals
    value: ExactComplex
    offset: int


Table = dict[Orbitals, list[Entry]]
"""Entries in the file's order, grouped by the forms that real orbitals would make equal."""


@dataclass
class Listing:
    """Entries whose forms count from 0: spatial orbitals if restricted, and otherwise modes."""

    layout: Layout
    modes: int
    is_complex: bool = False
    core: Table = field(default_factory=dict)
    one_body: Table = field(default_factory=dict)
    two_body: Table = field(default_factory=dict)

    @property
    def spins(self) -> int:
        """The number of modes that one index stands for."""
        return 2 if self.layout is Layout.RESTRICTED else 1

    def add(self, entry: Entry) -> None:
        form = key = entry.form
        if len(form) == 4:
            p, q, r, s = form
            left, right = (p, q) if p >= q else (q, p), (r, s) if r >= s else (s, r)
            table, key = self.two_body, left + right if left >= right else right + left
        else:
            table, key = self.one_body if form else self.core, max(form, form[::-1])
        table.setdefault(key, []).append(entry)
        limits.check_count(len(table), limits.MAX_INTEGRALS, "distinct integrals")


def read_listing(text: str, header: Header, notices: list[str]) -> Listing:
    """Every entry after the header. What is left out or assumed is added to `notices`."""
    layout, orbitals = _layout(text, header), header.orbitals
    counts_modes = layout in (Layout.INTERLEAVED, Layout.SPINORS)
    listing = Listing(layout, orbitals if counts_modes else 2 * orbitals)
    block = 0 if layout is Layout.BLOCKS else len(_BLOCK_SPINS)
    energies, negligible = [], []
    for count, line in enumerate(_ENTRY.finditer(text, header.end), start=1):
        try:
            limits.check_count(count, 8 * limits.MAX_INTEGRALS, "entries")
            parts, numbers = _read_entry(line, listing.is_complex)
            listing.is_complex |= len(parts) == 2
            # Dice's spinor files differ from HANDE's spatial ones by nothing but a key.
            # QMCPACK sets none, but writes MS2 and two columns.
            is_qmcpacks = line[0][0] != "(" and "MS2" in header.keys
            if len(parts) == 2 and not header.keys & _SPIN_KEYS and not is_qmcpacks:
                raise InputError(_SPINORS_OR_NOT)
            if any(map(_is_negligible, parts)):
                negligible.append(line.start())
                parts = [_ZERO if _is_negligible(part) else part for part in parts]
            form = _form(numbers, orbitals, layout)
            if len(form) == 1:
                energies.append(line.start())
            elif not form and block < len(_BLOCK_SPINS):
                if any(parts):
                    raise InputError(_BLOCKS)
                block += 1
            else:
                if form and layout is not Layout.RESTRICTED:
                    form = _modes(form, orbitals, layout, block)
                    if layout is not Layout.SPINORS and any(parts) and _flips_a_spin(form):
                        advice = "is NORB right?" if layout is Layout.OFFSET else _IF_NOT_UHF
                        raise InputError(
                            f"this flips a spin, if the file is {layout.value}; {advice}"
                        )
                listing.add(Entry(form, ExactComplex(*parts), line.start()))
        except InputError as error:
            raise InputError(f"{describe(text, line.start())}: {error}") from None

    if layout is not Layout.RESTRICTED:
        notices.append(f"the integrals are read as {layout.value}")
    elif listing.is_complex and not header.keys & _SPIN_KEYS:
        if _may_be_spin_orbitals(listing):
            raise InputError(_SPINORS_OR_NOT)
        notices.append(f"the orbitals are assumed spatial, as QMCPACK's are; {_SAY_WHICH}")
    if not listing.core:
        notices.append(_missing_core(text, listing, block))
    for offsets, what in (
        (energies, "orbital energies (i 0 0 0) are not terms of the Hamiltonian, and are left out"),
        (negligible, f"negligible numbers, below 1e-{limits.COEFFICIENT_EXPONENT}, are dropped"),
    ):
        if offsets:
            notices.append(f"line {line_at(text, offsets[0])}: {what} ({len(offsets):,} in all)")
    return listing


def _layout(text: str, header: Header) -> Layout:
    on = header.switched_on
    if "TREL" in on:
        if "IUHF" in on:
            raise InputError("ambiguous: the header has both TREL (spinors) and IUHF (spin blocks)")
        return Layout.SPINORS
    if "IUHF" in on:
        return Layout.BLOCKS
    if "UHF" in on:
        if header.orbitals % 2:
            raise InputError(
                "with UHF set, NORB counts spin orbitals and must be even; "
                "write IUHF=1 instead if the integrals come in spin blocks"
            )
        return Layout.INTERLEAVED
    if "IGENERAL" in on and not header.keys & {"UHF", "IUHF", "KSYM"}:
        raise InputError(
            "ambiguous: block2 writes IGENERAL=1 for spatial and for general spin orbitals alike; "
            + _SAY_WHICH
        )
    # Qiskit Nature sets no flag, but always writes the last down orbital's diagonal element.
    last = 2 * header.orbitals
    diagonal = re.compile(rf"[ \t,]{last}[ \t,]++{last}[ \t,]++0[ \t,]++0\b")
    return Layout.OFFSET if diagonal.search(text, header.end) else Layout.RESTRICTED


def _may_be_spin_orbitals(listing: Listing) -> bool:
    """Whether odd and even orbitals never mix, and have the same one-electron integrals."""
    h = {key: entries[0].value for key, entries in listing.one_body.items()}
    are_twins = all(h.get((p ^ 1, q ^ 1)) == value for (p, q), value in h.items())
    return bool(h) and are_twins and not any(map(_flips_a_spin, [*h, *listing.two_body]))


def _form(numbers: list[int], orbitals: int, layout: Layout) -> Orbitals:
    """The nonzero orbital numbers, counted from 0."""
    highest, name = (2 * orbitals, "2 NORB") if layout is Layout.OFFSET else (orbitals, "NORB")
    for number in numbers:
        if not 0 <= number <= highest:
            raise InputError(f"orbital {number} is out of range: it must be 1 to {name}={highest}")
    p, q, r, s = numbers
    if p and q and r and s:
        return p - 1, q - 1, r - 1, s - 1
    if r or s or (q and not p):
        raise InputError(
            "orbitals count from 1, and zeros may stand only as i j 0 0, i 0 0 0 or 0 0 0 0"
        )
    return (p - 1, q - 1)[: bool(p) + bool(q)]


def _modes(form: Orbitals, orbitals: int, layout: Layout, block: int) -> Orbitals:
    if layout is Layout.OFFSET:
        return tuple(2 * (p % orbitals) + p // orbitals for p in form)
    if layout is Layout.BLOCKS:
        if block == len(_BLOCK_SPINS) or len(form) != len(_BLOCK_SPINS[block]):
            raise InputError(_BLOCKS)
        return tuple(2 * p + spin for p, spin in zip(form, _BLOCK_SPINS[block], strict=True))
    return form


def _flips_a_spin(form: Orbitals) -> bool:
    return bool((form[0] - form[1]) % 2 or (form[-2] - form[-1]) % 2)


def _missing_core(text: str, listing: Listing, block: int) -> str:
    """The notice for a file without a core energy, unless more than that is missing."""
    where = f"line {line_at(text, len(text.rstrip()))}"
    if block < len(_BLOCK_SPINS):
        raise InputError(f"{where}: the file looks cut short, as {_BLOCKS}")
    if not listing.one_body:
        raise InputError(
            f"{where}: the file ends without the core energy or any one-electron integral, so "
            "it looks cut short; if it is whole, add the line 0.0 0 0 0 0"
        )
    return (
        f"{where}: the file has no core energy (x 0 0 0 0), so 0 is used; "
        "most programs write it last, so check that the file is not cut short"
    )
