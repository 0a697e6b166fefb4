"""The parts of the registry: checks, claims and planted faults."""

import inspect
import json
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from enum import StrEnum
from fractions import Fraction
from typing import NamedTuple

from fermigibbs.crosscheck.evidence import Evidence
from fermigibbs.problem.hamiltonian import Hamiltonian


def cited_name(thing: Callable[..., object]) -> str:
    """The name under which PROOFS.md cites a function or class."""
    return f"{thing.__module__.removeprefix('fermigibbs.')}.{thing.__name__}"


def small(modes: int, *terms: tuple[Fraction | int | str, tuple[int, ...]]) -> str:
    """A Hamiltonian written out as an argument for the command line."""
    return as_argument(Hamiltonian.from_terms(modes, terms))


def as_argument(h: Hamiltonian) -> str:
    return json.dumps(h.to_json(), separators=(",", ":"))


def _anything(h: Hamiltonian) -> None:
    return None


@dataclass(frozen=True)
class Family:
    """The Hamiltonians that a check runs on, each written as an argument for the command line.

    Attributes:
        default: Those of the default audit.
        extra: Those that a thorough audit adds.
        refusal: Gives the reason why a user's Hamiltonian is out of reach, or None.
    """

    default: tuple[str, ...]
    extra: tuple[str, ...] = ()
    refusal: Callable[[Hamiltonian], str | None] = _anything


@dataclass(frozen=True)
class Check:
    """A function that asserts things on a `Tally`. Its docstring's first paragraph says what.

    Attributes:
        function: Takes the tally, and then a Hamiltonian if there is a family.
        evidence: The grade of what it asserts.
        family: Its instances, or None if it takes no Hamiltonian.
        needs: Cases that it must exercise on the built-in instances, or it is vacuous.
    """

    function: Callable[..., None]
    evidence: Evidence
    family: Family | None
    needs: tuple[str, ...]

    @property
    def name(self) -> str:
        return self.function.__name__

    @property
    def description(self) -> str:
        return " ".join((inspect.getdoc(self.function) or "").split("\n\n")[0].split())


def check(
    evidence: Evidence, on: Family | None = None, needs: Iterable[str] = ()
) -> Callable[[Callable[..., None]], Check]:
    """Makes a function into a `Check`."""
    return lambda function: Check(function, evidence, on, tuple(needs))


# A claim's `covers` and `trust` when Coq proves all of it.
WHOLE = "The whole statement as we give it, at every size."
ONLY_COQ = "Only Coq, and that the formal statement says what this one does."
COQ_AND_COST = f"{ONLY_COQ} Time is a count of exact operations, as formal/trusted/Cost.v says."


class Verdict(StrEnum):
    HOLDS = "holds"
    REPAIRED = "holds after repair"
    IMPORTED = "imported"
    FAILED = "failed"
    # No comparison failed, but one of its checks or errata crashed or could not decide.
    ERROR = "program error"
    # Only for a user's Hamiltonian, when it is out of reach of the claim's checks.
    NOT_CHECKED = "not checked"


@dataclass(frozen=True)
class Claim:
    """A statement of the paper or of this project, with everything that tests it.

    Its texts, apart from the title, have TeX between dollar signs.

    Attributes:
        id: The paper's number, or a name.
        kind: Lemma, Theorem and so on.
        title: A few words for tables.
        statement: The statement in our words, with each repair marked as typeset.py says.
        idea: The idea of the proof.
        trust: What neither the checks nor the Coq proofs reach.
        checks: All that test it. Those in `content` need not be named here again.
        content: Those of its checks that, run on a user's Hamiltonian, test the claim itself and
            not just a step of its proof. Unless one of them runs, the claim is not checked there.
        formal: Its theorems in formal/trusted/Theorems.v.
        covers: Which of its clauses those prove.
        code: The functions that carry it out, on either side.
        programs: For an algorithm, its definitions in formal/trusted/.
        about_a_run: Whether it speaks of an algorithm's run, and so of the corrected algorithm.
        imported: Whether the paper takes it from elsewhere without proof. Its `idea` says whence.
        own: Whether it is this project's claim rather than the paper's.
    """

    id: str
    kind: str
    title: str
    statement: str
    idea: str
    trust: str
    checks: tuple[Check, ...] = ()
    depends_on: tuple[str, ...] = ()
    code: tuple[Callable[..., object], ...] = ()
    content: tuple[Check, ...] = ()
    imported: bool = False
    own: bool = False
    formal: tuple[str, ...] = ()
    covers: str = ""
    programs: tuple[str, ...] = ()
    about_a_run: bool = False

    def __post_init__(self) -> None:
        unnamed = (check for check in self.content if check not in self.checks)
        object.__setattr__(self, "checks", (*unnamed, *self.checks))

    @property
    def heading(self) -> str:
        numbered = any(character.isdigit() for character in self.id)
        return f"{self.kind} {self.id}: {self.title}" if numbered else f"{self.id}: {self.title}"

    @property
    def proved(self) -> str:
        """How much of it Coq has accepted: "proved", "in part" or nothing."""
        return "" if not self.formal else "proved" if self.covers == WHOLE else "in part"

    @property
    def assumed(self) -> bool:
        """Whether neither the paper nor Coq proves it."""
        return self.imported and self.proved != "proved"


@dataclass(frozen=True)
class ProvedClaim(Claim):
    """A claim that Coq proves whole. Unless `formal` is given, Lemma 4.3 is `lemma_4_3` there."""

    trust: str = ONLY_COQ
    covers: str = WHOLE

    def __post_init__(self) -> None:
        super().__post_init__()
        theorem = f"{self.kind}.{self.id}".lower().replace(".", "_")
        object.__setattr__(self, "formal", self.formal or (theorem,))


class Fault(NamedTuple):
    """One edit to one source file.

    Attributes:
        name: The same as the flag of the vectors that are built to catch it, if there is one.
        mistake: What was got wrong, in a few words.
        file: The file, within the package.
        old: Text that occurs there exactly once.
        new: What replaces it.
        checks: The audit's checks that must each fail a comparison, separated by spaces.
        op: The operation on which `conform` must fail, if the protocol can see the fault.
        unseen: Otherwise, for a mistake that a porter might make, why it cannot.
    """

    name: str
    mistake: str
    file: str
    old: str
    new: str
    checks: str
    op: str | None = None
    unseen: str | None = None
