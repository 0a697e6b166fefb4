"""The output of `expect` and `logz`: text, CSV or JSON, and a picture."""

import sys
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from fermigibbs.api.arguments import Grid, is_max
from fermigibbs.api.results import LogPartition, value_of
from fermigibbs.api.rows import Curve, Row, picture
from fermigibbs.cli import common, files
from fermigibbs.problem.errors import InputError, quote
from fermigibbs.waits import doing

_PICTURES = (".svg", ".png", ".pdf")


def _fields(curve: Curve, row: Row) -> dict[str, Any]:
    """The JSON of one beta."""
    if curve.observables:
        return {"beta": str(row.beta), "values": [asdict(result) for result in row.results]}
    blank = dict.fromkeys(("log_z", "error", "proved", "order"))
    return (asdict(row.results[0]) if row.results else blank) | {"beta": str(row.beta)}


def _json_row(curve: Curve, row: Row) -> dict[str, Any]:
    temperature = common.exact_text(row.temperature)
    more = {"temperature": temperature, "method": row.method, "refusal": row.refusal}
    return _fields(curve, row) | more


def _print_one(curve: Curve, name_the_method: bool) -> None:
    (row,) = curve.rows
    if isinstance(result := row.results[0], LogPartition):
        print(f"log Z  {result.log_z!r}")
        print(
            f"error  {result.error:.3g} ({'proved bound' if result.proved else result.error_kind})"
        )
        if row.method == "series":
            print(f"order  {result.order}")
    else:
        width = max(map(len, curve.observables))
        for name, r in zip(curve.observables, row.results, strict=True):
            print(f"{name:<{width}}  {value_of(r)!r:>24} +- {r.error:.3g} ({r.error_kind})")
    if name_the_method:
        print(f"by the {row.method} method")


def _print_table(curve: Curve) -> None:
    names = curve.observables or ("log Z",)
    lines = [[curve.axis, "method", *names]]
    for row in curve.rows:
        cells = [f"{value_of(r)!r} +- {r.error:.3g} ({r.error_kind})" for r in row.results]
        cells = cells or ["no answer"] * len(names)
        lines.append([f"{row.position(curve.axis):.10g}", row.method or "-", *cells])
    common.print_table(lines)


@dataclass(frozen=True)
class Output:
    """The forms that were asked for. Making one checks them, before any work is done."""

    as_json: bool
    as_csv: bool
    plot: Path | None

    def __post_init__(self) -> None:
        if self.as_json and self.as_csv:
            raise InputError("--json and --csv exclude each other")
        if self.plot is not None and self.plot.suffix.lower() not in _PICTURES:
            raise InputError(
                f"cannot tell the format of {quote(str(self.plot))}: "
                f"its name must end in one of {', '.join(_PICTURES)}"
            )
        files.require_writable(self.plot)

    def _print(self, curve: Curve, ranged: bool, method: str) -> None:
        if self.as_csv:
            print(curve.to_csv(), end="")
        elif self.as_json and ranged:
            common.print_json({"rows": [_json_row(curve, row) for row in curve.rows]})
        elif self.as_json:
            named = {"method": curve.rows[0].method} if method == "auto" else {}
            common.print_json(_fields(curve, curve.rows[0]) | named)
        elif ranged:
            _print_table(curve)
        else:
            _print_one(curve, method == "auto")

    def show(self, curve: Curve, grid: Grid, method: str) -> None:
        """Gives every row, and only then refuses if some have no answer."""
        ends = zip(grid.given, (curve.rows[0], curve.rows[-1]), strict=False)
        if limits := [row.beta for given, row in ends if is_max(given)]:
            # Each method has its own limit, so "max" can stand for very different values.
            limit_of = "the exact sampler" if method == "sample" else "Corollary 5.3"
            beta = common.limit_text(limits[0])
            print(f"notice: beta = {beta}, the limit of {limit_of}", file=sys.stderr)
        try:
            self._print(curve, grid.points is not None, method)
        finally:  # A closed pipe is no reason to lose the picture.
            if self.plot is not None:
                with doing("drawing the picture"):
                    files.write_file(self.plot, picture(curve, self.plot.suffix.lower()[1:]))
        if curve.refusal:
            raise InputError(curve.refusal)
