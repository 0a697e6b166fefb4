"""The reference is exact: its source names no float."""

import ast
from pathlib import Path

import pytest

SOURCES = sorted((Path(__file__).parents[2] / "reference").rglob("*.py"))
# These return integers or rationals when given them. The rest of `math` counts as floating point.
EXACT = {"ceil", "comb", "factorial", "floor", "gcd", "isqrt", "lcm", "perm", "prod", "trunc"}


def floats_in(source):
    nodes = list(ast.walk(ast.parse(source)))
    imports = [alias for node in nodes if isinstance(node, ast.Import) for alias in node.names]
    math_names = {alias.asname or alias.name for alias in imports if alias.name == "math"}

    def is_floating(node):
        match node:
            case ast.Constant(value=float() | complex()):
                return True
            case ast.Name(id="float" | "complex") | ast.Attribute(attr="float"):
                return True
            case ast.alias(name="float" | "cmath") | ast.ImportFrom(module="cmath"):
                return True
            case ast.ImportFrom(module="math", names=names):
                return any(alias.name not in EXACT for alias in names)
            case ast.Attribute(value=ast.Name(id=module), attr=name):
                return module in math_names and name not in EXACT
        return False

    return [f"line {node.lineno}: {ast.unparse(node)}" for node in nodes if is_floating(node)]


def test_the_sources_are_found():
    assert {"matrix.py", "structural.py"} <= {path.name for path in SOURCES}


@pytest.mark.parametrize("path", SOURCES, ids=lambda path: path.name)
def test_no_floats(path):
    assert floats_in(path.read_text(encoding="utf-8")) == []


@pytest.mark.parametrize(
    "source",
    [
        "x = 0.5",
        "x = 1e3",
        "x = 2j",
        "x = float(y)",
        "def f(x: float): ...",
        "from math import factorial, sqrt",
        "from math import *",
        "import math as m; m.log(2)",
        "import math; math.pi",
        "import cmath",
    ],
)
def test_the_scan_finds_a_float(source):
    assert len(floats_in(source)) == 1


def test_the_scan_allows_exact_code():
    assert floats_in("import math; from math import comb; math.factorial(3); '0.5 float'") == []
