"""The protocol's data: its strings as matrices, and the renaming of its sites."""

from collections.abc import Callable
from functools import wraps
from typing import Any, TypeAlias

from fermigibbs.reference import majorana
from fermigibbs.reference.matrix import Matrix, zero

Json: TypeAlias = Any

_SITE_KEYS = {"at", "pair", "pairs", "removed", "site", "sites", "term"}


def string_json(matrix: Matrix) -> Json:
    if not matrix:
        return None
    power, sites = majorana.as_string(matrix)
    return {"power": power, "sites": list(sites)}


def string_matrix(modes: int, string: Json) -> Matrix:
    return majorana.product(modes, string["sites"], string["power"]) if string else zero(2**modes)


def relabelled(
    value: Any, new_site: Callable[[int], int], modes: int | None = None, key: str = ""
) -> Any:
    """With every site replaced, and the number of modes too if one is given.

    An increasing map changes no sign.
    """
    if isinstance(value, dict):
        return {name: relabelled(part, new_site, modes, name) for name, part in value.items()}
    if isinstance(value, list | tuple):
        return [relabelled(part, new_site, modes, key) for part in value]
    if key in _SITE_KEYS and value is not None:
        return new_site(value)
    return modes if key == "modes" and modes else value


def sites_in(value: Any) -> list[int]:
    found: dict[int, int] = {}
    relabelled(value, lambda site: found.setdefault(site, site))
    return sorted(found)


def on_the_sites_in_use(answer: Callable[..., Any]) -> Callable[..., Any]:
    """Only the order of the sites matters, so the matrices leave out those that nothing names."""

    @wraps(answer)
    def compact(**given: Any) -> Any:
        used = sites_in(given)
        small = relabelled(given, used.index, max(1, (len(used) + 1) // 2))
        return relabelled(answer(**small), used.__getitem__)

    return compact
