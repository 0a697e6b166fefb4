"""The `fermigibbs` command: its subcommands, and what they all share."""

import sys
import warnings
from collections import Counter
from itertools import islice
from typing import Annotated, Any

import typer
from typer.core import TyperCommand, TyperOption

from fermigibbs.cli import (
    audit,
    convert,
    errata,
    faults,
    info,
    law,
    porting,
    sample,
    syk,
    thermal,
    threshold,
)
from fermigibbs.cli.ending import Commands, run_and_exit
from fermigibbs.problem.errors import quote
from fermigibbs.problem.notices import Notice, notify
from fermigibbs.problem.readers import is_written_out
from fermigibbs.waits import told_to

app = typer.Typer(
    cls=Commands,
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)


class _Command(TyperCommand):
    """Reads an H that starts with a minus sign, and gives a notice when an option is repeated."""

    def _with_operators_shielded(self, args: list[str]) -> list[str]:
        """Puts a space before an H such as -1 [0^ 0], which would be taken for an option."""
        if not any(parameter.name == "source" for parameter in self.params):
            return args
        options = (p for p in self.params if isinstance(p, TyperOption) and not p.is_flag)
        takes_a_value = {name for option in options for name in option.opts}
        shielded, words = [], iter(args)
        for word in words:
            if word == "--":
                shielded += [word, *words]
            elif word in takes_a_value:
                shielded += [word, *islice(words, 1)]
            elif word.startswith("-") and not word.startswith("--") and is_written_out(word):
                shielded.append(f" {word}")
            else:
                shielded.append(word)
        return shielded

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        given = self._with_operators_shielded(args)
        rest = super().parse_args(ctx, list(given))  # Parsing uses the list up.
        values, _, occurrences = self.make_parser(ctx).parse_args(given)
        for option, times in Counter(occurrences).items():
            if (
                times > 1
                and isinstance(option, TyperOption)
                and not (option.multiple or option.is_flag)
            ):
                last = quote(values[str(option.name)])
                notify(f"{option.opts[0]} was given {times} times; only the last, {last}, is used")
        return rest


for command in (
    audit.audit,
    errata.errata,
    info.info,
    convert.convert,
    law.law,
    sample.sample,
    thermal.expect,
    thermal.logz,
    syk.syk,
    threshold.threshold,
    porting.vectors,
    porting.conform,
    porting.adapter,
    faults.faults,
):
    app.command(cls=_Command)(command)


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

    Exit status: 0 fine, 1 a check failed, 2 bad input, 3 the system failed (disk, memory or a
    worker), 4 a bug in fermigibbs, 130 interrupted, 141 closed pipe.
    """


def _show_warning(message: Warning | str, category: type[Warning], *_: Any, **__: Any) -> None:
    kind = "notice" if issubclass(category, Notice) else "warning"
    print(f"{kind}: {message}", file=sys.stderr)


def main(arguments: list[str] | None = None) -> None:
    """Runs the command line and exits."""

    def show_wait(what: str) -> None:
        sys.stderr.write(f"working: {what}\n")  # One write: the main thread may be writing too.

    with warnings.catch_warnings(), told_to(show_wait):
        warnings.simplefilter("default", Notice)
        warnings.showwarning = _show_warning
        run_and_exit(lambda: app(arguments, prog_name="fermigibbs"))
