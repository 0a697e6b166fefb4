"""A port as a child process that speaks JSON Lines, and may misbehave in any way."""

import gc
import json
import os
import selectors
import shlex
import signal
import subprocess
import time
from collections.abc import Sequence
from contextlib import suppress
from typing import Any, NoReturn, Self

from fermigibbs.crosscheck.oracle.compare import shown
from fermigibbs.problem.errors import InputError, quote

MAX_REPLY_BYTES = 16 << 20
_KEPT_OF_STDERR = 600
_GRACE_SECONDS = 1.0
# A sampler gets this many times the timeout, or as many times what its last reply took.
_PATIENCE = 8


class BrokenPortError(Exception):
    """The port no longer follows the protocol, so nothing more can be asked of it."""


class RefusedError(Exception):
    """The port answered with an error, as it should for bad input."""


def _no_constant(name: str) -> NoReturn:
    raise ValueError(name)


def _parsed(line: bytes) -> Any:
    """Without the garbage collector, whose scans of many samples cost more than parsing them."""
    collecting = gc.isenabled()
    gc.disable()
    try:
        return json.loads(line, parse_constant=_no_constant)
    finally:
        if collecting:
            gc.enable()


class PortProcess:
    """Runs the command in a process group of its own, all of which is killed on leaving."""

    def __init__(self, command: Sequence[str], timeout: float) -> None:
        if os.name != "posix":
            raise InputError("conform needs a POSIX system; on Windows, use WSL")
        pipe = subprocess.PIPE
        try:
            self._child = subprocess.Popen(
                command, bufsize=0, stdin=pipe, stdout=pipe, stderr=pipe, start_new_session=True
            )
        except (OSError, ValueError) as error:
            cause = getattr(error, "strerror", error)
            raise InputError(f"cannot start {quote(shlex.join(command))}: {cause}") from None
        stdin, stdout, stderr = self._child.stdin, self._child.stdout, self._child.stderr
        assert stdin and stdout and stderr
        self._pipes = stdin, stdout, stderr
        os.set_blocking(stdin.fileno(), False)
        self._timeout, self._asked = timeout, 0
        self._output, self._errors = bytearray(), b""
        self._last_reply = 0.0

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: object, *_: object) -> None:
        try:
            self._pipes[0].close()
            with suppress(subprocess.TimeoutExpired):
                self._child.wait(0 if kind else _GRACE_SECONDS)
        finally:
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(self._child.pid, signal.SIGKILL)
            self._child.wait()
            for pipe in self._pipes:
                pipe.close()

    def __call__(self, op: str, given: Any) -> Any:
        """The port's result for one request."""
        self._asked += 1
        request = json.dumps({"id": self._asked, "op": op, "input": given})
        started, allowed = time.monotonic(), self._timeout
        if op.startswith("sample_"):
            allowed = _PATIENCE * max(allowed, self._last_reply)
        line = self._exchange(request.encode() + b"\n", allowed)
        self._last_reply = time.monotonic() - started
        try:
            reply = _parsed(line)
        except (ValueError, RecursionError):
            text = shown(line[:200].decode(errors="replace"))
            self._broken(f"printed a line that is not JSON: {text}; logs belong on standard error")
        if not isinstance(reply, dict) or reply.get("id") != self._asked:
            text = shown(line[:200].decode(errors="replace"))
            self._broken(f"printed {text} instead of a reply with the id {self._asked}")
        if reply.get("error") is not None:
            raise RefusedError(shown(reply["error"]))
        if "result" not in reply:
            self._broken("replied with neither a result nor an error")
        return reply["result"]

    def ending(self) -> tuple[int | None, bytes]:
        """The exit status, or None while the port runs, and the end of its standard error."""
        return self._child.poll(), self._errors

    def _broken(self, what: str) -> NoReturn:
        errors = self._errors.decode(errors="replace").strip()
        tail = f". Its standard error ends: {shown(errors, 2 * _KEPT_OF_STDERR)}" if errors else ""
        raise BrokenPortError(f"the port {what}{tail}")

    def _exchange(self, unsent: bytes, timeout: float) -> bytes:
        """Writes while reading both outputs, so that no full pipe can block either side."""
        stdin, stdout, stderr = self._pipes
        deadline, whole = time.monotonic() + timeout, b"\n" in self._output
        with selectors.DefaultSelector() as selector:
            selector.register(stdin, selectors.EVENT_WRITE)
            selector.register(stdout, selectors.EVENT_READ)
            selector.register(stderr, selectors.EVENT_READ)
            while not whole:
                if time.monotonic() > deadline:
                    self._broken(f"gave no whole line within {timeout:g} s; does it flush?")
                ready = selector.select(0.1)
                # A child of the port may keep the pipes open after the port itself has gone.
                if not ready and (
                    self._child.poll() is not None or stdout not in selector.get_map()
                ):
                    self._ended()
                for key, _ in ready:
                    if key.fileobj is stdin:
                        try:
                            unsent = unsent[os.write(key.fd, unsent) :]
                        except BrokenPipeError:
                            unsent = b""
                        if not unsent:
                            selector.unregister(stdin)
                    elif not (data := os.read(key.fd, 1 << 16)):
                        selector.unregister(key.fileobj)
                    elif key.fileobj is stderr:
                        self._errors = (self._errors + data)[-_KEPT_OF_STDERR:]
                    else:
                        self._output += data
                        whole = b"\n" in data
                if len(self._output) > MAX_REPLY_BYTES:
                    self._broken(f"flooded its output: a line is past {MAX_REPLY_BYTES >> 20} MB")
        line, _, self._output = self._output.partition(b"\n")
        return bytes(line)

    def _ended(self) -> NoReturn:
        try:
            status = self._child.wait(_GRACE_SECONDS)
        except subprocess.TimeoutExpired:
            self._broken("closed its output without a reply")
        how = f"was killed by signal {-status}" if status < 0 else f"exited with status {status}"
        self._broken(f"{how} without a reply")
