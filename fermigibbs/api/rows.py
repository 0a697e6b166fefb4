"""What `curve` returns."""

import csv
import io
import math
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING

from fermigibbs.api.results import Result, value_of

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True)
class Row:
    """One beta of a curve.

    Attributes:
        beta: The exact inverse temperature.
        results: What `expect` or `log_partition` gives there. It is empty if there is no answer.
        refusal: Why there is none.
    """

    beta: Fraction
    results: tuple[Result, ...]
    refusal: str | None = None

    @property
    def temperature(self) -> Fraction | None:
        """1 / beta, or None at beta = 0."""
        return 1 / self.beta if self.beta else None

    @property
    def method(self) -> str | None:
        return self.results[0].method if self.results else None

    def position(self, axis: str) -> float:
        return float(self.beta if axis == "beta" else self.temperature or math.inf)


@dataclass(frozen=True)
class Curve:
    """The result of `curve`.

    Attributes:
        rows: One for each value, in the order asked for.
        refusal: Which rows have no answer and why, or None if all have one.
        axis: "beta" or "temperature", whichever was given.
        observables: Their names, each on one line. There are none for log Z.
    """

    rows: tuple[Row, ...]
    refusal: str | None
    axis: str
    observables: tuple[str, ...]

    def to_csv(self) -> str:
        """A header and a line for each row, as `--csv` prints them."""
        axes = list(dict.fromkeys([self.axis, "beta"]))
        # No heading starts with a user's text, which a spreadsheet could take for a formula.
        parts = ("mean", "error", "error_kind")
        headings = [f"{part}({name})" for name in self.observables for part in parts]
        headings = headings or ["log_z", "error", "error_kind"]
        text = io.StringIO()
        writer = csv.writer(text, lineterminator="\n")
        writer.writerow([*axes, "method", *headings, "refusal"])
        for row in self.rows:
            cells = [cell for r in row.results for cell in (value_of(r), r.error, r.error_kind)]
            cells = cells or [""] * len(headings)
            writer.writerow([*map(row.position, axes), row.method, *cells, row.refusal])
        return text.getvalue()

    def plot(self) -> "Figure":
        """A Matplotlib figure, with a panel for each observable. Pyplot knows nothing of it."""
        from fermigibbs.api.plots import draw

        return draw(self)
