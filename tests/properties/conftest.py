"""Shares the time of `make properties` among the properties, and prints what each one met."""

from .searching import MINUTES, Search


def pytest_collection_finish(session):
    properties = [item for item in session.items if hasattr(item.obj, "is_property")]
    Search.seconds_each = 60 * MINUTES / max(1, len(properties))


def pytest_terminal_summary(terminalreporter):
    for report in terminalreporter.stats.get("passed", []):
        if searched := dict(report.user_properties).get("searched"):
            terminalreporter.write_line(f"{report.head_line}: {searched}")
