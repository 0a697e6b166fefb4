"""`fermigibbs expect` and `logz`, with their output: text, CSV or JSON, and a picture."""

import sys
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Annotated, Any

import typer

from fermigibbs.api.arguments import Grid, is_max, parse_grid
from fermigibbs.api.results import LogPartition, value_of
from fermigibbs.api.rows import Curve, Row, picture
from fermigibbs.api.sweep import sweep
from fermigibbs.api.thermal import (
    LOG_Z_METHODS,
    MEAN_METHODS,
    ask_for_log_z,
    ask_for_means,
    refuse_unless_sampling,
)
from fermigibbs.cli import common, files
from fermigibbs.problem.errors import InputError, quote
from fermigibbs.waits import doing

_PICTURES = (".svg", ".png", ".pdf")
_OBSERVABLE_HELP = (
    "energy, density, number, double, szsz:p,q, sites such as 0,3, or an operator such as "
    "'[0^ 0]'. May be repeated."
)
_EPSILON_HELP = "The largest error to accept from series or dense. The series aims at 1e-6."
_SAMPLES_HELP = "Estimates for each observable.  [default: 2e7 / its terms, from 100 to 1e6]"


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


def expect(
    source: common.HamiltonianArgument,
    observable: Annotated[list[str], typer.Option(help=_OBSERVABLE_HELP)],
    beta: common.BetasOption = None,
    temperature: common.TemperaturesOption = None,
    method: Annotated[str, typer.Option(help=", ".join(MEAN_METHODS))] = "sample",
    epsilon: Annotated[str | None, typer.Option(help=_EPSILON_HELP)] = None,
    samples: Annotated[int | None, typer.Option(help=_SAMPLES_HELP)] = None,
    seed: common.SeedOption = None,
    jobs: common.JobsOption = None,
    as_json: common.JsonOption = False,
    as_csv: common.CsvOption = False,
    plot: common.PlotOption = None,
    drop_below: common.DropBelowOption = None,
    mu: common.MuOption = None,
    spin_order: common.SpinOrderOption = None,
) -> None:
    """Compute means in the Gibbs state, each with its error.

    Sampling and the series take any size at small beta. The dense method takes up to 12 modes
    at any beta. auto takes the best that can answer at each beta, and names it.
    """
    refuse_unless_sampling(method, jobs=jobs)
    grid, output = parse_grid(beta, temperature), Output(as_json, as_csv, plot)
    h = common.adjusted(source, drop_below, mu, spin_order)
    with common.executor_for(jobs) as executor, common.progress_display("samples") as progress:
        question = ask_for_means(h, observable, method, epsilon, samples, seed, executor)
        curve = sweep(question, grid, progress)
    output.show(curve, grid, method)


def logz(
    source: common.HamiltonianArgument,
    beta: common.BetasOption = None,
    temperature: common.TemperaturesOption = None,
    method: Annotated[str, typer.Option(help=", ".join(LOG_Z_METHODS))] = "series",
    epsilon: Annotated[str, typer.Option(help="The largest error to accept.")] = "1e-6",
    as_json: common.JsonOption = False,
    as_csv: common.CsvOption = False,
    plot: common.PlotOption = None,
    drop_below: common.DropBelowOption = None,
    mu: common.MuOption = None,
    spin_order: common.SpinOrderOption = None,
) -> None:
    """Compute log tr exp(-beta H), with its error.

    The series takes any size, and proves its error at small beta. Its max is the limit of
    Corollary 5.3, and far past that the error is marked as an estimate. The dense method takes up
    to 12 modes at any beta. auto takes the best that can answer at each beta, and names it.
    """
    grid, output = parse_grid(beta, temperature), Output(as_json, as_csv, plot)
    question = ask_for_log_z(common.adjusted(source, drop_below, mu, spin_order), method, epsilon)
    output.show(sweep(question, grid), grid, method)
