"""OpenFermion's printed InteractionOperator, and its other tensors: one entry on each line."""

import re
from collections.abc import Iterator

from fermigibbs.problem import limits
from fermigibbs.problem.errors import InputError
from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.problem.notices import notify
from fermigibbs.problem.numbers import COEFFICIENT, parse_coefficient
from fermigibbs.problem.operators import LadderTerm, ladder_to_hamiltonian
from fermigibbs.problem.readers.decoding import NONBLANK_LINE, describe, line_at, without_comments

_VALUE = rf"(?P<sign>[+-]?+)(?P<value>{COEFFICIENT})"
_FACTOR = re.compile(r"\(\s*+(-?[0-9]{1,18}+)\s*+,\s*+([01])\s*+\)")
_ENTRY = re.compile(rf"\((?P<product>(?:\s*+{_FACTOR.pattern}\s*+,?+)*+)\s*+\)\s*+{_VALUE}\s*+")
_OPENING = re.compile(r"\s*+(?:\(\)[^\n]*+\s*+)?+\([ \t]*+\([ \t]*+-?[0-9]++[ \t]*+,")
_ONLY_CONSTANT = re.compile(rf"\s*+\(\)[ \t]++{_VALUE}\s*+(?:(?:#|//).*+\s*+)?+")


def is_tensor(text: str) -> bool:
    """Whether the text starts as a printed tensor does."""
    return bool(_OPENING.match(text) or _ONLY_CONSTANT.fullmatch(text))


def read_tensor(text: str) -> Hamiltonian:
    """The Hamiltonian in normalised text for which `is_tensor` holds."""
    text = without_comments(text, "#|//")
    if (alone := _ONLY_CONSTANT.fullmatch(text)) and alone["sign"]:
        raise InputError(
            f"line {line_at(text, alone.start('sign'))}: ambiguous: this could be a tensor's "
            "constant, or a sum with the identity (); write the number alone"
        )
    limits.check_count(text.count("\n("), limits.MAX_TERMS, "terms")
    offsets: list[int] = []

    def terms() -> Iterator[LadderTerm]:
        for line in NONBLANK_LINE.finditer(text):
            offsets.append(line.start())
            try:
                term = _read_entry(line[0])
            except InputError as error:
                raise InputError(f"{describe(text, line.start(), 'term')}: {error}") from None
            yield term

    h = ladder_to_hamiltonian(
        terms(), describe=lambda place: describe(text, offsets[place], "term")
    )
    if "\n" not in text[offsets[-1] :]:
        notify(
            f"line {line_at(text, offsets[-1])}: no newline follows the last number, "
            "so it may be cut short"
        )
    return h


def _read_entry(line: str) -> LadderTerm:
    entry = _ENTRY.fullmatch(line)
    if entry is None:
        raise InputError("expected pairs (mode, 1 or 0) and a number, as in ((0, 1), (1, 0)) 0.5")
    product = [(int(mode), action == "1") for mode, action in _FACTOR.findall(entry["product"])]
    return parse_coefficient(entry["sign"] or "+", entry["value"]), product
