"""What a planted fault is."""

from typing import NamedTuple


class Fault(NamedTuple):
    """One edit to one source file.

    Attributes:
        mistake: What was got wrong, in a few words.
        file: The file, within the package.
        old: Text that occurs there exactly once.
        new: What replaces it.
        checks: The audit's checks that must each fail, separated by spaces.
        op: The operation on which `conform` must fail, if the protocol can see the fault.
        unseen: Otherwise, for a fault in the fast side, why it cannot.
    """

    name: str
    mistake: str
    file: str
    old: str
    new: str
    checks: str
    op: str | None = None
    unseen: str | None = None
