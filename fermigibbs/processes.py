"""Worker processes that stop when their parent does.

loky 3.7 would need the same repairs: its workers outlive a killed parent, and its shutdown prints a
traceback if a future was cancelled, and hangs if a worker ended halfway through a large result.
"""

import multiprocessing
import os
import signal
import threading
import time
import weakref
from collections.abc import Callable, Iterator
from concurrent.futures import Future, InvalidStateError, ProcessPoolExecutor
from contextlib import contextmanager, suppress
from functools import partial
from multiprocessing.connection import Connection
from typing import Any

_THREAD_COUNTS = (
    "OMP_NUM_THREADS",
    "OPENBLAS_NUM_THREADS",
    "MKL_NUM_THREADS",
    "VECLIB_MAXIMUM_THREADS",
)
# Some wrappers deliver one Ctrl-C twice, so a repeat counts only after this long.
_SECONDS_BEFORE_INSISTING = 1


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextmanager
def interrupts_deferred() -> Iterator[None]:
    """Holds Ctrl-C back until the block ends. Should the block be stuck, a second one kills."""
    usual = signal.getsignal(signal.SIGINT)
    if not callable(usual) or threading.current_thread() is not threading.main_thread():
        yield
        return
    heard: list[float] = []

    def note(*_: object) -> None:
        heard.append(time.monotonic())
        if heard[-1] - heard[0] > _SECONDS_BEFORE_INSISTING:
            signal.signal(signal.SIGINT, signal.SIG_DFL)
            signal.raise_signal(signal.SIGINT)

    signal.signal(signal.SIGINT, note)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, usual)
        if heard:
            usual(signal.SIGINT, None)


@contextmanager
def _inherited_by_workers() -> Iterator[None]:
    """One BLAS thread, and no Ctrl-C. Both must hold while a worker is still importing."""
    names = () if any(name in os.environ for name in _THREAD_COUNTS) else _THREAD_COUNTS
    os.environ.update(dict.fromkeys(names, "1"))
    can_mask = hasattr(signal, "pthread_sigmask")
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT}) if can_mask else ()
    try:
        yield
    finally:
        if can_mask:
            signal.pthread_sigmask(signal.SIG_SETMASK, mask)
        for name in names:
            os.environ.pop(name, None)


def _fail_unless_cancelled(future: "weakref.ref[Future[Any]]", error: BaseException) -> None:
    if (alive := future()) is not None:
        with suppress(InvalidStateError):
            Future.set_exception(alive, error)


class _Pool(ProcessPoolExecutor):
    def submit(self, function: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        with interrupts_deferred(), _inherited_by_workers():  # Submitting starts the workers.
            future = super().submit(function, *args, **kwargs)
        # When its workers end, Python 3.11's pool fails even cancelled futures, with a traceback.
        vars(future)["set_exception"] = partial(_fail_unless_cancelled, weakref.ref(future))
        return future


def _exit_when_closed(lifeline: Connection) -> None:
    try:
        lifeline.recv()
    except (EOFError, OSError):
        os._exit(1)


def _start_worker(lifeline: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to handle.
    threading.Thread(target=_exit_when_closed, args=(lifeline,), daemon=True).start()


@contextmanager
def worker_pool(jobs: int) -> Iterator[ProcessPoolExecutor]:
    """A pool whose workers end at once on an exception."""
    context = multiprocessing.get_context("spawn")
    lifeline, held = context.Pipe(duplex=False)
    pool = _Pool(jobs, context, partial(_start_worker, lifeline))
    results = getattr(pool._result_queue, "_writer", None)
    try:
        yield pool
        pool.shutdown(cancel_futures=True)
    finally:
        held.close()
        if results is not None:
            # A worker may end halfway through a large result. While this process too holds the
            # pipe open, the pool waits for the other half for ever.
            results.close()
        pool.shutdown()
        lifeline.close()
