"""The errata as Markdown."""

from collections.abc import Iterator

from fermigibbs.crosscheck.registry import ERRATA


def errata_page() -> Iterator[str]:
    for erratum in ERRATA.values():
        yield f"### {erratum.id}: {erratum.title}"
