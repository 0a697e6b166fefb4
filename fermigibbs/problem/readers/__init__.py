"""Readers of Hamiltonian files. The content decides the format, never the file's name."""

import re
from collections.abc import Callable

from fermigibbs.problem.errors import InputError
from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.problem.readers.decoding import decode, normalise, unfenced
from fermigibbs.problem.readers.fcidump import is_fcidump, read_fcidump
from fermigibbs.problem.readers.native import read_native
from fermigibbs.problem.readers.openfermion import read_openfermion
from fermigibbs.problem.readers.tensor import is_tensor, read_tensor

# The first that recognises a text reads it. Only JSON may open with a /* comment */.
READERS: tuple[tuple[Callable[[str], bool], Callable[[str], Hamiltonian]], ...] = (
    (lambda text: text.lstrip()[0] in "{/", read_native),
    (is_fcidump, read_fcidump),
    (is_tensor, read_tensor),
    (lambda text: True, read_openfermion),
)


def is_written_out(text: str) -> bool:
    """Whether an argument may be an operator itself, rather than a name: it has a bracket."""
    return re.search(r"[\[({]", text) is not None


def read_bytes(data: bytes) -> Hamiltonian:
    """The Hamiltonian in a file's bytes."""
    return read_text(decode(data))


def read_text(text: str) -> Hamiltonian:
    """The Hamiltonian in a text of any format in the table."""
    text = unfenced(normalise(text))
    if not text.strip():
        raise InputError("the input is empty (write 0 for the zero Hamiltonian)")
    return next(read for recognises, read in READERS if recognises(text))(text)
