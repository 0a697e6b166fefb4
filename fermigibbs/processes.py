"""Worker processes that stop when their parent does.

The standard pool and loky 3.7 both let workers outlive a killed parent. They also share one pipe
for all results, and hang if a worker ends halfway through a large one. Here each has its own.
"""

import logging
import multiprocessing
import os
import pickle
import signal
import threading
import time
import traceback
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager, nullcontext
from functools import partial
from multiprocessing import resource_tracker
from multiprocessing.connection import Connection, wait
from multiprocessing.process import BaseProcess
from queue import SimpleQueue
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
_SECONDS_BETWEEN_POLLS = 0.2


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
    if can_mask := hasattr(signal, "pthread_sigmask"):
        resource_tracker.ensure_running()  # The first worker would start it, which unblocks Ctrl-C.
        mask = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    names = () if any(name in os.environ for name in _THREAD_COUNTS) else _THREAD_COUNTS
    os.environ.update(dict.fromkeys(names, "1"))
    try:
        yield
    finally:
        if can_mask:
            signal.pthread_sigmask(signal.SIG_SETMASK, mask)
        for name in names:
            os.environ.pop(name, None)


def _exit_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _answer(pipe: Connection, task: Callable[[], object]) -> None:
    try:
        pipe.send((task(), None))
    except BaseException as error:
        error.add_note(f"In a worker process:\n{traceback.format_exc()}")
        try:
            pipe.send((None, error))
        except (pickle.PicklingError, AttributeError, TypeError):
            pipe.send((None, RuntimeError(error.__notes__[-1])))


def _serve(pipe: Connection, logs: bool) -> None:
    """A worker's life. For each task it sends any log messages, and then (result, exception)."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to handle.
    try:
        threading.Thread(target=_exit_with_parent, daemon=True).start()
        with told_to(pipe.send) if logs else nullcontext():
            while True:
                _answer(pipe, pipe.recv())
    except Exception as error:
        if system_failure(error):
            os._exit(SYSTEM_FAILED)  # The parent reports the loss, with no traceback.
        if not isinstance(error, EOFError | OSError):  # These mean that the parent hung up.
            raise


class _Pool(ThreadPoolExecutor):
    """Each thread hands its task to an idle worker process, and waits for the reply."""

    def __init__(self, jobs: int) -> None:
        super().__init__(jobs)
        self.jobs = jobs
        self.workers: list[BaseProcess] = []
        self.idle: SimpleQueue[Connection] = SimpleQueue()
        self.unfinished: set[Future[Any]] = set()
        self.logged: set[str] = set()
        self.log_lock = threading.Lock()
        self.ended = threading.Event()

    def submit(self, function: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        if self.ended.is_set():
            raise BrokenProcessPool("the workers have ended")
        with interrupts_deferred(), _inherited_by_workers():
            if len(self.workers) < min(len(self.unfinished) + 1, self.jobs):
                self.start_worker()
            future = super().submit(self.call, partial(function, *args, **kwargs))
            self.unfinished.add(future)
            future.add_done_callback(self.unfinished.discard)
        return future

    def start_worker(self) -> None:
        context, logs = multiprocessing.get_context("spawn"), LOG.isEnabledFor(logging.INFO)
        ours, theirs = context.Pipe()
        with theirs:  # Once the worker alone holds this end, its death ends any read or write.
            worker = context.Process(target=_serve, args=(theirs, logs), daemon=True)
            worker.start()
        self.workers.append(worker)
        self.idle.put(ours)

    def call(self, task: Callable[[], object]) -> Any:
        request, pipe = pickle.dumps(task), self.idle.get()
        try:
            pipe.send_bytes(request)
            while isinstance(reply := pipe.recv(), str):
                self.log_once(reply)
        except Exception as failure:
            self.kill_workers()
            raise BrokenProcessPool("a worker process ended abruptly") from failure
        finally:
            self.idle.put(pipe)
        result, error = reply
        if error is not None:
            raise error
        return result

    def log_once(self, what: str) -> None:
        """Says what the workers wait for: once, however many of them do."""
        with self.log_lock:
            if what not in self.logged:
                self.logged.add(what)
                LOG.info(what)

    def watch(self) -> None:
        """No thread reads an idle worker's pipe, so nothing else would see that it has ended."""
        while not self.ended.wait(_SECONDS_BETWEEN_POLLS):
            if wait([worker.sentinel for worker in self.workers], 0):
                self.kill_workers()

    def kill_workers(self) -> None:
        self.ended.set()
        for worker in self.workers:
            worker.kill()


@contextmanager
def worker_pool(jobs: int) -> Iterator[Executor]:
    """A pool whose workers all end at once on an exception, or when one of them is killed."""
    pool = _Pool(jobs)
    watcher = threading.Thread(target=pool.watch, daemon=True)
    watcher.start()
    try:
        yield pool
        pool.shutdown(cancel_futures=True)
    except BaseException:
        pool.kill_workers()
        raise
    finally:
        pool.ended.set()
        watcher.join()
        pool.shutdown(cancel_futures=True)
        while not pool.idle.empty():
            pool.idle.get().close()
        for worker in pool.workers:
            worker.join()
