"""Writing the files that a command was asked for."""

import errno
import os
import re
import secrets
import shutil
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from fermigibbs.problem.errors import InputError, quote
from fermigibbs.system import SystemFailureError, system_failure

# Even when one of these leads to a regular file, it names a stream that is already open.
_STREAM = re.compile(r"/dev/(stdout|stderr)|/(?:dev|proc/self)/fd/([0-9]{1,9})")


@contextmanager
def writing(path: Path) -> Iterator[None]:
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        yield
    except OSError as error:
        kind = SystemFailureError if system_failure(error) else InputError
        raise kind(f"cannot write {quote(str(path))}: {error.strerror}") from None


def require_writable(path: Path | None) -> None:
    """Refuses a path before a long run instead of after it. An existing file is left as it is."""
    if path is not None:
        with (
            writing(path),
            open(path, "ab") if os.path.exists(path) else tempfile.TemporaryFile(dir=path.parent),
        ):
            pass


def _replace(path: Path, content: bytes) -> None:
    draft = path.with_name(f".fermigibbs-{secrets.token_hex(8)}")
    try:
        with open(draft, "xb") as file:
            if path.exists():
                shutil.copymode(path, draft)
            file.write(content)
            file.flush()
            os.fsync(file.fileno())  # Some file systems report a full disk only now.
        os.replace(draft, path)
    finally:
        draft.unlink(missing_ok=True)


def _overwrite(path: Path, content: bytes) -> None:
    """Claims the extra room before it touches the old content."""
    size = path.stat().st_size
    try:
        with open(path, "ab") as file:
            file.write(content[size:])
    except OSError:
        os.truncate(path, size)
        raise
    with open(path, "r+b") as file:
        file.write(content)
        file.truncate()


def write_file(path: Path, content: bytes) -> None:
    """Writes the whole content, or leaves an existing file as it was."""
    with writing(path):
        if stream := _STREAM.fullmatch(str(path)):
            # Opened anew, a file would be emptied, and later output would overwrite this.
            sys.stdout.flush()
            descriptor = int(stream[2] or {"stdout": 1, "stderr": 2}[stream[1]])
            with open(descriptor, "wb", closefd=False) as file:
                file.write(content)
            return
        if path.exists() and not path.is_file():
            path.write_bytes(content)
            return
        require_writable(path)  # Renaming would pass over a read-only file's protection.
        try:
            _replace(Path(os.path.realpath(path)), content)
        except OSError as error:
            # The file may be writable though its folder is not, or be mounted by itself.
            fixed = error.errno in (errno.EACCES, errno.EPERM, errno.EROFS, errno.EBUSY)
            if not (fixed and path.exists()):
                raise
            _overwrite(path, content)
