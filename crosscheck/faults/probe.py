"""Runs inside a faulty copy of the package: prints those of the named checks that fail."""

import sys

from fermigibbs.crosscheck.registry import CHECKS, ERRATA
from fermigibbs.crosscheck.runner import Scope, run_check, run_erratum
from fermigibbs.system import SYSTEM_FAILED, system_failure


def fails(name: str) -> bool:
    if name in ERRATA:
        return not run_erratum(ERRATA[name]).reproduced
    return run_check(CHECKS[name], Scope()).failure is not None


if __name__ == "__main__":
    try:
        for name in filter(fails, sys.argv[1:] or [*CHECKS, *ERRATA]):
            print(name, flush=True)
    except Exception as error:
        if not (failure := system_failure(error)):
            raise
        print(f"error: {failure}", file=sys.stderr)
        sys.exit(SYSTEM_FAILED)
