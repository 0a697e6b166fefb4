"""Clifford circuits on a line of qubits that prepare pure matching states."""

import numpy as np
from numpy.typing import NDArray

from fermigibbs.problem.limits import check_count

MAX_CIRCUIT_MODES = 1_000_000
# Sites that lie between the two of a pair, summed over the pairs. Each costs one braid at most.
MAX_CIRCUIT_SPAN = 2_000_000


def check_circuit_modes(modes: int) -> None:
    check_count(modes, MAX_CIRCUIT_MODES, "modes for a circuit")


def leftover_pairs(
    modes: int, pairs: NDArray[np.int64], generator: np.random.Generator
) -> NDArray[np.int64]:
    """Each unpaired site with the next one, in an order that a fair coin decides.

    No two of these overlap, so together they span at most 2n sites, wherever `pairs` lie.
    """
    free = np.ones(2 * modes, dtype=bool)
    free[pairs] = False
    added = np.flatnonzero(free).reshape(-1, 2)
    return np.where(generator.integers(2, size=(len(added), 1)), added, added[:, ::-1])


def _braid(site: int) -> str:
    """The gates that take g[site] to g[site + 1], and that to -g[site]."""
    left, right = f"q[{site // 2}]", f"q[{site // 2 + 1}]"
    if site % 2 == 0:
        return f"s {left};\n"
    turn = f"h {left};\nh {right};\n"
    return f"{turn}cz {left},{right};\ns {left};\ns {right};\n{turn}"  # exp(-i pi XX / 4)


def _untangled(modes: int, pairs: NDArray[np.int64]) -> tuple[list[int], list[range]]:
    """Runs the circuit backwards: for each mode, the partner of its first site is braided home.

    Returns:
        The occupied modes of the basis state that is left, and the braids for each pair that moved.
    """
    partner, sign = [0] * (2 * modes), [1] * (2 * modes)
    for first, second in pairs.tolist():
        partner[first], partner[second] = second, first
        if first > second:
            sign[first] = -1
    site_at = list(range(2 * modes))
    occupied, moves = [], []
    for mode in range(modes):
        first, home = site_at[2 * mode], 2 * mode + 1
        second = partner[first]
        place = site_at.index(second, home)
        if place > home:
            passed = site_at[home:place]
            site_at[home : place + 1] = [second, *passed]
            for site in passed:
                sign[site] = -sign[site]
            moves.append(range(home, place))
        if sign[first] == sign[second]:  # i g[2j] g[2j+1] is -Z.
            occupied.append(mode)
    return occupied, moves


def qasm_of(modes: int, pairs: NDArray[np.int64], log_weight: float | None) -> str:
    """OpenQASM 2 that takes |0...0> to the state of a perfect matching, up to a phase."""
    check_circuit_modes(modes)
    span = int(np.abs(pairs[:, 0] - pairs[:, 1]).sum()) - modes
    check_count(span, MAX_CIRCUIT_SPAN, "sites between paired sites for a circuit")
    occupied, moves = _untangled(modes, pairs)
    parts = ['OPENQASM 2.0;\ninclude "qelib1.inc";\n']
    if log_weight is not None:
        parts.append(f"// log_weight = {float(log_weight)!r}\n")
        parts.append("// Average this circuit's results with the weight exp(log_weight).\n")
    parts.append(f"qreg q[{modes}];\nid q;\n")  # Cirq drops a qubit that no gate touches.
    parts += (f"x q[{mode}];\n" for mode in occupied)
    parts += ("".join(map(_braid, move)) for move in reversed(moves))
    return "".join(parts)
