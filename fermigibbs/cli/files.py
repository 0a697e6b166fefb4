"""Writing the files that a command was asked for."""

import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from fermigibbs.problem.errors import InputError
from fermigibbs.problem.quoting import quote


@contextmanager
def _writing(path: Path) -> Iterator[None]:
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        yield
    except OSError as error:
        raise InputError(f"cannot write {quote(str(path))}: {error.strerror}") from None


def require_writable(path: Path | None) -> None:
    """Refuses a path before a long run instead of after it. An existing file is left as it is."""
    if path is not None:
        with (
            _writing(path),
            open(path, "ab") if os.path.exists(path) else tempfile.TemporaryFile(dir=path.parent),
        ):
            pass


def write_file(path: Path, content: bytes) -> None:
    with _writing(path):
        path.write_bytes(content)
