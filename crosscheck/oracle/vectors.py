"""Recomputes the test vectors from the reference alone.

The inputs, and the mistakes that each one shows, are data: a released case never changes.
"""

import json

from fermigibbs.crosscheck.oracle.answers import ANSWERS
from fermigibbs.crosscheck.oracle.protocol import Json, on_the_sites_in_use, sites_in
from fermigibbs.crosscheck.oracle.samplers.answers import SAMPLER_ANSWERS
from fermigibbs.crosscheck.oracle.shipped import shipped_vectors
from fermigibbs.problem.errors import InputError

# No matrix reaches this site. Cases go past it to catch sites that are stored in too few bits.
_FAR = 255


def _answer(op: str, given: Json) -> Json:
    if op in SAMPLER_ANSWERS:
        return SAMPLER_ANSWERS[op](**given)
    far = max(sites_in(given), default=0) >= _FAR
    return (on_the_sites_in_use(ANSWERS[op]) if far else ANSWERS[op])(**given)


def _line(stored: Json) -> str:
    case = {key: value for key, value in stored.items() if key not in ("expected", "refused")}
    try:
        case["expected"] = _answer(case["op"], case["input"])
    except InputError:
        case["refused"] = True
    return json.dumps(case, separators=(",", ":"))


def vectors_text() -> str:
    """The whole file, one case a line, the same on every run and machine."""
    stored = shipped_vectors()
    head = f'{{"format":"{stored["format"]}",\n"flags":{json.dumps(stored["flags"], indent=1)},\n'
    return head + '"cases":[\n' + ",\n".join(map(_line, stored["cases"])) + "\n]}\n"
