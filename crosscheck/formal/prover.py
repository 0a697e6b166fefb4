"""Builds the proofs from nothing in a scratch folder, and checks what they rest on."""

import re
import shutil
import subprocess
import tempfile
from collections import Counter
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
    "the proofs need Coq 8.16 with MathComp 1.15, or 8.20 with 2.3. On Debian 12 or 13: "
    f"apt-get install --no-install-recommends {PACKAGES}"
)

# Only the proof that complex numbers exist may rest on axioms: MathComp's classical ones, and those
# of the standard library's reals.
_EXISTENCE = "FermiGibbs.trusted.NumbersExist.complex_numbers_exist"
_CLASSICAL_AXIOMS = {
    "boolp.propositional_extensionality",
    "boolp.functional_extensionality_dep",
    "boolp.constructive_indefinite_description",
    "ClassicalDedekindReals.sig_not_dec",
    "ClassicalDedekindReals.sig_forall_dec",
    "FunctionalExtensionality.functional_extensionality_dep",
    "Epsilon.epsilon_statement",
}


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
    """The sources and the vectors' goals, with nothing compiled."""
    if not all(map(shutil.which, ("coqc", "coq_makefile", "make"))):
        raise InputError(_HOW_TO_INSTALL)
    files = [path.relative_to(SOURCES) for path in sorted(SOURCES.rglob("*.v"))]
    names = Counter(file.stem for file in files)
    if twins := [str(file) for file in files if names[file.stem] > 1]:
        raise NotProvedError(f"files of one name could hide each other: {', '.join(twins)}")
    with tempfile.TemporaryDirectory(prefix="fermigibbs-coq-") as name:
        folder = Path(name)
        for file in (*files, Path("Makefile"), Path("_CoqProject")):
            (folder / file).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(SOURCES / file, folder / file)
        (folder / "harness" / "Vectors.v").write_text(vector_goals.source(), encoding="utf-8")
        yield folder


def build(folder: Path, *targets: str) -> None:
    _run(folder, "make", f"-j{usable_cores()}", *targets)


def _example_of(theorem: str, folder: Path) -> str:
    """Its absolute name. Coq's cross-references show whether it uses the theorem itself."""
    for path in sorted(folder.glob("proofs/examples/*.glob")):
        for entry in re.split(r"\n(?=def |prf )", path.read_text(encoding="utf-8")):
            is_example = re.match(rf"\w+ \S+ <> {theorem}_applies\n", entry)
            if is_example and f" FermiGibbs.trusted.Theorems <> {theorem} " in entry:
                return f"FermiGibbs.proofs.examples.{path.stem}.{theorem}_applies"
    raise NotProvedError(f"no example {theorem}_applies uses Theorems.{theorem}")


def _axioms(printed: Path) -> set[str]:
    """Any start of a line after the heading counts, so that an unchecked fixpoint does too."""
    return set(re.findall(r"\n(\S+)", printed.read_text(encoding="utf-8")))


def prove(folder: Path, cited: Iterable[str]) -> Proved:
    """Checks every theorem with its example, and the vectors. `cited` must be among them."""
    theorems = listed_theorems(folder)
    if missing := sorted(set(cited) - set(theorems)):
        raise NotProvedError(f"claims cite theorems that are not checked: {', '.join(missing)}")
    build(folder)
    # No module can mask an absolute name. Printing axioms is slow, so ours form one tuple.
    examples = [_example_of(theorem, folder) for theorem in theorems]
    ours = [*(f"FermiGibbs.trusted.Theorems.{theorem}" for theorem in theorems), *examples]
    checks = [
        "From FermiGibbs Require Import Unconditional.",
        *sorted({f"Require {name.rpartition('.')[0]}." for name in (*ours, _EXISTENCE)}),
        *(f"Goal True. unconditional (@{example}). Abort." for example in examples),
        f"Definition ours := ({', '.join('@' + name for name in ours)}).",
        'Set Warnings "-default-output-directory".',  # Coq 8.20 warns of each Redirect.
        'Redirect "ours" Print Assumptions ours.',
        f'Redirect "existence" Print Assumptions {_EXISTENCE}.',
    ]
    (folder / "harness" / "Checks.v").write_text("\n".join(checks), encoding="utf-8")
    build(folder)
    used = _axioms(folder / "ours.out") | (_axioms(folder / "existence.out") - _CLASSICAL_AXIOMS)
    if used:
        raise NotProvedError(f"the proofs rest on {', '.join(sorted(used))}, which is not allowed")
    version = _run(folder, "coqc", "--print-version").split()[0]
    return Proved(theorems, sum(1 for _ in vector_goals.goals()), version)
