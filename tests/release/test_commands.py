"""The released commands keep their flags, and their JSON keeps its keys and kinds of value.

Commit 8c46e92 wrote data/flags.json, from `flags_of` on each `--help`, and data/shapes.json, from
`shape_of` on the output of `RUNS`. Later versions may add to both. Never rewrite the files.
"""

import io
import json
import re
import sys
from collections import defaultdict
from pathlib import Path

import pytest

from fermigibbs.crosscheck.evidence import Tally
from fermigibbs.crosscheck.oracle import vectors
from fermigibbs.crosscheck.oracle.shipped import VECTORS, shipped_text

HERE = Path(__file__).parent
FLAGS = json.loads((HERE / "data/flags.json").read_text())
SHAPES = json.loads((HERE / "data/shapes.json").read_text())

MODE = "kitaev:1,mu=2"
SMALL = [MODE, "--beta", "1/200"]
AUDIT = ["--jobs", 1, "--json", "--hamiltonian"]
RUNS = {
    "audit": [["3.1", "3.3", *AUDIT, "hubbard:3"]],
    "failed audit": [["3.1", "3.3", *AUDIT, MODE]],
    "info": [[MODE, "--json"], ["kitaev:1", "--json"]],
    "law": [[MODE, "--order", 1, "--json"]],
    "sample exact": [["kitaev:50", "--beta", "max", "--seed", 1]],
    "sample structural": [["kitaev:500", "--beta", "max", "--seed", 1, "--method", "structural"]],
    "sample walk": [[MODE, "--beta", "max", "--seed", 1, "--method", "walk", "--samples", 300]],
    "expect": [
        [*SMALL, "--observable", "energy", "--json", *method]
        for method in (["--samples", 100, "--seed", 1], ["--method=series"], ["--method=dense"])
    ],
    "logz": [[*SMALL, "--json"]],
    "syk": [["--json"]],
    "threshold": [["hubbard:2", "--json"], ["kitaev:1", "--json"]],
    "vectors": [["--json"]],
    "conform": [
        ["--json", "--seconds", 600, "--", sys.executable, HERE / "port.py"],
        ["--json", "--", sys.executable, "-c", "pass"],
    ],
    "faults": [["reordering-sign", "--json"]],
    "adapter": [[]],
}
FAILING = ("failed audit", "conform")
# The keys of these objects are names for reading, which may change.
NAMED_FREELY = (".checks[].cases", ".checks[].figures")
# These differ by operation, and the vectors' digests pin them.
OPAQUE = (".input", ".expected")


def flags_of(help_text):
    """Each flag, and whether it takes a value."""
    options = re.findall(r"^  (--?\w[\w-]*(?:(?:, | / )-[\w-]+)*)( \S)?", help_text, re.MULTILINE)
    return {flag: bool(value) for names, value in options for flag in re.split(", | / ", names)}


def shape_of(documents):
    """The kinds of value at each path, with "absent" where only some objects have the key."""
    shape = {}

    def visit(path, values, absent=False):
        if not values or path.endswith(OPAQUE):
            kinds, values = {"any"} if values else set(), []
        else:
            kinds = {type(value).__name__ for value in values}
        if kinds:
            shape[path] = sorted(kinds | ({"absent"} if absent else set()))
        objects, members = [v for v in values if isinstance(v, dict)], defaultdict(list)
        for key, value in (item for found in objects for item in found.items()):
            members["*" if path.endswith(NAMED_FREELY) else key].append(value)
        for key, found in members.items():
            visit(f"{path}.{key}", found, key != "*" and len(found) < len(objects))
        if items := [item for value in values if isinstance(value, list) for item in value]:
            visit(f"{path}[]", items)

    visit("$", documents)
    return shape


def documents_of(name, cli, monkeypatch):
    command = name.removeprefix("failed ").split()[0]
    if name == "failed audit":
        equal = Tally.equal
        monkeypatch.setattr(Tally, "equal", lambda tally, *_: equal(tally, 0, 1, "planted"))
    if name == "vectors":  # Another test shows that computing them gives this text.
        monkeypatch.setattr(vectors, "vectors_text", lambda: shipped_text(VECTORS))
    if name == "adapter":
        hello = b'{"id": 1, "op": "hello", "input": {"protocol": 1}}\n'
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(hello)))
    for arguments in RUNS[name]:
        run = cli(command, *arguments)
        assert run.status == (name in FAILING), run.err
        yield from run.lines if command == "sample" else [json.loads(run.out)]


@pytest.mark.parametrize("name", SHAPES)
def test_json_keeps_its_keys_and_kinds(name, cli, monkeypatch):
    shape = shape_of(list(documents_of(name, cli, monkeypatch)))
    assert [path for path in SHAPES[name] if path not in shape] == []
    changed = {
        path: (kinds, shape[path])
        for path, kinds in SHAPES[name].items()
        if not set(shape[path]) <= set(kinds)
    }
    assert changed == {}


@pytest.mark.parametrize("command", FLAGS)
def test_a_command_keeps_its_flags(command, cli):
    flags = flags_of(cli(*command.split()[1:], "--help").out)
    assert {flag: flags.get(flag) for flag in FLAGS[command]} == FLAGS[command]
