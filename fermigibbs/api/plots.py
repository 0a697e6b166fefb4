"""The picture of a curve. Importing this loads Matplotlib."""

import io
import math
import textwrap
from contextlib import AbstractContextManager
from typing import TYPE_CHECKING, Any

import matplotlib.style
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from fermigibbs.api.results import value_of

if TYPE_CHECKING:
    from fermigibbs.api.rows import Curve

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
_LOOKS = {
    "rounding": ("dense, rounding error", "#0072b2", "o"),
    "bound": ("series, proved error", "#009e73", "s"),
    "estimate": ("series, estimated error", "#e69f00", "D"),
    "standard error": ("sample, standard error", "#cc79a7", "^"),
}
_MOST_ACROSS = 3
# Without a date, the same curve gives the same bytes.
_METADATA: dict[str, dict[str, Any]] = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}


def _styled() -> AbstractContextManager[None]:
    # The defaults come first, so that a user's matplotlibrc changes nothing.
    return matplotlib.style.context(["default", _STYLE])


def _panel(axes: Axes, curve: "Curve", column: int) -> None:
    rows = sorted(curve.rows, key=lambda row: row.position(curve.axis))
    places = [row.position(curve.axis) for row in rows]
    found = [row.results[column] if row.results else None for row in rows]
    axes.plot(places, [value_of(r) if r else math.nan for r in found], color="0.7", linewidth=1)
    for kind, (label, colour, marker) in _LOOKS.items():
        both = zip(places, found, strict=True)
        if points := [(x, value_of(r), r.error) for x, r in both if r and r.error_kind == kind]:
            x, y, error = zip(*points, strict=True)
            axes.errorbar(x, y, error, fmt=marker, color=colour, markersize=3, label=label)
    if missing := [x for x, result in zip(places, found, strict=True) if result is None]:
        on_the_axis = {"transform": axes.get_xaxis_transform(), "clip_on": False}
        axes.plot(missing, [0] * len(missing), "kx", label="no answer", **on_the_axis)  # type: ignore[arg-type]
    axes.set_xlabel(curve.axis)


def draw(curve: "Curve") -> Figure:
    names = curve.observables or ("log Z",)
    across = min(len(names), _MOST_ACROSS)
    down = math.ceil(len(names) / across)
    with _styled():
        figure = Figure(figsize=(max(5.5, 4 * across), 0.3 + 2.9 * down), layout="constrained")
        entries: dict[str, Any] = {}
        for column, name in enumerate(names):
            axes = figure.add_subplot(down, across, column + 1)
            _panel(axes, curve, column)
            printable = "".join(c if c.isprintable() else "?" for c in name)
            lines = textwrap.wrap(printable, 40, max_lines=2, placeholder=" ...")
            axes.set_title("\n".join(lines), parse_math=False)
            handles, labels = axes.get_legend_handles_labels()
            entries.update(zip(labels, handles, strict=True))
        figure.legend(
            entries.values(), entries, loc="outside lower center", ncols=across + 1, frameon=False
        )
    return figure


def picture(curve: "Curve", kind: str) -> bytes:
    """The content of a file of this kind: "svg", "png" or "pdf"."""
    content = io.BytesIO()
    with _styled():
        draw(curve).savefig(content, format=kind, dpi=150, metadata=_METADATA.get(kind))
    return content.getvalue()
