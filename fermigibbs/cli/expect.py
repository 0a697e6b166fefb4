"""`fermigibbs expect`."""

from typing import Annotated

import typer

from fermigibbs.api.arguments import parse_grid
from fermigibbs.api.sweep import sweep
from fermigibbs.api.thermal import MEAN_METHODS, ask_for_means, refuse_unless_sampling
from fermigibbs.cli import common
from fermigibbs.cli.rows import Output

_OBSERVABLE_HELP = (
    "energy, density, number, double, szsz:p,q, sites such as 0,3, or an operator such as "
    "'[0^ 0]'. May be repeated."
)
_EPSILON_HELP = "The largest error to accept from series or dense. The series aims at 1e-6."
_SAMPLES_HELP = "Estimates for each observable.  [default: 2e7 / its terms, from 100 to 1e6]"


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
