"""The trusted Coq files as HTML, with each name linked to its definition.

The page is built without Coq, so names are resolved here, by the few forms that those files use.
"""

import re
from functools import cache
from importlib.resources import files
from typing import NamedTuple

from markupsafe import Markup, escape

_TRUSTED = files("fermigibbs.crosscheck.formal") / "trusted"
_COMMENT = r"\(\*.*?\*\)"
# A sentence ends at a full stop that is not followed by an indented line.
_SENTENCE = re.compile(r".*?\.[ \0]*\n(?! +\S)|.+", re.DOTALL)
_TOKEN = re.compile(rf"({_COMMENT})|%:?\w+|[\w']+(?:\.[A-Za-z]\w*)*|\W", re.DOTALL)
_HEAD = re.compile(r"\s*(Definition|Fixpoint|Record|Inductive|Notation|Theorem) ([\w']+)")
_MEMBER = re.compile(r"(?:[{;|]|:=)\s*(\w+)(?=[\w ]* (?::[ >]|of |\{)| \()")
_BINDER = re.compile(
    r"(?:\b(?:forall|fun|exists2?|let!?|is)|^(?:Definition|Fixpoint) \w+)((?: (?!then)[\w']+)+)"
    r"|\bforall(?= (?:\([^()]*\) )+([\w' ]+),)"
    r"|\(([\w' ]+) : |([\w']+)(?: : [\w *]+)? <-|let:? \(([\w', ]+)\)",
    re.MULTILINE,
)


class Sentence(NamedTuple):
    """A Coq sentence with the comment before it. It may define a name."""

    anchor: str
    name: str | None
    html: Markup


class File(NamedTuple):
    sentences: list[Sentence]
    # The anchor of each name that an import of the file brings in.
    exported: dict[str, str]


def _linked(text: str, anchors: dict[str, str]) -> Markup:
    def shown(token: re.Match[str]) -> str:
        if token[1]:
            return Markup("<i>{}</i>").format(token[0])
        if anchor := anchors.get(token[0]):
            return Markup('<a href="#{}">{}</a>').format(anchor, token[0])
        return escape(token[0])

    return Markup(_TOKEN.sub(shown, text))


@cache
def _read(file: str) -> File:
    text = (_TRUSTED / f"{file}.v").read_text(encoding="utf-8")
    blanked = re.sub(_COMMENT, lambda comment: "\0" * len(comment[0]), text, flags=re.DOTALL)
    found, imported = File([], {}), dict[str, str]()
    # A notation lasts until the end of its section.
    notations: list[dict[str, str]] = [found.exported]
    for number, place in enumerate(_SENTENCE.finditer(blanked)):
        code, anchor = place[0].replace("\0", "").strip(), f"coq-{file}-{number}"
        if code.startswith("From FermiGibbs Require Import"):
            for other in code[:-1].split()[4:]:
                imported |= _read(other).exported
        elif code.startswith("Section "):
            notations.append({})
        elif code.startswith("End "):
            notations.pop()
        head = _HEAD.match(code)
        defined = [head[2]] if head else []
        if head and head[1] in ("Record", "Inductive"):
            defined += _MEMBER.findall(code)
        bound = " ".join(map(" ".join, _BINDER.findall(code))).replace(",", " ").split()
        visible = imported | {name: at for scope in notations for name, at in scope.items()}
        anchors = {name: at for name, at in visible.items() if name not in bound}
        # The name that is being defined may hide an earlier one, and is no use of that.
        body = blanked.index(head[0], place.start()) + len(head[0]) if head else place.start()
        html = _linked(text[place.start() : body], {}) + _linked(text[body : place.end()], anchors)
        found.sentences.append(Sentence(anchor, head and head[2], html))
        scope = notations[-1] if head and head[1] == "Notation" else found.exported
        scope.update(dict.fromkeys(defined, anchor))
    return found


def trusted_files() -> dict[str, list[Sentence]]:
    """The sentences of every file, by its name."""
    names = sorted(path.name[:-2] for path in _TRUSTED.iterdir() if path.name.endswith(".v"))
    return {f"{name}.v": _read(name).sentences for name in names}


def definitions(name: str) -> list[tuple[str, Sentence]]:
    """The sentences that define a name, each with its file."""
    everything = trusted_files().items()
    return [(file, s) for file, sentences in everything for s in sentences if s.name == name]
