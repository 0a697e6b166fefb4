"""Replays a record of the exact sampler's choices on the reference, and notes each step."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from typing import Any

from fermigibbs.choice.chooser import Weight
from fermigibbs.crosscheck.oracle.protocol import Json, string_json
from fermigibbs.reference import exact, majorana
from fermigibbs.reference.exact import Parameters, Proposal
from fermigibbs.reference.majorana import Sites, support
from fermigibbs.reference.matrix import Matrix, identity, zero
from fermigibbs.reference.telescoping import Removal

# Gives a record's attempts at one node. It may make them up as they are asked for.
Supply = Callable[[list[Json], Removal, Matrix], Iterable[Json]]
_NUMBER_FOR = {"keep": "keep", "look ahead": "look", "accept": "accept"}


def recorded(record: list[Json], removal: Removal, Gamma: Matrix) -> Iterable[Json]:
    return [attempt for attempt in record if attempt["site"] == removal.i]


def nested(entries: list[Json]) -> Iterator[Json]:
    """A record's attempts, or a result's steps, with those of their look-aheads."""
    for entry in entries:
        yield entry
        yield from nested(entry["ahead"])


def longest_in(record: list[Json]) -> int:
    """The most letters in one attempt, and at least 1."""
    return max([1, *(sum(map(len, attempt["words"])) for attempt in nested(record))])


def proposal_json(proposal: Proposal) -> Json:
    pairs = majorana.pairs_of(proposal.P)
    return {"gamma": string_json(proposal.Gamma), "pair": list(pairs[0]) if pairs else None}


class Run:
    """The chooser of a sample, or of a look-ahead for a target on the given sites."""

    def __init__(self, record: list[Json], supply: Supply, target: Sites | None = None) -> None:
        self.steps: list[Json] = []
        self._record, self._supply, self._unpaired = record, supply, target

    def _settled(self, S: Sites, Gamma: Matrix) -> bool:
        if self._unpaired is None:
            return False
        return not self._unpaired or not self._unpaired <= S | support(Gamma)

    def call(self, label: str, step: Any, p: Parameters, removal: Removal, Gamma: Matrix) -> Any:
        settled = self._settled(removal.S, Gamma)
        for attempt in () if settled else self._supply(self._record, removal, Gamma):
            chooser = _Attempt(p, removal, bool(Gamma), attempt, self._supply)
            self.steps.append(chooser.step)
            if child := step.attempt(p, removal, Gamma, chooser):
                if self._unpaired and support(child.P) <= self._unpaired:
                    self._unpaired -= support(child.P)
                return child
        return Proposal(zero(Gamma.size), identity(Gamma.size))


class _Attempt:
    """The chooser of one proposal, its vote and its acceptance."""

    def __init__(
        self, p: Parameters, removal: Removal, may_carry: bool, attempt: Json, supply: Supply
    ) -> None:
        self._p, self._removal, self._may_carry = p, removal, may_carry
        self._attempt, self._supply = attempt, supply
        self._letters: list[Json] = []
        self._letter: Json = None
        self._live: list[int] = []
        self.step: Json = {"site": removal.i, "gamma": None, "pair": None, "ahead": []}

    def coin(self, label: str, probability: Weight) -> bool:
        if label not in _NUMBER_FOR:
            return label == "once" or self._letter["at"] is None
        heads = bool(Fraction(self._attempt[_NUMBER_FOR[label]]) < probability)
        if label == "accept":
            self.step["accepted"] = heads
        return heads

    def pick(self, label: str, probabilities: Sequence[Weight]) -> int:
        options: list[Any]
        if label == "kind":
            options = list(exact.kinds(self._p, self._may_carry))
            wanted = (self._attempt["carry"], *map(len, self._attempt["words"]))
        else:
            at = self._removal.i if self._letter["at"] is None else self._letter["at"]
            options = [term.sites for term in self._p.h.terms if at in term.sites]
            wanted = tuple(self._letter["term"])
        return options.index(wanted) if wanted in options else len(probabilities) - 1

    def uniform(self, label: str, count: int) -> int:
        if label == "sign":
            return int(self._attempt["sign"])
        return [*self._live, self._letter["at"]].index(self._letter["at"])

    def call(self, label: str, procedure: Callable[..., Any], *arguments: Any) -> Any:
        if label == "ahead":
            inner = Run(self._attempt["ahead"], self._supply, support(arguments[-1]))
            self.step["ahead"] = inner.steps
            return procedure(*arguments, inner)
        if label in ("first", "second"):
            self._letters = self._attempt["words"][label == "second"]
        outcome = procedure(*arguments, self)
        if label == "shorter" and outcome:
            self._letter = self._letters[arguments[-1]]
            self._live = sorted(support(outcome.Lambda) & self._removal.S_next)
        elif label == "proposal":
            self.step |= proposal_json(outcome)
        elif label == "vote":
            self.step["vote"] = int(outcome)
        return outcome
