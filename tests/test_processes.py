"""Workers run standard-library functions only, since a spawned process cannot import a test."""

import multiprocessing
import os
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures.process import BrokenProcessPool

import pytest

from fermigibbs.processes import usable_cores, worker_pool

PATIENCE = 30


def test_usable_cores():
    assert 1 <= usable_cores() <= os.cpu_count()


def test_a_worker_ignores_ctrl_c_and_ends_with_the_pool():
    with worker_pool(1) as pool:
        worker = pool.submit(os.getpid).result(PATIENCE)
        assert worker != os.getpid()
        assert pool.submit(signal.getsignal, signal.SIGINT).result(PATIENCE) == signal.SIG_IGN
    assert worker not in [child.pid for child in multiprocessing.active_children()]


def test_an_exception_ends_a_busy_worker():
    with pytest.raises(KeyboardInterrupt), worker_pool(1) as pool:
        pool.submit(os.getpid).result(PATIENCE)
        busy = pool.submit(time.sleep, PATIENCE)
        while not (busy.running() or busy.done()):
            time.sleep(0.01)
        raise KeyboardInterrupt
    assert isinstance(busy.exception(PATIENCE), BrokenProcessPool)


def test_the_death_of_an_idle_worker_ends_a_busy_one():
    with worker_pool(2) as pool:
        busy = pool.submit(time.sleep, PATIENCE)
        while not busy.running():
            time.sleep(0.01)
        os.kill(pool.submit(os.getpid).result(PATIENCE), signal.SIGKILL)
        assert isinstance(busy.exception(PATIENCE), BrokenProcessPool)
        with pytest.raises(BrokenProcessPool):
            pool.submit(os.getpid)


def test_a_worker_ignores_ctrl_c_while_it_starts():
    """In a new process, where no earlier pool has started multiprocessing's own helper."""
    script = (
        "import multiprocessing, os, signal\n"
        "from fermigibbs.processes import worker_pool\n"
        "with worker_pool(1) as pool:\n"
        "    future = pool.submit(abs, -1)\n"
        "    os.kill(multiprocessing.active_children()[0].pid, signal.SIGINT)\n"
        "    print(future.result())\n"
    )
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, timeout=PATIENCE)
    assert (run.stdout, run.stderr) == (b"1\n", b"")


def test_a_failed_task_leaves_its_worker_usable():
    with worker_pool(1) as pool:
        worker = pool.submit(os.getpid).result(PATIENCE)
        error = pool.submit(int, "x").exception(PATIENCE)
        assert isinstance(error, ValueError) and "Traceback" in error.__notes__[0]
        # In turn the task, the result and the exception cannot be pickled.
        assert isinstance(pool.submit(id, threading.Lock()).exception(PATIENCE), TypeError)
        assert isinstance(pool.submit(eval, "memoryview(b'')").exception(PATIENCE), TypeError)
        error = pool.submit(exec, "raise KeyError(memoryview(b''))").exception(PATIENCE)
        assert isinstance(error, RuntimeError) and "KeyError" in str(error)
        assert pool.submit(os.getpid).result(PATIENCE) == worker


def test_a_worker_ends_when_its_parent_dies_without_cleaning_up():
    script = (
        "import os, time\n"
        "from fermigibbs.processes import worker_pool\n"
        "with worker_pool(1) as pool:\n"
        "    print(pool.submit(os.getpid).result(), flush=True)\n"
        "    pool.submit(time.sleep, 600)\n"
        "    time.sleep(0.2)\n"
        "    os._exit(7)\n"
    )
    # The worker inherits the output pipe, so `run` returns only once the worker has ended too.
    try:
        run = subprocess.run([sys.executable, "-c", script], capture_output=True, timeout=PATIENCE)
    except subprocess.TimeoutExpired as expired:
        os.kill(int(expired.stdout), signal.SIGTERM)
        pytest.fail("the worker outlived its parent")
    assert run.returncode == 7, run.stderr


def test_a_worker_killed_halfway_through_a_result_breaks_the_pool(tmp_path):
    script = tmp_path / "halfway.py"
    script.write_text(
        "import os, signal, time\n"
        "from multiprocessing.connection import Connection\n"
        "from fermigibbs.processes import worker_pool\n"
        "def send_half(pipe, data):\n"
        "    if len(data) > 100:\n"
        "        os.write(pipe.fileno(), data[: len(data) // 2])\n"
        "        os.kill(os.getpid(), signal.SIGKILL)\n"
        "    os.write(pipe.fileno(), data)\n"
        "def large():\n"
        "    Connection._send = send_half\n"
        "    return bytes(1 << 20)\n"
        "if __name__ == '__main__':\n"
        "    with worker_pool(2) as pool:\n"
        "        pool.submit(time.sleep, 600)\n"
        "        pool.submit(large).result()\n"
    )
    run = subprocess.run([sys.executable, script], capture_output=True, timeout=PATIENCE)
    assert b"BrokenProcessPool" in run.stderr.splitlines()[-1]


def test_a_worker_with_no_memory_for_its_task_ends_without_a_traceback(capfd):
    class TooLarge:
        def __reduce__(self):
            return bytes, (1 << 62,)

    with pytest.raises(BrokenProcessPool), worker_pool(1) as pool:
        pool.submit(id, TooLarge()).result(PATIENCE)
    assert not capfd.readouterr().err
