"""`fermigibbs errata`."""

import textwrap
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Annotated, Any

import typer

from fermigibbs.cli.common import JsonOption, console, print_json
from fermigibbs.problem.errors import InputError, quote

if TYPE_CHECKING:
    from fermigibbs.crosscheck.erratum import Erratum

_LETTER_HELP = "Print a {} document that could be sent to the paper's authors."
_WIDEST = 100
_LABELS = 13


def errata(
    ids: Annotated[list[str] | None, typer.Argument(metavar="[ID]...")] = None,
    as_json: JsonOption = False,
    markdown: Annotated[
        bool, typer.Option("--markdown", help=_LETTER_HELP.format("Markdown"))
    ] = False,
    latex: Annotated[bool, typer.Option("--latex", help=_LETTER_HELP.format("LaTeX"))] = False,
) -> None:
    """List the paper's errata, worst first. Those named, such as F2, come with their reasons."""
    forms = {"--json": as_json, "--markdown": markdown, "--latex": latex}
    if len(given := [flag for flag, wanted in forms.items() if wanted]) > 1:
        raise InputError(f"{' and '.join(given)} cannot be combined; choose one form")

    from fermigibbs.crosscheck.report import letter

    chosen = _chosen(ids or [])
    if as_json:
        print_json({"errata": [_as_json(erratum) for erratum in chosen]})
    elif markdown:
        print(letter.as_markdown(chosen))
    elif latex:
        print(letter.as_latex(chosen))
    else:
        print("\n\n".join(_as_text(chosen, with_reasons=bool(ids))))


def _chosen(ids: Sequence[str]) -> list["Erratum"]:
    from fermigibbs.crosscheck.erratum import ERRATA

    for id in ids:
        if id.upper() not in ERRATA:
            known = sorted(ERRATA, key=lambda name: (name[0], int(name[1:])))
            raise InputError(f"there is no erratum {quote(id)}; the errata are {', '.join(known)}")
    wanted = {id.upper() for id in ids}
    return [erratum for id, erratum in ERRATA.items() if id in wanted or not wanted]


def _as_json(erratum: "Erratum") -> dict[str, Any]:
    from fermigibbs.crosscheck.typeset import plain

    keys = ("place", "printed", "repair", "reason", "effect")
    texts = {key: getattr(erratum, key) for key in keys}
    return {
        "id": erratum.id,
        "title": erratum.title,
        "severity": erratum.severity,
        **{key: plain(text) for key, text in texts.items()},
        "touches": dict(erratum.touches),
        "has_counterexample": erratum.counterexamples is not None,
        "tex": texts,
    }


def _as_text(errata: Sequence["Erratum"], with_reasons: bool) -> Iterator[str]:
    from fermigibbs.crosscheck.erratum import MEANINGS
    from fermigibbs.crosscheck.report.errata import by_severity, entries, section_title
    from fermigibbs.crosscheck.typeset import plain

    width = min(console().width, _WIDEST)

    def filled(label: str, text: str, indent: int) -> str:
        return textwrap.fill(
            text,
            max(width, 3 * _LABELS),
            initial_indent=label.ljust(indent),
            subsequent_indent=" " * indent,
            break_long_words=False,
            break_on_hyphens=False,
        )

    for severity, group in by_severity(errata):
        yield filled("", f"{section_title(severity).upper()}. {MEANINGS[severity]}", 0)
        for erratum in group:
            texts = entries(erratum)
            if not with_reasons:
                texts.pop("Why", None)
            elif erratum.counterexamples:
                texts["Evidence"] = f"`fermigibbs audit {erratum.id}` runs a counterexample."
            else:
                texts["Evidence"] = "Found by reading alone."
            lines = (filled(f"  {label}", plain(text), _LABELS) for label, text in texts.items())
            yield "\n".join([filled("", f"{erratum.id}: {erratum.title}", 0), *lines])
    more = "" if with_reasons else " `fermigibbs errata ID` gives the reason for one."
    yield filled("", f"The errata are model-found.{more}", 0)
