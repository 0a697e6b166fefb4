"""The samplers' vectors. A case flags only the mistakes that its count has the power to see.

The small instances are the most telling ones that a random search over 4 to 8 sites found, by the
exact law of each mistaken sampler. tests/crosscheck/oracle/test_power.py derives their counts.
"""

from collections import Counter
from collections.abc import Iterator

from fermigibbs.crosscheck.oracle.answers import Json
from fermigibbs.crosscheck.oracle.cases import CHAIN, MIXED, NO_TERMS, ONE_TERM, QUARTIC, TWO_TERMS
from fermigibbs.crosscheck.oracle.samplers.answers import SAMPLER_ANSWERS
from fermigibbs.problem.errors import InputError
from fermigibbs.problem.hamiltonian import Hamiltonian

SAMPLER_FLAGS = {
    "dependent-samples": "Samples depend on each other, or different seeds give the same ones.",
    "means-scaled": "Every mean is off by a factor: beta, or the rate of proposals, is scaled.",
    "refuses-at-the-limit": "A beta at its limit is refused.",
}

_terms = Hamiltonian.from_terms
NEEDS_LOOK_AHEAD = _terms(2, [(1, range(4)), (-3, (2, 3))])
# Only commutators give the string on the two ends a mean.
PATH = _terms(2, [(2, (0, 1)), (1, (1, 2)), (-2, (2, 3))])
# The string on (0, 1, 4, 5) needs one word of length 3.
FORK = _terms(3, [(1, (0, 2, 3, 5)), (-5, (1, 2)), (-5, (3, 4))])
# The string on (1, 4) needs a commutator of two strings that share three sites.
THREE_SHARED = _terms(3, [(1, (0, 2, 3, 5)), (-4, (0, 4)), (2, (1, 2, 3, 5))])
SIX_AND_EIGHT = _terms(4, [(1, range(6)), (-1, range(8))])
TWENTY = _terms(10, [(1, range(20)), (1, (0, 19))])
# With kappa = 1/3, m is 1, so the limit is the rational 1/81.
ONE_QUARTIC = _terms(2, [(1, range(4))])
# A ring whose J is set by one site with twelve more terms.
WHEEL = _terms(
    150,
    [(("1", "-1/2", "3/4")[k % 3], (k, (k + 1) % 300)) for k in range(300)]
    + [("1/8", (170, k)) for k in range(3, 300, 25)],
)

_GROSS = "maximally-mixed pair-orientation"
_BAD = "accepts-bad-input"


def _case(op: str, flags: str, h: Hamiltonian, beta: str, count: int, **more: str) -> Json:
    given = {"hamiltonian": h.to_json(), "beta": beta, **more, "count": count}
    return {"op": op, "flags": flags.split(), "input": given}


def _copies(case: Json, count: int, offset: int = 0) -> Json:
    return case | {"copies": {"count": count, "offset": offset}}


def _structural() -> Iterator[Json]:
    def case(flags: str, h: Hamiltonian, beta: str, count: int = 1) -> Json:
        return _case("sample_structural", flags, h, beta, count)

    yield case(f"{_GROSS} weights-ignored branch-probability", TWO_TERMS, "1/96", 300_000)
    yield case(_BAD, TWO_TERMS, "1/95")
    yield case(_BAD, TWO_TERMS, "-1/1000")
    yield case(f"{_BAD} units", CHAIN, "1/192")
    yield case(_BAD, QUARTIC, "100001/38400000")
    yield case(_BAD, CHAIN, "100001/57600000")
    yield case("refuses-at-the-limit", CHAIN, "1/576", 4)
    yield case("edge-case", NO_TERMS, "1000", 4)


def _walk() -> Iterator[Json]:
    def case(flags: str, h: Hamiltonian, beta: str, count: int = 1) -> Json:
        return _case("sample_walk", flags, h, beta, count, epsilon="1/10000")

    yield case(f"{_GROSS} weights-ignored", ONE_TERM, "1/100", 30_000)
    yield case(_BAD, ONE_TERM, "1/99")
    # The first leaf has half of the mean, which the shorter case sees only by luck.
    yield case(f"{_GROSS} weights-ignored first-leaf", ONE_TERM, "1/100", 250_000)
    yield case(_BAD, ONE_TERM, "-1/1000")
    yield case(_BAD, QUARTIC, "100001/80000000")
    yield case(_BAD, CHAIN, "100001/120000000")
    yield case("refuses-at-the-limit", CHAIN, "1/1200", 4)
    yield case("edge-case", NO_TERMS, "1000", 4)


def _exact() -> Iterator[Json]:
    def case(flags: str, h: Hamiltonian, beta: str, kappa: str, count: int = 1) -> Json:
        return _case("sample_exact", flags, h, beta, count, kappa=kappa)

    broad = f"{_GROSS} means-scaled"
    yield case(broad, MIXED, "3/100", "2/3", 500_000)
    yield case(f"{broad} look-ahead-dropped", NEEDS_LOOK_AHEAD, "19/1000", "2/3", 6_000_000)
    yield case(_BAD, NEEDS_LOOK_AHEAD, "1", "2/3")

    # A few copies shorten the replies of a port that does not merge. Many would slow one that does.
    commutators = f"{broad} dropped-commutators"
    flags = f"{commutators} missing-adjoint"
    yield _copies(case(flags, PATH, "449/10000", "23/50", 1_000_000), 4)
    flags = f"{commutators} commutator-factor word-lengths-cut"
    yield _copies(case(flags, FORK, "71/5000", "31/50", 4_600_000), 4)
    flags = f"{commutators} commutator-count"
    yield _copies(case(flags, THREE_SHARED, "79/5000", "71/100", 11_000_000), 5)
    yield case(f"{_GROSS} hermitian-phase", SIX_AND_EIGHT, "59/5000", "22/25", 20_000)
    yield case("maximally-mixed terms-cut-short", TWENTY, "137/25000", "19/20", 20_000)
    alone = ONE_TERM, "1347/10000", "23/50"
    yield _copies(case(f"{broad} dependent-samples", *alone, 512_000), 128)
    yield _copies(case(f"{_GROSS} sites-too-few-bits", *alone, 512), 128, offset=1 << 16)
    yield case(_GROSS, WHEEL, "49/1000", "23/50", 10_000)

    yield case("refuses-at-the-limit", ONE_QUARTIC, "1/81", "1/3", 4)
    yield case("edge-case", NO_TERMS, "1000", "1/2", 4)
    yield case(_BAD, ONE_TERM, "-1/1000", "23/50")
    # Each is under 1% past what the best kappa allows.
    yield case(_BAD, PATH, "113/2500", "23/50")
    yield case(_BAD, NEEDS_LOOK_AHEAD, "49/2500", "13/20")
    yield case(_BAD, SIX_AND_EIGHT, "239/20000", "22/25")


def sampler_vectors() -> Iterator[Json]:
    """Ids count for each operation, so a new case goes at the end of its list."""
    numbers = Counter[str]()
    for case in (*_structural(), *_walk(), *_exact()):
        numbers[op := case["op"]] += 1
        try:
            answer = {"expected": SAMPLER_ANSWERS[op](**case["input"])}
        except InputError:
            answer = {"refused": True}
        yield {"id": f"{op}-{numbers[op]}"} | case | answer
