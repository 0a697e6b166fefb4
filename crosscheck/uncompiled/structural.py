"""Runs the kernels of Algorithms 4.1 and 5.13. A set S is given by the sites `removed` from it."""

from collections import defaultdict
from collections.abc import Iterator, Set
from fractions import Fraction
from functools import partial
from typing import Any, NamedTuple, TypeVar, cast

import numpy as np

from fermigibbs.choice.chooser import Chooser
from fermigibbs.choice.rationals import plain, quick
from fermigibbs.crosscheck.uncompiled.source import (
    pick,
    plain_source,
    read_string,
    write_string,
)
from fermigibbs.fast import structural, truncation, walk, words
from fermigibbs.fast.compiled.rows import FIRST, NO_SITE
from fermigibbs.fast.number import Number
from fermigibbs.fast.setting import build_setting
from fermigibbs.fast.state import MatchingState, Pair
from fermigibbs.fast.strings import IDENTITY, String
from fermigibbs.problem.hamiltonian import Hamiltonian

Arrays = TypeVar("Arrays", bound=tuple[Any, ...])


def as_lists(arrays: Arrays) -> Arrays:
    """Lists hold exact numbers, and plain Python reads them faster than arrays."""
    fields = (field.tolist() if isinstance(field, np.ndarray) else field for field in arrays)
    return type(arrays)(*fields)


class Setting:
    """The input of Algorithm 4.1, or with `t_max` of Algorithm 5.13. Beta may be formal."""

    def __init__(
        self, h: Hamiltonian, beta: Number, N: int = 24, t_max: int = 0, *, rounded: bool = False
    ) -> None:
        self.h, self.beta, self.NR = h, beta, Fraction(N * h.locality)
        self.tables = as_lists(build_setting(h, beta, N, t_max, float if rounded else quick))

    def row(self, string: String | None = None) -> Any:
        row = [0] * (FIRST + 2 * self.h.modes + 1)
        write_string(row, string)
        return row

    def scratch(self, removed: Set[int] = frozenset()) -> Any:
        marks = bytearray(2 * self.h.modes)
        for site in removed:
            marks[site] = 1
        return _Scratch(marks, {}, self.row(), self)


def truncated(h: Hamiltonian, beta: Number, t_max: int) -> Setting:
    return Setting(h, beta, truncation.N, t_max)


class _Scratch(NamedTuple):
    """The fields of `fast.setting.Scratch`, and the setting that it belongs to."""

    removed: bytes | bytearray
    candidates: dict[int, int]
    word: list[int]
    setting: Setting


class Word(NamedTuple):
    """A Taylor term c beta^t string, the terms that built it, and their probability mu."""

    path: tuple[int, ...]
    c: Number
    string: String
    mu: Number


class Draw(NamedTuple):
    """The operator I + (NR)^-t string."""

    t: int
    string: String


class Step(NamedTuple):
    """What one iteration did. `update` counts from 0 for (i), and None is the zero Gamma."""

    site: int
    update: int
    gamma: String | None
    alpha: Number
    pair: Pair | None
    absorbed: Number


class _Noting:
    """Passes a kernel's choices on to a chooser, and notes the answers that it does not return."""

    def __init__(self, chooser: Chooser) -> None:
        self.chooser = chooser
        self.terms: list[int] = []
        self.update = 0

    def __getattr__(self, name: str) -> Any:
        return getattr(self.chooser, name)


def _choose_term(noting: _Noting, candidates: dict[int, int], count: int) -> int:
    """Counts in the Hamiltonian's order, as the reference does."""
    listed = sorted(candidates[k] for k in range(count))
    noting.terms.append(listed[noting.chooser.uniform("term", count)])
    return noting.terms[-1]


def _choose_reach(chooser: Chooser, chance: Number) -> bool:
    """The reference has no such choice, so a replay must not be asked where it is certain."""
    return bool(chance) if chance in (0, 1) else chooser.coin("reach", chance)


def _choose_update(noting: _Noting, *arguments: Any) -> int:
    noting.update = pick("update", noting.chooser, *arguments)
    return noting.update


def _named_draw(label: str, noting: _Noting, tables: Any, scratch: _Scratch, site: int) -> int:
    """Makes the draw a subroutine, whose law an enumeration works out once."""
    drawn = noting.chooser.call(label, _draw, scratch.setting, bytes(scratch.removed), site)
    if drawn is None:
        return 0
    write_string(scratch.word, drawn.string)
    return drawn.t


SOURCE = plain_source(words, structural, walk)
SOURCE.update(
    choose_commutator=lambda chooser, chance: chooser.coin("commutator", chance),
    choose_reach=_choose_reach,
    choose_keep=lambda chooser, chance: chooser.coin("keep", chance),
    choose_order=lambda chooser: chooser.geometric("order"),
    choose_truncated_order=partial(pick, "truncated order"),
    choose_sign=lambda chooser, count: chooser.uniform("sign", count),
    choose_term=_choose_term,
    choose_update=_choose_update,
    draw_first=partial(_named_draw, "first"),
    draw_second=partial(_named_draw, "second"),
)


def run(name: str, chooser: Chooser, *arguments: Any) -> Any:
    """Calls a function of the kernels that makes random choices."""
    return SOURCE[name](_Noting(chooser), *arguments)


def _string(row: Any) -> String:
    return cast(String, read_string(row))


def _in_users_units(setting: Setting, c: Number, t: int) -> Number:
    return plain(c) * (setting.h.degree * setting.h.largest_coefficient) ** t


def taylor_terms(setting: Setting, removed: Set[int], site: int, t: int) -> dict[String, Number]:
    """Lemma 3.1: the order-t part of M, as a map from strings to c_{j,t} / beta^t."""
    tables, scratch = setting.tables, setting.scratch(removed | {site})
    terms, word = {IDENTITY: Fraction(1)}, scratch.word
    for length in range(t):
        longer: dict[String, Number] = defaultdict(int)
        for string, c in terms.items():
            for commutator in (True, False):
                write_string(word, string)
                lister = SOURCE["anticommuting_terms" if commutator else "removed_terms"]
                for k in range(lister(tables, scratch, word if commutator else site)):
                    write_string(word, string)
                    term = scratch.candidates[k]
                    factor = SOURCE["extend"](tables, word, length, term, commutator)
                    longer[_string(word)] += factor * c
        terms = longer
    return {string: _in_users_units(setting, c, t) for string, c in terms.items()}


def sample_word(
    setting: Setting, removed: Set[int], site: int, t: int, chooser: Chooser
) -> Word | None:
    """Corollary 3.3: a word of length t, or None on meeting an empty set."""
    scratch, noting = setting.scratch(removed | {site}), _Noting(chooser)
    c, mu = SOURCE["sample_word"](noting, setting.tables, scratch, site, t)
    if not c:
        return None
    return Word(
        tuple(noting.terms), _in_users_units(setting, c, t), _string(scratch.word), plain(mu)
    )


def _draw(setting: Setting, marks: bytes, site: int, chooser: Chooser) -> Draw | None:
    scratch = _Scratch(marks, {}, setting.row(), setting)
    t = run("draw", chooser, setting.tables, scratch, site)
    return Draw(t, _string(scratch.word)) if t else None


def draw(setting: Setting, removed: Set[int], site: int, chooser: Chooser) -> Draw | None:
    """Lemma 3.2's distribution, or Lemma 5.12's. None is the identity."""
    return _draw(setting, bytes(setting.scratch(removed | {site}).removed), site, chooser)


def _step(
    scratch: _Scratch, lowest: int, gamma: Any, alpha: Number, new: Any, chooser: Chooser
) -> Step:
    site, noting = SOURCE["next_site"](scratch, lowest, gamma), _Noting(chooser)
    done = SOURCE["step"](noting, scratch.setting.tables, scratch, site, gamma, quick(alpha), new)
    pair = None if done.first == NO_SITE else (done.first, done.second)
    return Step(
        site, noting.update, read_string(new), plain(done.alpha), pair, plain(done.absorbed)
    )


def step(
    setting: Setting, removed: Set[int], gamma: String | None, alpha: Number, chooser: Chooser
) -> Step:
    """One iteration."""
    scratch = setting.scratch(removed)
    lowest = SOURCE["lowest_left"](scratch, 0)
    return _step(scratch, lowest, setting.row(gamma), alpha, setting.row(), chooser)


def trajectory(setting: Setting, chooser: Chooser) -> Iterator[Step]:
    """The 2n iterations of one run."""
    scratch, gamma, new = setting.scratch(), setting.row(), setting.row()
    lowest, alpha = 0, Fraction(0)
    for _ in range(2 * setting.h.modes):
        lowest = SOURCE["lowest_left"](scratch, lowest)
        taken = _step(scratch, lowest, gamma, alpha, new, chooser)
        gamma, new, alpha = new, gamma, taken.alpha
        yield taken


def structural_sample(setting: Setting, chooser: Chooser) -> MatchingState:
    """One output of the kernel's entry point."""
    gammas, pairs = [setting.row(), setting.row()], np.zeros((setting.h.modes, 2), np.int32)
    ends, log_weights = [0], [0.0]
    tables, scratch = setting.tables, setting.scratch()
    run("sample_outputs", chooser, tables, scratch, gammas, pairs, ends, log_weights)
    return MatchingState(setting.h.modes, pairs[: ends[0]], log_weights[0])
