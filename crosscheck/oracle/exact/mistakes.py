"""Mistakes in the exact sampler, as edits to a copy of the reference's source.

A case carries a mistake's flag exactly when the edit changes its answer. A port with that mistake
then fails just the flag's cases, so that no other flag explains more of its failures.
"""

import inspect
from functools import cache
from types import ModuleType

from fermigibbs.crosscheck.oracle.exact.answers import EXACT_ANSWERS, sites_in
from fermigibbs.crosscheck.oracle.exact.replay import Json, nested
from fermigibbs.reference import exact, majorana
from fermigibbs.reference.majorana import support
from fermigibbs.reference.matrix import Matrix

EXACT_FLAGS = {
    "term-weight": "J is not the largest sum of |lambda| kappa^(1 - size) over a site's terms.",
    "word-mass": "The masses u_t, or their squared sum W, are wrong.",
    "carries-forgotten": "The limit on beta does not solve (1 + kappa) W = 2.",
    "word-lengths-cut": "Words stop at some greatest length.",
    "terms-cut-short": "A long term loses its last sites.",
    "sites-too-few-bits": "Sites are stored in too few bits.",
    "commutator-count": "A commutator counts once for each site shared, instead of once.",
    "commutator-sign": "A commutator gives Lambda G, instead of G Lambda.",
    "commuting-term-kept": "A term that shares an even number of sites is taken as a commutator.",
    "product-sign": "A product gives Lambda G, instead of -Lambda G.",
    "product-side": "A product gives -G Lambda, instead of -Lambda G.",
    "word-budget": "A commutator does not add its size less 2 to the budget.",
    "carry-mass": "A carry's chance is not kappa u_t1 u_t2.",
    "carry-budget": "A carry does not add Gamma's live sites to the budget.",
    "budget-kept": "A proposal is not kept with the chance kappa^(budget - live).",
    "scalar-vote": "A proposal that is I or -I does not vote 1 or -1.",
    "look-ahead-always": "A look-ahead is opened without its coin of chance kappa^live.",
    "look-ahead-sign": "A look-ahead loses the sign of its target.",
    "look-ahead-not-undone": "The sites that a look-ahead removed stay removed.",
    "inner-gamma-unfinished": "A look-ahead takes its target's sites before its own Gamma's.",
    "nested-look-ahead-dropped": "A look-ahead votes 0 instead of opening another.",
    "rejection-not-retried": "After a rejection the run moves on, instead of proposing again.",
}

_PICKED = "return on_x[index][1] if"
_NEXT = "support(Gamma) & S or wanted & S:"
_INSIDE = "len(wanted) < 2 * p.h.modes"
_LOOK = 'if not chooser.coin("look ahead", p.alpha(S, Gamma)):'

# The text to replace, then each form that the mistake may take. All must change the answer.
_IN_A_WORD = {
    "coefficient-sign": (_PICKED, "return unsigned(on_x[index][1]) if"),
    "hermitian-phase": (_PICKED, "return negated_on_six_sites(on_x[index][1]) if"),
    "terms-cut-short": (_PICKED, "return cut_to_six_sites(on_x[index][1]) if"),
    "word-lengths-cut": ("if shorter is None:", "if shorter is None or t > 8:"),
    "removed-terms": ("if G is None or not support(G) <= removal.S:", "if G is None:"),
    "product-sign": ("-(Lambda @ G)", "Lambda @ G"),
    "product-side": ("-(Lambda @ G)", "-(G @ Lambda)"),
    "dropped-commutators": ("G @ Lambda == Lambda @ G:", "True:"),
    "commuting-term-kept": ("G @ Lambda == Lambda @ G:", "False:"),
    "commutator-count": ("Fraction(1, len(support(G) & support(Lambda)))", "Fraction(1)"),
    "commutator-sign": ("Word(G @ Lambda,", "Word(Lambda @ G,"),
    "word-budget": ("len(support(G)) - 2", "len(support(G)) - 1"),
}
_IN_A_PROPOSAL = {
    "word-mass": ("self.beta, t)", "self.beta, t) * max(t, 1)"),
    "carry-mass": ("p.u(t2) * p.kappa", "p.u(t2)"),
    "carry-budget": (
        "first.budget + len(support(middle) & S) + second.budget",
        "max(first.budget + second.budget, len(support(new) & S))",
    ),
    "missing-adjoint": ("second.Lambda.adjoint", "second.Lambda"),
    "non-hermitian-kept": ("new != new.adjoint or ", ""),
    "budget-kept": ("p.kappa**budget / p.alpha(S, new)", "Fraction(1)"),
    "pinning-off-by-one": ("pin(p.h.modes, S,", "pin(p.h.modes, removal.S,"),
    "pair-orientation": ("return Proposal(new, P)", "return Proposal(new, 2 * one - P)"),
}
_IN_A_RUN = {
    "scalar-vote": ("if not Gamma or not", "if not support(Gamma) or not"),
    "look-ahead-dropped": (_LOOK, "if support(Gamma):"),
    "look-ahead-always": (_LOOK, "if False:"),
    "look-ahead-sign": (
        "(sigma @ string)",
        "(sigma @ (unsigned(string) if support(string) else string))",
    ),
    "rejection-not-retried": (
        "/ 2):\n        return None",
        "/ 2):\n        return Proposal(zero(P.size), identity(P.size))",
    ),
    "fixed-removal-order": (_NEXT, f"(support(Gamma) & S if {_INSIDE} else S) or wanted & S:"),
    "inner-gamma-unfinished": (
        _NEXT,
        f"({_INSIDE} and wanted & S) or {_NEXT}",
        f"({_INSIDE} and (wanted | support(Gamma)) & S) or {_NEXT}",
    ),
}
_EDITS: dict[str, dict[str, tuple[str, ...]]] = {
    "word_law": {**_IN_A_WORD},
    "proposal_law": {**_IN_A_WORD, **_IN_A_PROPOSAL},
    "exact_run": {**_IN_A_WORD, **_IN_A_PROPOSAL, **_IN_A_RUN},
}


def _unsigned(G: Matrix, most: int | None = None) -> Matrix:
    return majorana.hermitian_string(majorana.modes_of(G), tuple(sorted(support(G))[:most]))


_HELPERS = {
    "unsigned": _unsigned,
    "negated_on_six_sites": lambda G: -G if len(support(G)) == 6 else G,
    "cut_to_six_sites": lambda G: _unsigned(G, 6) if len(support(G)) > 6 else G,
}


@cache
def _edited(old: str, new: str) -> ModuleType:
    source = inspect.getsource(exact)
    if source.count(old) != 1:
        raise LookupError(f"reference/exact.py does not hold {old!r} exactly once")
    module = ModuleType(exact.__name__)
    vars(module).update(_HELPERS)
    exec(source.replace(old, new), vars(module))
    return module


def _changes(op: str, given: Json, right: Json, old: str, new: str) -> bool:
    sampler = _edited(old, new)
    try:
        return bool(EXACT_ANSWERS[op](sampler, **given) != right)
    except ArithmeticError:  # The mistake led to a chance above 1, or to a complex mean.
        return True


def returns_to_a_site(steps: list[Json]) -> bool:
    """Whether a run needs a site again after a look-ahead has removed it.

    Only an accepted proposal counts, since a rejection may put back every site by other means.
    """
    for index, step in enumerate(steps):
        taken = {inner["site"] for inner in step["ahead"] if inner["accepted"]}
        if step["accepted"] and any(later["site"] in taken for later in steps[index + 1 :]):
            return True
    return False


def looks_ahead_twice(steps: list[Json]) -> bool:
    return any(inner["ahead"] for step in steps for inner in nested(step["ahead"]))


def mistakes_seen(op: str, given: Json) -> dict[str, object]:
    """Whether this input of a law or a run shows each mistake."""
    right = EXACT_ANSWERS[op](**given)
    flags: dict[str, object] = {
        flag: all(_changes(op, given, right, old, new) for new in forms)
        for flag, (old, *forms) in _EDITS[op].items()
    }
    # The reference has no state to spoil, so these are read off its answer.
    flags["sites-too-few-bits"] = any(site >= 1 << 16 for site in sites_in(right))
    if op == "exact_run":
        flags["look-ahead-not-undone"] = returns_to_a_site(right["steps"])
        flags["nested-look-ahead-dropped"] = looks_ahead_twice(right["steps"])
    return flags
