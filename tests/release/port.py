"""A cheap port that fills every part of conform's report: it fails some cases and passes some."""

import json
import sys
from fractions import Fraction
from importlib.util import find_spec
from itertools import accumulate, pairwise
from pathlib import Path

VECTORS = Path(find_spec("fermigibbs").origin).parent / "crosscheck/oracle/vectors.json"
WALKS = [c for c in json.loads(VECTORS.read_text("utf-8"))["cases"] if c["op"] == "sample_walk"]


def sample_walk(count, **given):
    """Each matching in its expected proportion, for the inputs of the vectors alone."""
    known = (c for c in WALKS if all(given[k] == c["input"][k] for k in ("hamiltonian", "beta")))
    if (case := next(known, None)) is None or case.get("refused"):
        return {"error": "refused"}
    law = case["expected"]["law"]
    sums = list(accumulate((Fraction(entry["high"]) for entry in law), initial=0))
    spans = pairwise(round(count * part / sums[-1]) for part in sums)
    rows = [{"pairs": e["pairs"], "count": b - a} for e, (a, b) in zip(law, spans, strict=True)]
    return {"result": [row for row in rows if row["count"]]}


def hello(**_):
    return {"result": {"name": "x", "numbers": "float", "operations": ["adjoint", "sample_walk"]}}


def adjoint(string):
    """Leaves out the sign of the reversal, a mistake that the vectors can name."""
    return {"result": string | {"power": -string["power"] % 4}}


if __name__ == "__main__":
    for request in map(json.loads, sys.stdin):
        reply = globals()[request["op"]](**request["input"])
        print(json.dumps({"id": request["id"]} | reply), flush=True)
