"""Every planted fault, and the table of them in docs/faults.md."""

from collections.abc import Iterator

from fermigibbs.crosscheck.model import Fault
from fermigibbs.crosscheck.topics.exact import faults as exact
from fermigibbs.crosscheck.topics.mixtures import faults as mixtures
from fermigibbs.crosscheck.topics.partition import faults as partition
from fermigibbs.crosscheck.topics.structural import faults as structural
from fermigibbs.crosscheck.topics.syk import faults as syk
from fermigibbs.crosscheck.topics.taylor import faults as taylor
from fermigibbs.crosscheck.topics.walk import faults as walk

_TOPICS = (taylor, structural, mixtures, partition, walk, syk, exact)
FAULTS: dict[str, Fault] = {fault.name: fault for topic in _TOPICS for fault in topic.FAULTS}
if len(FAULTS) != sum(len(topic.FAULTS) for topic in _TOPICS):
    raise LookupError("two planted faults have the same name")
PORTERS_FAULTS = [fault for fault in FAULTS.values() if fault.op or fault.unseen]


def _names(text: str) -> str:
    return ", ".join(f"`{name}`" for name in text.split())


def caught_table() -> Iterator[str]:
    rows = ["| Fault | Mistake | Caught in the audit by | In `conform` by |", "|---|---|---|---|"]
    rows += [
        f"| {f.name} | {f.mistake} | {_names(f.checks)} | {_names(f.op or '') or 'not seen'} |"
        for f in PORTERS_FAULTS
    ]
    yield "\n".join(rows)


def unseen_table() -> Iterator[str]:
    rows = ["| Fault | Why `conform` cannot see it |", "|---|---|"]
    yield "\n".join(rows + [f"| {f.name} | {f.unseen} |" for f in PORTERS_FAULTS if f.unseen])
