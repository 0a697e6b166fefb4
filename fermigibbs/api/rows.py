"""What `curve` returns, with its CSV and its picture. Only drawing loads Matplotlib."""

import csv
import io
import math
import textwrap
from contextlib import AbstractContextManager
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from fermigibbs.api.results import Result, value_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


_STYLE: dict[str, Any] = {
    "axes.grid": True,
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.titlesize": "medium",
    "grid.color": "0.92",
    "legend.fontsize": "small",
    "svg.hashsalt": "fermigibbs",
}
# The legend's words, the colour and the marker, for each kind of error.
_MARKERS = {
    "rounding": ("dense, rounding error", "#0072b2", "o"),
    "bound": ("series, proved error", "#009e73", "s"),
    "estimate": ("series, estimated error", "#e69f00", "D"),
    "standard error": ("sample, standard error", "#cc79a7", "^"),
}
_MOST_ACROSS = 3
# Without a date, the same curve gives the same bytes.
_METADATA: dict[str, dict[str, Any]] = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}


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
        from matplotlib.figure import Figure

        names = self.observables or ("log Z",)
        across = min(len(names), _MOST_ACROSS)
        down = math.ceil(len(names) / across)
        with _styled():
            figure = Figure(figsize=(max(5.5, 4 * across), 0.3 + 2.9 * down), layout="constrained")
            entries: dict[str, Any] = {}
            for column, name in enumerate(names):
                axes = figure.add_subplot(down, across, column + 1)
                _panel(axes, self, column)
                printable = "".join(c if c.isprintable() else "?" for c in name)
                lines = textwrap.wrap(printable, 40, max_lines=2, placeholder=" ...")
                axes.set_title("\n".join(lines), parse_math=False)
                handles, labels = axes.get_legend_handles_labels()
                entries.update(zip(labels, handles, strict=True))
            figure.legend(
                entries.values(),
                entries,
                loc="outside lower center",
                ncols=across + 1,
                frameon=False,
            )
        return figure


def _styled() -> AbstractContextManager[None]:
    import matplotlib.style

    # The defaults come first, so that a user's matplotlibrc changes nothing.
    return matplotlib.style.context(["default", _STYLE])


def _panel(axes: "Axes", curve: Curve, column: int) -> None:
    rows = sorted(curve.rows, key=lambda row: row.position(curve.axis))
    places = [row.position(curve.axis) for row in rows]
    found = [row.results[column] if row.results else None for row in rows]
    axes.plot(places, [value_of(r) if r else math.nan for r in found], color="0.7", linewidth=1)
    for kind, (label, colour, marker) in _MARKERS.items():
        both = zip(places, found, strict=True)
        if points := [(x, value_of(r), r.error) for x, r in both if r and r.error_kind == kind]:
            x, y, error = zip(*points, strict=True)
            axes.errorbar(x, y, error, fmt=marker, color=colour, markersize=3, label=label)
    if missing := [x for x, result in zip(places, found, strict=True) if result is None]:
        on_the_axis = {"transform": axes.get_xaxis_transform(), "clip_on": False}
        axes.plot(missing, [0] * len(missing), "kx", label="no answer", **on_the_axis)  # type: ignore[arg-type]
    axes.set_xlabel(curve.axis)


def picture(curve: Curve, kind: str) -> bytes:
    """The content of a file of this kind: "svg", "png" or "pdf"."""
    content = io.BytesIO()
    with _styled():
        curve.plot().savefig(content, format=kind, dpi=150, metadata=_METADATA.get(kind))
    return content.getvalue()
