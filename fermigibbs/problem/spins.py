"""Which modes are the two spins of one point: as it was said, or as the terms suggest."""

from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from fermigibbs.problem.errors import InputError, quote
from fermigibbs.problem.hamiltonian import SPIN_ORDER_WORDS, Hamiltonian, SpinOrder
from fermigibbs.problem.notices import notify_every_time
from fermigibbs.problem.rows import Indices

SPINFUL = {"interleaved": "up on mode 2p and down on 2p + 1", "blocked": "all up, then all down"}
UNSAID = "H does not say which modes are spins"
DECLARE = "declare the order with --spin-order, or spin_order= in Python"


def named_order(word: object, modes: int) -> SpinOrder:
    """The order that a user or a file names, refused unless it fits this number of modes."""
    for order, name in SPIN_ORDER_WORDS.items():
        if isinstance(word, str) and word.lower() in (name, order):
            if order in SPINFUL and modes % 2:
                raise InputError(
                    f"the spin order {name} needs an even number of modes, and H has {modes:,}; "
                    f"if the last is idle, name it in a zero term such as 0 [{modes}^ {modes}]"
                )
            return order
    raise InputError(f"unknown spin order {quote(word)}; choose from interleaved, blocked, none")


def declared(h: Hamiltonian, word: str) -> Hamiltonian:
    """H in the spin order that the user declares. This labels the modes, and moves none."""
    order, said = named_order(word, h.modes), h.spin_order
    if order == said:
        return h
    # On a single point, the two spinful orders are one.
    if said in SPINFUL and not (order in SPINFUL and h.modes == 2):
        raise InputError(
            f"the spin order {word} is declared, but the source of H fixes it as {said} "
            f"({SPINFUL[said]}); a declaration moves no mode, so leave it out"
        )
    if order in SPINFUL:
        other: SpinOrder = "blocked" if order == "interleaved" else "interleaved"
        if said == "spinless":
            notify_every_time(f"the source of H has no spins; its modes are taken as {order} ones")
        if _fit(h, other).conserves_sz and not _fit(h, order).conserves_sz:
            notify_every_time(
                f"H conserves Sz in the {other} order ({SPINFUL[other]}), and not in the {order} "
                "one that is declared and used; check the declaration"
            )
    return replace(h, spin_order=order)


class _Fit(NamedTuple):
    """How well the terms fit an order. A later field counts only between equals."""

    flips_no_single_spin: bool
    conserves_sz: bool
    spins_weigh_alike: bool


def _modes_in(h: Hamiltonian, order: SpinOrder) -> Indices:
    modes = np.arange(h.modes, dtype=np.int32)
    return modes.reshape(2, -1).T if order == "blocked" else modes.reshape(-1, 2)


def _fit(h: Hamiltonian, order: SpinOrder) -> _Fit:
    up, down = _modes_in(h, order).T
    modes, firsts, lengths = h.sites // 2, h.starts[:-1], np.diff(h.starts)
    is_down = np.isin(modes, down)
    # [Sz, H] swaps, in turn, each site whose mode's other site is not in the string, with a sign.
    is_lone = np.ones(len(modes), dtype=bool)
    paired = np.setdiff1d(np.flatnonzero(modes[1:] == modes[:-1]) + 1, firsts, assume_unique=True)
    is_lone[paired] = is_lone[paired - 1] = False
    signs = is_lone * np.where(is_down ^ (h.sites % 2 == 1), -1, 1)
    # To see whether those strings cancel, each counts as the cosine of its sites' generic angles.
    angles = np.random.default_rng(0).uniform(0, 2 * np.pi, 2 * h.modes)
    swapped = np.repeat(np.add.reduceat(angles[h.sites], firsts), lengths)
    swapped += angles[h.sites ^ 1] - angles[h.sites]
    shares = h.coefficients * np.add.reduceat(signs * np.cos(swapped), firsts)
    # A string that is odd in each spin flips one, unless it belongs to a pairing of up with down.
    is_odd = np.logical_xor.reduceat(is_down, firsts)
    even, odd = abs(np.bincount(is_odd, shares, 2)) <= 1e-10 * np.linalg.norm(h.coefficients)
    weights = np.bincount(modes, np.repeat(abs(h.coefficients), lengths), h.modes)
    return _Fit(odd, odd and even, np.allclose(weights[up], weights[down], atol=0))


class Points:
    """The lattice sites or spatial orbitals of H.

    What its source does not say is assumed with one notice, or refused.
    """

    def __init__(self, h: Hamiltonian) -> None:
        self._h = h

    @cached_property
    def count(self) -> int:
        """The number of points, each of one mode if H is spinless and otherwise of two."""
        h = self._h
        if h.spin_order == "spinless":
            return h.modes
        if h.spin_order == "spinors":
            raise InputError("H is over spinors, which belong to no point; ask for number")
        if h.spin_order == "unknown":
            if h.modes % 2 or not any(fit.flips_no_single_spin for fit in self._fits):
                raise InputError(
                    f"{UNSAID}, and its terms do not keep two spins apart, so a point may have "
                    f"one mode or two; ask for number, which counts all {h.modes:,} modes, or "
                    + DECLARE
                )
            notify_every_time(
                f"{UNSAID}; density assumes two modes a point, so it is number / {h.modes // 2:,}"
            )
        return h.modes // 2

    @cached_property
    def modes(self) -> Indices:
        """Row p holds the up mode and the down mode of point p."""
        h = self._h
        if h.spin_order in SPINFUL:
            return _modes_in(h, h.spin_order)
        if h.spin_order != "unknown":
            kind = "spinless" if h.spin_order == "spinless" else "over spinors"
            raise InputError(
                f"it needs up and down modes, and H is {kind}; name the modes, as in [0^ 0 1^ 1]"
                + ("" if h.modes % 2 else f", or if they are spin orbitals, {DECLARE}")
            )
        if h.modes % 2:
            raise InputError(f"it needs up and down modes, and H has an odd number, {h.modes:,}")
        interleaved, blocked = self._fits
        if blocked.flips_no_single_spin and blocked > interleaved:
            raise InputError(
                f"{UNSAID}, and its terms fit the blocked order ({SPINFUL['blocked']}) better "
                f"than the interleaved one that would be assumed; {DECLARE}"
            )
        doubt = "H then flips spins, so check that it is not spinless. "
        notify_every_time(
            f"{UNSAID}; they are assumed interleaved, with point p {SPINFUL['interleaved']}. "
            f"{'' if interleaved.flips_no_single_spin else doubt}To be sure, {DECLARE}"
        )
        return _modes_in(h, "interleaved")

    @cached_property
    def _fits(self) -> tuple[_Fit, _Fit]:
        return _fit(self._h, "interleaved"), _fit(self._h, "blocked")
