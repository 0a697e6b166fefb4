"""One door for every way of naming a Hamiltonian."""

import errno
import os
import re
import sys
from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from typing import Any, TypeAlias

from fermigibbs.problem import adapters, limits
from fermigibbs.problem.canonical import TermArrays, without_terms_below
from fermigibbs.problem.errors import InputError, prefixed, quote
from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.problem.models.catalogue import MODELS, build_model, names_a_model
from fermigibbs.problem.numbers import to_rational, to_real_coefficient
from fermigibbs.problem.occupations import plus_number
from fermigibbs.problem.readers import is_written_out, read_bytes, read_text
from fermigibbs.problem.readers.native import read_document
from fermigibbs.problem.spins import declared
from fermigibbs.waits import doing

Source: TypeAlias = Hamiltonian | str | os.PathLike[str] | Mapping[str, Any] | adapters.Foreign


def load(
    source: Source,
    *,
    drop_below: float | Fraction | str | None = None,
    mu: float | Fraction | str | None = None,
    spin_order: str | None = None,
) -> Hamiltonian:
    """The Hamiltonian that `source` names. docs/formats.md and docs/python.md give the forms.

    Args:
        source: A Hamiltonian; a path; `-` for standard input; a model such as
            `hubbard:8x8,t=1,U=4`; native JSON, as a dict or as text starting with `{`;
            OpenFermion's text such as `[0^ 1] + [1^ 0]`; or a fermionic operator of OpenFermion,
            Qiskit Nature or ffsim.
            A string that names an existing file is always read as that file.
        drop_below: Drops the terms whose coefficient is smaller in size, once equal Majorana
            strings are merged. A `Notice` gives their number and total weight. The constant stays.
        mu: A chemical potential: the result is H - mu N, for the number N of particles in all
            modes. It comes after `drop_below`, and adds to a model's own `mu`.
        spin_order: Declares which modes are the spins of point p: "interleaved" (2p and 2p + 1),
            "blocked" (p and modes / 2 + p) or "none". No mode is moved.

    Raises:
        InputError: The source cannot be read, or does not hold an even Hermitian operator.
    """
    if drop_below is mu is spin_order is None and isinstance(source, Hamiltonian):
        return source
    with prefixed("the size below which terms are dropped"):
        tolerance = Fraction(0) if drop_below is None else to_rational(drop_below)
        if tolerance < 0:
            raise InputError(f"{quote(drop_below)} is negative")
    with prefixed("the chemical potential mu"):
        potential = Fraction(0) if mu is None else to_real_coefficient(mu)
    from_input = isinstance(source, str) and source == "-"
    with doing("loading the Hamiltonian" + (" from standard input" if from_input else "")):
        h = _load(source) if spin_order is None else declared(_load(source), spin_order)
        if tolerance:
            terms = TermArrays(h.starts, h.sites, h.values, h.value_index)
            h = replace(h, **without_terms_below(terms, tolerance, "lower the tolerance")._asdict())
        with prefixed("H - mu N"):
            return plus_number(h, -potential) if potential else h


def _load(source: Source) -> Hamiltonian:
    if isinstance(source, Hamiltonian):
        return source
    if adapters.is_foreign(source):  # Some of these are Mappings too.
        with prefixed(type(source).__name__):
            return adapters.convert(source)
    if isinstance(source, Mapping):
        return read_document(source)
    if isinstance(source, os.PathLike):
        return _load_file(os.fsdecode(source))
    if not isinstance(source, str):
        raise InputError(
            f"cannot load a Hamiltonian from the type {type(source).__name__}; "
            "give a path, a model name, an operator's text or native JSON, "
            "or an operator of OpenFermion, Qiskit Nature or ffsim"
            + ("; arrays go to Hamiltonian.from_integrals" if hasattr(source, "shape") else "")
        )
    if source == "-":
        return _load_standard_input()
    if not os.path.isfile(source):
        if source.lstrip().startswith("{"):
            return read_text(source)
        if names_a_model(source):
            return build_model(source)
        if is_written_out(source) and not os.path.lexists(os.path.expanduser(source)):
            # A mistyped path may have brackets too.
            missing = f"cannot read {quote(source)}: {os.strerror(errno.ENOENT)}"
            with prefixed(f"{missing}; as an operator"):
                return read_text(source)
        if re.match(r"[\w-]{2,}:", source) and not os.path.exists(source):
            raise InputError(
                f"{quote(source)} is neither a file nor a model; the models are {', '.join(MODELS)}"
            )
    return _load_file(source)


def _load_file(path: str) -> Hamiltonian:
    name = path if path.isprintable() and 0 < len(path) < 1000 else quote(path)
    try:
        with open(os.path.expanduser(path), "rb") as file:
            size = os.fstat(file.fileno()).st_size
            limits.check_count(size, limits.MAX_FILE_BYTES, "bytes of input")
            # A pipe reports no size, so the read is bounded too.
            data = file.read(limits.MAX_FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot read {name}: {error.strerror}") from None
    except ValueError as error:
        raise InputError(f"cannot read {name}: {error}") from None
    with prefixed(name):
        return read_bytes(data)


def _load_standard_input() -> Hamiltonian:
    if sys.stdin is None or sys.stdin.closed:
        raise InputError("standard input is closed")
    try:
        data = getattr(sys.stdin, "buffer", sys.stdin).read(limits.MAX_FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot read standard input: {error}") from None
    with prefixed("standard input"):
        return read_bytes(data) if isinstance(data, bytes) else read_text(data)
