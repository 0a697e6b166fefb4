"""Hypothesis strategies for the inputs of the port protocol's deterministic operations."""

from collections.abc import Callable
from fractions import Fraction

from hypothesis import strategies as st

from fermigibbs.crosscheck.oracle.answers import Json
from fermigibbs.crosscheck.oracle.cases import ROOT
from fermigibbs.crosscheck.oracle.exact.cases import near_the_limit
from fermigibbs.crosscheck.oracle.exact.records import made_up_record
from fermigibbs.crosscheck.oracle.runs import Move, made_up_run, node_json
from fermigibbs.crosscheck.strategies import betas, even_sites, hamiltonians
from fermigibbs.problem.beta_limits import walk_limit
from fermigibbs.problem.errors import InputError, quote
from fermigibbs.problem.hamiltonian import Hamiltonian

_MODES = 4


def _string(draw: st.DrawFn) -> Json:
    return {"power": draw(st.integers(0, 3)), "sites": sorted(draw(even_sites(_MODES)))}


def _removal(draw: st.DrawFn, h: Hamiltonian) -> Json:
    site, *others = draw(st.permutations(range(2 * h.modes)))
    return {"removed": sorted(others[: draw(st.integers(0, 2))]), "site": site}


def _run(draw: st.DrawFn, h: Hamiltonian, N: int) -> list[Move]:
    return list(made_up_run(h, N, lambda count: draw(st.integers(0, count - 1))))


def _beta(draw: st.DrawFn, h: Hamiltonian) -> Json:
    return {"beta": str(draw(betas(walk_limit(h) or Fraction(1))))}


def _expectation(draw: st.DrawFn) -> Json:
    paired = draw(even_sites(_MODES))
    pairs = [list(paired[k : k + 2]) for k in range(0, len(paired), 2)]
    sites = draw(even_sites(_MODES) | st.permutations(paired[:4]))
    return {"modes": _MODES, "pairs": pairs, "sites": list(sites)}


def _steps(draw: st.DrawFn, h: Hamiltonian) -> Json:
    N = draw(st.sampled_from([24, 25]))
    return {"N": N, "node": dict(ROOT), "choices": [move.choice for move in _run(draw, h, N)]}


def _step_law(draw: st.DrawFn, h: Hamiltonian) -> Json:
    node = node_json(h, draw(st.sampled_from(_run(draw, h, 25))).node)
    return _beta(draw, h) | {"t_max": draw(st.integers(1, 2)), "node": node}


def _gibbs_mean(draw: st.DrawFn, h: Hamiltonian) -> Json:
    sites = list(draw(even_sites(h.modes, least=2)))
    return _beta(draw, h) | {"sites": sites, "tolerance": "1/1000000000000"}


def _beta_and_kappa(draw: st.DrawFn, h: Hamiltonian) -> Json:
    # At a tiny beta, a float port may rightly leave out words of a few letters.
    kappa, share = Fraction(draw(st.integers(3, 9)), 10), Fraction(draw(st.integers(1, 4)), 4)
    return {"beta": str(share * near_the_limit(h, kappa)), "kappa": str(kappa)}


def _proposal_law(draw: st.DrawFn, h: Hamiltonian) -> Json:
    node, gamma = _removal(draw, h), None
    later = [x for x in range(node["site"] + 1, 2 * h.modes) if x not in node["removed"]]
    others = draw(st.permutations(later + node["removed"][:1]))
    carried = draw(st.booleans())
    if others and carried:
        sites = sorted(
            [node["site"], *others[: 2 * draw(st.integers(0, (len(others) - 1) // 2)) + 1]]
        )
        gamma = {"power": (len(sites) // 2 + draw(st.sampled_from([0, 2]))) % 4, "sites": sites}
    rest = {"gamma": gamma, "longest": draw(st.integers(1, 3)), "compared": ["gamma", "pair"]}
    return _beta_and_kappa(draw, h) | node | rest


def _exact_run(draw: st.DrawFn, h: Hamiltonian) -> Json:
    given = _beta_and_kappa(draw, h)
    kappa = Fraction(given["kappa"])
    record, _ = made_up_record(h, kappa, 10, lambda count: draw(st.integers(0, count - 1)))
    return given | {"record": record}


def _on_a_hamiltonian(
    rest: Callable[[st.DrawFn, Hamiltonian], Json],
) -> Callable[[st.DrawFn], Json]:
    def build(draw: st.DrawFn) -> Json:
        h = draw(hamiltonians())
        return {"hamiltonian": h.to_json()} | rest(draw, h)

    return build


INPUTS: dict[str, Callable[[st.DrawFn], Json]] = {
    "multiply": lambda draw: {"left": _string(draw), "right": _string(draw)},
    "adjoint": lambda draw: {"string": _string(draw)},
    "hermitian_string": lambda draw: {"sites": list(draw(even_sites(_MODES)))},
    "expectation": _expectation,
    "limits": _on_a_hamiltonian(lambda draw, h: {}),
    "taylor_terms": _on_a_hamiltonian(
        lambda draw, h: _removal(draw, h) | {"t": draw(st.integers(0, 4))}
    ),
    "steps": _on_a_hamiltonian(_steps),
    "draw_law": _on_a_hamiltonian(
        lambda draw, h: _beta(draw, h) | {"t_max": draw(st.integers(1, 3))} | _removal(draw, h)
    ),
    "walk_setup": _on_a_hamiltonian(lambda draw, h: _beta(draw, h) | {"epsilon": "1/1000"}),
    "covariance": lambda draw: {k: v for k, v in _expectation(draw).items() if k != "sites"},
    "step_law": _on_a_hamiltonian(_step_law),
    "leaf_law": _on_a_hamiltonian(lambda draw, h: {"order": draw(st.integers(0, 3))}),
    "log_z_coefficients": _on_a_hamiltonian(lambda draw, h: {"order": draw(st.integers(0, 6))}),
    "gibbs_mean": _on_a_hamiltonian(_gibbs_mean),
    "criterion": _on_a_hamiltonian(
        lambda draw, h: _beta_and_kappa(draw, h) | {"tolerance": "1/1000000000000"}
    ),
    "word_law": _on_a_hamiltonian(
        lambda draw, h: (
            _beta_and_kappa(draw, h)
            | _removal(draw, h)
            | {"length": draw(st.integers(0, 4)), "compared": ["string", "budget"]}
        )
    ),
    "proposal_law": _on_a_hamiltonian(_proposal_law),
    "exact_run": _on_a_hamiltonian(_exact_run),
}


def inputs(op: str) -> st.SearchStrategy[Json]:
    """Valid inputs of a deterministic operation, for `check_input`."""
    if op not in INPUTS:
        raise InputError(f"there are no inputs for {quote(op)}; choose from {', '.join(INPUTS)}")
    return st.composite(lambda draw: INPUTS[op](draw))()
