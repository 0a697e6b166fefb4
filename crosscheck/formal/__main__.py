"""`make prove`: checks the proofs, then shows that the printed F1 and F2 break them."""

import re
import sys
from pathlib import Path

from fermigibbs.crosscheck.formal.prover import NotProvedError, build, prove, scratch_copy
from fermigibbs.crosscheck.registry import THEOREMS
from fermigibbs.problem.errors import InputError

# For each erratum, the repaired program text and the printed one.
AS_PRINTED = {
    "F1": ("pin S' sign", "pin (remaining v) sign"),
    "F2": ("first (draw_adjoint second))", "first second)"),
}
_MUST_BREAK = ("harness/Vectors.vo", "proofs/section4/Expectation.vo")


def _where_it_breaks(folder: Path, target: str) -> str:
    try:
        build(folder, target)
    except NotProvedError as error:
        place = re.search(r'File "\./(\S+)", line (\d+)', str(error))
        if place and not place[1].startswith("trusted"):  # The edit itself must be well typed.
            return f"{place[1]}, line {place[2]}"
        raise
    raise NotProvedError(f"{target} still builds with the printed text")


def main() -> None:
    with scratch_copy() as folder:
        print("Building the proofs, which takes a few minutes.", flush=True)
        proved = prove(folder, THEOREMS)
        print(f"Coq {proved.coq} accepts {len(proved.theorems)} theorems, each with an example.")
        print(f"They rest on no axiom. Their programs pass {proved.vectors} vectors.", flush=True)
        programs = folder / "trusted" / "Programs.v"
        text = programs.read_text(encoding="utf-8")
        for erratum, (repaired, printed) in AS_PRINTED.items():
            programs.write_text(text.replace(repaired, printed), encoding="utf-8")
            places = (_where_it_breaks(folder, target) for target in _MUST_BREAK)
            print(f"As printed, {erratum} breaks", " and ".join(places), flush=True)


if __name__ == "__main__":
    try:
        main()
    except (InputError, NotProvedError) as error:
        sys.exit(f"error: {error}")
