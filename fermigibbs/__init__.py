"""An executable edition of arXiv:2505.09730. The names exported here are the public interface."""

import os

# In a ZIP or a Windows checkout the three symlinks are text files, and their folders lie beside us.
if os.path.isfile(os.path.join(__path__[0], "fast")):
    __path__.append(os.path.dirname(__path__[0]))

from fermigibbs.api.auditing import audit
from fermigibbs.api.sampling import beta_max, iter_samples, sample
from fermigibbs.api.thermal import curve, expect, log_partition
from fermigibbs.fast.state import MatchingState
from fermigibbs.problem.errors import InputError
from fermigibbs.problem.hamiltonian import Hamiltonian
from fermigibbs.problem.load import load
from fermigibbs.problem.notices import Notice

__all__ = [
    "Hamiltonian",
    "InputError",
    "MatchingState",
    "Notice",
    "audit",
    "beta_max",
    "curve",
    "expect",
    "iter_samples",
    "load",
    "log_partition",
    "sample",
]
