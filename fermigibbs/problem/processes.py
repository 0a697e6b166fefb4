"""Worker processes that stop when their parent does."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager
from functools import partial
from multiprocessing.connection import Connection
from typing import Any


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _exit_when_closed(lifeline: Connection) -> None:
    try:
        lifeline.recv()
    except (EOFError, OSError):
        os._exit(1)


def _start_worker(lifeline: Connection, prepare: Callable[..., None] | None, *data: Any) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to handle.
    threading.Thread(target=_exit_when_closed, args=(lifeline,), daemon=True).start()
    if prepare:
        prepare(*data)


@contextmanager
def worker_pool(
    jobs: int, prepare: Callable[..., None] | None = None, *data: Any
) -> Iterator[ProcessPoolExecutor]:
    """A pool whose workers each run `prepare(*data)` first, and end at once on an exception."""
    context = multiprocessing.get_context("spawn")
    lifeline, held = context.Pipe(duplex=False)
    pool = ProcessPoolExecutor(jobs, context, partial(_start_worker, lifeline, prepare, *data))
    try:
        yield pool
        pool.shutdown(cancel_futures=True)
    finally:
        held.close()
        pool.shutdown()
        lifeline.close()
