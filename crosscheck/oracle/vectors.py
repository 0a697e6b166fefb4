"""Writes the test vectors from the reference alone."""

import json
from collections import Counter

from fermigibbs.crosscheck.oracle.answers import ANSWERS, Json
from fermigibbs.crosscheck.oracle.cases import FLAGS, Case, all_cases
from fermigibbs.crosscheck.oracle.exact.cases import exact_cases
from fermigibbs.crosscheck.oracle.exact.mistakes import EXACT_FLAGS
from fermigibbs.crosscheck.oracle.relabelling import moved
from fermigibbs.crosscheck.oracle.samplers.cases import SAMPLER_FLAGS, sampler_vectors
from fermigibbs.crosscheck.oracle.wide_cases import wide_cases
from fermigibbs.problem.errors import InputError

FORMAT = "fermigibbs.vectors/1"


def _compact(value: Json) -> str:
    return json.dumps(value, separators=(",", ":"))


def vectors_text() -> str:
    """The whole file, one case a line, the same on every run and machine."""
    numbers, lines = Counter[str](), []
    for op, given, flags, far in (*all_cases(), *(Case(*c) for c in exact_cases()), *wide_cases()):
        numbers[op] += 1
        case = {"id": f"{op}-{numbers[op]}", "op": op, "flags": flags, "input": given}
        try:
            case["expected"] = ANSWERS[op](**given)
        except InputError:
            case["refused"] = True
        lines.append(_compact(moved(case, far) if far else case))
    lines += map(_compact, sampler_vectors())
    flags_text = json.dumps(FLAGS | EXACT_FLAGS | SAMPLER_FLAGS, indent=1)
    head = f'{{"format":"{FORMAT}",\n"flags":{flags_text},\n"cases":[\n'
    return head + ",\n".join(lines) + "\n]}\n"
