"""The `fermigibbs` command: its subcommands, and how it ends."""

import os
import sys
import warnings
from collections.abc import Callable
from functools import wraps
from typing import Annotated, Any

import typer

from fermigibbs.cli import audit, expect, faults, info, law, logz, porting, sample, syk, threshold
from fermigibbs.problem.errors import InputError
from fermigibbs.problem.notices import Notice

BAD_INPUT = 2
INTERRUPTED = 130
CLOSED_PIPE = 141

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)


def _ending_quietly(command: Callable[..., None]) -> Callable[..., None]:
    """Left to the framework, a closed pipe or Ctrl-C can exit with 1, like a failed check."""

    @wraps(command)
    def run(**options: Any) -> None:
        try:
            try:
                command(**options)
            finally:
                sys.stdout.flush()
        except BrokenPipeError:
            # Python flushes standard output once more on exit, which must not fail again.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            sys.exit(CLOSED_PIPE)
        except KeyboardInterrupt:
            sys.exit(INTERRUPTED)

    return run


for command in (
    audit.audit,
    info.info,
    law.law,
    sample.sample,
    expect.expect,
    logz.logz,
    syk.syk,
    threshold.threshold,
    porting.vectors,
    porting.conform,
    porting.adapter,
    faults.faults,
):
    app.command()(_ending_quietly(command))


def _print_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(version("fermigibbs"))
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool,
        typer.Option(
            "--version", callback=_print_version, is_eager=True, help="Print the version."
        ),
    ] = False,
) -> None:
    """An executable, machine-checked edition of "High-Temperature Fermionic Gibbs States are
    Mixtures of Gaussian States" (arXiv:2505.09730).

    Exit status: 0 fine, 1 a check failed, 2 bad input, 130 interrupted, 141 closed pipe.
    """


def _show_warning(message: Warning | str, category: type[Warning], *_: Any, **__: Any) -> None:
    kind = "notice" if issubclass(category, Notice) else "warning"
    print(f"{kind}: {message}", file=sys.stderr)


def main(arguments: list[str] | None = None) -> None:
    """Runs the command line and exits."""
    with warnings.catch_warnings():
        warnings.simplefilter("default", Notice)
        warnings.showwarning = _show_warning
        try:
            app(arguments, prog_name="fermigibbs")
        except InputError as error:
            print(f"error: {error}", file=sys.stderr)
            sys.exit(BAD_INPUT)
