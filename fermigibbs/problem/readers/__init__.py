"""Readers of Hamiltonian files. The content decides the format, never the file's name."""

import re
from collections.abc import Callable
from typing import NamedTuple

from fermigibbs.problem.errors import InputError
from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.problem.readers.decoding import decode, normalise
from fermigibbs.problem.readers.fcidump import is_fcidump, read_fcidump
from fermigibbs.problem.readers.native import read_native
from fermigibbs.problem.readers.openfermion import read_openfermion
from fermigibbs.problem.readers.tensor import is_tensor, read_tensor


class Reader(NamedTuple):
    recognises: Callable[[str], bool]
    read: Callable[[str], Hamiltonian]


# The first that recognises a text reads it. Only JSON may open with a /* comment */.
READERS = (
    Reader(lambda text: text.lstrip()[0] in "{/", read_native),
    Reader(is_fcidump, read_fcidump),
    Reader(is_tensor, read_tensor),
    Reader(lambda text: True, read_openfermion),
)


def is_written_out(text: str) -> bool:
    """Whether an argument may be an operator itself, rather than a name: it has a bracket."""
    return re.search(r"[\[({]", text) is not None


def read_bytes(data: bytes) -> Hamiltonian:
    """The Hamiltonian in a file's bytes."""
    return read_text(decode(data))


def read_text(text: str) -> Hamiltonian:
    """The Hamiltonian in a text of any format in the table."""
    text = normalise(text)
    if not text.strip():
        raise InputError("the input is empty (write 0 for the zero Hamiltonian)")
    return next(reader for reader in READERS if reader.recognises(text)).read(text)
