"""The native JSON file."""

import json
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from fermigibbs.problem import limits
from fermigibbs.problem.errors import InputError, quote
from fermigibbs.problem.hamiltonian import NATIVE_FORMAT, Hamiltonian, checked_constant
from fermigibbs.problem.numbers import to_modes
from fermigibbs.problem.readers.decoding import line_at
from fermigibbs.problem.spins import named_order

_STRING = r'"(?:[^"\\]++|\\.)*+"?'
_STRING_OR_COMMENT = re.compile(rf"({_STRING})|(?:#|//).*|/\*(?s:.*?)(\*/|\Z)")
_BARE_NUMBER = re.compile(r"[0-9][/dDj]|[+.][0-9]|[0-9]\.")
_REMARKS = ("name", "description", "comment")


def read_native(text: str) -> Hamiltonian:
    """The Hamiltonian in the text of a native file."""
    if "#" in text or "//" in text or "/*" in text:
        text = _STRING_OR_COMMENT.sub(_blank_comment, text)
    _check_nesting(text)
    try:
        # Decimals stay text, to be read exactly and refused, if need be, with their term.
        document = json.loads(
            text,
            parse_float=_whole_number_or_text,
            parse_constant=str,
            parse_int=lambda digits: int(digits) if len(digits) <= limits.MAX_DIGITS else digits,
            object_pairs_hook=_Object,
            strict=False,  # A remark may hold a tab or a line break.
        )
    except json.JSONDecodeError as error:
        cut = not text[error.pos :].strip() or error.msg.startswith("Unterminated")
        cause = "the JSON is cut short" if cut else f"not valid JSON: {error.msg}"
        if not cut and _BARE_NUMBER.search(text, max(error.pos - 1, 0), error.pos + 2):
            cause += '; put a number such as "1/3", "1.0D-3" or ".5" in quotes'
        raise InputError(f"line {error.lineno}, column {error.colno}: {cause}") from None
    if not isinstance(document, dict):
        raise InputError('line 1: a native file is an object with "format", "modes" and "terms"')
    return read_document(document, text)


def read_document(document: Mapping[str, Any], text: str | None = None) -> Hamiltonian:
    """The Hamiltonian in parsed native JSON. With its `text`, messages give the line too."""
    key: str | None = "format"
    current = 0

    def terms() -> Iterator[tuple[object, Iterable[int]]]:
        nonlocal current
        for number, term in enumerate(document["terms"], start=1):
            current = number
            if not isinstance(term, Mapping):
                raise InputError(
                    f'term {number} must be an object with "coefficient" and "sites", '
                    f"not {quote(term)}"
                )
            _check_keys(term, f"term {number}", ("coefficient", "sites"))
            if not isinstance(term["sites"], list | tuple | np.ndarray):
                raise InputError(f'term {number}: "sites" must be a list of integers')
            yield term["coefficient"], term["sites"]
        current = 0

    try:
        if document.get("format") != NATIVE_FORMAT:
            found = quote(document["format"]) if "format" in document else "missing"
            raise InputError(f'"format" must be "{NATIVE_FORMAT}", but it is {found}')
        required, optional = ("format", "modes", "terms"), ("constant", "spin_order")
        suspects = [name for name in document if name not in required + optional + _REMARKS]
        suspects += [name for name in _REMARKS if not isinstance(document.get(name, ""), str)]
        key = getattr(document, "repeated", None) or next(iter(suspects), None)
        _check_keys(document, "the top level", required, optional)
        # Each is tried alone first, so that a message can give its line.
        key = "modes"
        modes = to_modes(document["modes"])
        key = "constant"
        constant = checked_constant(document.get("constant", 0))
        key = "spin_order"
        order = named_order(document[key], modes) if key in document else "unknown"
        key = "terms"
        if not isinstance(document["terms"], list | tuple):
            raise InputError(f'"terms" must be a list, not {quote(document["terms"])}')
        limits.check_count(len(document["terms"]), limits.MAX_TERMS, "terms")
        return replace(Hamiltonian.from_terms(modes, terms(), constant), spin_order=order)
    except InputError as error:
        if text is None:
            raise
        raise InputError(f"line {line_at(text, _locate(text, key, current))}: {error}") from None


def _whole_number_or_text(decimal: str) -> int | str:
    """JSON has one type of number, so 4.0 is as good a site as 4."""
    return int(decimal[:-2]) if decimal.endswith(".0") and len(decimal) < 20 else decimal


def _blank_comment(match: re.Match[str]) -> str:
    """A string as it is, or a comment as spaces, so that lines and columns stay where they were."""
    if match[2] == "":
        line = line_at(match.string, match.start())
        raise InputError(f"line {line}: the comment is never closed: the input is cut short")
    return match[1] or re.sub(".", " ", match[0])


class _Object(dict[str, Any]):
    """A JSON object that remembers a repeated key, where `dict` would keep the last value."""

    __slots__ = ("repeated",)

    def __init__(self, pairs: list[tuple[str, Any]]) -> None:
        super().__init__(pairs)
        self.repeated = None
        if len(self) < len(pairs):
            self.repeated = Counter(key for key, _ in pairs).most_common(1)[0][0]


def _check_keys(
    item: Mapping[str, Any], where: str, required: tuple[str, ...], optional: tuple[str, ...] = ()
) -> None:
    if isinstance(item, _Object) and item.repeated is not None:
        raise InputError(f"{where} has the key {quote(item.repeated)} twice")
    for key in item:
        if key in _REMARKS:
            if not isinstance(item[key], str):
                raise InputError(f'{where}: "{key}" must be a string')
        elif key not in required and key not in optional:
            known = ", ".join(required + optional + _REMARKS)
            raise InputError(f"{where} has the unknown key {quote(key)}; the keys are {known}")
    for key in required:
        if key not in item:
            raise InputError(f'{where} has no "{key}"')


def _check_nesting(text: str) -> None:
    bare = re.sub(_STRING, "", text).encode("ascii", "ignore")
    brackets = bare.translate(None, bytes(set(range(128)) - set(b"[]{}")))
    # A term opens one object and one list.
    limits.check_count(
        (brackets.count(b"[") + brackets.count(b"{")) // 2 - 1, limits.MAX_TERMS, "terms"
    )
    steps = np.frombuffer(brackets.translate(bytes.maketrans(b"[{]}", b"\x01\x01\xff\xff")), "i1")
    depth = int(np.cumsum(steps, dtype=np.int32).max(initial=0))
    if depth > limits.MAX_NESTING:
        offset = next(m.start() for m, level in _tokens(text) if level > limits.MAX_NESTING)
        raise InputError(
            f"line {line_at(text, offset)}: too many levels of nesting: {depth:,}, "
            f"and the limit is {limits.MAX_NESTING}"
        )


def _tokens(text: str) -> Iterator[tuple[re.Match[str], int]]:
    """Each string, bracket and bare value, with the number of brackets open after it."""
    depth = 0
    for match in re.finditer(_STRING + r'(?:\s*+:)?+|[][{}]|[^][{}",\s]++', text):
        depth += (match[0] in "[{") - (match[0] in "]}")
        yield match, depth


def _locate(text: str, key: str | None, term: int) -> int:
    """The offset of a top-level key or, if `term` is not 0, of that item in its list."""
    offset, inside, before = text.index("{"), False, 0
    for match, depth in _tokens(text):
        if before == 1 and match[0].endswith(":"):
            inside = json.loads(match[0][:-1].rstrip(), strict=False) == key
            offset = match.start() if inside else offset
        elif inside and term and before == 2:
            term -= 1
            if not term:
                return match.start()
        before = depth
    return offset
