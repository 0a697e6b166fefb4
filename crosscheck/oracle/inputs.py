"""Generates valid inputs of the protocol's deterministic operations.

Hypothesis draws them for a port in Python, and `conform --hamiltonian` draws them from a seed.
"""

from collections.abc import Callable, Iterator
from fractions import Fraction
from random import Random
from typing import NamedTuple

from fermigibbs.crosscheck.oracle.answers import replayed_step
from fermigibbs.crosscheck.oracle.exact.records import made_up_record
from fermigibbs.crosscheck.oracle.protocol import Json, string_json
from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.reference import majorana, structural, taylor
from fermigibbs.reference.convex import Parameters
from fermigibbs.reference.criterion import limit_enclosure
from fermigibbs.reference.locality import L, walk_limit

_MODES = 4
# With more terms than this, only the lower orders are asked for.
_FEW_TERMS = 3


def _even_sites(random: Random, modes: int = _MODES, least: int = 0) -> list[int]:
    return random.sample(range(2 * modes), random.randrange(least, 2 * modes + 1, 2))


def _string(random: Random) -> Json:
    return {"power": random.randrange(4), "sites": sorted(_even_sites(random))}


def _matching(random: Random) -> Json:
    sites = _even_sites(random)
    return {"modes": _MODES, "pairs": [sites[k : k + 2] for k in range(0, len(sites), 2)]}


def _expectation(random: Random) -> Json:
    state = _matching(random)
    paired = [site for pair in state["pairs"][:2] for site in pair]
    return state | {
        "sites": random.choice([random.sample(paired, len(paired)), _even_sites(random)])
    }


WITHOUT_A_HAMILTONIAN: dict[str, Callable[[Random], Json]] = {
    "multiply": lambda random: {"left": _string(random), "right": _string(random)},
    "adjoint": lambda random: {"string": _string(random)},
    "hermitian_string": lambda random: {"sites": _even_sites(random)},
    "expectation": _expectation,
    "covariance": _matching,
}


def _order(h: Hamiltonian, random: Random, least: int, most: int) -> int:
    """A whole number in that range, with high ones favoured, but not the highest on many terms."""
    orders = range(least, most + (len(h) <= _FEW_TERMS))
    return random.choice([*orders, orders[-1]])


def _removal(h: Hamiltonian, random: Random) -> Json:
    site, *others = random.sample(range(2 * h.modes), 2 * h.modes)
    return {"removed": sorted(others[: random.randrange(3)]), "site": site}


def _beta(h: Hamiltonian, random: Random) -> Json:
    share = Fraction(random.choice([16, 16, 8, 1, 0]), 16)
    return {"beta": str(share * (walk_limit(h) or Fraction(1)))}


def _run(h: Hamiltonian, N: int, random: Random) -> Iterator[tuple[Json, Json]]:
    """The nodes and choices of a run of Algorithm 4.1 that takes its rare branches."""
    p, node = Parameters(h, Fraction(0), N), structural.root(h)
    while node.S:
        choice: Json = {}
        for label in ("first", "second"):
            t = random.choice([1, 1, 2, 3, 0])
            terms = taylor.taylor_terms(structural.next_removal(h, node), t) if t else {}
            strings = sorted(map(string_json, terms), key=repr)
            choice[label] = {"t": t, "string": random.choice(strings)} if strings else None
        # Without a Gamma, four of the updates do nothing.
        updates = ("i", *structural.UPDATES) if node.Gamma else ("ii", "iii", "vi") * 2 + ("iv",)
        choice |= {"update": random.choice(updates), "sign": random.randrange(2)}
        removed = sorted(majorana.all_sites(h.modes) - node.S)
        yield (
            {"removed": removed, "gamma": string_json(node.Gamma), "alpha": str(node.alpha)},
            choice,
        )
        node = replayed_step(p, node, choice).child


def _steps(h: Hamiltonian, random: Random) -> Json:
    nodes, choices = zip(*_run(h, N := random.choice([24, 25]), random), strict=True)
    return {"N": N, "node": nodes[0], "choices": list(choices)}


def _truncation(h: Hamiltonian, random: Random, most: int) -> Json:
    return _beta(h, random) | {"t_max": _order(h, random, 1, most)}


def _step_law(h: Hamiltonian, random: Random) -> Json:
    node, _ = random.choice([*_run(h, 25, random)])
    return _truncation(h, random, 2) | {"node": node}


def _gibbs_mean(h: Hamiltonian, random: Random) -> Json:
    sites = random.choice(
        [*(list(term.sites) for term in h.terms), _even_sites(random, h.modes, 2)]
    )
    given = _beta(h, random)
    # A share of the largest mean, since a series cannot reach a fixed tolerance on every H.
    tolerance = (Fraction(given["beta"]) * L(h) or 1) / Fraction(
        10**8 if len(h) <= _FEW_TERMS else 10**5
    )
    return given | {"sites": sites, "tolerance": str(tolerance)}


def _beta_and_kappa(h: Hamiltonian, random: Random) -> Json:
    """Beta is never tiny, where a float port may rightly leave out words of a few letters."""
    kappa, beta = Fraction(random.randint(3, 9), 10), Fraction(random.randint(1, 4), 4)
    if limit := limit_enclosure(h, kappa):
        unit = Fraction(1, 100 * 10 ** len(str(1 // limit.high)))
        beta *= limit.low // unit * unit
    return {"beta": str(beta), "kappa": str(kappa)}


def _word_law(h: Hamiltonian, random: Random) -> Json:
    rest = {"length": _order(h, random, 0, 4), "compared": ["string", "budget"]}
    return _beta_and_kappa(h, random) | _removal(h, random) | rest


def _proposal_law(h: Hamiltonian, random: Random) -> Json:
    node, gamma = _removal(h, random), None
    later = [x for x in range(node["site"] + 1, 2 * h.modes) if x not in node["removed"]]
    if (others := later + node["removed"][:1]) and random.randrange(2):
        sites = sorted(
            [node["site"], *random.sample(others, random.randrange(1, len(others) + 1, 2))]
        )
        gamma = {"power": (len(sites) // 2 + random.choice([0, 2])) % 4, "sites": sites}
    rest = {"gamma": gamma, "longest": _order(h, random, 1, 3), "compared": ["gamma", "pair"]}
    return _beta_and_kappa(h, random) | node | rest


def _exact_run(h: Hamiltonian, random: Random) -> Json:
    given = _beta_and_kappa(h, random)
    return given | {"record": made_up_record(h, Fraction(given["kappa"]), 10, random)}


class Inputs(NamedTuple):
    """How to draw the rest of an input, given H.

    Attributes:
        modes: With `terms`, the largest H that the reference answers in seconds.
        draws: How many to draw on a porter's own H.
    """

    rest: Callable[[Hamiltonian, Random], Json]
    modes: int = 4
    terms: int = 24
    draws: int = 24


WITH_A_HAMILTONIAN = {
    "limits": Inputs(lambda h, _: {}, 500_000, 1_000_000, 1),
    "taylor_terms": Inputs(lambda h, r: _removal(h, r) | {"t": _order(h, r, 0, 4)}),
    "steps": Inputs(_steps),
    "draw_law": Inputs(lambda h, r: _truncation(h, r, 3) | _removal(h, r)),
    "step_law": Inputs(_step_law, 6, 40, 3),
    "walk_setup": Inputs(lambda h, r: _beta(h, r) | {"epsilon": "1/1000"}, draws=3),
    "leaf_law": Inputs(
        lambda h, r: {"order": 3 if len(h) <= _FEW_TERMS else 1 + (len(h) <= 6)}, draws=1
    ),
    "log_z_coefficients": Inputs(
        lambda h, r: {"order": 6 if len(h) <= _FEW_TERMS else 4}, 6, 40, 1
    ),
    "gibbs_mean": Inputs(_gibbs_mean, 6, 40, 8),
    "criterion": Inputs(
        lambda h, r: _beta_and_kappa(h, r) | {"tolerance": f"1/{10**12}"}, 6, 40, 3
    ),
    "word_law": Inputs(_word_law),
    "proposal_law": Inputs(_proposal_law, draws=12),
    "exact_run": Inputs(_exact_run, draws=12),
}


def draw_input(op: str, h: Hamiltonian, random: Random) -> Json:
    if op in WITHOUT_A_HAMILTONIAN:
        return WITHOUT_A_HAMILTONIAN[op](random)
    return {"hamiltonian": h.to_json()} | WITH_A_HAMILTONIAN[op].rest(h, random)
