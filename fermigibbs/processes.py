"""Worker processes that stop when their parent does.

loky 3.7 would need the same repairs: its workers outlive a killed parent, and its shutdown prints a
traceback if a future was cancelled, and hangs if a worker ended halfway through a large result.
"""

import logging
import os
import signal
import threading
import time
import weakref
from collections.abc import Callable, Iterator
from concurrent.futures import Future, InvalidStateError, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from multiprocessing.connection import Connection, wait
from multiprocessing.context import SpawnContext, SpawnProcess
from typing import Any

from fermigibbs.system import SYSTEM_FAILED, system_failure
from fermigibbs.waits import LOG, told_to

_THREAD_COUNTS = (
    "OMP_NUM_THREADS",
    "OPENBLAS_NUM_THREADS",
    "MKL_NUM_THREADS",
    "VECLIB_MAXIMUM_THREADS",
)
# Some wrappers deliver one Ctrl-C twice, so a repeat counts only after this long.
_SECONDS_BEFORE_INSISTING = 1
_SECONDS_BETWEEN_LOOKS = 0.2
# What a worker sets up for as long as it lives.
_WORKER_LIFE = ExitStack()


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
            try:
                future = super().submit(function, *args, **kwargs)
            except OSError:
                # When a worker ends, Python 3.11's pool closes pipes that a starting one needs.
                if self._broken:
                    raise BrokenProcessPool(self._broken) from None
                raise
        # When its workers end, Python 3.11's pool fails even cancelled futures, with a traceback.
        vars(future)["set_exception"] = partial(_fail_unless_cancelled, weakref.ref(future))
        return future


def _exit_when_closed(lifeline: Connection) -> None:
    try:
        lifeline.recv()
    except (EOFError, OSError):
        os._exit(1)


def _start_worker(lifeline: Connection, messages: Connection | None) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to handle.
    threading.Thread(target=_exit_when_closed, args=(lifeline,), daemon=True).start()
    if messages:  # They are short enough for the pipe to keep each one whole.
        _WORKER_LIFE.enter_context(told_to(messages.send))


class _Worker(SpawnProcess):
    def run(self) -> None:
        try:
            super().run()
        except Exception as error:
            if not system_failure(error):
                raise
            os._exit(SYSTEM_FAILED)  # The parent reports the loss, with no traceback.


class _Context(SpawnContext):
    Process = _Worker


def _relay(messages: Connection, said: set[str]) -> None:
    """Says what the workers wait for: once, however many of them do."""
    while messages.poll():
        if (what := messages.recv()) not in said:
            said.add(what)
            LOG.info(what)


def _end_workers(
    pool: Any, pipes: list[Connection], over: threading.Event, meanwhile: Callable[[], None]
) -> None:
    """Closes this process's ends of the pipes, once the work is over or any worker has ended.

    A worker may end halfway through a large result. The pool then waits for the other half for as
    long as this process, or another worker, holds the pipe open.
    """
    while not over.wait(_SECONDS_BETWEEN_LOOKS):
        meanwhile()
        workers = list((pool._processes or {}).values())
        if wait([worker.sentinel for worker in workers], 0):
            break
    with pool._shutdown_lock:  # No worker may start with a closed pipe.
        pool._broken = pool._broken or "the workers have ended"
        for pipe in pipes:
            pipe.close()


@contextmanager
def worker_pool(jobs: int) -> Iterator[ProcessPoolExecutor]:
    """A pool whose workers all end at once on an exception, or when one of them is killed."""
    context = _Context()
    lifeline, held = context.Pipe(duplex=False)
    heard, told = context.Pipe(duplex=False)
    relay = partial(_relay, heard, set())
    messages = told if LOG.isEnabledFor(logging.INFO) else None
    pool = _Pool(jobs, context, partial(_start_worker, lifeline, messages))
    results: Any = pool._result_queue
    over = threading.Event()
    watcher = threading.Thread(
        target=_end_workers, args=(pool, [held, results._writer], over, relay), daemon=True
    )
    watcher.start()
    try:
        yield pool
        vars(pool)["_result_queue"] = None  # Or `shutdown` and the watcher could both close it.
        pool.shutdown(cancel_futures=True)
    finally:
        over.set()
        watcher.join()
        pool.shutdown()
        relay()
        for pipe in (results, lifeline, heard, told):
            pipe.close()
