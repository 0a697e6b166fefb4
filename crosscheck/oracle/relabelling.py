"""Renames the sites of an input or a result. An increasing map changes no sign."""

from collections.abc import Callable, Sequence
from typing import Any

_SITE_KEYS = {"at", "pair", "pairs", "removed", "site", "sites", "term"}


def relabelled(
    value: Any, new_site: Callable[[int], int], modes: int | None = None, key: str = ""
) -> Any:
    """With every site replaced, and the number of modes too if one is given."""
    if isinstance(value, dict):
        return {name: relabelled(part, new_site, modes, name) for name, part in value.items()}
    if isinstance(value, list | tuple):
        return [relabelled(part, new_site, modes, key) for part in value]
    if key in _SITE_KEYS and value is not None:
        return new_site(value)
    return modes if key == "modes" and modes else value


def moved(value: Any, sites: Sequence[int]) -> Any:
    """With site k renamed sites[k], and just enough modes for the last of those."""
    return relabelled(value, sites.__getitem__, sites[-1] // 2 + 1)
