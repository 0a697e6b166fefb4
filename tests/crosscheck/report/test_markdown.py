"""PROOFS.md against the registry and the code. tests/test_docs.py checks its generated parts."""

import pkgutil
import re
from pathlib import Path

from fermigibbs.crosscheck.registry import CLAIMS

PAGE = (Path(__file__).parents[3] / "PROOFS.md").read_text(encoding="utf-8")


def test_every_claim_has_a_section():
    headings = set(re.findall(r"^### (.*)$", PAGE, re.MULTILINE))
    assert {claim.heading for claim in CLAIMS} <= headings


def test_every_cited_name_exists():
    names = set(re.findall(r"`((?:reference|fast|crosscheck|problem)\.[\w.]+)`", PAGE))
    assert len(names) > len(CLAIMS)
    for name in names:
        assert pkgutil.resolve_name(f"fermigibbs.{name}") is not None
