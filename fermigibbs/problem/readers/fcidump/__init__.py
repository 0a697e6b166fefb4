"""FCIDUMP: a Fortran namelist, then one integral on each line."""

from dataclasses import replace
from fractions import Fraction

from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.problem.notices import notify
from fermigibbs.problem.readers.decoding import without_comments
from fermigibbs.problem.readers.fcidump.header import is_fcidump, read_header
from fermigibbs.problem.readers.fcidump.integrals import (
    all_forms_to_hamiltonian,
    integrals_to_hamiltonian,
)
from fermigibbs.problem.readers.fcidump.listing import Layout, read_listing
from fermigibbs.problem.readers.fcidump.symmetry import complete

__all__ = ["is_fcidump", "read_fcidump"]


def read_fcidump(text: str) -> Hamiltonian:
    """The Hamiltonian in normalised text for which `is_fcidump` holds."""
    text = without_comments(text, "#|//|!")
    notices: list[str] = []
    header = read_header(text, notices)
    listing = read_listing(text, header, notices)
    integrals = complete(text, header, listing, notices)
    core = integrals.core[()].real if integrals.core else Fraction(0)
    build = integrals_to_hamiltonian if integrals.are_real else all_forms_to_hamiltonian
    h = build(listing.modes, listing.spins, core, integrals.one_body, integrals.two_body)
    for notice in notices:
        notify(notice)
    return replace(h, spin_order="spinors" if listing.layout is Layout.SPINORS else "interleaved")
