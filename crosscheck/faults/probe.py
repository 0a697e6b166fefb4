"""Runs inside a faulty copy of the package: prints how each of the named checks ends."""

import sys

from fermigibbs.crosscheck.erratum import ERRATA
from fermigibbs.crosscheck.registry import CHECKS
from fermigibbs.crosscheck.results import Status
from fermigibbs.crosscheck.runner import Scope, run_check, run_erratum
from fermigibbs.system import SYSTEM_FAILED

if __name__ == "__main__":
    for name in sys.argv[1:]:
        result = run_erratum(ERRATA[name]) if name in ERRATA else run_check(CHECKS[name], Scope())
        if result.failure and result.failure.status == Status.SYSTEM_ERROR:
            print(f"error: {result.failure.message}", file=sys.stderr)
            sys.exit(SYSTEM_FAILED)
        print(result.failure.status if result.failure else Status.PASSED, flush=True)
