"""The terms of art, and links from a text to their definitions."""

import re
import tomllib
from pathlib import Path

from markupsafe import Markup, escape

from fermigibbs.crosscheck import typeset

_STORED = tomllib.loads(Path(__file__).with_name("terms.toml").read_text(encoding="utf-8"))
# Each term's name and meaning, by its anchor.
TERMS = {key: (term["name"], " ".join(term["meaning"].split())) for key, term in _STORED.items()}
_USE = re.compile("|".join(rf"\b({term['used_as']})\b(?!-)" for term in _STORED.values()))


def with_links(text: str) -> Markup:
    """The text as HTML, with each term's first use linked."""
    unused = dict(enumerate(TERMS, start=1))

    def link(use: re.Match[str]) -> str:
        key = unused.pop(use.lastindex or 0, None)
        return f'<a class="term" href="#term-{key}">{use[0]}</a>' if key else use[0]

    return typeset.html(text, lambda words: _USE.sub(link, escape(words)))
