"""Standard output and error, made to write all that they are given or to fail."""

import io
import os
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, redirect_stderr, redirect_stdout
from typing import TextIO

# With these, a character that the encoding lacks is an error.
_REFUSING = ("strict", "surrogateescape", "surrogatepass")


def _dependable(stream: TextIO, opened: ExitStack) -> TextIO:
    if not isinstance(stream, io.TextIOWrapper):
        return stream
    if stream.errors in _REFUSING:
        stream.reconfigure(errors="namereplace")
    if not isinstance(stream.buffer, io.RawIOBase):
        return stream
    # Unbuffered text drops the rest of a short write in silence. A buffer for each line does not.
    return opened.enter_context(
        open(stream.fileno(), "w", 1, stream.encoding, stream.errors, closefd=False)
    )


@contextmanager
def dependable_streams() -> Iterator[None]:
    with ExitStack() as opened:
        # With no standard error, `print` would put the messages among the results.
        errors = sys.stderr or opened.enter_context(open(os.devnull, "w"))
        with (
            redirect_stdout(_dependable(sys.stdout, opened)),
            redirect_stderr(_dependable(errors, opened)),
        ):
            yield
