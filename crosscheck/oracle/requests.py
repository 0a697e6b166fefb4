"""Validates the input of a request before the adapter computes anything from it."""

from collections.abc import Iterable
from typing import Any

from fermigibbs.problem import limits
from fermigibbs.problem.errors import InputError, quote
from fermigibbs.problem.numbers import to_integer, to_rational
from fermigibbs.problem.observables import checked_sites
from fermigibbs.problem.readers.native import read_document
from fermigibbs.reference.structural import UPDATES

_MOST_LETTERS = 16
# Listing every word grows like a factorial in the order, so the orders are kept small.
_RANGES = {
    "N": (1, 10**6),
    "count": (0, 10**7),
    "length": (0, _MOST_LETTERS),
    "longest": (1, _MOST_LETTERS),
    "modes": (1, limits.MAX_MODES),
    "order": (0, 8),
    "power": (0, 3),
    "seed": (0, 2**64),
    "sign": (0, 1),
    "t": (0, 8),
    "t_max": (1, 8),
}
_STRING = ("power", "sites")
_DRAW = ("t", "string")
_CHOICE = ("first", "second", "update", "sign")
_ATTEMPT = ("site", "carry", "words", "keep", "sign", "look", "ahead", "accept")


def _fields(value: Any, keys: Iterable[str], what: str) -> dict[str, Any]:
    if not isinstance(value, dict):
        raise InputError(f"{what} must be an object, not {quote(value)}")
    if missing := [key for key in keys if key not in value]:
        raise InputError(f"{what} lacks {', '.join(missing)}")
    return {key: value[key] for key in keys}


def _items(value: Any, what: str) -> list[Any]:
    if not isinstance(value, list):
        raise InputError(f"{what} must be a list, not {quote(value)}")
    return value


def _check_all(value: Any, keys: Iterable[str], what: str, modes: int) -> None:
    for key, field in _fields(value, keys, what).items():
        _check(key, field, modes)


def _check_words(words: Any, modes: int) -> None:
    lengths = [len(_items(word, "a word")) for word in _items(words, "words")]
    if len(lengths) != 2 or sum(lengths) > _MOST_LETTERS:
        raise InputError(f"an attempt has two words, of at most {_MOST_LETTERS} letters in all")
    for word in words:
        for letter in word:
            at, term = _fields(letter, ("at", "term"), "a letter").values()
            _check("string", {"power": 0, "sites": term}, modes)
            _check("removed", [] if at is None else [at], modes)
        if word and word[0]["at"] is not None:
            raise InputError("a word cannot start with a commutator")


def _check_node(removed: list[int], site: int, gamma: Any) -> None:
    """The exact sampler meets no other Gamma."""
    live = [x for x in gamma["sites"] if x not in removed]
    if (gamma["power"] + len(gamma["sites"]) // 2) % 2:
        raise InputError("gamma is not Hermitian")
    if live[:1] != [site] or len(gamma["sites"]) > len(live) + 1:
        raise InputError("gamma must have the site as its least in S, and at most one outside S")


def _check(key: str, value: Any, modes: int) -> None:
    match key:
        case _ if key in _RANGES:
            least, most = _RANGES[key]
            if not least <= to_integer(value, key) <= most:
                raise InputError(f"{key} must be from {least} to {most:,}")
        case "sites":
            checked_sites(modes, _items(value, key))
        case "site" | "removed":
            for site in [value] if key == "site" else _items(value, key):
                if not 0 <= to_integer(site, "a site") < 2 * modes:
                    raise InputError(f"site {quote(site)} is out of range")
        case "pairs":
            if any(len(_items(pair, "a pair")) != 2 for pair in _items(value, key)):
                raise InputError("a pair must have two sites")
            checked_sites(modes, [site for pair in value for site in pair])
        case "gamma" | "first" | "second" if value is None:
            pass
        case "left" | "right" | "string" | "gamma":
            _check_all(value, _STRING, key, modes)
            if value["sites"] != sorted(value["sites"]):
                raise InputError(f"the sites of {key} must increase")
        case "first" | "second":
            _check_all(value, _DRAW, key, modes)
            if not value["t"]:
                raise InputError("a draw has an order t of at least 1; the identity is null")
        case "node":
            _check_all(value, ("removed", "gamma", "alpha"), key, modes)
        case "choices":
            for choice in _items(value, key):
                _check_all(choice, _CHOICE, "a choice", modes)
        case "record" | "ahead":
            for attempt in _items(value, key):
                _check_all(attempt, _ATTEMPT, "an attempt", modes)
        case "words":
            _check_words(value, modes)
        case "carry" if not isinstance(value, bool):
            raise InputError(f"carry must be true or false, not {quote(value)}")
        case "keep" | "look" | "accept" if not 0 <= to_rational(value) < 1:
            raise InputError(f"{key} must be at least 0 and below 1")
        case "update" if value not in UPDATES:
            raise InputError(f"there is no update {quote(value)}")
        case "epsilon" | "tolerance" if not 1e-15 <= to_rational(value) <= 1:
            raise InputError(f"{key} must be between 1e-15 and 1")


def validated(given: Any, keys: Iterable[str]) -> dict[str, Any]:
    """The named keys of an input. Any others are ignored, as the protocol asks."""
    fields, modes = _fields(given, keys, "the input"), limits.MAX_MODES
    if "hamiltonian" in fields:
        _fields(fields["hamiltonian"], (), "the hamiltonian")
        modes = read_document(fields["hamiltonian"]).modes
    elif "modes" in fields:
        modes = to_integer(fields["modes"], "modes")
    _check_all(fields, list(fields), "the input", modes)
    if fields.get("site") in fields.get("removed", ()):
        raise InputError("the site is already removed")
    if fields.get("gamma"):
        _check_node(fields["removed"], fields["site"], fields["gamma"])
    if "node" in fields:
        steps = len(fields["choices"]) if "choices" in fields else 1
        if len(set(fields["node"]["removed"])) + steps > 2 * modes:
            raise InputError("there are more steps than sites left")
    return fields
