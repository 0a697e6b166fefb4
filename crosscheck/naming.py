"""Claims as a reader names them."""

import re
from collections.abc import Iterable

from fermigibbs.problem.errors import InputError, quote

_KIND = r"(?i)\b(?:theorem|lemma|corollary|corollarie|algorithm|section)s?\s*(?=\d)"


def bare_names(names: Iterable[str]) -> list[str]:
    """Ids alone, from words such as "Lemma 4.8", which a shell may have split in two."""
    given = " ".join(map(str, names))
    bare = re.sub(_KIND, "", given).replace(",", " ").split()
    if given and not bare:
        raise InputError(f"there is no claim {quote(given)}")
    return bare
