"""The released commands keep their flags, and their JSON keeps its keys and kinds of value.

Each release wrote data/COMMIT/flags.json, from `flags_of` on each `--help`, and shapes.json, from
`shape_of` on the output of those `RUNS` that it had. 2bcc369 also wrote NAME.csv, the output of
`TABLES`. Later versions may add flags and keys. Never rewrite the files.
"""

import csv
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


def pinned(file):
    """Every release's entries, by release and name."""
    paths = sorted(HERE.glob(f"data/*/{file}"))
    return {(p.parent.name, k): v for p in paths for k, v in json.loads(p.read_text()).items()}


FLAGS, SHAPES = pinned("flags.json"), pinned("shapes.json")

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
    "audit with errata": [["4.8", "F2", "T1", *AUDIT, MODE]],
    "errata": [["--json"]],
    "convert": [["hubbard:2,mu=1"]],
    "expect auto": [[*SMALL, "--observable", "energy", "--json", "--method", "auto"]],
    "logz auto": [[*SMALL, "--json", "--method", "auto"]],
    "expect range": [[MODE, "--beta", "0:1:2", "--observable=0,1", "--json", "--method=dense"]],
    "logz range": [[MODE, "--beta", "0:1:2", "--json", "--method=dense"]],
    "refused expect range": [[MODE, "--beta", "0:9:2", "--observable=0,1", "--json", "--seed=1"]],
    "refused logz range": [[MODE, "--beta", "0:9:2", "--json"]],
}
TABLES = {
    "means": "expect hubbard:2,U=4 --temperature 1:2:3 --method dense --observable energy "
    "--observable szsz:0,1 --csv",
    "logz": "logz hubbard:2,U=4 --beta 0:2:3 --method dense --csv",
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
    command = name.removeprefix("failed ").removeprefix("refused ").split()[0]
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
        assert run.status == (2 if name.startswith("refused") else name in FAILING), run.err
        yield from run.lines if command == "sample" else [json.loads(run.out)]


@pytest.mark.parametrize(("release", "name"), SHAPES)
def test_json_keeps_its_keys_and_kinds(release, name, cli, monkeypatch):
    shape = shape_of(list(documents_of(name, cli, monkeypatch)))
    assert [path for path in SHAPES[release, name] if path not in shape] == []
    changed = {
        path: (kinds, shape[path])
        for path, kinds in SHAPES[release, name].items()
        if not set(shape[path]) <= set(kinds)
    }
    assert changed == {}


@pytest.mark.parametrize(("release", "command"), FLAGS)
def test_a_command_keeps_its_flags(release, command, cli):
    flags = flags_of(cli(*command.split()[1:], "--help").out)
    released = FLAGS[release, command]
    assert {flag: flags.get(flag) for flag in released} == released


@pytest.mark.parametrize("name", TABLES)
def test_csv_keeps_its_columns_and_their_meaning(name, cli):
    released = list(csv.reader((HERE / f"data/2bcc369/{name}.csv").read_text().splitlines()))
    now = list(csv.reader(cli(*TABLES[name].split()).out.splitlines()))
    assert now[0] == released[0]
    for old, new in zip(released[1:], now[1:], strict=True):
        for heading, was, cell in zip(released[0], old, new, strict=True):
            if heading.startswith(("method", "error_kind", "refusal")):
                assert cell == was
            else:
                assert float(cell) == pytest.approx(float(was), abs=1e-11)
