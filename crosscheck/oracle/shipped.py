"""The vectors and their schema, as they ship in the package."""

import json
from functools import cache
from importlib.resources import files
from typing import Any

VECTORS = "vectors.json"
SCHEMA = "vectors.schema.json"


def shipped_text(name: str) -> str:
    return files("fermigibbs.crosscheck.oracle").joinpath(name).read_text(encoding="utf-8")


@cache
def shipped_vectors() -> Any:
    return json.loads(shipped_text(VECTORS))


def operations() -> list[str]:
    return list(dict.fromkeys(case["op"] for case in shipped_vectors()["cases"]))
