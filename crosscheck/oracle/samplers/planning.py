"""Turns a Hamiltonian into a sampler's case, and a case into requests. No clock enters either."""

from collections.abc import Iterator
from decimal import ROUND_DOWN, Context
from fractions import Fraction
from math import ceil, log10, sqrt
from typing import Any, NamedTuple

from fermigibbs.fast import mixing
from fermigibbs.fast.exact.criterion import criterion
from fermigibbs.problem.beta_limits import structural_limit, walk_limit
from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.problem.readers.native import read_document

Json = Any


# Where the copies of a system start, and how many sites they may fill. Ports that keep sites in a
# word of 64 bits, or in 8 or 16 bits, go wrong at these places.
PLACES = {
    "alone": (0, 0),
    "within 64 sites": (0, 64),
    "past site 64": (62, 2048),
    "past site 255": (254, 2048),
    "past site 65,535": (65_534, 2048),
}
# A walk's work grows as the square of the sites, so it gets fewer copies.
_WALK_SPANS = {"within 64 sites": 12, "past site 64": 64}


class Effort(NamedTuple):
    """What a sampler's cases may cost. Work is counted in sites removed, or in steps of the walk.

    Attributes:
        events: How often each strong term should show. At 8,100, 10% is nine deviations.
        least: The fewest samples of a system, which is what its higher orders need.
        deeper: The plain system gets so many times that, for mistakes that every system shares.
        usual: The most work for a case.
        funded: The most work for a case that is nearly plain.
        request: The most work for one request.
        at_a_place: The most work for the plain system, at each place that can be afforded.
    """

    events: int
    least: int
    deeper: int
    usual: float
    funded: float
    request: float
    at_a_place: dict[str, float]


_LINEAR = Effort(9_500, 2_000_000, 3, 8e6, 6e7, 2e6, dict.fromkeys(PLACES, 1e7))
# A walk costs so much more that its cases aim only at a reversed sign.
_WALK_PLACES = {"alone": 2e7, "within 64 sites": 5e7, "past site 64": 3e8, "past site 255": 1}
SAMPLERS = {
    "sample_structural": _LINEAR,
    "sample_walk": Effort(110, 10_000, 12, 1.5e7, 3e8, 2e7, _WALK_PLACES),
    "sample_exact": _LINEAR,
}
HISTORIES = (
    "plain requests",
    "many short requests",
    "another beta in between",
    "opposite signs in between",
    "other sites in between",
)
# A missing term is seen once it should have shown this often.
_EVENTS_IF_WEAK = 32
_MOST_SAMPLES, _MOST_IN_A_REQUEST = 120_000, 20_000
_THREE_DIGITS = Context(prec=3, rounding=ROUND_DOWN)


class Plan(NamedTuple):
    """A case, before its size is fixed.

    Attributes:
        share: Beta, as a share of its limit.
        place: A key of `PLACES`, or None for as many copies as are most telling.
        history: One of `HISTORIES`.
    """

    op: str
    h: Hamiltonian
    share: Fraction = Fraction(1)
    place: str | None = None
    history: str = HISTORIES[0]

    @property
    def beta(self) -> Fraction:
        if self.op != "sample_exact":
            limit = (walk_limit if self.op == "sample_walk" else structural_limit)(self.h)
            return self.share * (limit or Fraction(1))
        beta = self.share * (criterion(self.h).limit or Fraction(1))
        # Short numbers, so that a port may read them into 64 bits.
        return Fraction(_THREE_DIGITS.divide(beta.numerator, beta.denominator))

    @property
    def chances(self) -> list[float]:
        """For each term, about its squared mean over its variance, to first order in beta."""
        R, sizes = self.h.locality, [(float(self.beta * abs(c)), len(s)) for c, s in self.h.terms]
        if self.op == "sample_exact":
            return [mean * float(criterion(self.h).kappa) ** (k - 1) for mean, k in sizes]
        # The chance that Algorithm 4.1 pins the term's sites: update (ii) or (iii), then (i).
        return [4 * mean * (1 - 1 / R) ** (k - 1) for mean, k in sizes]

    @property
    def needed(self) -> float:
        """The samples that the sampler's `Effort` asks for."""
        events, largest = SAMPLERS[self.op].events, self.h.largest_coefficient
        weak = 0 if self.op == "sample_walk" else _EVENTS_IF_WEAK
        wanted = (events if 2 * abs(c) >= largest else weak for c, _ in self.h.terms)
        return max((n / chance for n, chance in zip(wanted, self.chances, strict=True)), default=1)

    @property
    def copies(self) -> Json:
        sites, walk = 2 * self.h.modes, self.op == "sample_walk"
        if self.place:
            offset, span = PLACES[self.place]
            count = (_WALK_SPANS.get(self.place, 0) if walk else span) // sites
        else:
            # The weights are tested where only one copy has pairs.
            telling = min(max(32, round(0.7 / (sum(self.chances) or 1))), 128)
            offset, count = 0, 1 if walk else min(telling, 2048 // sites)
        return {"count": max(1, count), "offset": offset}

    def case(self, work: float, effort: int = 1) -> Json:
        """The case with `effort` times the samples that it needs, or that fit in so much work."""
        given: Json = {"hamiltonian": self.h.to_json(), "beta": str(self.beta)}
        copies = self.copies
        if self.op == "sample_exact":
            given["kappa"] = str(criterion(self.h).kappa)
        elif self.op == "sample_walk":
            # A first guess, since epsilon and the number of samples depend on each other.
            given["epsilon"] = _epsilon(100, copies["count"])
        case = {
            "op": self.op,
            "input": given,
            "copies": copies,
            "history": self.history,
            "plan": self,
        }
        wanted = max(self.needed, SAMPLERS[self.op].least) / copies["count"]
        samples = effort * min(wanted, work / work_per_sample(case), _MOST_SAMPLES)
        given["count"] = ceil(samples) * copies["count"]
        if self.op == "sample_walk":
            given["epsilon"] = _epsilon(ceil(samples), copies["count"])
        return case


def _epsilon(samples: int, copies: int) -> str:
    """Well below the noise. Bets on copies need them independent, so no sample may then be off."""
    inverse = 10**7 * samples if copies > 1 else 20 * sqrt(samples)
    return f"1/{10 ** min(max(4, ceil(log10(inverse))), 12)}"


def _modes(case: Json) -> int:
    copies = case["copies"]
    return int(copies["offset"] // 2 + copies["count"] * case["input"]["hamiltonian"]["modes"])


def work_per_sample(case: Json) -> int:
    """A walk takes two runs on average. Its length hardly depends on H."""
    if case["op"] != "sample_walk":
        return 2 * _modes(case)
    empty, epsilon = Hamiltonian.from_terms(_modes(case), []), Fraction(case["input"]["epsilon"])
    return 2 * mixing.certified_steps(empty, Fraction(0), epsilon)


def work_of(case: Json, drawn: int | None = None) -> float:
    """The work for the whole case, or for so many of its samples."""
    return float(
        work_per_sample(case) * (drawn or case["input"]["count"]) / case["copies"]["count"]
    )


def work_for_each_event(case: Json) -> float:
    """About the work until a sample shows some term. Cases that are quick to tell go first."""
    if not (plan := case.get("plan")) or not len(plan.h):
        return 0
    return work_of(case, ceil(1 / sum(plan.chances)))


def _request(case: Json, h: Hamiltonian, beta: Fraction) -> Json:
    start, stride = case["copies"]["offset"], 2 * h.modes
    terms = [
        {"coefficient": str(c), "sites": [site + shift for site in sites]}
        for shift in range(start, 2 * _modes(case), stride)
        for c, sites in h.terms
    ]
    document = case["input"]["hamiltonian"] | {"modes": _modes(case), "terms": terms}
    return case["input"] | {"hamiltonian": document, "beta": str(beta)}


def _request_in_between(case: Json, h: Hamiltonian, beta: Fraction) -> Json:
    """A valid request that a careless cache would take for the case's own."""
    last = 2 * h.modes - 1
    match case.get("history"):
        case "another beta in between":
            return _request(case, h, beta / 4)
        case "opposite signs in between":
            terms = [(-c, sites) for c, sites in h.terms]
        case "other sites in between":
            terms = [(c, tuple(sorted(last - x for x in sites))) for c, sites in h.terms]
        case _:
            return None
    return _request(case, Hamiltonian.from_terms(h.modes, terms), beta)


def requests(case: Json) -> Iterator[tuple[Json, bool]]:
    """Each request without its seed, and whether its samples belong to the case."""
    h, beta = read_document(case["input"]["hamiltonian"]), Fraction(case["input"]["beta"])
    own, other = _request(case, h, beta), _request_in_between(case, h, beta)
    copies = case["copies"]["count"]
    left = ceil(case["input"]["count"] / copies)
    # Dependence shows in a few hundred rounds, and each copy in each reply is one.
    replies = 1024 // min(copies, 8) if case.get("history") == "many short requests" else 16
    affordable = SAMPLERS[case["op"]].request / work_per_sample(case)
    size = ceil(min(left / replies, affordable, _MOST_IN_A_REQUEST))
    for before in range(left, 0, -size):
        if other:
            yield other | {"count": 1}, False
        yield own | {"count": min(size, before)}, True
