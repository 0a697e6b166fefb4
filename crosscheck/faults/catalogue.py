"""Every planted fault, and the table of them in docs/faults.md."""

from collections.abc import Iterator

from fermigibbs.crosscheck.faults import porters, transcribers, witnesses

FAULTS = {fault.name: fault for fault in (*porters.FAULTS, *transcribers.FAULTS, *witnesses.FAULTS)}


def _names(text: str) -> str:
    return ", ".join(f"`{name}`" for name in text.split())


def caught_table() -> Iterator[str]:
    rows = ["| Fault | Mistake | Caught in the audit by | In `conform` by |", "|---|---|---|---|"]
    rows += [
        f"| {f.name} | {f.mistake} | {_names(f.checks)} | {_names(f.op or '') or 'not seen'} |"
        for f in porters.FAULTS
    ]
    yield "\n".join(rows)


def unseen_table() -> Iterator[str]:
    rows = ["| Fault | Why `conform` cannot see it |", "|---|---|"]
    yield "\n".join(rows + [f"| {f.name} | {f.unseen} |" for f in porters.FAULTS if f.unseen])
