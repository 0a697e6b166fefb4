"""Cases for the paper's deterministic operations with long terms, far sites and uneven sizes."""

import random
from collections.abc import Iterator
from fractions import Fraction
from itertools import islice, product

from fermigibbs.crosscheck.oracle.answers import Json
from fermigibbs.crosscheck.oracle.cases import QUARTIC, ROOT, SEXTIC, Case
from fermigibbs.crosscheck.oracle.runs import made_up_run, node_json
from fermigibbs.problem.beta_limits import structural_limit, walk_limit
from fermigibbs.problem.hamiltonian import Hamiltonian

# Cut to 8 bits, or to 16, these sites run into each other and lose their order.
PAST_8_BITS = (0, 1, 255, 256, 257, 511, 512, 513)
PAST_16_BITS = (0, 1, 65_535, 65_536, 65_537, 65_791, 65_792, 65_793)

OCTIC = Hamiltonian.from_terms(5, [(1, range(8)), ("-1/2", (5, 6, 7, 8)), ("1/3", (7, 9))])
TWENTY = Hamiltonian.from_terms(11, [(-1, range(20)), ("1/2", (19, 20))])
UNEVEN = Hamiltonian.from_terms(3, [("1e-12", range(4)), (-(10**6), (1, 2, 3, 5)), (1, (0, 4))])
# Its terms overlap more once their sites run into each other.
PATH = Hamiltonian.from_terms(4, [(1, (0, 1)), (1, (2, 3)), (1, (4, 5)), (1, (5, 6))])


def _strings() -> Iterator[Case]:
    long: Json = [{"power": k % 4, "sites": list(range(k % 3, k % 3 + k))} for k in (8, 10, 18)]
    for left, right in product(long, long):
        yield Case("multiply", {"left": left, "right": right}, ("terms-cut-short",))
    for string in long:
        yield Case("adjoint", {"string": string}, ("terms-cut-short",))
        sites = string["sites"][::-1]
        yield Case("hermitian_string", {"sites": sites}, ("terms-cut-short",))

    left, right = {"power": 1, "sites": [0, 2, 3, 5]}, {"power": 2, "sites": [1, 2, 4, 6]}
    pairs = [[3, 1], [0, 4], [6, 2]]
    for far in (PAST_8_BITS, PAST_16_BITS):
        for op, given in (
            ("multiply", {"left": left, "right": right}),
            ("adjoint", {"string": left}),
            ("hermitian_string", {"sites": [4, 0, 3, 2]}),
            ("expectation", {"modes": 4, "pairs": pairs, "sites": [0, 1, 3, 4]}),
            ("expectation", {"modes": 4, "pairs": pairs, "sites": [0, 1]}),
            ("covariance", {"modes": 4, "pairs": pairs}),
        ):
            yield Case(op, given, ("sites-too-few-bits",), far)


def _on(op: str, h: Hamiltonian, far: tuple[int, ...] = (), **given: Json) -> Case:
    flag = "sites-too-few-bits" if far else "terms-cut-short" if h.locality > 6 else "tiny-terms"
    return Case(op, {"hamiltonian": h.to_json()} | given, (flag,), far)


def _terms() -> Iterator[Case]:
    for h in (OCTIC, TWENTY, UNEVEN):
        yield _on("limits", h)
        for t in (1, 3):
            yield _on("taylor_terms", h, removed=[], site=0, t=t)
    for far in (PAST_8_BITS, PAST_16_BITS):
        yield _on("limits", PATH, far)
        for h in (QUARTIC, SEXTIC):
            yield _on("taylor_terms", h, far, removed=[], site=1, t=3)


def _steps() -> Iterator[Case]:
    """Far sites need a Gamma, or the step would remove one of the idle sites between them."""
    source = random.Random(1)

    def moves(h: Hamiltonian) -> Iterator[Json]:
        while True:
            for node, choice, step in made_up_run(h, 24, lambda k: int(source.random() * k)):
                if node.Gamma and step.child.Gamma and choice["update"] in ("iv", "v", "vii"):
                    yield {"N": 24, "node": node_json(h, node), "choices": [choice]}

    for given in islice(moves(OCTIC), 6):
        yield _on("steps", OCTIC, **given)
    for far in (PAST_8_BITS, PAST_16_BITS):
        for given in islice(moves(QUARTIC), 3):
            yield _on("steps", QUARTIC, far, **given)


def _laws() -> Iterator[Case]:
    """The sizes stay within reach of a port that uses dense matrices for the last three."""
    carried = {"removed": [0], "gamma": {"power": 2, "sites": [0, 1, 2, 3]}, "alpha": "6/25"}
    for h, far, node in ((OCTIC, (), ROOT), (QUARTIC, PAST_8_BITS, carried)):
        given: Json = {"beta": str(walk_limit(h)), "t_max": 2}
        yield _on("draw_law", h, far, **given, removed=[], site=0)
        yield _on("step_law", h, far, **given, node=node)
    yield _on("leaf_law", OCTIC, order=1)
    yield _on("log_z_coefficients", OCTIC, order=4)
    given = {"beta": str(structural_limit(OCTIC)), "tolerance": str(Fraction(1, 10**12))}
    yield _on("gibbs_mean", OCTIC, **given, sites=[*range(8)])


def wide_cases() -> Iterator[Case]:
    for family in (_strings, _terms, _steps, _laws):
        yield from family()
