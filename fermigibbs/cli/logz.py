"""`fermigibbs logz`."""

from typing import Annotated

import typer

from fermigibbs.api.arguments import parse_grid
from fermigibbs.api.sweep import sweep
from fermigibbs.api.thermal import LOG_Z_METHODS, ask_for_log_z
from fermigibbs.cli import common
from fermigibbs.cli.rows import Output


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
