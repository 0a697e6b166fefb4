"""What an audit comes to, in plain words. The terminal, the report and the docs all print this."""

from collections import Counter
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from fermigibbs.crosscheck.erratum import ERRATA, Consequence
from fermigibbs.crosscheck.model import Claim, Verdict
from fermigibbs.crosscheck.registry import BY_ID, CLAIMS, errata_of
from fermigibbs.crosscheck.results import Audit
from fermigibbs.crosscheck.verdicts import Proof, proof_of, repairs_used, starred, verdict_if_sound

PAPER = "arXiv:2505.09730v2"
_MAIN = ("1.1", "1.2", "1.3")
_PREDICATES = {
    Verdict.FAILED: ("failed", "failed"),
    Verdict.ERROR: ("has no verdict because of an error", "have no verdict because of an error"),
    Verdict.HOLDS: ("holds", "hold"),
    Verdict.REPAIRED: ("holds after repair", "hold after repair"),
    Verdict.IMPORTED: ("is imported from another paper", "are imported from other papers"),
    Verdict.NOT_CHECKED: ("was not checked", "were not checked"),
}
_CONSEQUENCES = {
    Consequence.ALGORITHM: ("changes an algorithm", "change an algorithm"),
    Consequence.STATEMENT: ("changes a statement", "change a statement"),
    Consequence.PROOF: ("mends a proof", "mend a proof"),
    Consequence.CONVENTION: ("names a convention", "name a convention"),
    Consequence.TYPO: ("lists typos", "list typos"),
}
_CONVENTIONS = (
    "Theorems 1.1 and 1.2 need the conventions of the paper's section 2, with each term a "
    "Hermitian string of norm at most 1 (errata G9 and F10)."
)
Verdicts = Mapping[str, Verdict]


class Conclusion(NamedTuple):
    """Paragraphs of plain text.

    Attributes:
        counts: How many claims have each verdict.
        extent: What is proved, and what only checked.
        severities: How many errata there are. It introduces those that matter, `errata`, by id.
    """

    headline: str
    counts: str = ""
    extent: str = ""
    severities: str = ""
    errata: tuple[str, ...] = ()

    @property
    def details(self) -> list[str]:
        return [text for text in (self.counts, self.extent, self.severities) if text]


def counted(count: int, noun: str, plural: str = "") -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def _listed(items: Iterable[str]) -> str:
    *first, last = items
    return f"{', '.join(first)} and {last}" if first else last


def _is_numbered(claim: Claim) -> bool:
    return claim.id[0].isdigit()


def _outcomes(claims: list[Claim], verdicts: Verdicts) -> str:
    counts = Counter(verdicts[claim.id] for claim in claims)
    each = _listed(counted(counts[v], *words) for v, words in _PREDICATES.items() if counts[v])
    if len(counts) > 1 or len(claims) == 1:
        return each
    return each.replace("2", "both") if len(claims) == 2 else f"all {each}"


def _rests_on(claim: Claim) -> set[str]:
    return {claim.id}.union(*(_rests_on(BY_ID[id]) for id in claim.depends_on))


def _headline_if_not_passed(audit: Audit) -> str:
    errors = [name for name, (failure, _) in audit.failures.items() if failure.is_error]
    unfinished = counted(len(errors), "check or erratum", "checks or errata")
    ours = f"This program could not complete {unfinished}, which says nothing about the paper."
    failed = [result.id for result in audit.audited if result.verdict == Verdict.FAILED]
    failed = failed or [name for name in audit.failures if name not in errors]
    if not failed:
        return f"{ours} The audit draws no conclusion."
    refuted = f"The audit FAILED on {_listed(failed)}, so it draws no conclusion."
    return f"{refuted} {ours}" if errors else refuted


def _headline(verdicts: Verdicts, on_users: bool) -> str:
    if on_users:
        checked = sum(verdict != Verdict.NOT_CHECKED for verdict in verdicts.values())
        if not checked:
            return "Nothing was checked on this Hamiltonian: it is out of reach of these checks."
        claims = counted(checked, "claim was", "claims were")
        return f"No check failed. {claims} checked on this Hamiltonian, out of {len(verdicts)}."
    needed = set().union(*(_rests_on(BY_ID[id]) for id in _MAIN))
    if any(verdicts.get(id, Verdict.NOT_CHECKED) == Verdict.NOT_CHECKED for id in needed):
        return "No check failed."
    if repaired := [id for id in _MAIN if verdicts[id] != Verdict.HOLDS]:
        return f"The main theorems of {PAPER} hold, {_listed(repaired)} only after repair."
    return f"The three main theorems of {PAPER} hold."


def _counts(verdicts: Verdicts) -> Iterable[str]:
    claims = [claim for claim in CLAIMS if claim.id in verdicts]
    numbered, total = [*filter(_is_numbered, claims)], sum(map(_is_numbered, CLAIMS))
    if verdicts.keys() & _MAIN[:2]:
        yield _CONVENTIONS
    if numbered:
        among = "Of" if len(numbered) == total else f"Of {len(numbered)} of"
        yield f"{among} the paper's {total} numbered statements, {_outcomes(numbered, verdicts)}."
        if runs := sum(starred(c, verdicts[c.id]) != verdicts[c.id] for c in numbered):
            yield (
                f"Of those that hold, {counted(runs, 'is', 'are')} about the algorithms (*), and "
                f"{'hold' if runs > 1 else 'holds'} once the algorithms' misprints are corrected."
            )
        if proofs := sum(proof_of(claim) == Proof.NEEDS_REPAIR for claim in numbered):
            yield f"{counted(proofs, 'printed proof needs', 'printed proofs need')} a repair."
    if facts := [claim for claim in claims if not claim.own and not _is_numbered(claim)]:
        yield f"Of the facts that the paper uses without a number, {_outcomes(facts, verdicts)}."
    if own := [claim for claim in claims if claim.own]:
        yield f"Of this project's own claims, {_outcomes(own, verdicts)}."


def _proved(verdicts: Verdicts, checked: str) -> Iterable[str]:
    claims = [BY_ID[id] for id in verdicts]
    whole = [claim.id for claim in claims if _is_numbered(claim) and claim.proved == "proved"]
    if len(claims) == 1 and whole:
        yield "Coq proves the claim, at every size and with any repairs made."
    elif whole:
        main = [id for id in _MAIN if id in whole]
        among = f", among them {_listed(main)}" if main else ""
        yield f"With the repairs made, Coq proves {len(whole)} of the numbered statements{among}."
    if part := [claim.id for claim in claims if claim.proved == "in part"]:
        yield f"Coq proves {_listed(part)} in part."
    if programs := [claim.id for claim in claims if claim.programs]:
        yield f"An algorithm ({', '.join(programs)}) is a definition in Coq, with nothing to prove."
    if others := [claim.id for claim in claims if not claim.proved and not claim.programs]:
        yield f"Proved only in prose, and at most {checked}: {_listed(others)}."
    if any(claim.proved for claim in claims):
        yield (
            "What stays on trust is Coq itself, that our formal statements say what the printed "
            "ones do, our way of counting operations, and in section 6 that a limit of Riemann "
            "sums is an integral over the Gaussian law."
        )


def _errata(verdicts: Verdicts) -> tuple[str, tuple[str, ...]]:
    """A sentence on the errata of these claims, and those that matter."""
    claims = [BY_ID[id] for id in verdicts]
    met = {erratum for claim in claims for erratum in (*errata_of(claim), *repairs_used(claim))}
    if not met:
        return "", ()
    counts = Counter(erratum.consequence for erratum in met)
    kinds = _listed(counted(counts[c], *words) for c, words in _CONSEQUENCES.items() if counts[c])
    matter = tuple(id for id, erratum in ERRATA.items() if erratum in met and erratum.matters)
    sentence = f"Of the model-found errata, {kinds}."
    return sentence + " These matter most:" * bool(matter), matter


def _conclusion(verdicts: Verdicts, on_users: bool, checked: str, recheck: str) -> Conclusion:
    proved = [*_proved(verdicts, checked)]
    if recheck and any(BY_ID[id].formal for id in verdicts):
        proved.append(recheck)
    headline, counts = _headline(verdicts, on_users), " ".join(_counts(verdicts))
    return Conclusion(headline, counts, " ".join(proved), *_errata(verdicts))


def conclusion_of(audit: Audit) -> Conclusion:
    found = _of_claims(audit) if audit.audited else _of_errata_alone(audit)
    return found if audit.passed else found._replace(headline=_headline_if_not_passed(audit))


def _of_errata_alone(audit: Audit) -> Conclusion:
    ran = sum(len(result.counterexamples) for result in audit.errata)
    shown = f"{counted(ran, 'counterexample')} reproduced" if ran else "Found by reading alone"
    return Conclusion(f"{shown}. No claim's checks were run.")


def _of_claims(audit: Audit) -> Conclusion:
    recheck = (
        f"This run rechecked the proofs with Coq {audit.rechecked_by}."
        if audit.rechecked_by
        else "This run did not recheck the proofs, which the option --prove does."
    )
    verdicts = {result.id: result.verdict for result in audit.audited}
    on_users = audit.hamiltonian is not None
    return _conclusion(verdicts, on_users, "checked on these instances", recheck)


def conclusion_if_sound(claims: Iterable[Claim] = CLAIMS) -> Conclusion:
    """What the default audit concludes when it passes. The tests hold the docs to that."""
    verdicts = {claim.id: verdict_if_sound(claim) for claim in claims}
    return _conclusion(verdicts, False, "checked on the audit's instances", "")
