"""The reference takes from the shared code only the modes, the terms and the random choices."""

import ast
from pathlib import Path

import pytest

from fermigibbs import Hamiltonian

SOURCES = sorted((Path(__file__).parents[2] / "reference").rglob("*.py"))
MEMBERS = {*dir(Hamiltonian), *Hamiltonian.__dataclass_fields__}
# `constant` and `values` are also the names of methods of series and of dictionaries.
DERIVED = {name for name in MEMBERS if name[0] != "_"} - {"modes", "terms", "constant", "values"}
SHARED = {"fermigibbs.problem.hamiltonian.Hamiltonian", "fermigibbs.problem.errors.InputError"}


def is_hamiltonian(node):
    return ast.unparse(node).rpartition(".")[2] == "h"


def borrowed(source):
    def is_borrowed(node):
        match node:
            # Series have coefficients too.
            case ast.Attribute(attr="coefficients" | "values" | "constant", value=owner):
                return is_hamiltonian(owner)
            case ast.Attribute(attr=name):
                return name in DERIVED
            case ast.Import(names=names):
                return any(alias.name.startswith("fermigibbs") for alias in names)
            case ast.ImportFrom(module=module, names=names, level=level):
                taken = {f"{module}.{alias.name}" for alias in names} - SHARED
                own = ("fermigibbs.reference.", "fermigibbs.choice.")
                return level or any(
                    name.startswith("fermigibbs") and not name.startswith(own) for name in taken
                )
        return False

    return [ast.unparse(node) for node in ast.walk(ast.parse(source)) if is_borrowed(node)]


def test_the_reference_derives_everything_from_the_terms():
    found = {path.name: borrowed(path.read_text(encoding="utf-8")) for path in SOURCES}
    assert "locality.py" in found
    assert {name: uses for name, uses in found.items() if uses} == {}


@pytest.mark.parametrize(
    "source",
    [
        "R = p.h.locality",
        "d = other.degree",
        "L = h.largest_coefficient",
        "starts, terms = h.incidence",
        "L = max(removal.h.values)",
        "from fermigibbs.problem.beta_limits import require_within",
        "from fermigibbs.problem import beta_limits",
        "from fermigibbs.problem.hamiltonian import Hamiltonian, most_overlaps",
        "from fermigibbs import beta_max",
        "from ..problem import beta_limits",
        "import fermigibbs.problem.beta_limits",
    ],
)
def test_the_scan_finds(source):
    assert len(borrowed(source)) == 1
