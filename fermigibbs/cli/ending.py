"""How a command ends: the exit status and the message for each kind of exception."""

import os
import sys
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any, NoReturn, TextIO

from typer.core import TyperGroup

from fermigibbs.cli.streams import dependable_streams
from fermigibbs.problem.errors import InputError
from fermigibbs.system import SYSTEM_FAILED, SystemFailureError, system_failure
from fermigibbs.waits import left_running

BAD_INPUT = 2
BUG = 4
INTERRUPTED = 130
CLOSED_PIPE = 141


@contextmanager
def _kept_from_the_framework() -> Iterator[None]:
    """It would turn these into the status 1, which means that a check failed."""
    try:
        yield
    except BrokenPipeError:
        sys.exit(CLOSED_PIPE)
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)
    except EOFError as error:
        raise RuntimeError("a stream ended early") from error


class Commands(TyperGroup):
    # A context's class is Click's or Typer's own, by version.
    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        with _kept_from_the_framework():
            return super().parse_args(ctx, args)

    def invoke(self, ctx: Any) -> Any:
        with _kept_from_the_framework():
            return super().invoke(ctx)


def _outcome(program: Callable[[], object]) -> tuple[int | str | None, str]:
    """The status, and what is left to say on standard error."""
    status: int | str | None = 0
    try:
        if sys.stdout is None:
            raise SystemFailureError("standard output is closed")
        try:
            program()
        except SystemExit as ended:
            status = ended.code
        sys.stdout.flush()
    except BrokenPipeError:
        return CLOSED_PIPE, ""
    except KeyboardInterrupt:
        return INTERRUPTED, ""
    except Exception as error:
        traceback.clear_frames(error.__traceback__)  # They may hold all the memory there is.
        if failure := system_failure(error):
            return SYSTEM_FAILED, f"error: {failure}\n"
        if isinstance(error, InputError):
            return BAD_INPUT, f"error: {error}\n"
        return BUG, traceback.format_exc()
    return status, ""


def _flush(stream: TextIO) -> None:
    try:
        stream.flush()
    except OSError:
        # Python flushes once more on exit, and a failure there would change the status.
        with suppress(OSError), open(os.devnull, "wb") as nowhere:
            os.dup2(nowhere.fileno(), stream.fileno())


def run_and_exit(program: Callable[[], object]) -> NoReturn:
    with dependable_streams():
        status, message = _outcome(program)
        if sys.stdout is not None:
            _flush(sys.stdout)
        with suppress(OSError):
            sys.stderr.write(message)
        _flush(sys.stderr)
    if status == INTERRUPTED and left_running():
        os._exit(INTERRUPTED)  # Python would wait for that call to end.
    sys.exit(status)
