"""The native JSON file."""

import json
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from itertools import islice
from typing import Any

import numpy as np

from fermigibbs.problem import limits
from fermigibbs.problem.errors import InputError
from fermigibbs.problem.hamiltonian import NATIVE_FORMAT, Hamiltonian
from fermigibbs.problem.quoting import quote
from fermigibbs.problem.readers.decoding import line_at

_STRING = r'"(?:[^"\\]++|\\.)*+"?'
_REMARKS = ("name", "description", "comment")


def read_native(text: str) -> Hamiltonian:
    """The Hamiltonian in the text of a native file."""
    _check_nesting(text)
    try:
        # Decimals stay text, to be read exactly and refused, if need be, with their term.
        document = json.loads(
            text,
            parse_float=str,
            parse_constant=str,
            parse_int=lambda digits: int(digits) if len(digits) <= limits.MAX_DIGITS else digits,
            object_pairs_hook=_Object,
        )
    except json.JSONDecodeError as error:
        cut = not text[error.pos :].strip() or error.msg.startswith("Unterminated")
        cause = "the JSON is cut short" if cut else f"not valid JSON: {error.msg}"
        raise InputError(f"line {error.lineno}, column {error.colno}: {cause}") from None
    return read_document(document, text)


def read_document(document: Mapping[str, Any], text: str | None = None) -> Hamiltonian:
    """The Hamiltonian in parsed native JSON. With its `text`, messages give the line too."""
    if document.get("format") != NATIVE_FORMAT:
        found = quote(document["format"]) if "format" in document else "missing"
        raise InputError(f'"format" must be "{NATIVE_FORMAT}", but it is {found}')
    _check_keys(document, "the top level", ("format", "modes", "terms"), ("constant",))
    if not isinstance(document["terms"], list | tuple):
        raise InputError(f'"terms" must be a list, not {quote(document["terms"])}')
    limits.check_count(len(document["terms"]), limits.MAX_TERMS, "terms")
    current = 0

    def terms() -> Iterator[tuple[object, Iterable[int]]]:
        nonlocal current
        for number, term in enumerate(document["terms"], start=1):
            current = number if isinstance(term, Mapping) else 0
            if not current:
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
        return Hamiltonian.from_terms(document["modes"], terms(), document.get("constant", 0))
    except InputError as error:
        if text is None or not current:
            raise
        raise InputError(f"line {_line_of_term(text, current)}: {error}") from None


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
    steps = np.frombuffer(brackets.translate(bytes.maketrans(b"[{]}", b"\x01\x01\xff\xff")), "i1")
    depth = int(np.cumsum(steps, dtype=np.int32).max(initial=0))
    limits.check_count(depth, limits.MAX_NESTING, "levels of nesting")


def _line_of_term(text: str, number: int) -> int:
    """Terms are the only objects inside the top one, so the braces count them."""
    braces = (match for match in re.finditer(_STRING + r"|\{", text) if match[0] == "{")
    opening = next(islice(braces, number, None))
    return line_at(text, opening.start())
