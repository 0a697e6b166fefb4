"""Makes seeded, mechanical changes to the C++ example, and runs `conform` on each mutant."""

import argparse
import random
import re
import shutil
import subprocess
import tempfile
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from fermigibbs.crosscheck.oracle.conform import Options, conform
from fermigibbs.crosscheck.oracle.process import PortProcess

EXAMPLE = Path(__file__).resolve().parent.parent / "examples" / "cpp"
SHARED = ("sample_structural", "sample_exact", "sample_walk")
# For each file that is mutated, the samplers that use it.
USERS = {f"{op.removeprefix('sample_')}.cpp": (op,) for op in SHARED} | dict.fromkeys(
    ("pinning.cpp", "model.cpp", "model.hpp"), SHARED
)
_SWAPPED = [("+", "-"), ("*", "/"), ("+=", "-="), ("*=", "/="), ("&&", "||")]
_COMPARED = [("==", "!="), ("<", "<="), (">", ">="), ("<", ">")]


def _both_ways(pairs: list[tuple[str, str]]) -> list[tuple[str, str]]:
    return [(f" {re.escape(a)} ", f" {b} ") for pair in pairs for a, b in (pair, pair[::-1])]


# For each kind of mutant, patterns and what replaces them.
KINDS = {
    "operator": [*_both_ways(_SWAPPED), (r"!(?=\w)", ""), (r"\+\+", "--")],
    "constant": [
        (r"(?<![\w.-])\d+(\.\d+)?\b", r"(\g<0> + 1)"),
        (r"\btrue\b", "false"),
        (r"\bfalse\b", "true"),
    ],
    "comparison": _both_ways(_COMPARED),
    "dropped statement": [(r"^ +(?!return|const)\w.*;", ";")],
    # A copy of the generator leaves its state as it was, so the next choice gets the same number.
    "reused random number": [(r"\bdice\.", "Dice{dice}.")],
    "narrower integer": [(r"\bint\b", "signed char"), (r"\bint\b", "short"), (r"\bint\b", "bool")],
}
# A mutant that never answers is stopped after eight times this.
_TIMEOUT_SECONDS = 3


class Mutant(NamedTuple):
    kind: str
    file: str
    line: int
    text: str


def mutants(kind: str) -> Iterator[Mutant]:
    for file in USERS:
        for number, line in enumerate((EXAMPLE / file).read_text().splitlines(), start=1):
            code = line.partition("//")[0]
            for pattern, replacement in KINDS[kind]:
                for found in re.finditer(pattern, code):
                    before, after = code[: found.start()], code[found.end() :]
                    if not code.startswith("#") and before.count('"') % 2 == 0:
                        yield Mutant(kind, file, number, before + found.expand(replacement) + after)


def outcome(mutant: Mutant, folder: Path) -> tuple[str, str]:
    """What became of the mutant, and the first failure's message."""
    source = (EXAMPLE / mutant.file).read_text()
    lines = source.splitlines(keepends=True)
    lines[mutant.line - 1] = mutant.text + "\n"
    (folder / mutant.file).write_text("".join(lines))
    built = subprocess.run(["make", "-C", folder], capture_output=True).returncode == 0
    (folder / mutant.file).write_text(source)
    if not built:
        return "not compiled", ""
    for op in USERS[mutant.file]:
        command = ["prlimit", f"--as={2 << 30}", "--core=0", str(folder / "build" / "port")]
        with PortProcess(command, _TIMEOUT_SECONDS) as port:
            report = conform(port, Options(only=[op], until_a_failure=True))
        if report.broken:
            return "crashed or hung", report.broken
        if failures := report.operations[0].failures:
            return "rejected", f"{failures[0].case['id']}: {failures[0].failure}"
    return "passed", ""


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("numbers", nargs="*", type=int, help="run only these of the sample")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--each", type=int, default=15, help="mutants of each kind")
    parser.add_argument("--list", action="store_true", help="print the sample, and run nothing")
    options = parser.parse_args()

    drawing, counts = random.Random(options.seed), Counter[str]()
    everything = ([*mutants(kind)] for kind in KINDS)
    sample = [m for kind in everything for m in drawing.sample(kind, min(options.each, len(kind)))]
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(shutil.copytree(EXAMPLE, Path(scratch) / "cpp"))
        for number, mutant in enumerate(sample, start=1):
            if options.numbers and number not in options.numbers:
                continue
            original = (EXAMPLE / mutant.file).read_text().splitlines()[mutant.line - 1]
            print(f"{number}. {mutant.kind}, {mutant.file}:{mutant.line}")
            print(f"  - {original.strip()}\n  + {mutant.text.strip()}")
            if not options.list:
                result, message = outcome(mutant, folder)
                counts[result] += 1
                print(f"  {result}. {message}", flush=True)
    print(", ".join(f"{count} {result}" for result, count in counts.most_common()))


if __name__ == "__main__":
    main()
