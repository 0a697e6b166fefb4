"""Telling a failure of the machine from a failure of the mathematics or of the input."""

import errno
import os
import shutil
from concurrent.futures import BrokenExecutor

SYSTEM_FAILED = 3
"""The exit status for it."""

_ERRNOS = (
    errno.ENOSPC,
    errno.EDQUOT,
    errno.EFBIG,
    errno.EIO,
    errno.ENOMEM,
    errno.EAGAIN,
    errno.EMFILE,
    errno.ENFILE,
)
# These come with no error number.
_PHRASES = {
    "failed to map segment": "out of memory: a library could not be loaded",
    "cannot map zero-fill pages": "out of memory: a library could not be loaded",
    "Cannot allocate memory": "out of memory",
    "can't start new thread": "out of memory or threads: a thread could not start",
    "No usable temporary directory": "no temporary folder can be written to; is the disk full?",
}


class SystemFailureError(Exception):
    """The machine failed, and the message says how."""


def _own_failure(error: BaseException) -> str | None:
    if isinstance(error, SystemFailureError):
        return str(error)
    if isinstance(error, MemoryError):
        return "out of memory"
    if isinstance(error, BrokenExecutor):
        return "a worker process ended abruptly: it was killed, or ran out of memory"
    if isinstance(error, shutil.Error):  # It keeps only the text of its causes.
        return next((text for text in map(os.strerror, _ERRNOS) if text in str(error)), None)
    if isinstance(error, OSError) and error.errno in _ERRNOS:
        return os.strerror(error.errno) + (f": {error.filename!r}" if error.filename else "")
    if isinstance(error, OSError | ImportError | RuntimeError):
        return next((said for phrase, said in _PHRASES.items() if phrase in str(error)), None)
    return None


def system_failure(error: BaseException) -> str | None:
    """One line on what the machine lacked, if that is what led to the error."""
    link: BaseException | None = error
    seen = set()
    while link is not None and id(link) not in seen:  # Libraries wrap errors in their own.
        if failure := _own_failure(link):
            return failure
        seen.add(id(link))
        link = link.__cause__ or link.__context__
    return None
