"""The inputs of the vectors for the exact sampler's deterministic operations."""

import copy
import random
from collections import Counter
from collections.abc import Iterable, Iterator
from fractions import Fraction

from fermigibbs.crosscheck.oracle.exact.mistakes import (
    looks_ahead_twice,
    mistakes_seen,
    returns_to_a_site,
)
from fermigibbs.crosscheck.oracle.exact.records import made_up_record
from fermigibbs.crosscheck.oracle.exact.replay import Json, nested
from fermigibbs.crosscheck.oracle.relabelling import moved
from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.reference.criterion import limit_enclosure

Case = tuple[str, Json, tuple[str, ...]]

_NO_TERMS = Hamiltonian.from_terms(1, [])
_PAIR = Hamiltonian.from_terms(1, [(1, (0, 1))])
_CHAIN = Hamiltonian.from_terms(2, [(3, (0, 1)), ("-3/2", (1, 2)), (2, (2, 3))])
_STAR = Hamiltonian.from_terms(2, [(1, (0, 1)), ("1/2", (0, 2)), ("2/3", (1, 3))])
_PAIRED_QUARTIC = Hamiltonian.from_terms(2, [(1, range(4)), (-3, (2, 3))])
_SHARING_THREE = Hamiltonian.from_terms(3, [(1, range(4)), ("1/2", (1, 2, 3, 5)), (-2, (0, 4))])
_SIX = Hamiltonian.from_terms(
    3, [(1, range(6)), ("1/2", (1, 4)), ("-1/3", (2, 3, 4, 5)), (1, (4, 5))]
)
_EIGHT = Hamiltonian.from_terms(4, [(1, range(8)), ("1/2", (0, 7)), (1, (6, 7))])
_LADDER = Hamiltonian.from_terms(
    4,
    [
        (1, (0, 1, 2, 5)),
        (-1, (2, 3, 6, 7)),
        ("1/2", (2, 7)),
        (2, (5, 7)),
        (-1, (3, 6)),
        (1, (6, 7)),
        (1, (2, 4, 5, 6)),
    ],
)
_KAPPAS = {2: Fraction(1, 2), 4: Fraction(2, 3), 6: Fraction(4, 5), 8: Fraction(7, 8)}
# Several of these are equal in their last 8 or 16 bits.
_FAR_SITES = (1, 257, 65_537, 65_793, 65_800, 66_049, 70_000, 70_001)
TOLERANCE = "1/1000000000000"


def near_the_limit(h: Hamiltonian, kappa: Fraction, digits: int = 3) -> Fraction:
    """The limit rounded down to about so many digits, or 1 with no terms."""
    if not (limit := limit_enclosure(h, kappa)):
        return Fraction(1)
    scale = 10 ** (digits - 1 + len(str(1 // limit.high)))
    return Fraction(limit.low * scale // 1, scale)


def _input(h: Hamiltonian, **rest: Json) -> Json:
    kappa = Fraction(rest.pop("kappa", _KAPPAS[h.locality]))
    beta = rest.pop("beta") if "beta" in rest else near_the_limit(h, kappa)
    return {"hamiltonian": h.to_json(), "beta": str(beta), "kappa": str(kappa)} | rest


def _far(given: Json) -> Json:
    return moved(given, _FAR_SITES)


def _flagged(op: str, given: Json) -> Case:
    flags = tuple(flag for flag, seen in mistakes_seen(op, given).items() if seen)
    return op, given, flags or ("edge-case",)


def _criteria() -> Iterator[Case]:
    def case(h: Hamiltonian, flags: tuple[str, ...], **rest: Json) -> Case:
        return "criterion", _input(h, **{"tolerance": TOLERANCE} | rest), flags

    # Each kind of case sees one mistake more than the last, so that the hints tell them apart.
    ladder = ("term-weight", "carries-forgotten", "word-mass", "word-lengths-cut")
    yield case(_NO_TERMS, ("edge-case",), beta=1000)
    for h in (_CHAIN, _SHARING_THREE):
        yield case(h, ladder[:1], beta=0, tolerance="1")
        yield case(h, ladder[:2], beta=0)
        yield case(h, ladder[:3], beta="1/10000000")
    for h in (_PAIR, _CHAIN, _PAIRED_QUARTIC, _SHARING_THREE, _SIX, _EIGHT):
        yield case(h, ladder)
    yield case(_SHARING_THREE, ladder, kappa="1/10")
    yield case(_SHARING_THREE, ladder, kappa="97/100")
    # Here m = 2, so the limit is rational, and is itself allowed.
    yield case(_PAIRED_QUARTIC, ladder, beta="11/567")
    yield "criterion", _far(case(_CHAIN, ())[1]), (*ladder, "sites-too-few-bits")

    bad = ("accepts-bad-input",)
    for h in (_PAIR, _PAIRED_QUARTIC, _EIGHT):
        yield case(h, bad, beta=near_the_limit(h, _KAPPAS[h.locality], 9) * Fraction("1.0000001"))
    yield case(_PAIR, bad, beta="-1/1000")
    yield case(_NO_TERMS, bad, beta=-1)
    for kappa in (0, 1):
        yield case(_PAIR, bad, beta=0, kappa=kappa)


def _word_laws() -> Iterator[Case]:
    def case(h: Hamiltonian, length: int, **rest: Json) -> Json:
        usual = {"removed": [], "site": 0, "compared": ["string", "budget"]}
        return _input(h, length=length, **usual | rest)

    for h, removed, site, lengths in (
        (_NO_TERMS, [], 0, (0, 1)),
        (_PAIR, [], 0, (1, 2, 12)),
        (_PAIR, [0], 1, (1,)),
        (_CHAIN, [], 0, (1, 2, 3, 4)),
        (_CHAIN, [0], 1, (1, 3)),
        (_STAR, [], 0, (2, 3)),
        (_STAR, [3], 0, (2,)),
        (_PAIRED_QUARTIC, [], 0, (1, 2)),
        (_SHARING_THREE, [], 0, (2, 3)),
        (_SHARING_THREE, [4], 0, (2,)),
        (_SIX, [], 0, (1, 2, 3)),
        (_SIX, [], 4, (1,)),
        (_EIGHT, [], 0, (1, 2)),
    ):
        for length in lengths:
            yield _flagged("word_law", case(h, length, removed=removed, site=site))
    yield _flagged("word_law", _far(case(_SHARING_THREE, 2)))
    # A commutator's sign shows only in the string, and its budget only in the budget.
    for key in ("string", "budget"):
        yield _flagged("word_law", case(_CHAIN, 2, compared=[key]))


def _proposal_laws() -> Iterator[Case]:
    def case(h: Hamiltonian, removed: list[int], site: int, gamma: Json, **rest: Json) -> Json:
        string = gamma and {"power": gamma[0], "sites": list(gamma[1])}
        rest.setdefault("compared", ["gamma", "pair"])
        return _input(h, removed=removed, site=site, gamma=string, **rest)

    for given in (
        case(_NO_TERMS, [], 0, None, longest=2),
        case(_NO_TERMS, [0], 1, (1, (0, 1)), longest=1),
        case(_PAIR, [], 0, None, longest=1),
        case(_PAIR, [], 0, None, longest=2),
        case(_PAIR, [], 0, None, longest=10),
        case(_PAIR, [], 0, (3, (0, 1)), longest=1, beta=0),
        case(_PAIR, [], 0, (3, (0, 1)), longest=1),
        case(_CHAIN, [], 0, None, longest=2),
        case(_CHAIN, [], 0, None, longest=3, compared=["pair"]),
        case(_CHAIN, [0], 1, (3, (0, 1)), longest=1, compared=["gamma"]),
        case(_CHAIN, [], 0, None, longest=3),
        case(_CHAIN, [0], 1, (3, (0, 1)), longest=1),
        case(_CHAIN, [0], 1, (3, (0, 1)), longest=3),
        case(_CHAIN, [0], 1, None, longest=1),
        case(_STAR, [], 0, None, longest=2),
        case(_STAR, [], 0, None, longest=3),
        case(_PAIRED_QUARTIC, [], 0, None, longest=2),
        case(_PAIRED_QUARTIC, [0, 1], 2, (1, (2, 3)), longest=2),
        case(_SHARING_THREE, [], 0, None, longest=3),
        case(_SHARING_THREE, [0], 1, (2, range(4)), longest=2),
        case(_SHARING_THREE, [4], 0, (3, (0, 4)), longest=2),
        case(_SIX, [], 0, None, longest=1),
        case(_SIX, [], 0, None, longest=2),
        case(_SIX, [0], 1, (3, range(6)), longest=2),
        case(_EIGHT, [], 0, None, longest=1),
        case(_EIGHT, [], 0, None, longest=2),
        _far(case(_SHARING_THREE, [0], 1, (2, range(4)), longest=1)),
    ):
        yield _flagged("proposal_law", given)


def _events(record: list[Json], steps: list[Json]) -> set[object]:
    """What happens in a run. Runs are kept for the events that are still rare."""
    events: set[object] = {
        ("returns", returns_to_a_site(steps)),
        ("nested", looks_ahead_twice(steps)),
    }
    for attempt, step in zip(nested(record), nested(steps), strict=True):
        kinds = tuple(tuple(x["at"] is None for x in word) for word in attempt["words"])
        events.add((attempt["carry"], kinds) if step["gamma"] else ("zero", step["accepted"]))
        if inner := step["ahead"]:
            target = step["gamma"]["sites"]
            events.add(("vote", step["vote"], step["accepted"], step is steps[-1]))
            events.add(("nested vote", any(s["ahead"] and s["vote"] for s in inner)))
            events.add(
                (
                    "passes",
                    any(s["site"] not in target and s["site"] > min(target[1:]) for s in inner),
                )
            )
    return events


def _declined(record: list[Json], steps: list[Json]) -> list[Json] | None:
    """The same run, with a look-ahead that voted 0 left in the record but not opened."""
    changed = copy.deepcopy(record)
    for attempt, step in zip(changed, steps, strict=True):
        if step["ahead"] and not step["vote"]:
            attempt["look"] = "99/100"
            return changed
    return None


def _one_word(*letters: tuple[int | None, Iterable[int]]) -> list[Json]:
    """A record of one fresh proposal at site 0, which is kept whatever its budget."""
    words = [[{"at": at, "term": list(term)} for at, term in letters], []]
    numbers = {"keep": "0", "sign": 0, "look": "0", "ahead": [], "accept": "2/5"}
    return [{"site": 0, "carry": False, "words": words} | numbers]


def _overspent_carry() -> list[Json]:
    """A carry that is dropped only if Gamma's two live sites count in its budget."""
    (fresh,), letter = _one_word((None, range(4))), {"at": None, "term": [1, 2, 3, 5]}
    return [fresh, fresh | {"site": 1, "carry": True, "words": [[letter] * 2, []], "keep": "1/8"}]


def _runs() -> Iterator[Case]:
    for h, record in (
        (_NO_TERMS, []),
        (_CHAIN, []),
        (_PAIR, _one_word((None, (0, 1)))),
        (_PAIR, _one_word(*[(None, (0, 1))] * 11)),
        (_CHAIN, _one_word((None, (0, 1)), (1, (1, 2)), (2, (2, 3)))),
        (_SHARING_THREE, _one_word((None, range(4)), *[(2, (1, 2, 3, 5))] * 2)),
        (_SHARING_THREE, _overspent_carry()),
        (_SIX, _one_word((None, range(6)))),
        (_EIGHT, _one_word((None, range(8)))),
    ):
        yield _flagged("exact_run", _input(h, record=record))

    # Of this generator, only `random()` is promised to stay the same in later Pythons.
    source, seen = random.Random(0), Counter[object]()
    for attempts in (2, 4, 7, 12):
        for h in (_CHAIN, _STAR, _PAIRED_QUARTIC, _SHARING_THREE, _SIX, _EIGHT, _LADDER):
            for _ in range(10 if h.locality == 2 else 5 * attempts):
                record, steps = made_up_record(
                    h, _KAPPAS[h.locality], attempts, lambda k: int(source.random() * k)
                )
                events = _events(record, steps)
                if all(seen[event] for event in events):
                    continue
                seen.update(events)
                yield _flagged("exact_run", given := _input(h, record=record))
                if seen["declined"] < 2 and (changed := _declined(record, steps)):
                    seen["declined"] += 1
                    yield _flagged("exact_run", _input(h, record=changed))
                if seen["far"] < 2 and returns_to_a_site(steps):
                    seen["far"] += 1
                    yield _flagged("exact_run", _far(given))


def exact_cases() -> Iterator[Case]:
    for family in (_criteria, _word_laws, _proposal_laws, _runs):
        yield from family()
