"""Each public function of the transcription says what its arguments are."""

import ast
import re
from pathlib import Path

from fermigibbs import reference

SOURCES = [*Path(reference.__file__).parent.glob("*.py")]
EXPLAINED_ONCE = set(re.findall(r"`(\w+)`", reference.__doc__))


def unexplained(function):
    if not (text := ast.get_docstring(function)):
        return {"the function itself"}
    return {a.arg for a in function.args.args} - set(re.findall(r"\w+", text)) - EXPLAINED_ONCE


def test_every_argument_is_named():
    found = {
        f"{path.stem}.{node.name}": unexplained(node)
        for path in SOURCES
        for node in ast.parse(path.read_text(encoding="utf-8")).body
        if isinstance(node, ast.FunctionDef) and not node.name.startswith("_")
    }
    assert "structural.step" in found
    assert {name: missing for name, missing in found.items() if missing} == {}
