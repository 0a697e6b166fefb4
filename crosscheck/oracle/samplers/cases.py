"""Generates a sampler's cases from a seed, so that any two of their traits meet in some case."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import combinations, product
from random import Random

from fermigibbs.crosscheck.generated import SHAPES, SIGNS, SIZES, Kind, generate
from fermigibbs.crosscheck.oracle.samplers.planning import (
    HISTORIES,
    PLACES,
    SAMPLERS,
    Json,
    Plan,
)
from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.problem.readers.native import read_document

Traits = dict[str, str]

# Further out, the protocol's fractions would not fit the 64 bits that a port may read them into.
_UNITS = {"1": Fraction(1), "1e-9": Fraction(1, 10**9), "1e9": Fraction(10**9)}
_SHARES = {"at the limit": Fraction(1), "4/5 of the limit": Fraction(4, 5)}
_WIDTHS = {"2": (2,), "4": (4,), "2 and 4": (2, 4), "6": (6,), "8": (8,)}
# With fewer terms, one of these shapes would be another.
_FEWEST_TERMS = {"star": 3, "ring": 3, "all to all": 4, "dense spot": 4}
# The first value of each of these is the one that needs the fewest samples.
_COSTLY_TRAITS = {
    "shape": [*SHAPES],
    "sites in a term": [*_WIDTHS, "10 or more"],
    "terms": ["the fewest", "one more", "many"],
    "signs": [*SIGNS],
    "sizes": [*SIZES],
}
TRAITS = _COSTLY_TRAITS | {
    "largest coefficient": [*_UNITS],
    "beta": [*_SHARES],
    "requests": [*HISTORIES],
    "place": [*PLACES],
}
_PLAIN = {trait: values[0] for trait, values in _COSTLY_TRAITS.items()}
# The plain system, and each that differs from it in one costly trait. These get the longest runs.
_NEARLY_PLAIN = [_PLAIN] + [
    _PLAIN | {trait: value} for trait, values in _COSTLY_TRAITS.items() for value in values[1:]
]
_CANDIDATES = 30
_MOST_TERMS_TO_SHRINK = 20


def covering_pairs(random: Random) -> Iterator[Traits]:
    """The nearly plain rows, and then more, until each two values of different traits have met."""
    values = [[(trait, value) for value in values] for trait, values in TRAITS.items()]
    unmet = {pair: None for two in combinations(values, 2) for pair in product(*two)}
    starts = iter(_NEARLY_PLAIN)
    while unmet:
        start = next(starts, None) or dict(next(iter(unmet)))
        rows = (dict(map(random.choice, values)) | start for _ in range(_CANDIDATES))
        row = max(rows, key=lambda row: sum(pair in unmet for pair in combinations(row.items(), 2)))
        for pair in combinations(row.items(), 2):
            unmet.pop(pair, None)
        yield row


def _hamiltonian(op: str, row: Traits, mixed_widths: bool, random: Random) -> Hamiltonian:
    """The walk's systems are smaller, since its work grows as (sites times degree) squared."""
    walk, shape = op == "sample_walk", row["shape"]
    widths = _WIDTHS.get(row["sites in a term"], (10 if walk else random.choice([12, 20, 70]), 2))
    if mixed_widths and widths[0] > 4:
        widths += (2, 4)
    fewest, many = _FEWEST_TERMS.get(shape, 2), 6 if walk else 18 if shape == "star" else 10
    terms = {"the fewest": fewest, "one more": fewest + 1, "many": many}[row["terms"]]
    kind = Kind(shape, widths, row["signs"], row["sizes"], _UNITS[row["largest coefficient"]])
    # The least room that the shape needs, and in which the terms can differ.
    narrowest = generate(kind._replace(widths=(2,)), terms, 2 * terms + 2, random)
    modes = max(narrowest.modes, max(widths) // 2 + 1 + terms // 4)
    while len(h := generate(kind, terms, modes, random)) < terms:
        modes += 1
    return h


def _widths_met(h: Hamiltonian) -> str:
    """A shape may need wider terms than its row asked for."""
    if h.locality > 8:
        return "10 or more"
    return "2 and 4" if {len(sites) for _, sites in h.terms} == {2, 4} else str(h.locality)


def _cases(op: str, seed: int, effort: int) -> Iterator[tuple[Json, Traits]]:
    """Each row gives a case where samples are cheapest, and a short one at the row's place."""
    random, limits = Random(f"{seed} {op}"), SAMPLERS[op]
    for number, row in enumerate(covering_pairs(Random(seed))):
        funded, place = number < len(_NEARLY_PLAIN), row.pop("place")
        h = _hamiltonian(op, row, not funded, random)
        plan = Plan(op, h, _SHARES[row["beta"]], history=row["requests"])
        work, deeper = limits.funded if funded else limits.usual, 1 if number else limits.deeper
        yield plan.case(work, effort * deeper), row | {"sites in a term": _widths_met(h)}
        if not number:
            for where in PLACES:
                if work := limits.at_a_place.get(where, 0):
                    yield Plan(op, h, place=where).case(work, effort), {"place": where}
        elif op != "sample_walk":
            yield Plan(op, h, place=place).case(limits.request, effort), {"place": place}


def generated_cases(op: str, seed: int, effort: int) -> Iterator[Json]:
    for number, (case, traits) in enumerate(_cases(op, seed, effort), start=1):
        yield case | {"id": f"{op}-g{number}", "flags": [], "covers": traits}


def shipped_case(case: Json, effort: int) -> Json:
    """A sampler's vector as a case like the generated ones, with copies where those help."""
    if case.get("refused"):
        return case
    plan = Plan(case["op"], read_document(case["input"]["hamiltonian"]))
    small, count = len(plan.h) <= _MOST_TERMS_TO_SHRINK, effort * case["input"]["count"]
    copies = case.get("copies", {"count": 1, "offset": 0})
    case = case | {
        "input": case["input"] | {"count": count},
        "copies": plan.copies if small and count > 100_000 else copies,
        "plan": plan if small else None,
    }
    # The paper's samplers are held to their whole law, which says more than the vector's means.
    return case if case["op"] == "sample_exact" else case | {"expected": None}
