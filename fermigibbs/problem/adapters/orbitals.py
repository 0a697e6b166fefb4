"""Which modes are the two spins of one point: a lattice site or a spatial orbital."""

from functools import cached_property

import numpy as np

from fermigibbs.problem.errors import InputError
from fermigibbs.problem.hamiltonian import Hamiltonian, SpinOrder
from fermigibbs.problem.notices import notify_every_time
from fermigibbs.problem.rows import Indices

_SPINFUL = {"interleaved": "up on mode 2p and down on 2p + 1", "blocked": "all up, then all down"}
_UNSAID = "H does not say which modes are spins"
_BY_MODE = "name the modes, as in [0^ 0 1^ 1]"


def check_same_layout(observable: Hamiltonian, h: Hamiltonian) -> None:
    """Refuse an observable whose beta orbitals do not fit `h`, and flag one in the other order."""
    own = observable.spin_order
    if own == "blocked" and observable.modes != h.modes:
        raise InputError(
            f"its beta orbitals start at mode {observable.modes // 2:,}, which does not fit H; "
            "give it as many orbitals as H has, or pass an ffsim FermionOperator without loading "
            "it first"
        )
    if own in _SPINFUL and h.spin_order not in (own, "unknown") and h.modes > 2:
        notify_every_time(
            f"an observable's modes are {own} spins, and those of H are {h.spin_order}; "
            "it acts on the modes as it numbers them"
        )


class Points:
    """The points of H. What its source does not say is assumed with one notice, or refused."""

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
            if h.modes % 2 or not any(fit[0] for fit in self._fits):
                raise InputError(
                    f"{_UNSAID}, and its terms do not keep two spins apart, so a point may have "
                    f"one mode or two; ask for number, which counts all {h.modes:,} modes"
                )
            notify_every_time(
                f"{_UNSAID}; density assumes two modes a point, so it is number / {h.modes // 2:,}"
            )
        return h.modes // 2

    @cached_property
    def modes(self) -> Indices:
        """Row p holds the up mode and the down mode of point p."""
        h = self._h
        if h.spin_order in _SPINFUL:
            return self._modes_in(h.spin_order)
        if h.spin_order != "unknown":
            kind = "spinless" if h.spin_order == "spinless" else "over spinors"
            raise InputError(f"it needs up and down modes, and H is {kind}; {_BY_MODE}")
        if h.modes % 2:
            raise InputError(f"it needs up and down modes, and H has an odd number, {h.modes:,}")
        interleaved, blocked = self._fits
        if blocked[0] and blocked > interleaved:
            raise InputError(
                f"{_UNSAID}, and its terms fit the blocked order ({_SPINFUL['blocked']}) better "
                "than the interleaved one that would be assumed; give H as an ffsim object, an "
                f"ElectronicEnergy or an FCIDUMP, or {_BY_MODE}"
            )
        notify_every_time(
            f"{_UNSAID}; they are assumed interleaved, with point p {_SPINFUL['interleaved']}"
            + ("" if interleaved[0] else ". H then flips spins, so check that it is not spinless")
        )
        return self._modes_in("interleaved")

    def _modes_in(self, order: SpinOrder) -> Indices:
        modes = np.arange(self._h.modes, dtype=np.int32)
        return modes.reshape(2, -1).T if order == "blocked" else modes.reshape(-1, 2)

    @cached_property
    def _fits(self) -> tuple[tuple[bool, bool], tuple[bool, bool]]:
        return self._fit("interleaved"), self._fit("blocked")

    def _fit(self, order: SpinOrder) -> tuple[bool, bool]:
        """Whether in this order no term flips one spin, and a point's spins bear equal weight."""
        h, (up, down) = self._h, self._modes_in(order).T
        is_down, modes = np.zeros(h.modes, dtype=bool), h.sites // 2
        is_down[down] = True
        sizes = np.abs(h.coefficients)
        flips = np.logical_xor.reduceat(is_down[modes], h.starts[:-1])
        weights = np.bincount(modes, np.repeat(sizes, np.diff(h.starts)), h.modes)
        return not flips.any(), np.allclose(weights[up], weights[down], atol=0)
