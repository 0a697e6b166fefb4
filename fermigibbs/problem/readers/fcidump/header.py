"""The namelist that opens an FCIDUMP."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from fermigibbs.problem import limits
from fermigibbs.problem.errors import InputError, quote
from fermigibbs.problem.readers.decoding import NONBLANK_LINE, line_at

_OPENING = re.compile(r"^[^\S\n]*+[&$][ \t]*+FCI(?:DUMP)?+\b", re.IGNORECASE | re.MULTILINE)
_CLOSING = re.compile(r"[&$][ \t]*+END\b(?:[ \t]*+/)?+|[/&$]", re.IGNORECASE)
_TOKEN = re.compile(r"(?P<key>[A-Za-z]\w*+)(?P<index>\([0-9: ]*+\))?+\s*+=|[^\s,]++")
_FALSE = re.compile(r"(?:[0-9]++\*)?+[+-]?+0++|\.?F(?:ALSE)?+\.?+")
_TRUE = re.compile(r"1|\.?T(?:RUE)?+\.?+")
_INTEGERS = re.compile(r"(?:([0-9]{1,9})\*)?+([+-]?[0-9]{1,18})")
_STRAY_INTEGRAL = re.compile(
    r"^[^\n=.]*+\.[0-9]*+(?:[eEdD][+-]?[0-9]++)?+(?:[ \t,]++[0-9]++(?!\.)){4}", re.MULTILINE
)

_SWITCHES = {"UHF", "IUHF", "TREL", "IGENERAL", "ITGENERAL"}
_REFUSED = {
    "ST": "similarity-transformed integrals, which are not Hermitian",
    "COMPLEX": "complex integrals of an unknown layout",
}
_MEANINGFUL = {"NORB", "KSYM", "KMOD", "SYMLZ", "NPROP", *_SWITCHES, *_REFUSED}
# These describe the wanted state or label orbitals. None changes what an integral means.
_LABELS = {
    *("NELEC", "MS2", "ORBSYM", "ISYM", "PNTGRP", "OCC", "CLOSED", "FROZEN", "FOCK"),
    *("SYML", "PROPBITLEN", "III"),
}
_KNOWN = _MEANINGFUL | _LABELS


class Momenta(NamedTuple):
    """A quantum number of each orbital. Integrals conserve it, modulo `modulus` unless 0."""

    key: str
    values: list[int]
    modulus: int


@dataclass
class Header:
    """What a header says about the entries, which start at the offset `end`."""

    end: int
    orbitals: int
    keys: set[str]
    switched_on: set[str]
    momenta: Momenta | None


class _Setting(NamedTuple):
    key: str
    values: list[str]
    offset: int
    is_indexed: bool


def is_fcidump(text: str) -> bool:
    """Whether a line opens the FCIDUMP namelist."""
    return ("&" in text or "$" in text) and _OPENING.search(text) is not None


def read_header(text: str, notices: list[str]) -> Header:
    """The header. What it passes over is added to `notices`."""
    opening = _OPENING.search(text)
    assert opening is not None
    if title := NONBLANK_LINE.search(text, 0, opening.start()):
        raise InputError(
            f"line {line_at(text, title.start())}: {quote(title[0])} stands before the &FCI "
            "header; start the line with # if it is a remark"
        )
    start, where = opening.end(), f"line {line_at(text, opening.end())}"
    closing = _CLOSING.search(text, start)
    if closing is None or _STRAY_INTEGRAL.search(text, opening.start(), closing.start()):
        raise InputError(f"{where}: the &FCI header is cut short, or not closed by &END or /")
    limits.check_count(closing.start() - start, limits.MAX_HEADER, "characters of header")

    settings: dict[str, _Setting] = {}
    for setting in _settings(text, start, closing.start()):
        first = settings.setdefault(setting.key, setting)
        if setting.key in _MEANINGFUL and first.values != setting.values:
            raise _refusal(text, setting, f"ambiguous: {setting.key} is given twice")
    if "NORB" not in settings:
        raise InputError(f"{where}: the &FCI header has no NORB, the number of orbitals")
    header = Header(
        closing.end(), _orbital_count(text, settings["NORB"]), set(settings), set(), None
    )
    for key, setting in settings.items():
        if key in _MEANINGFUL - {"NORB", "KMOD"} and not _is_off(setting):
            _switch_on(text, header, setting, settings.get("KMOD"))

    if unknown := [key for key in settings if key not in _KNOWN]:
        notices.append(f"{where}: unknown header keys are ignored: {quote(unknown)}")
    if "NELEC" in settings:
        notices.append("NELEC and MS2 are not imposed: the Gibbs state has every particle number")
    return header


def _settings(text: str, start: int, end: int) -> Iterator[_Setting]:
    """Each key with its values, in capitals. A word on its own is a key, as Dice's KSYM is."""
    current, awaits_value = None, False
    for token in _TOKEN.finditer(text, start, end):
        word = (token["key"] or token[0]).upper()
        is_word = word[0].isalpha() and not (_TRUE.fullmatch(word) or _FALSE.fullmatch(word))
        if token["key"] or not current or word in _KNOWN or (is_word and not awaits_value):
            if current:
                yield current
            current = _Setting(word, [], token.start(), bool(token["index"]))
        else:
            current.values.append(word)
        awaits_value = bool(token["key"])
    if current:
        yield current


def _is_off(setting: _Setting) -> bool:
    return bool(setting.values) and all(map(_FALSE.fullmatch, setting.values))


def _switch_on(text: str, header: Header, setting: _Setting, modulus: _Setting | None) -> None:
    key, written = setting.key, quote(",".join(setting.values))
    if key in _REFUSED:
        raise _refusal(
            text,
            setting,
            f"{key}={written} marks {_REFUSED[key]}; they are not read, but a Hermitian operator "
            "can be given as OpenFermion's text",
        )
    if key == "NPROP":
        if max(_integers(text, setting, 3)) > 1:
            header.switched_on.add(key)
    elif key == "SYMLZ" or (key == "KSYM" and modulus):
        if header.momenta:
            raise _refusal(text, setting, "ambiguous: both SYMLZ and KSYM label the orbitals")
        period = _integers(text, modulus, 1)[0] if key == "KSYM" and modulus else 0
        header.momenta = Momenta(key, _integers(text, setting, header.orbitals), period)
    elif key == "KSYM" or all(map(_TRUE.fullmatch, setting.values)):
        header.switched_on.add(key)
    else:
        raise _refusal(text, setting, f"{key} must be true, false, 1 or 0, not {written}")


def _integers(text: str, setting: _Setting, count: int) -> list[int]:
    """A list of `count` integers, in which Fortran's 3*1 is 1,1,1. Zeros past it are padding."""
    numbers: list[int] = []
    for value in setting.values:
        match = _INTEGERS.fullmatch(value)
        if match is None or setting.is_indexed or len(numbers) > limits.MAX_MODES:
            break
        numbers += [int(match[2])] * min(int(match[1] or 1), count + 1)
    else:
        if len(numbers) >= count and not any(numbers[count:]):
            return numbers[:count]
    raise _refusal(text, setting, f"{setting.key} must be one list of {count:,} integers")


def _orbital_count(text: str, setting: _Setting) -> int:
    value = ",".join(setting.values)
    if not re.fullmatch(r"\+?[0-9]{1,100}", value) or not int(value):
        raise _refusal(text, setting, f"NORB must be a positive integer, not {quote(value)}")
    try:
        limits.check_count(2 * int(value), limits.MAX_MODES, "modes (twice NORB)")
    except InputError as error:
        raise _refusal(text, setting, str(error)) from None
    return int(value)


def _refusal(text: str, setting: _Setting, cause: str) -> InputError:
    return InputError(f"line {line_at(text, setting.offset)}: {cause}")
