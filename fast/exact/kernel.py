"""The exact sampler's kernel. docs/porting-exact.md describes the algorithm.

Numba compiles this source. All randomness passes through `compiled.draws`, so the audit can also
run it uncompiled, with exact numbers, down every branch.
"""

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from fermigibbs.fast.compiled.compiler import entry, inner
from fermigibbs.fast.compiled.draws import below, coin, misses, pick
from fermigibbs.fast.compiled.rows import (
    FIRST,
    NO_SITE,
    NOTHING,
    POWER,
    SIZE,
    Row,
    contains,
    copy,
    is_hermitian,
    sign,
    times_adjoint,
    times_pair,
    times_site,
)
from fermigibbs.fast.exact.tables import Tables
from fermigibbs.fast.exact.workspace import (
    CANDIDATE,
    CURSOR,
    DEPTH,
    GAMMA,
    LOOK_AHEADS,
    NESTED,
    PAIR_FIRST,
    PAIR_SECOND,
    PAIRS,
    PROPOSALS,
    RESULT,
    SITE,
    TARGET,
    TRAIL,
    TRAIL_MARK,
    WORD,
    Workspace,
)
from fermigibbs.fast.number import Number


@inner
def is_removed(work: Workspace, site: int) -> bool:
    return bool(site < work.counters[CURSOR] or work.gone[site])


@inner
def live_site(work: Workspace, row: Row, slot: int) -> int:
    """The string's site number `slot` among those not removed, or NO_SITE."""
    for k in range(FIRST, FIRST + row[SIZE]):
        if not is_removed(work, row[k]):
            if slot == 0:
                return int(row[k])
            slot -= 1
    return NO_SITE


@inner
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
        picked = pick(rng, tables.entry_chances, tables.site_starts[where], end)
        if picked == end:
            return -1
        term = tables.entry_terms[picked]
        first, last = tables.starts[term], tables.starts[term + 1]
        shared = 0
        for k in range(first, last):
            x = tables.sites[k]
            if x != where and is_removed(work, x):
                return -1
            shared += commutator and contains(row, x)
        if commutator and shared % 2 == 0:
            return -1
        if shared > 1 and below(rng, shared) > 0:  # Each shared site could have led to this term.
            return -1
        # A commutator's term anticommutes with the word, so G Lambda is -Lambda G as well.
        row[POWER] += tables.phases[term] + 2
        for k in range(first, last):
            times_site(row, tables.sites[k])
        budget += last - first - 1 - commutator
    return int(budget)


@inner
def first_length(rng: Generator, tables: Tables, length: int) -> int:
    """Draws t1 in proportion to u_t1 u_t2, given t1 + t2. That law is Polya's urn."""
    m, t1 = tables.kappa * (tables.R - 1), 0
    for letters in range(length):
        t1 += coin(rng, (1 + 2 * m * t1) / (2 + 2 * m * letters))
    return t1


@inner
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
    carry, length = tables.moves[move, 0], tables.moves[move, 1]
    # A lone word of length 1 is its own adjoint, so it may as well be the first.
    t1 = 1 if length == 1 and not carry else first_length(rng, tables, length)
    t2 = length - t1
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
        times_adjoint(row, second)
    return budget


@inner
def power_of_kappa(tables: Tables, exponent: int) -> Number:
    power = tables.kappa
    for _ in range(exponent - 1):
        power *= tables.kappa
    return power


@inner
def propose(rng: Generator, tables: Tables, work: Workspace, depth: int) -> int:
    """Leaves Gamma' in the candidate and its pair in the frame. Returns its number of live
    sites."""
    row, frame = work.strings[depth, CANDIDATE], work.frames[depth]
    frame[PAIR_FIRST] = NO_SITE
    budget = multiply_words(rng, tables, work, depth)
    if budget < 0 or not is_hermitian(row):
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


@inner
def open_frame(work: Workspace, depth: int) -> None:
    if depth >= len(work.frames):
        raise OverflowError("look-aheads outgrew the exact sampler's workspace")
    work.counters[DEPTH] = depth
    work.frames[depth, TRAIL_MARK] = work.counters[TRAIL]
    work.strings[depth, GAMMA, SIZE] = NOTHING


@inner
def restore_sites(work: Workspace, mark: int) -> None:
    for k in range(mark, work.counters[TRAIL]):
        work.gone[work.trail[k]] = 0
    work.counters[TRAIL] = mark


@inner
def close_frame(work: Workspace, depth: int) -> None:
    """Undoes a look-ahead's removals."""
    restore_sites(work, work.frames[depth, TRAIL_MARK])
    work.counters[DEPTH] = depth - 1


@inner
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
        if frame[SITE] == counters[CURSOR]:
            counters[CURSOR] += 1
        return False, 0
    if first != NO_SITE and contains(target, first) and contains(target, second):
        times_pair(target, first, second)  # The pair acts as 1 on the state.
    if target[SIZE] == 0:
        return True, sign(target)
    for k in range(FIRST, FIRST + target[SIZE]):
        if is_removed(work, target[k]) and not contains(gamma, target[k]):
            return True, 0
    return False, 0


@inner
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


@inner
def next_site(rng: Generator, tables: Tables, work: Workspace, depth: int) -> int:
    """The site for the next proposal. NO_SITE means that this frame's run is over."""
    gamma, target = work.strings[depth, GAMMA], work.strings[depth, TARGET]
    if gamma[SIZE] != NOTHING:
        return live_site(work, gamma, 0)
    if target[SIZE] != NOTHING:
        return int(target[FIRST]) if coin(rng, tables.busy) else NO_SITE
    site, end = int(work.counters[CURSOR]), len(work.gone)
    while True:
        site += misses(rng, tables.busy, tables.gap_scale, end - site)
        if site == end or not work.gone[site]:
            break
        site += 1
    work.counters[CURSOR] = site
    return site if site < end else NO_SITE


@inner
def turn(rng: Generator, tables: Tables, work: Workspace) -> None:
    """Makes one proposal in the top frame, and settles it or opens a look-ahead for it."""
    counters, depth, vote = work.counters, work.counters[DEPTH], 0
    site = next_site(rng, tables, work, depth)
    if site != NO_SITE:
        work.frames[depth, SITE] = work.trail[counters[TRAIL]] = site
        work.gone[site] = 1
        counters[TRAIL] += 1
        counters[PROPOSALS] += 1
        live, row = propose(rng, tables, work, depth), work.strings[depth, CANDIDATE]
        if row[SIZE] == 0:
            vote = sign(row)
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


@inner
def begin_sample(work: Workspace) -> None:
    open_frame(work, 0)
    work.strings[0, TARGET, SIZE] = NOTHING


@inner
def begin_estimate(work: Workspace, sites: Row) -> None:
    """Makes the target the Hermitian string i^(k/2) g[s1] ... g[sk]."""
    open_frame(work, 0)
    target = work.strings[0, TARGET]
    target[SIZE] = len(sites)
    target[POWER] = len(sites) // 2 % 4
    for k in range(len(sites)):
        target[FIRST + k] = sites[k]


@entry
def sample(rng: Generator, tables: Tables, work: Workspace, ends: NDArray[np.int64]) -> int:
    """Draws up to len(ends) samples, while the workspace has room, and returns how many.

    Their pairs lie end to end in `work.pairs`, and sample k stops at `ends[k]`.
    """
    counters, most_in_a_sample = work.counters, len(work.gone) // 2
    counters[PAIRS] = 0
    for count in range(len(ends)):
        if counters[PAIRS] + most_in_a_sample > len(work.pairs):
            return count
        begin_sample(work)
        while counters[DEPTH] >= 0:
            turn(rng, tables, work)
        ends[count] = counters[PAIRS]
    return len(ends)


@entry
def estimate(
    rng: Generator,
    tables: Tables,
    work: Workspace,
    starts: NDArray[np.int64],
    sites: Row,
    coefficients: NDArray[np.float64],
    results: NDArray[np.float64],
) -> None:
    """Adds to each result an independent estimate of an operator, laid out as a Hamiltonian is."""
    for count in range(len(results)):
        for term in range(len(coefficients)):
            begin_estimate(work, sites[starts[term] : starts[term + 1]])
            while work.counters[DEPTH] >= 0:
                turn(rng, tables, work)
            results[count] += coefficients[term] * work.counters[RESULT]
