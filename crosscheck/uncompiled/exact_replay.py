"""Replays a record of choices on the exact sampler's kernel, uncompiled, and notes each step.

The kernel's draws have no names, so each of its functions is handed a generator of its own.
"""

from collections import defaultdict, deque
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from fermigibbs.crosscheck.uncompiled.exact import proposed
from fermigibbs.crosscheck.uncompiled.source import uncompiled
from fermigibbs.fast.compiled import rows
from fermigibbs.fast.exact import kernel
from fermigibbs.fast.exact import workspace as layout
from fermigibbs.fast.exact.tables import Tables
from fermigibbs.fast.exact.workspace import Workspace
from fermigibbs.fast.strings import String
from fermigibbs.problem.numbers import to_rational

Json = Any
# What happens at a site whose attempts are used up: the proposal is zero, and is accepted.
_IDLE: Json = {"carry": False, "words": [[], []], "accept": 0}


def written(string: String | None) -> Json:
    return string and string._asdict()


class _Answers(NamedTuple):
    """Stands for a generator: a function for each of the draws that will be asked of it."""

    coin: Any = None
    below: Any = None
    pick: Any = None
    misses: Any = None


@dataclass
class _Frame:
    waiting: dict[int, deque[Json]]
    steps: list[Json]
    attempt: Json = None
    step: Json = None
    words: deque[list[Json]] = field(default_factory=deque)


class ReplayedKernel:
    def __init__(self, tables: Tables, work: Workspace) -> None:
        self._tables, self._work = tables, work
        self._frames: dict[int, _Frame] = {}
        self._names = uncompiled(kernel)
        self._source: dict[str, Callable[..., Any]] = dict(self._names)
        for draw in _Answers._fields:
            self._names[draw] = lambda rng, *given, draw=draw: getattr(rng, draw)(*given)
        for name in (
            "next_site",
            "propose",
            "first_length",
            "word",
            "open_frame",
            "settle",
            "accept",
        ):
            self._names[name] = getattr(self, f"_{name}")

    def sample(self, record: list[Json]) -> Json:
        steps: list[Json] = []
        self._begin(0, record, steps)
        self._source["begin_sample"](self._work)
        while self._work.counters[layout.DEPTH] >= 0:
            self._source["turn"](_Answers(self._coin("look")), self._tables, self._work)
        pairs = self._work.pairs[: self._work.counters[layout.PAIRS]]
        return {"steps": steps, "pairs": pairs.tolist()}

    @property
    def _top(self) -> _Frame:
        return self._frames[int(self._work.counters[layout.DEPTH])]

    def _begin(self, depth: int, record: list[Json], steps: list[Json]) -> None:
        waiting: dict[int, deque[Json]] = defaultdict(deque)
        for attempt in record:
            waiting[attempt["site"]].append(attempt)
        self._frames[depth] = _Frame(waiting, steps)

    def _coin(self, key: str) -> Callable[[Any], bool]:
        return lambda chance: bool(to_rational(self._top.attempt[key]) < chance)

    def _open_frame(self, work: Workspace, depth: int) -> None:
        if depth:
            self._begin(depth, self._top.attempt["ahead"], self._top.step["ahead"])
        self._source["open_frame"](work, depth)

    def _next_site(self, _: Any, tables: Tables, work: Workspace, depth: int) -> Any:
        busy = {site for site, attempts in self._top.waiting.items() if attempts}

        def misses(chance: Any, scale: float, most: int) -> int:
            start = len(work.gone) - most
            return min((site - start for site in busy if site >= start), default=most)

        target = work.strings[depth, layout.TARGET]
        answers = _Answers(coin=lambda _: target[rows.FIRST] in busy, misses=misses)
        return self._source["next_site"](answers, tables, work, depth)

    def _propose(self, _: Any, tables: Tables, work: Workspace, depth: int) -> Any:
        frame, site = self._top, int(work.frames[depth, layout.SITE])
        frame.attempt = attempt = frame.waiting[site].popleft() if frame.waiting[site] else _IDLE
        move = [attempt["carry"], sum(map(len, attempt["words"]))]
        # The kernel draws a lone letter as the first word.
        frame.words = deque(attempt["words"])
        if move == [False, 1] and not frame.words[0]:
            frame.words.reverse()

        def pick(chances: Any, start: int, end: int) -> int:
            return start + [*tables.moves[start:end].tolist(), move].index(move)

        answers = _Answers(self._coin("keep"), lambda _: attempt["sign"], pick)
        live = self._source["propose"](answers, tables, work, depth)
        new, pair = proposed(work, depth)
        frame.step = {"site": site, "gamma": written(new), "pair": pair, "ahead": []}
        if attempt is not _IDLE:
            frame.steps.append(frame.step)
        return live

    def _first_length(self, _: Any, tables: Tables, length: int) -> Any:
        in_first = (k < len(self._top.words[0]) for k in range(length))
        return self._source["first_length"](_Answers(lambda _: next(in_first)), tables, length)

    def _word(
        self, _: Any, tables: Tables, work: Workspace, site: int, length: int, row: Any
    ) -> Any:
        letters, slot_is_due = deque(self._top.words.popleft()), False

        def is_product(chance: Any) -> bool:
            nonlocal slot_is_due
            slot_is_due = letters[0]["at"] is not None
            return not slot_is_due

        def below(count: int) -> int:
            nonlocal slot_is_due
            if not slot_is_due:
                return 0  # A commutator that shares several sites is kept.
            slot_is_due = False
            found = (self._source["live_site"](work, row, slot) for slot in range(count))
            return [*found, letters[0]["at"]].index(letters[0]["at"])

        def pick(chances: Any, start: int, end: int) -> int:
            wanted = letters.popleft()["term"]
            terms = tables.entry_terms[start:end]
            listed = [tables.sites[tables.starts[a] : tables.starts[a + 1]].tolist() for a in terms]
            return start + [*listed, wanted].index(wanted)

        return self._source["word"](
            _Answers(is_product, below, pick), tables, work, site, length, row
        )

    def _settle(self, _: Any, work: Workspace, depth: int, vote: int) -> None:
        self._top.step |= {"vote": vote, "accepted": False}
        answers = _Answers(
            below=lambda count: to_rational(self._top.attempt["accept"]) * count // 1
        )
        self._source["settle"](answers, work, depth, vote)

    def _accept(self, work: Workspace, depth: int) -> Any:
        self._top.step["accepted"] = True
        decided, vote = self._source["accept"](work, depth)
        if decided:
            self._frames[depth - 1].step |= {"vote": vote, "accepted": False}
        return decided, vote
