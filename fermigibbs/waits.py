"""Long waits: saying what they are for, at the level INFO of `logging`, and breaking them off."""

import logging
import os
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import contextmanager, suppress
from typing import Any, TypeVar

# The variable is for the tests, whose subprocesses must not depend on the clock either.
QUIET_SECONDS = float(os.environ.get("_FERMIGIBBS_QUIET_SECONDS", 2))

LOG = logging.getLogger("fermigibbs")

Result = TypeVar("Result")
_NATIVE_CALL = "fermigibbs native call"


def announce(what: str, seconds: float) -> bool:
    """Says `what` at once if it is expected to take long, and returns whether it is."""
    if long := seconds >= QUIET_SECONDS:
        LOG.info(what)
    return long


@contextmanager
def doing(what: str) -> Iterator[None]:
    """Says `what`, once, if the block is still running after the quiet seconds."""
    if not LOG.isEnabledFor(logging.INFO) or announce(what, 0):
        yield
        return
    timer = threading.Timer(QUIET_SECONDS, LOG.info, [what])
    timer.daemon = True
    try:
        with suppress(RuntimeError):  # The work needs no thread, so it goes on without one.
            timer.start()
        yield
    finally:
        timer.cancel()
        if timer.is_alive():
            timer.join()  # No message may come after the result.


class _CallbackHandler(logging.Handler):
    def __init__(self, tell: Callable[[str], object]) -> None:
        super().__init__()
        self.tell = tell

    def emit(self, record: logging.LogRecord) -> None:
        with suppress(OSError):  # A message that cannot be written is no reason to stop.
            self.tell(record.getMessage())


@contextmanager
def told_to(tell: Callable[[str], object]) -> Iterator[None]:
    """Turns the messages on, and gives them to `tell` alone."""
    handler, level, propagate = _CallbackHandler(tell), LOG.level, LOG.propagate
    LOG.addHandler(handler)
    LOG.setLevel(logging.INFO)
    LOG.propagate = False
    try:
        yield
    finally:
        LOG.removeHandler(handler)
        LOG.setLevel(level)
        LOG.propagate = propagate


def interruptibly(function: Callable[..., Result], *arguments: Any, **options: Any) -> Result:
    """Calls native code that cannot be cut into pieces, in a thread, so that Ctrl-C is heard.

    After Ctrl-C the call runs on to its end, and its result is dropped.
    """
    thread = ThreadPoolExecutor(1, _NATIVE_CALL)
    try:
        call = thread.submit(function, *arguments, **options)
    except RuntimeError:  # No thread can start, and the work needs none.
        return function(*arguments, **options)
    thread.shutdown(wait=False)
    while not call.done():
        wait([call], 0.1)  # On Windows, a wait with no end is deaf too.
    return call.result()


def left_running() -> bool:
    """Whether a call of `interruptibly` is still at work."""
    return any(thread.name.startswith(_NATIVE_CALL) for thread in threading.enumerate())
