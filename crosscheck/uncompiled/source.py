"""A kernel's own source as plain Python, with a chooser in place of the generator."""

from functools import lru_cache
from types import FunctionType, ModuleType
from typing import Any

from fermigibbs.choice.chooser import Chooser, Weight
from fermigibbs.fast.compiled import rows
from fermigibbs.fast.strings import String


@lru_cache(maxsize=1 << 8, typed=True)
def _with_the_rest(*chances: Weight) -> tuple[Weight, ...]:
    return (*chances, 1 - sum(chances))


def pick(label: str, chooser: Chooser, chances: Any, start: int, end: int) -> int:
    return start + chooser.pick(label, _with_the_rest(*chances[start:end]))


def _misses(chooser: Chooser, chance: Weight, scale: float, most: int) -> int:
    return next((count for count in range(most) if chooser.coin("hit", chance)), most)


def uncompiled(*modules: ModuleType) -> dict[str, Any]:
    """The modules' names, with each compiled function replaced by its source."""
    names = {name: value for module in (rows, *modules) for name, value in vars(module).items()}
    for name, value in list(names.items()):
        if source := getattr(value, "py_func", None):
            names[name] = FunctionType(source.__code__, names, name)
    return names


def plain_source(*modules: ModuleType) -> dict[str, Any]:
    """Like `uncompiled`, and every random choice is put to a chooser."""
    names = uncompiled(*modules)
    names["coin"] = lambda chooser, chance: chooser.coin("coin", chance)
    names["below"] = lambda chooser, count: chooser.uniform("below", int(count))
    names["pick"] = lambda *arguments: pick("pick", *arguments)
    names["misses"] = _misses
    return names


def read_string(row: Any) -> String | None:
    if row[rows.SIZE] == rows.NOTHING:
        return None
    sites = row[rows.FIRST : rows.FIRST + row[rows.SIZE]]
    return String(int(row[rows.POWER]), tuple(map(int, sites)))


def write_string(row: Any, string: String | None) -> None:
    written = (len(string.sites), string.power, *string.sites) if string else (rows.NOTHING,)
    row[: len(written)] = written
