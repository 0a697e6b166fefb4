"""Programs written against the released names and signatures keep working.

Each release wrote data/COMMIT/interface.json, which holds `parameters_of` for: the names in
`__all__` of `fermigibbs` and `fermigibbs.testing`, those that the docs import, the public ones
defined in each module of `fermigibbs.reference`, the results' types, and the public members of all
these classes. contributing.txt is its example in docs/contributing.md. Never rewrite the files.
"""

import inspect
import json
import runpy
from enum import Enum
from pathlib import Path
from pkgutil import resolve_name

import pytest

import fermigibbs

RELEASES = {folder.name: folder for folder in sorted(Path(__file__).parent.glob("data/*"))}
INTERFACE = {
    (release, module): names
    for release, folder in RELEASES.items()
    for module, names in json.loads((folder / "interface.json").read_text()).items()
}
POSITIONAL = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD")


def default_text(value):
    return value.__name__ if inspect.isroutine(value) else repr(value)


def parameters_of(thing):
    """Rows of name, kind and any default. None where the signature is not the project's own."""
    borrowed = isinstance(thing, type) and issubclass(thing, Enum | Exception)
    if borrowed or not callable(thing) or not thing.__module__.startswith("fermigibbs"):
        return None
    return [
        [p.name, p.kind.name, *([] if p.default is p.empty else [default_text(p.default)])]
        for p in inspect.signature(thing).parameters.values()
    ]


def accepts_every_call(released, now):
    positional = [row for row in released if row[1] in POSITIONAL]
    added = [row for row in now if row not in released]
    return (
        now[: len(positional)] == positional
        and all(row in now for row in released)
        and all(len(row) == 3 or row[1].startswith("VAR_") for row in added)
    )


@pytest.mark.parametrize(("release", "module"), INTERFACE)
def test_names_keep_their_signatures(release, module):
    changed = {}
    for name, released in INTERFACE[release, module].items():
        now = parameters_of(resolve_name(f"{module}:{name}"))
        if released is not None and (now is None or not accepts_every_call(released, now)):
            changed[name] = (released, now)
    assert changed == {}


@pytest.mark.parametrize("module", ["fermigibbs", "fermigibbs.testing"])
@pytest.mark.parametrize("release", RELEASES)
def test_a_star_import_gives_the_released_names(release, module):
    released = {name for name in INTERFACE[release, module] if "." not in name}
    assert released <= set(resolve_name(module).__all__)


@pytest.mark.parametrize("release", RELEASES)
def test_the_released_example_of_a_check_runs(release):
    example = runpy.run_path(str(RELEASES[release] / "contributing.txt"))
    result = example["run_check"](example["variance_is_a_sum_of_squares"], example["Scope"]())
    assert result.failure is None and result.tally.assertions > 0


def test_an_expectation_is_built_from_its_released_fields():
    (result,) = fermigibbs.expect("kitaev:1,mu=2", 1, "energy", "dense")
    built = type(result)("energy", 0.5, 0.25, "bound")
    fields = built.observable, built.value, built.error, built.error_kind
    assert fields == ("energy", 0.5, 0.25, "bound")


def test_a_log_partition_is_built_from_its_released_fields():
    built = type(fermigibbs.log_partition("kitaev:1,mu=2", "1/200"))(0.5, 0.25, True, 3)
    assert (built.log_z, built.error, built.proved, built.order) == (0.5, 0.25, True, 3)
