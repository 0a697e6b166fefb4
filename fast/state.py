"""Matching states: the Gaussian states that the samplers return."""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from importlib import import_module
from itertools import pairwise, repeat
from numbers import Number
from typing import TYPE_CHECKING, Any, NamedTuple, overload

import numpy as np
from numpy.typing import NDArray

from fermigibbs.choice.blocks import entropy_of
from fermigibbs.fast.circuits import leftover_pairs, qasm_of
from fermigibbs.fast.compiled.terms import slowdown
from fermigibbs.fast.sample_lines import Line, check_matching, read_line
from fermigibbs.fast.state_means import operator_mean, operators_of
from fermigibbs.fast.strings import hermitian_string, multiply
from fermigibbs.problem.adapters import is_foreign
from fermigibbs.problem.canonical import sorting_sign
from fermigibbs.problem.errors import InputError
from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.problem.limits import check_count
from fermigibbs.problem.load import Source, load
from fermigibbs.problem.notices import notify
from fermigibbs.problem.observables import checked_sites

if TYPE_CHECKING:
    from scipy.sparse import csr_array

Pair = tuple[int, int]

MAX_OPERATOR_PAIRS = 16
# 2^-n is still an ordinary float.
MAX_OPERATOR_MODES = 1_000
# OpenFermion prints no coefficient of this size or less.
_OPENFERMION_ZERO = 1e-8


class MatchingState:
    """The state 2^-n times the product of I + i g[k] g[l] over disjoint ordered pairs (k, l).

    Attributes:
        modes: The number n of fermion modes.
        log_weight: log(tr(sigma) / 2^n) for an output of Algorithm 4.1, which must be averaged
            with its weight. None for a state that needs no weight.
    """

    def __init__(
        self, modes: int, pairs: Iterable[Pair] | NDArray[Any], log_weight: float | None = None
    ) -> None:
        self.modes = modes
        self.log_weight = log_weight
        self._pairs = pairs if isinstance(pairs, np.ndarray) else list(pairs)

    @classmethod
    def from_json(cls, line: Line, modes: int | None = None) -> "MatchingState":
        """The state on one line of `fermigibbs sample`, given as text or as a dict.

        Args:
            line: The line.
            modes: Needed if the line has no "modes". Otherwise the two must agree.

        Raises:
            InputError: The line does not hold a matching state.
        """
        return cls(*read_line(line, modes))

    @cached_property
    def pairs(self) -> tuple[Pair, ...]:
        """The ordered pairs, listed by their smaller site. (l, k) has the other sign of (k, l)."""
        return tuple((first, second) for first, second in self._listed())

    def _listed(self) -> list[list[int]]:
        pairs = self._pairs
        if isinstance(pairs, list):
            return sorted(map(list, pairs), key=min)
        if len(pairs) > 1:
            pairs = pairs[np.argsort(np.minimum(pairs[:, 0], pairs[:, 1]), kind="stable")]
        listed: list[list[int]] = pairs.tolist()
        return listed

    @cached_property
    def _pair_at(self) -> dict[int, Pair]:
        return {site: pair for pair in self.pairs for site in pair}

    def _array(self) -> NDArray[np.int64]:
        return np.asarray(self._pairs, dtype=np.int64).reshape(-1, 2)

    def _checked_array(self) -> NDArray[np.int64]:
        """The constructor checks nothing, since the samplers call it for every state."""
        pairs = self._array()
        check_matching(self.modes, pairs)
        return pairs

    def covariance(self) -> "csr_array":
        """The sparse 2n by 2n matrix C[k, l] = <i g[k] g[l]>, with zeros on the diagonal."""
        from scipy.sparse import csr_array

        first, second = self._array().T
        signs = np.repeat([1.0, -1.0], len(first))
        places = (np.concatenate([first, second]), np.concatenate([second, first]))
        return csr_array((signs, places), shape=(2 * self.modes, 2 * self.modes))

    @overload
    def expectation(self, sites: Iterable[int], h: Source | None = None) -> int: ...
    @overload
    def expectation(
        self, sites: str | Hamiltonian, h: Source | None = None, *, spin_order: str | None = None
    ) -> float: ...
    @overload
    def expectation(
        self, sites: object, h: Source | None = None, *, spin_order: str | None = None
    ) -> Any: ...
    def expectation(
        self, sites: object, h: Source | None = None, *, spin_order: str | None = None
    ) -> Any:
        """The mean of an observable in this state, without the weight.

        Args:
            sites: Sites, for the Hermitian string i^(k/2) g[s1] ... g[sk]; or any other observable
                that `expect` takes; or a list of observables.
            h: Anything that `load` takes. Every name but "number" needs it, and so does an
                operator that names orbitals and spins.
            spin_order: As in `load`, for `h`.

        Returns:
            For sites, the int 0, 1 or -1. For another observable a float, and for a list a list.
        """
        if spin_order is not None:
            if h is None:
                raise InputError("spin_order needs the Hamiltonian; pass it as h")
            h = load(h, spin_order=spin_order)
        if isinstance(sites, np.ndarray) and not sites.ndim:
            sites = sites.item()
        if isinstance(sites, str) or not isinstance(sites, Iterable) or is_foreign(sites):
            return self._operator_means([sites], h)[0]
        listed = list(sites)
        if not listed or isinstance(listed[0], Number):
            return self._string_mean(listed)
        return self._operator_means(listed, h)

    def _operator_means(self, observables: list[Any], h: Source | None) -> list[float]:
        operators, pairs = operators_of(self.modes, observables, h), self._checked_array()
        return [operator_mean(self.modes, pairs, operator) for operator in operators]

    def _string_mean(self, sites: Iterable[int]) -> int:
        string = hermitian_string(checked_sites(self.modes, sites))
        while string.sites:
            pair = self._pair_at.get(string.sites[0])
            if pair is None or max(pair) not in string.sites or min(pair) not in string.sites:
                return 0
            string = multiply(string, hermitian_string(pair))  # The pair acts as 1 on the state.
        return -1 if string.power else 1

    def purified(self, seed: Any = None) -> "MatchingState":
        """A pure state: these pairs, and the leftover sites paired in order with fair signs.

        Its mean over the signs is this state, and it has the same weight.

        Args:
            seed: As in `sample`. States to be averaged need independent signs, so give them
                one generator, or a different seed each.
        """
        pairs, generator = self._checked_array(), np.random.default_rng(entropy_of(seed))
        added = leftover_pairs(self.modes, pairs, generator)
        return MatchingState(self.modes, np.concatenate([pairs, added]), self.log_weight)

    def to_qasm(self) -> str:
        """An OpenQASM 2 circuit that prepares this pure state from |0...0>. Qubit j is mode j.

        The gates are x, h, s, and cz on neighbours. A weight is written in a comment.

        Raises:
            InputError: The state is not pure, or has more than 1,000,000 modes, or more than
                2,000,000 sites between paired sites, summed over the pairs.
        """
        pairs = self._checked_array()
        if len(pairs) < self.modes:
            raise InputError(
                f"the state is not pure: {2 * (self.modes - len(pairs)):,} of its sites are "
                "unpaired; purified(seed) draws a pure state whose mean is this one"
            )
        return qasm_of(self.modes, pairs, self.log_weight)

    def to_openfermion(self) -> Any:
        """The density operator, of trace 1, as an OpenFermion MajoranaOperator of 2^pairs terms.

        Past 26 modes there is a `Notice`, since OpenFermion prints the result as 0.

        Raises:
            InputError: There are more than 16 pairs or 1,000 modes.
            ImportError: OpenFermion is not installed.
        """
        try:
            check_count(len(self._pairs), MAX_OPERATOR_PAIRS, "pairs for an OpenFermion operator")
            check_count(self.modes, MAX_OPERATOR_MODES, "modes for an OpenFermion operator")
        except InputError as error:
            raise InputError(f"{error}; covariance() describes a state of any size") from None
        try:
            openfermion = import_module("openfermion")
        except ImportError as error:
            raise ImportError(
                "to_openfermion needs OpenFermion: pip install openfermion", name="openfermion"
            ) from error
        if 2.0**-self.modes <= _OPENFERMION_ZERO:
            notify(
                f"OpenFermion prints this operator as 0, since every coefficient has the size "
                f"2^-{self.modes}, below 1e-8; its terms attribute holds them all"
            )
        products: list[tuple[list[int], complex]] = [([], complex(2.0**-self.modes))]
        for pair in self.pairs:
            products += [([*sites, *pair], 1j * value) for sites, value in products]
        return openfermion.MajoranaOperator.from_dict(
            {tuple(sorted(sites)): sorting_sign(sites) * value for sites, value in products}
        )

    def to_json(self) -> dict[str, Any]:
        """One line of `fermigibbs sample`."""
        line: dict[str, Any] = {"pairs": self._listed(), "modes": int(self.modes)}
        if self.log_weight is not None:
            line["log_weight"] = self.log_weight
        return line

    def _identity(self) -> tuple[int, tuple[Pair, ...], float | None]:
        return self.modes, self.pairs, self.log_weight

    def __eq__(self, other: object) -> bool:
        return isinstance(other, MatchingState) and self._identity() == other._identity()

    def __hash__(self) -> int:
        return hash(self._identity())

    def __repr__(self) -> str:
        weight = "" if self.log_weight is None else f", log_weight={self.log_weight!r}"
        return f"MatchingState(modes={self.modes}, pairs={self.pairs}{weight})"


class Batch(NamedTuple):
    """Samples as a kernel leaves them: sample k has the pairs from starts[k] to starts[k + 1]."""

    pairs: NDArray[np.int32]
    starts: NDArray[np.int64]
    log_weights: NDArray[np.float64] | None = None

    def outcomes(self) -> Iterator[tuple[bytes, float | None]]:
        """Each sample as the bytes of its pairs and its log weight, which are quick to count."""
        data, offsets = self.pairs.tobytes(), (self.starts * 2 * self.pairs.itemsize).tolist()
        weights = repeat(None) if self.log_weights is None else self.log_weights.tolist()
        return zip((data[first:last] for first, last in pairwise(offsets)), weights, strict=False)


@dataclass(frozen=True)
class Sampler(ABC):
    """Draws states for `h` at `beta`. It can be pickled, and shared between threads."""

    h: Hamiltonian
    beta: Fraction

    @property
    def cost(self) -> int:
        """Roughly the microseconds that one sample takes. It fixes the size of a block."""
        return (5 + self.h.modes // 10) * slowdown(self.h)

    @abstractmethod
    def batches(self, count: int, generator: np.random.Generator) -> Iterator[Batch]: ...

    def draw(self, count: int, generator: np.random.Generator) -> Iterator[MatchingState]:
        for pairs, starts, log_weights in self.batches(count, generator):
            weights = repeat(None) if log_weights is None else log_weights.tolist()
            for (first, last), log_weight in zip(pairwise(starts.tolist()), weights, strict=False):
                yield MatchingState(self.h.modes, pairs[first:last], log_weight)


def tally_of(modes: int, batches: Iterable[Batch]) -> Counter[MatchingState]:
    """How often each state was drawn. Building millions would take far longer than drawing them."""
    seen: Counter[tuple[bytes, float | None]] = Counter()
    for batch in batches:
        seen.update(batch.outcomes())
    states: Counter[MatchingState] = Counter()
    for (data, log_weight), times in seen.items():
        listed = np.frombuffer(data, np.int32).reshape(-1, 2)
        states[MatchingState(modes, listed, log_weight)] += times
    return states
