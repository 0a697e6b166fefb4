"""Builds the proofs from nothing in a scratch folder, and checks what they rest on."""

import re
import shutil
import subprocess
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from fermigibbs.crosscheck.formal import vector_goals
from fermigibbs.problem.errors import InputError
from fermigibbs.processes import usable_cores
from fermigibbs.system import SystemFailureError

SOURCES = Path(__file__).parent
PACKAGES = (
    "make coq libcoq-mathcomp-algebra libcoq-mathcomp-field libcoq-mathcomp-algebra-tactics "
    "libcoq-mathcomp-zify libcoq-mathcomp-real-closed libcoq-mathcomp-analysis"
)
_HOW_TO_INSTALL = (
    "the proofs need Coq 8.16 and MathComp 1.15. On Debian 12: "
    f"apt-get install --no-install-recommends {PACKAGES}"
)
_OPTIONS = "-R . FermiGibbs -arg -noglob -arg -w -arg -all"

_CLASSICAL = {
    "boolp.propositional_extensionality",
    "boolp.functional_extensionality_dep",
    "boolp.constructive_indefinite_description",
}
_REALS = {
    "ClassicalDedekindReals.sig_not_dec",
    "ClassicalDedekindReals.sig_forall_dec",
    "FunctionalExtensionality.functional_extensionality_dep",
    "Epsilon.epsilon_statement",
}
# The theorems and examples may rest on no axiom. These two show that complex numbers exist.
ALLOWED = {"complex_numbers_over": _CLASSICAL, "standard_complex_numbers": _CLASSICAL | _REALS}


class NotProvedError(Exception):
    """Coq rejected something, or a proof rests on an axiom that is not allowed."""


class Proved(NamedTuple):
    theorems: tuple[str, ...]
    vectors: int
    coq: str


def listed_theorems(folder: Path = SOURCES) -> tuple[str, ...]:
    text = (folder / "trusted" / "Theorems.v").read_text(encoding="utf-8")
    return tuple(re.findall(r"^Theorem (\w+)", text, re.MULTILINE))


def _run(folder: Path, *command: str) -> str:
    run = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    said = run.stderr.strip()
    if run.returncode < 0 or re.search(r"No space left|Out of memory|Killed", said):
        raise SystemFailureError(f"Coq was killed, or ran out of memory or disk: {said[-200:]!r}")
    if run.returncode and re.search(r"logical path.*mathcomp|prefix\s+mathcomp", said, re.DOTALL):
        raise InputError(_HOW_TO_INSTALL)
    if run.returncode:
        raise NotProvedError(said[-2000:])
    return run.stdout


@contextmanager
def scratch_copy() -> Iterator[Path]:
    """The sources and the vectors' goals, with a makefile and nothing compiled."""
    if not all(map(shutil.which, ("coqc", "coq_makefile", "make"))):
        raise InputError(_HOW_TO_INSTALL)
    with tempfile.TemporaryDirectory(prefix="fermigibbs-coq-") as name:
        folder = Path(name)
        files = [str(path.relative_to(SOURCES)) for path in sorted(SOURCES.rglob("*.v"))]
        for file in files:
            (folder / file).parent.mkdir(exist_ok=True)
            shutil.copyfile(SOURCES / file, folder / file)
        (folder / "Vectors.v").write_text(vector_goals.source(), encoding="utf-8")
        _run(folder, "coq_makefile", *_OPTIONS.split(), *files, "Vectors.v", "-o", "Makefile")
        yield folder


def build(folder: Path, *targets: str) -> None:
    _run(folder, "make", f"-j{usable_cores()}", *targets)


def axioms(folder: Path, files: str, groups: Iterable[Iterable[str]]) -> list[set[str]]:
    """What each group of names rests on. Printing that is slow, so a group is one tuple."""
    lines = [f"From FermiGibbs Require Import {files}."]
    for number, names in enumerate(groups):
        lines.append(f"Definition group_{number} := (tt, {', '.join('@' + n for n in names)}).")
        lines.append(f'Redirect "group_{number}" Print Assumptions group_{number}.')
    (folder / "Assumptions.v").write_text("\n".join(lines), encoding="utf-8")
    _run(folder, "coqc", "-q", "-R", ".", "FermiGibbs", "Assumptions.v")
    printed = (folder / f"group_{k}.out" for k in range(len(lines) // 2))
    # Anything at the start of a line counts, so that an unchecked fixpoint does too.
    found = (set(re.findall(r"^\S+", path.read_text(), re.MULTILINE)) for path in printed)
    return [names - {"Axioms:", "Closed"} for names in found]


def prove(folder: Path, cited: Iterable[str]) -> Proved:
    """Checks every theorem with its example, and the vectors. `cited` must be among them."""
    theorems = listed_theorems(folder)
    if missing := sorted(set(cited) - set(theorems)):
        raise NotProvedError(f"claims cite theorems that are not checked: {', '.join(missing)}")
    build(folder)
    ours = [*(f"Theorems.{name}" for name in theorems), *(f"{name}_applies" for name in theorems)]
    groups = [ours, *([name] for name in ALLOWED)]
    found = axioms(folder, "Theorems Examples ExactExamples Instance", groups)
    for used, allowed in zip(found, [set(), *ALLOWED.values()], strict=True):
        if extra := sorted(used - allowed):
            raise NotProvedError(f"the proofs rest on {', '.join(extra)}, which is not allowed")
    version = _run(folder, "coqc", "--print-version").split()[0]
    return Proved(theorems, sum(1 for _ in vector_goals.goals()), version)
