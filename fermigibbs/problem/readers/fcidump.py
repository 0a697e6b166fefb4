"""FCIDUMP: a Fortran namelist, then one real, spin-restricted integral on each line."""

import re
from collections.abc import Iterator
from fractions import Fraction
from itertools import chain, pairwise

from fermigibbs.problem import limits
from fermigibbs.problem.errors import InputError
from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.problem.notices import notify
from fermigibbs.problem.numbers import parse_rational
from fermigibbs.problem.quoting import quote
from fermigibbs.problem.readers.decoding import line_at, without_comments
from fermigibbs.problem.readers.integrals import Orbitals, integrals_to_hamiltonian

AGREEMENT = 1e-9
"""Two entries for one integral may differ by this share of the largest integral of their kind."""

_OPENING = re.compile(r"^[^\S\n]*+[&$][ \t]*+FCI(?:DUMP)?+\b", re.IGNORECASE | re.MULTILINE)
_CLOSING = re.compile(r"[&$][ \t]*+END\b(?:[ \t]*+/)?+|[/&$]", re.IGNORECASE)
_KEY = re.compile(r"\b([A-Za-z]\w*+)(?:\([0-9: ]*+\))?+\s*+=")
_SWITCHED_OFF = re.compile(r"(?:[\s,]++|(?:[0-9]++\*)?+0++\b|\.?F(?:ALSE)?+\.?+)*+", re.IGNORECASE)
_STRAY_INTEGRAL = re.compile(r"[0-9]\.[0-9]")
_NONBLANK_LINE = re.compile(r"\S.*+")
_INDICES = re.compile(r"(?:[+-]?+[0-9]{1,18}+(?: |$)){4}")

_UNRESTRICTED = "unrestricted (UHF) integrals"
_COMPLEX = "complex integrals"
_VARIANTS = {
    "UHF": _UNRESTRICTED,
    "IUHF": _UNRESTRICTED,
    "IGENERAL": "general spin-orbital integrals",
    "TREL": "relativistic integrals",
    "COMPLEX": _COMPLEX,
    "SYMLZ": "integrals over complex orbitals",
    "NPROP": "integrals over k-point orbitals",
    "ST": "similarity-transformed integrals",
}
# These describe the wanted state or label orbitals. None changes what an integral means.
_LABELS = {"NELEC", "MS2", "ORBSYM", "ISYM", "PNTGRP", "OCC", "CLOSED", "SYML", "PROPBITLEN", "III"}
_ADVICE = "are not read; write real restricted ones, or give the operator as OpenFermion's text"


def is_fcidump(text: str) -> bool:
    """Whether a line opens the FCIDUMP namelist."""
    return ("&" in text or "$" in text) and _OPENING.search(text) is not None


def read_fcidump(text: str) -> Hamiltonian:
    """The Hamiltonian in normalised text for which `is_fcidump` holds."""
    text = without_comments(text, "#|//|!")
    orbitals, body, notices = _read_header(text)
    core, energies = _Table(text, "core energy"), _Table(text, "orbital energy")
    one_body, two_body = _Table(text, "integral"), _Table(text, "integral")
    tables = {0: core, 1: energies, 2: one_body, 4: two_body}
    for entry in _NONBLANK_LINE.finditer(text, body):
        try:
            value, key = _read_entry(entry, orbitals)
            tables[len(key)].add(key, value, entry.start())
        except InputError as error:
            raise InputError(f"{_describe(text, entry.start())}: {error}") from None
    if not core.values:
        raise InputError(
            f"line {line_at(text, len(text.rstrip()))}: the file ends without the core energy, so "
            "it looks cut short; if it is whole, add the line 0.0 0 0 0 0"
        )
    if gap := max(table.checked_disagreement() for table in tables.values()):
        notices.append(f"repeated entries differ by up to {gap:.1e}; the first of each is used")
    if energies.values:
        notices.append(
            f"line {line_at(text, energies.first_offset())}: orbital energies (i 0 0 0) are not "
            f"terms of the Hamiltonian, and are left out ({len(energies.values):,} in all)"
        )
    h = integrals_to_hamiltonian(orbitals, core.values[()], one_body.values, two_body.values)
    for notice in notices:
        notify(notice)
    return h


class _Table:
    """Entries of one kind. A repeated entry restates a value and never adds to it."""

    def __init__(self, text: str, noun: str) -> None:
        self.values: dict[Orbitals, Fraction] = {}
        self._offsets: dict[Orbitals, int] = {}
        self._text, self._noun = text, noun
        self._worst = (0.0, 0, 0)

    def add(self, key: Orbitals, value: Fraction, offset: int) -> None:
        first = self._offsets.setdefault(key, offset)
        if first == offset:
            self.values[key] = value
            limits.check_count(len(self.values), limits.MAX_INTEGRALS, "distinct integrals")
        elif value != self.values[key]:
            gap = abs(float(value - self.values[key]))
            if gap > self._worst[0]:
                self._worst = (gap, first, offset)

    def first_offset(self) -> int:
        return next(iter(self._offsets.values()))

    def checked_disagreement(self) -> float:
        """The largest gap between repeated entries, refused unless it is only rounding."""
        gap, first, second = self._worst
        if gap and gap > AGREEMENT * max(abs(float(value)) for value in self.values.values()):
            raise InputError(
                f"{_describe(self._text, second)}: this is the same {self._noun} as on line "
                f"{line_at(self._text, first)}, but differs by {gap:.3g}; unrestricted (UHF) "
                "and non-Hermitian integrals, and any without 8-fold symmetry, are not read"
            )
        return gap


def _describe(text: str, offset: int) -> str:
    shown = " ".join(text[offset : offset + 200].partition("\n")[0].split())
    return f"line {line_at(text, offset)}, entry {quote(shown)}"


def _read_header(text: str) -> tuple[int, int, list[str]]:
    """The number of orbitals, the offset at which the entries start, and any notices."""
    opening = _OPENING.search(text)
    assert opening is not None
    if title := _NONBLANK_LINE.search(text, 0, opening.start()):
        raise InputError(
            f"line {line_at(text, title.start())}: {quote(title[0])} stands before the &FCI "
            "header; start the line with # if it is a remark"
        )
    where = f"line {line_at(text, opening.end())}"
    closing = _CLOSING.search(text, opening.end())
    if closing is None or _STRAY_INTEGRAL.search(text, opening.end(), closing.start()):
        raise InputError(f"{where}: the &FCI header is cut short, or not closed by &END or /")
    limits.check_count(closing.start() - opening.end(), limits.MAX_HEADER, "characters of header")

    settings: dict[str, str] = {}
    orbitals, unknown = 0, []
    for key, value, offset in _settings(text, opening.end(), closing.start()):
        try:
            if key in _VARIANTS and not _SWITCHED_OFF.fullmatch(value):
                raise InputError(f"{_VARIANTS[key]}, marked by {key}={quote(value)}, {_ADVICE}")
            if key == "NORB":
                if settings.get(key, value) != value:
                    raise InputError("ambiguous: NORB is given twice")
                orbitals = _read_orbital_count(value)
        except InputError as error:
            raise InputError(f"line {line_at(text, offset)}: {error}") from None
        settings[key] = value
        if key != "NORB" and key not in _VARIANTS and key not in _LABELS:
            unknown.append(key)
    if not orbitals:
        raise InputError(f"{where}: the &FCI header has no NORB, the number of orbitals")
    notices = [f"{where}: unknown header keys are ignored: {quote(unknown)}"] if unknown else []
    if "NELEC" in settings:
        notices.append("NELEC and MS2 are not imposed: the Gibbs state has every particle number")
    return orbitals, closing.end(), notices


def _settings(text: str, start: int, end: int) -> Iterator[tuple[str, str, int]]:
    """Each key in capitals, with its value and its offset."""
    for key, following in pairwise(chain(_KEY.finditer(text, start, end), [None])):
        assert key is not None
        value = text[key.end() : following.start() if following else end]
        yield key[1].upper(), " ".join(value.split()).strip(", "), key.start()


def _read_orbital_count(value: str) -> int:
    if not re.fullmatch(r"\+?[0-9]{1,100}", value) or not int(value):
        raise InputError(f"NORB must be a positive integer, not {quote(value)}")
    limits.check_count(2 * int(value), limits.MAX_MODES, "modes (twice NORB)")
    return int(value)


def _read_entry(entry: re.Match[str], orbitals: int) -> tuple[Fraction, Orbitals]:
    """The value, and its orbitals from 0 in the one order that all its equal forms share."""
    line = entry[0]
    if line.count(",") == 4:
        line = line.replace(",", " ")
    number, *indices = line.split(None, 6)
    if len(indices) != 4 or not _INDICES.fullmatch(" ".join(indices)):
        if number.startswith("(") or (len(indices) == 5 and "." in indices[0]):
            raise InputError(f"{_COMPLEX} {_ADVICE}")
        is_cut = len(indices) < 4 and not _NONBLANK_LINE.search(entry.string, entry.end())
        cause = "the file is cut short: " if is_cut else ""
        raise InputError(f"{cause}expected a value and four orbital numbers")
    if number.startswith("(") or number[-1] in "jJ":
        raise InputError(f"{_COMPLEX} {_ADVICE}")
    value = parse_rational(number)
    limits.check_coefficient(value)
    p, q, r, s = numbers = [int(index) for index in indices]
    for index in numbers:
        if not 0 <= index <= orbitals:
            raise InputError(f"orbital {index} is out of range: it must be 1 to NORB={orbitals}")
    left = (p - 1, q - 1) if p >= q else (q - 1, p - 1)
    right = (r - 1, s - 1) if r >= s else (s - 1, r - 1)
    if p and q and r and s:
        return value, left + right if left >= right else right + left
    if r or s or (q and not p):
        raise InputError(
            "orbitals count from 1, and zeros may stand only as i j 0 0, i 0 0 0 or 0 0 0 0"
        )
    return value, left[: bool(p) + bool(q)]
