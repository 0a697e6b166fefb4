"""`fermigibbs errata`."""

import textwrap
from collections.abc import Iterator, Sequence
from typing import Annotated, Any

import typer

from fermigibbs.cli.common import JsonOption, console, print_json
from fermigibbs.crosscheck.erratum import ERRATA, Erratum, grouped
from fermigibbs.crosscheck.naming import bare_names
from fermigibbs.problem.errors import InputError

_LETTER_HELP = "Print a {} document that could be sent to the paper's authors."
_WIDEST = 100
_LABELS = 13


def errata(
    ids: Annotated[
        list[str] | None,
        typer.Argument(metavar="[ID]...", help="Errata such as F2, or claims such as 4.8."),
    ] = None,
    as_json: JsonOption = False,
    markdown: Annotated[
        bool, typer.Option("--markdown", help=_LETTER_HELP.format("Markdown"))
    ] = False,
    latex: Annotated[bool, typer.Option("--latex", help=_LETTER_HELP.format("LaTeX"))] = False,
) -> None:
    """List the paper's errata, worst first. Those asked for come with their reasons."""
    forms = {"--json": as_json, "--markdown": markdown, "--latex": latex}
    if len(given := [flag for flag, wanted in forms.items() if wanted]) > 1:
        raise InputError(f"{' and '.join(given)} cannot be combined; choose one form")

    chosen = _chosen(bare_names(ids or ()))
    if as_json:
        print_json({"errata": [_as_json(erratum) for erratum in chosen]})
    elif not chosen:
        print("The errata touch none of these claims.")
    elif markdown or latex:
        from fermigibbs.crosscheck.report import letter

        print(letter.as_markdown(chosen) if markdown else letter.as_latex(chosen))
    else:
        print("\n\n".join(_as_text(chosen, with_reasons=bool(ids))))


def _chosen(names: Sequence[str]) -> list[Erratum]:
    claims, ids = set(names), {name.upper() for name in names}
    touched = {claim for erratum in ERRATA.values() for claim in erratum.touches}
    if others := [name for name in names if name not in touched and name.upper() not in ERRATA]:
        # The claims take seconds to load, so only a section or an unknown name waits for them.
        from fermigibbs.crosscheck.registry import select

        claims.update(claim.id for claim in select(others).claims)
    return [e for e in ERRATA.values() if e.id in ids or claims & e.touches.keys() or not names]


def _as_json(erratum: Erratum) -> dict[str, Any]:
    from fermigibbs.crosscheck.typeset import plain

    keys = ("place", "printed", "repair", "reason", "effect")
    texts = {key: getattr(erratum, key) for key in keys}
    return {
        "id": erratum.id,
        "title": erratum.title,
        "severity": erratum.severity,
        "consequence": erratum.consequence,
        **{key: plain(text) for key, text in texts.items()},
        "touches": dict(erratum.touches),
        "has_counterexample": erratum.has_counterexample,
        "tex": texts,
    }


def _as_text(errata: Sequence[Erratum], with_reasons: bool) -> Iterator[str]:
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

    for heading, meaning, group in grouped(errata):
        yield filled("", f"{heading.upper()}. {meaning}", 0)
        for erratum in group:
            texts = erratum.entries
            if not with_reasons:
                texts.pop("Why", None)
            elif erratum.has_counterexample:
                texts["Evidence"] = f"`fermigibbs audit {erratum.id}` runs a counterexample."
            else:
                texts["Evidence"] = "Found by reading alone."
            lines = (filled(f"  {label}", plain(text), _LABELS) for label, text in texts.items())
            title = f"{erratum.id}: {erratum.title} ({erratum.severity})"
            yield "\n".join([filled("", title, 0), *lines])
    more = "" if with_reasons else " `fermigibbs errata ID` gives the reason for one."
    yield filled("", f"The errata are model-found: an AI model found them.{more}", 0)
