"""Which mistakes explain the cases that a port failed."""

from collections import Counter
from collections.abc import Iterable, Sequence

# A sampler's symptom is "empty" with no pair at all, and "stray" with a pair that cannot be. The
# mean that is furthest off is "absent" if no sample has it, and otherwise "negated", "faint", "low"
# or "high" beside its truth. The others are "dependent", "refused" and "malformed".
_ANY_BIAS = "absent negated faint low high"
_SYMPTOMS = {
    "commutator-count": "high",
    "commutator-factor": "faint low high",
    "dependent-samples": "dependent",
    "dropped-commutators": "absent",
    "edge-case": "refused stray malformed",
    "hermitian-phase": "empty absent negated faint",
    "look-ahead-dropped": "negated faint low",
    "maximally-mixed": "empty absent faint",
    "means-scaled": "low high",
    "missing-adjoint": "negated faint",
    "pair-orientation": "negated",
    "refuses-at-the-limit": "refused",
    "sites-too-few-bits": "empty stray refused",
    "terms-cut-short": "absent refused",
}


def explains(flag: str, symptom: str | None) -> bool:
    """Only a sampler's failures have a symptom."""
    return symptom is None or symptom in _SYMPTOMS.get(flag, _ANY_BIAS).split()


def suspects(
    passed: Iterable[Sequence[str]], failed: Sequence[tuple[Sequence[str], str | None]]
) -> list[str]:
    """The mistakes that no passed case flags. The first explains the most failures.

    Args:
        passed: The flags of each case that passed.
        failed: The flags and the symptom of each that failed.
    """
    if any(symptom == "dependent" for _, symptom in failed):
        return ["dependent-samples"]  # Every other bet takes the samples to be independent.
    cleared = {flag for flags in passed for flag in flags}
    named = Counter(
        flag
        for flags, symptom in failed
        for flag in flags
        if flag not in cleared and explains(flag, symptom)
    )
    # A gross mistake in a sampler also fails the few cases that are there for subtle ones.
    sampled = any(symptom for _, symptom in failed)
    least = max(named.values(), default=0) / 4 if sampled else 0
    return sorted((flag for flag in named if named[flag] > least), key=lambda f: (-named[f], f))
