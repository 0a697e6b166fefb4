"""Readers of Hamiltonian files. The content decides the format, never the file's name."""

from fermigibbs.problem.errors import InputError
from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.problem.readers.decoding import decode, normalise
from fermigibbs.problem.readers.fcidump import is_fcidump, read_fcidump
from fermigibbs.problem.readers.native import read_native
from fermigibbs.problem.readers.openfermion import read_openfermion


def read_bytes(data: bytes) -> Hamiltonian:
    """The Hamiltonian in a file's bytes."""
    return read_text(decode(data))


def read_text(text: str) -> Hamiltonian:
    """The Hamiltonian in native JSON, in an FCIDUMP or in OpenFermion's printed form."""
    text = normalise(text)
    first = text.lstrip()[:1]
    if not first:
        raise InputError("the input is empty (write 0 for the zero Hamiltonian)")
    if first in "{/":  # Only JSON may open with a /* comment */.
        return read_native(text)
    return read_fcidump(text) if is_fcidump(text) else read_openfermion(text)
