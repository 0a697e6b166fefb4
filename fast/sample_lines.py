"""Reading a line of `fermigibbs sample`, and what makes its pairs a matching."""

import json
import sys
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fermigibbs.problem.errors import InputError, quote
from fermigibbs.problem.numbers import to_index, to_integer, to_modes

Line = str | bytes | Mapping[str, Any]


def check_matching(modes: int, pairs: NDArray[np.int64]) -> None:
    """Refuses pairs that overlap or lie outside the modes."""
    sites = np.sort(pairs, axis=None)
    for extreme in (*sites[:1], *sites[-1:]):
        to_index(extreme, 2 * modes, "site")
    if len(repeated := sites[1:][sites[1:] == sites[:-1]]):
        raise InputError(f"the pairs overlap: site {repeated[0]} appears more than once")


def _document(line: Line) -> Mapping[str, Any]:
    document: object = line
    if isinstance(line, str | bytes):
        try:
            document = json.loads(line)
        except (ValueError, RecursionError) as error:
            raise InputError(f"{quote(line)} is not one line of JSON: {error}") from None
    if not isinstance(document, Mapping) or "pairs" not in document:
        raise InputError(f'a sample is a JSON object with "pairs", not {quote(document)}')
    return document


def _modes(document: Mapping[str, Any], given: int | None) -> int:
    if given is not None:
        given = to_integer(given, "modes")
    elif "modes" not in document:
        raise InputError('the line has no "modes"; pass the number of modes as modes')
    modes = to_integer(document.get("modes", given), '"modes"')
    if given not in (None, modes):
        raise InputError(f"the line has {quote(modes)} modes, but modes is {quote(given)}")
    return to_modes(modes)


def _pairs(modes: int, listed: object) -> NDArray[np.int64]:
    if not isinstance(listed, list | tuple):
        raise InputError(f'"pairs" must be a list, not {quote(listed)}')
    for pair in listed:
        if not isinstance(pair, list | tuple) or len(pair) != 2:
            raise InputError(f"a pair is a list of two sites, not {quote(pair)}")
        for site in pair:
            to_index(site, 2 * modes, "site")
    pairs = np.array(listed, dtype=np.int64).reshape(-1, 2)
    check_matching(modes, pairs)
    return pairs


def _log_weight(value: object) -> float | None:
    if value is None:
        return None
    largest = sys.float_info.max
    if isinstance(value, int | float) and not isinstance(value, bool) and abs(value) <= largest:
        return float(value)
    raise InputError(f'"log_weight" must be a finite number, not {quote(value)}')


def read_line(line: Line, modes: int | None) -> tuple[int, NDArray[np.int64], float | None]:
    """The modes, pairs and log weight. Other keys are passed over: later versions may add some."""
    document = _document(line)
    count = _modes(document, modes)
    return count, _pairs(count, document["pairs"]), _log_weight(document.get("log_weight"))
