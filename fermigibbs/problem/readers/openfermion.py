"""OpenFermion's printed FermionOperator and MajoranaOperator."""

import re
from array import array
from collections.abc import Callable, Iterator
from typing import TypeVar

import numpy as np

from fermigibbs.problem import limits
from fermigibbs.problem.errors import InputError, quote
from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.problem.notices import notify
from fermigibbs.problem.numbers import (
    COEFFICIENT,
    IMAGINARY,
    ExactComplex,
    parse_coefficient,
    to_coefficient,
)
from fermigibbs.problem.operators import (
    ladder_arrays_to_hamiltonian,
    ladder_to_hamiltonian,
    majorana_to_hamiltonian,
)
from fermigibbs.problem.readers.decoding import line_at, without_comments
from fermigibbs.problem.rows import number_distinct

_HEADER = re.compile(r"\s*+([A-Za-z]*Operator)[ \t]*+:")
_TERM = re.compile(
    r"(?P<signs>(?:[+-]\s*+){0,2}+)"
    rf"(?P<body>(?:(?P<coefficient>{COEFFICIENT})(?P<gap>\s*+(?P<times>\*\s*+)?+))?+"
    r"(?P<product>\[[^][()]*+\]|\([^][()]*+\))?+)\s*+"
)
_PLAIN_FACTOR = r"[0-9]{1,8}+\^?+"
_PLAIN_PRODUCT = re.compile(rf"\[((?:{_PLAIN_FACTOR}(?: {_PLAIN_FACTOR})*+)?+)\]")
_IMAGINARY_TERM = re.compile(rf"[+-][ \t]*+{IMAGINARY}[ \t]*+\[")
_LADDER_FACTOR = re.compile(r"(-?[0-9]++)(\^?)")
_INDEX = re.compile(r"-?[0-9]++")
# A MajoranaOperator prints its tuples with repr, which from NumPy 2 on names an integer's type.
_NUMPY_INDEX = re.compile(r"np\.u?int[0-9]++\((-?[0-9]++)\)")
_EXPECTED = "expected a term such as 0.5 [0^ 1] or 0.5j (0, 1)"

_Factor = TypeVar("_Factor")


def read_openfermion(text: str) -> Hamiltonian:
    """The Hamiltonian in normalised text, with or without a header such as `FermionOperator:`."""
    text = _NUMPY_INDEX.sub(r" \1 ", without_comments(text, "#|//"))
    limits.check_count(text.count("["), limits.MAX_TERMS, "terms")
    # A Majorana term has up to two pairs of parentheses.
    limits.check_count(text.count("(") // 2, limits.MAX_TERMS, "terms")
    if re.match(r'\s*+\[\s*+[{"]', text):
        raise InputError(
            f"line {line_at(text, text.index('['))}: this is a JSON list; "
            'a native file is an object with "format", "modes" and "terms"'
        )
    header = _HEADER.match(text)
    if header is None:
        is_ladder = "[" in text
    elif header[1] in ("FermionOperator", "MajoranaOperator"):
        is_ladder = header[1] == "FermionOperator"
    else:
        raise InputError(
            f"line {line_at(text, header.end())}: {quote(header[1])} is not a kind that is read; "
            "give a FermionOperator, a MajoranaOperator or a printed InteractionOperator"
        )
    start = header.end() if header else 0
    if is_ladder and (plain := _read_plain(text[start:])) is not None:
        return plain
    scanner = _Scanner(text, start)
    if is_ladder:
        h = ladder_to_hamiltonian(scanner.terms(_parse_ladder), describe=scanner.describe)
    else:
        h = majorana_to_hamiltonian(scanner.terms(_parse_majorana), None, scanner.describe)
    if scanner.notice:
        notify(scanner.notice)
    return h


def _read_plain(text: str) -> Hamiltonian | None:
    """A FermionOperator as OpenFermion prints it, read in bulk.

    Any other text gives None, as does a faulty one: `_Scanner` reads it or names the fault.
    """
    *pieces, rest = _PLAIN_PRODUCT.split(text)
    if not pieces or rest.strip():
        return None
    leads, products = pieces[::2], pieces[1::2]
    leads[0] = "+" + leads[0].lstrip()
    distinct_leads, coefficient_index = number_distinct(leads)
    coefficients = []
    for lead in distinct_leads:
        match = _TERM.fullmatch(lead.lstrip() + "[]")
        if not (match and match["signs"] and match["coefficient"]) or "\n" in match["gap"]:
            return None
        try:
            coefficients.append(to_coefficient(_signed_coefficient(match)))
        except InputError:
            return None
    words, word_index = number_distinct(" ".join(products).split())
    modes = np.array([int(word.rstrip("^")) for word in words], dtype=np.int32)
    creates = np.array([word[-1] == "^" for word in words], dtype=bool)
    lengths = np.array([product.count(" ") + bool(product) for product in products])
    return ladder_arrays_to_hamiltonian(
        coefficients, coefficient_index, lengths, modes[word_index], creates[word_index]
    )


def _signed_coefficient(term: re.Match[str]) -> ExactComplex:
    sign = "-" if term["signs"].count("-") % 2 else "+"
    return parse_coefficient(sign, term["coefficient"] or "1")


class _Scanner:
    """Cuts the text into terms in one pass, and remembers where each was for messages."""

    def __init__(self, text: str, start: int) -> None:
        self._text = text
        self._start = start
        self._spans = array("q")
        self.notice = ""

    def terms(
        self, parse_product: Callable[[str], list[_Factor]]
    ) -> Iterator[tuple[ExactComplex, list[_Factor]]]:
        text = self._text
        offset = len(text) - len(text[self._start :].lstrip())
        if offset == len(text):
            raise InputError("the operator is empty (write 0 for the zero Hamiltonian)")
        while offset < len(text):
            match = _TERM.match(text, offset)
            assert match is not None  # Every part of the pattern is optional.
            self._spans.extend((offset, match.start("body"), match.end("body")))
            try:
                limits.check_count(len(self._spans) // 3, limits.MAX_TERMS, "terms")
                self._check_shape(match)
                coefficient = _signed_coefficient(match)
                product = parse_product(match["product"]) if match["product"] else []
            except InputError as error:
                raise InputError(f"{self._describe_rest_of_line(match)}: {error}") from None
            yield coefficient, product
            offset = match.end()

    def describe(self, position: int) -> str:
        return self._describe(*self._spans[3 * position : 3 * position + 3])

    def _describe_rest_of_line(self, match: re.Match[str]) -> str:
        body = match.start("body")
        if body == len(self._text):
            body = match.start()
        end = match.end("body") if match["product"] else self._text.find("\n", body)
        return self._describe(match.start(), body, len(self._text) if end < 0 else end)

    def _describe(self, start: int, body: int, end: int) -> str:
        sign = "-" * (self._text.count("-", start, body) % 2)
        shown = " ".join(self._text[body : min(end, body + 200)].split())
        return f"line {line_at(self._text, body)}, term {quote(sign + shown)}"

    def _check_shape(self, match: re.Match[str]) -> None:
        """Refuse a term that is incomplete, or that could be cut from its neighbours two ways."""
        text, end = self._text, match.end()
        following = text[end : end + 1]
        if match["product"]:
            if match["coefficient"] and "\n" in match["gap"] and not match["times"]:
                raise InputError(
                    "ambiguous: a number ends its line, and operators start the next; "
                    "join the lines, or add + if the number is a constant"
                )
            if following not in "+-" and "\n" not in text[match.end("body") : end]:
                raise InputError(f"expected + or - next, not {quote(text[end : end + 20])}")
        elif following in ("[", "("):
            closed = re.compile(r"[])]").search(text, end)
            cause = "not closed, or nested" if closed else "never closed: the input is cut short"
            raise InputError(f"the bracket is {cause}")
        elif not following and (match["times"] or not match["coefficient"]):
            raise InputError("nothing follows: the input is cut short")
        elif match["times"] or not match["coefficient"] or following not in "+-":
            raise InputError(_EXPECTED)
        else:
            self._check_constant(match)

    def _check_constant(self, match: re.Match[str]) -> None:
        text, start = self._text, match.start("body")
        if re.fullmatch(r"\(\s*+[0-9]++\s*+\)", match["coefficient"]):
            raise InputError("ambiguous: this could be a constant or a single Majorana operator")
        if "\n" not in match["gap"] and _IMAGINARY_TERM.match(text, match.end()):
            raise InputError(
                "ambiguous: put a complex coefficient in parentheses, or [] after a constant"
            )
        is_last_of_several = match.end() == len(text) and len(self._spans) > 3
        if is_last_of_several and "\n" in match["signs"]:
            # This is what a printed operator looks like when cut inside its last coefficient.
            if "\n" not in match["gap"]:
                raise InputError(
                    "the input looks cut short; if this is a constant, write [] or () after it"
                )
            line = line_at(text, start)
            self.notice = f"line {line}: the bare number at the end is read as a constant"


def _split(product: str, separator: str | None) -> list[str]:
    words = product[1:-1].split(separator, limits.MAX_OPERATORS + 1)
    if len(words) > limits.MAX_OPERATORS + 1:
        raise InputError(f"too many operators in one term: the limit is {limits.MAX_OPERATORS:,}")
    return words


def _parse_index(digits: str) -> int:
    limits.check_count(len(digits), limits.MAX_DIGITS, "digits in a number")
    return int(digits)


def _parse_ladder(product: str) -> list[tuple[int, bool]]:
    words = _split(product, None)
    if words and product[0] != "[":
        raise InputError("a Majorana term (...) cannot stand in a FermionOperator, which has [...]")
    factors = []
    for word in words:
        match = _LADDER_FACTOR.fullmatch(word)
        if match is None:
            if re.fullmatch(r"[XYZ][0-9]+", word):
                raise InputError("this is a QubitOperator; give the fermionic operator instead")
            raise InputError(f"{quote(word)} is not a ladder operator such as 3 or 3^")
        factors.append((_parse_index(match[1]), bool(match[2])))
    return factors


def _parse_majorana(product: str) -> list[int]:
    words = [word.strip() for word in _split(product, ",")]
    if not words[-1]:
        words.pop()
    if words and product[0] != "(":
        raise InputError("a ladder term [...] cannot stand in a MajoranaOperator, which has (...)")
    for word in words:
        if not _INDEX.fullmatch(word):
            raise InputError(f"{quote(word)} is not a site; write integers with commas, as (0, 1)")
    return [_parse_index(word) for word in words]
