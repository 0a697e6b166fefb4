"""The exact sampler's kernel. PROOFS.md describes the algorithm under 'The exact sampler'.

Numba compiles this source. All randomness passes through the four primitives at the top, so the
audit can also run it uncompiled, with exact numbers, down every branch.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from fermigibbs.fast.lattice import Number
from fermigibbs.fast.tables import Tables
from fermigibbs.fast.workspace import (
    CANDIDATE,
    CURSOR,
    DEPTH,
    FIRST,
    GAMMA,
    LOOK_AHEADS,
    NESTED,
    NO_SITE,
    NOTHING,
    PAIR_FIRST,
    PAIR_SECOND,
    PAIRS,
    POWER,
    PROPOSALS,
    RESULT,
    SITE,
    SIZE,
    TARGET,
    TRAIL,
    TRAIL_MARK,
    WORD,
    Workspace,
)

Row = NDArray[np.int32]
Function = TypeVar("Function", bound=Callable[..., Any])
# Nothing here allocates, so reference counting (_nrt) is off, which makes calls free.
_OPTIONS: dict[str, Any] = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


def _inner(function: Function) -> Function:
    options: dict[str, Any] = _OPTIONS | {"no_cpython_wrapper": True, "forceinline": True}
    return cast(Function, numba.njit(**options)(function))


def _entry(function: Function) -> Function:
    try:
        return cast(Function, numba.njit(cache=True, nogil=True, **_OPTIONS)(function))
    except RuntimeError:  # No folder can take the cache.
        return cast(Function, numba.njit(nogil=True, **_OPTIONS)(function))


@_inner
def coin(rng: Generator, chance: Number) -> bool:
    return bool(rng.random() < chance)


@_inner
def below(rng: Generator, count: int) -> int:
    return int(rng.random() * count)


@_inner
def pick(rng: Generator, chances: NDArray[Any], start: int, end: int) -> int:
    """An index from start to end - 1 with its chance, and `end` with what is left."""
    remaining = rng.random()
    index = start
    while index < end:
        remaining -= chances[index]
        if remaining < 0:
            break
        index += 1
    return index


@_inner
def idle_sites(rng: Generator, tables: Tables, most: int) -> int:
    """How many sites in a row are not busy, up to `most`."""
    gap = rng.standard_exponential() * tables.gap_scale
    return int(gap) if gap < most else most


@_inner
def is_removed(work: Workspace, site: int) -> bool:
    return bool(site < work.counters[CURSOR] or work.gone[site])


@_inner
def contains(row: Row, site: int) -> bool:
    found = False
    for k in range(FIRST, FIRST + row[SIZE]):
        found |= row[k] == site
    return found


@_inner
def copy(source: Row, row: Row) -> None:
    for k in range(FIRST + max(source[SIZE], 0)):
        row[k] = source[k]


@_inner
def times_site(row: Row, site: int) -> None:
    """Multiplies on the right by one Majorana, which passes every larger site."""
    end = FIRST + row[SIZE]
    if end >= len(row):
        raise OverflowError("a string outgrew the exact sampler's workspace")
    place = end
    while place > FIRST and row[place - 1] > site:
        row[place] = row[place - 1]
        place -= 1
    row[POWER] = (row[POWER] + 2 * (end - place)) & 3
    if place > FIRST and row[place - 1] == site:
        for k in range(place + 1, end + 1):
            row[k - 2] = row[k]
        row[SIZE] -= 1
    else:
        row[place] = site
        row[SIZE] += 1


@_inner
def times_pair(row: Row, first: int, second: int) -> None:
    """Multiplies on the right by i g[first] g[second]."""
    row[POWER] += 1
    times_site(row, first)
    times_site(row, second)


@_inner
def live_site(work: Workspace, row: Row, slot: int) -> int:
    """The string's site number `slot` among those not removed, or NO_SITE."""
    for k in range(FIRST, FIRST + row[SIZE]):
        if not is_removed(work, row[k]):
            if slot == 0:
                return int(row[k])
            slot -= 1
    return NO_SITE


@_inner
def word(rng: Generator, tables: Tables, work: Workspace, site: int, length: int, row: Row) -> int:
    """Draws a word into `row`, with `site` just removed. Returns its budget, or -1 on failure."""
    row[SIZE] = row[POWER] = budget = 0
    for s in range(length):
        slots = s * (tables.R - 1)
        commutator = s > 0 and not coin(rng, 1 / (1 + 2 * tables.kappa * slots))
        where = live_site(work, row, below(rng, slots)) if commutator else site
        if where == NO_SITE:
            return -1
        end = tables.site_starts[where + 1]
        entry = pick(rng, tables.entry_chances, tables.site_starts[where], end)
        if entry == end:
            return -1
        term = tables.entry_terms[entry]
        first, last = tables.starts[term], tables.starts[term + 1]
        shared = 0
        for k in range(first, last):
            x = tables.sites[k]
            if x != where and is_removed(work, x):
                return -1
            shared += commutator and contains(row, x)
        if commutator and (shared % 2 == 0 or (shared > 1 and below(rng, shared) > 0)):
            return -1
        # A commutator's term anticommutes with the word, so G Lambda is -Lambda G as well.
        row[POWER] += tables.phases[term] + 2
        for k in range(first, last):
            times_site(row, tables.sites[k])
        budget += last - first - 1 - commutator
    return int(budget)


@_inner
def multiply_words(rng: Generator, tables: Tables, work: Workspace, depth: int) -> int:
    """Draws Lambda_1 Gamma Lambda_2^dag into the candidate. Returns its budget, or -1 for zero.

    While Gamma is zero, the caller has already decided that the proposal is a fresh one.
    """
    gamma, row = work.strings[depth, GAMMA], work.strings[depth, CANDIDATE]
    site, fresh = work.frames[depth, SITE], gamma[SIZE] == NOTHING
    start, end = (0, tables.fresh_moves) if fresh else (tables.fresh_moves, len(tables.moves))
    move = pick(rng, tables.move_chances, start, end)
    if move == end:
        return -1
    carry, t1, t2 = tables.moves[move, 0], tables.moves[move, 1], tables.moves[move, 2]
    if t1 == 0 and t2 == 1 and not carry:
        t1, t2 = 1, 0  # A word of length 1 is its own adjoint.
    budget = word(rng, tables, work, site, t1, row)
    if budget < 0:
        return -1
    if carry:
        row[POWER] += gamma[POWER]
        for k in range(FIRST, FIRST + gamma[SIZE]):
            times_site(row, gamma[k])
            budget += not is_removed(work, gamma[k])
    if t2:
        second = work.strings[depth, WORD]
        spent = word(rng, tables, work, site, t2, second)
        if spent < 0:
            return -1
        budget += spent
        row[POWER] = (row[POWER] - second[POWER]) & 3
        for k in range(FIRST + second[SIZE] - 1, FIRST - 1, -1):
            times_site(row, second[k])
    return budget


@_inner
def power_of_kappa(tables: Tables, exponent: int) -> Number:
    power = tables.kappa
    for _ in range(exponent - 1):
        power *= tables.kappa
    return power


@_inner
def propose(rng: Generator, tables: Tables, work: Workspace, depth: int) -> int:
    """Leaves Gamma' in the candidate and its pair in the frame. Returns its number of live
    sites."""
    row, frame = work.strings[depth, CANDIDATE], work.frames[depth]
    frame[PAIR_FIRST] = NO_SITE
    budget = multiply_words(rng, tables, work, depth)
    if budget < 0 or (row[POWER] + row[SIZE] // 2) % 2:
        row[SIZE] = NOTHING
        return 0
    live, first, second = 0, NO_SITE, NO_SITE
    for k in range(FIRST, FIRST + row[SIZE]):
        if is_removed(work, row[k]):
            first, second = second, int(row[k])
        else:
            live += 1
    if budget > live and not coin(rng, power_of_kappa(tables, budget - live)):
        row[SIZE] = NOTHING
        return 0
    if first != NO_SITE:
        if below(rng, 2):
            first, second = second, first
        frame[PAIR_FIRST], frame[PAIR_SECOND] = first, second
        times_pair(row, first, second)
    return live


@_inner
def open_frame(work: Workspace, depth: int) -> None:
    if depth >= len(work.frames):
        raise OverflowError("look-aheads outgrew the exact sampler's workspace")
    work.counters[DEPTH] = depth
    work.frames[depth, TRAIL_MARK] = work.counters[TRAIL]
    work.strings[depth, GAMMA, SIZE] = NOTHING


@_inner
def restore_sites(work: Workspace, mark: int) -> None:
    for k in range(mark, work.counters[TRAIL]):
        work.gone[work.trail[k]] = 0
    work.counters[TRAIL] = mark


@_inner
def close_frame(work: Workspace, depth: int) -> None:
    """Undoes a look-ahead's removals."""
    restore_sites(work, work.frames[depth, TRAIL_MARK])
    work.counters[DEPTH] = depth - 1


@_inner
def accept(work: Workspace, depth: int) -> tuple[bool, int]:
    """Moves to the proposed child. Returns whether that decides this frame's target, and how."""
    gamma, target = work.strings[depth, GAMMA], work.strings[depth, TARGET]
    frame, counters = work.frames[depth], work.counters
    copy(work.strings[depth, CANDIDATE], gamma)
    if gamma[SIZE] == 0:
        gamma[SIZE] = NOTHING
    first, second = frame[PAIR_FIRST], frame[PAIR_SECOND]
    if target[SIZE] == NOTHING:
        if first != NO_SITE:
            work.pairs[counters[PAIRS], 0], work.pairs[counters[PAIRS], 1] = first, second
            counters[PAIRS] += 1
        counters[CURSOR] += frame[SITE] == counters[CURSOR]
        return False, 0
    if first != NO_SITE and contains(target, first) and contains(target, second):
        times_pair(target, first, second)  # The pair acts as 1 on the state.
    if target[SIZE] == 0:
        return True, int(1 - target[POWER])
    for k in range(FIRST, FIRST + target[SIZE]):
        if is_removed(work, target[k]) and not contains(gamma, target[k]):
            return True, 0
    return False, 0


@_inner
def settle(rng: Generator, work: Workspace, depth: int, vote: int) -> None:
    """Accepts the pending proposal with probability (1 + vote) / 2, and passes results down."""
    while depth >= 0:
        if vote < 0 or (vote == 0 and below(rng, 2)):
            restore_sites(work, work.counters[TRAIL] - 1)
            return
        decided, vote = accept(work, depth)
        if not decided:
            return
        close_frame(work, depth)
        depth -= 1
    work.counters[RESULT] = vote


@_inner
def next_site(rng: Generator, tables: Tables, work: Workspace, depth: int) -> int:
    """The site for the next proposal. NO_SITE means that this frame's run is over."""
    gamma, target = work.strings[depth, GAMMA], work.strings[depth, TARGET]
    if gamma[SIZE] != NOTHING:
        return live_site(work, gamma, 0)
    if target[SIZE] != NOTHING:
        return int(target[FIRST]) if coin(rng, tables.busy) else NO_SITE
    site, end = int(work.counters[CURSOR]), len(work.gone)
    while (site := site + idle_sites(rng, tables, end - site)) < end and work.gone[site]:
        site += 1
    work.counters[CURSOR] = site
    return site if site < end else NO_SITE


@_inner
def turn(rng: Generator, tables: Tables, work: Workspace) -> None:
    """Makes one proposal in the top frame, and settles it or opens a look-ahead for it."""
    counters, depth, vote = work.counters, work.counters[DEPTH], 0
    site = next_site(rng, tables, work, depth)
    if site != NO_SITE:
        work.frames[depth, SITE], work.gone[site], work.trail[counters[TRAIL]] = site, 1, site
        counters[TRAIL] += 1
        counters[PROPOSALS] += 1
        live, row = propose(rng, tables, work, depth), work.strings[depth, CANDIDATE]
        if row[SIZE] == 0:
            vote = int(1 - row[POWER])
        elif row[SIZE] == live and coin(rng, power_of_kappa(tables, live)):
            counters[NESTED if depth else LOOK_AHEADS] += 1
            open_frame(work, depth + 1)
            copy(row, work.strings[depth + 1, TARGET])
            return
    elif work.strings[depth, TARGET, SIZE] == NOTHING:
        restore_sites(work, 0)
        counters[CURSOR], counters[DEPTH] = 0, -1
        return
    else:  # A site of the target was left unpaired.
        close_frame(work, depth)
        depth -= 1
    settle(rng, work, depth, vote)


@_inner
def begin(work: Workspace, sites: Row, first: int, last: int) -> None:
    """Starts an estimate of the Hermitian string on sites[first:last], or a sample if that is
    empty."""
    open_frame(work, 0)
    target = work.strings[0, TARGET]
    target[SIZE], target[POWER] = last - first or NOTHING, (last - first) // 2 & 3
    for k in range(first, last):
        target[FIRST + k - first] = sites[k]


@_entry
def run(
    rng: Generator,
    tables: Tables,
    work: Workspace,
    starts: NDArray[np.int64],
    sites: Row,
    coefficients: NDArray[np.float64],
    results: NDArray[np.float64],
) -> int:
    """Fills `results` with estimates of the operator given, and returns how many it filled.

    With an operator on no sites it draws samples instead: their pairs collect in the workspace,
    and each result is the number of pairs so far.
    """
    counters = work.counters
    counters[PAIRS] = 0
    for count in range(len(results)):
        if counters[PAIRS] + len(work.gone) // 2 > len(work.pairs):
            return count
        total = 0.0
        for term in range(len(coefficients)):
            begin(work, sites, starts[term], starts[term + 1])
            while counters[DEPTH] >= 0:
                turn(rng, tables, work)
            total += coefficients[term] * counters[RESULT]
        results[count] = total if len(sites) else counters[PAIRS]
    return len(results)
