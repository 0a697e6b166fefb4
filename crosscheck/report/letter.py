"""The errata as a document for the paper's authors, in Markdown or LaTeX."""

from collections.abc import Iterable, Iterator, Sequence

from fermigibbs.crosscheck import typeset
from fermigibbs.crosscheck.conclusion import conclusion_if_sound
from fermigibbs.crosscheck.erratum import Erratum, Part, Severity
from fermigibbs.crosscheck.erratum import ERRATA
from fermigibbs.crosscheck.registry import CLAIMS
from fermigibbs.crosscheck.report.errata import by_severity, entries, markdown_item, section_title

_TITLE = 'Notes on "High-Temperature Fermionic Gibbs States are Mixtures of Gaussian States"'
_MEANINGS = {
    Severity.ERROR: "Here a statement or an argument seems to need a real change.",
    Severity.MISPRINT: "Here the intent is clear from the surrounding text.",
    Severity.REMARK: "Here a convention or an edge case is left implicit.",
}
_PREAMBLE = r"""\documentclass[11pt]{article}
\usepackage[a4paper,margin=25mm]{geometry}
\usepackage{amsmath,amssymb,parskip}
\setlength{\emergencystretch}{3em}
\newenvironment{entries}
  {\begin{list}{}{\setlength{\leftmargin}{6em}\setlength{\labelwidth}{5.5em}%
    \setlength{\itemsep}{2pt}\setlength{\parsep}{0pt}\renewcommand{\makelabel}[1]{\emph{##1}\hfil}}}
  {\end{list}}"""


def _named(ids: Iterable[str]) -> str:
    wanted = set(ids)
    names = [f"{claim.kind} {claim.id}" for claim in CLAIMS if claim.id in wanted]
    return " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))


def _opening(errata: Sequence[Erratum]) -> Iterator[str]:
    yield "Dear Akshar Ramkumar, Yiyi Cai, Yu Tong and Jiaqing Jiang,"
    share = "" if len(errata) == len(ERRATA) else f"{len(errata)} of "
    yield (
        "We have written a program, fermigibbs, that carries out the algorithms of your paper "
        "(arXiv:2505.09730, in the version whose Section 6 treats the SYK model) and tests its "
        f"statements. Below we give {share}the {len(ERRATA)} notes that came of it, the most "
        "serious first, in the hope that they help with a revision."
    )
    changed = _named(id for e in errata for id, part in e.touches.items() if part == Part.STATEMENT)
    assumed = _named(claim.id for claim in CLAIMS if claim.assumed)
    yield (
        f"{conclusion_if_sound().headline} Their temperature thresholds are unchanged. "
        + (f"Typos aside, the notes change the text of {changed}. " if changed else "")
        + "We read each statement about an algorithm with that algorithm's misprints corrected. "
        "Our evidence is computation on small instances and, for most statements, proofs in Coq."
        + (f" Of the results that the paper cites, we took {assumed} on trust." if assumed else "")
    )
    yield (
        "The findings are model-found: an AI model read the paper and wrote both the program and "
        "these notes. It may have misread you, and we would be grateful to hear where. Each note "
        "says whether it was found by reading alone or has a counterexample that the program "
        "runs, in which the printed step fails and the corrected one passes. A counterexample to "
        "a step of a proof does not refute the statement. Numbering and notation are the paper's."
    )
    yield "With thanks for the paper, and best regards,"
    yield "The fermigibbs contributors"


def _entries(erratum: Erratum) -> dict[str, str]:
    evidence = "Found by reading alone."
    if erratum.counterexamples:
        evidence = f'A counterexample, which the command "fermigibbs audit {erratum.id}" runs.'
    return entries(erratum) | {"Evidence": evidence}


def as_markdown(errata: Sequence[Erratum]) -> str:
    blocks = [f"# {_TITLE}", *map(typeset.markdown, _opening(errata))]
    for severity, group in by_severity(errata):
        blocks += [f"## {section_title(severity)}", _MEANINGS[severity]]
        for erratum in group:
            blocks.append(f"### {erratum.id}: {erratum.title}")
            blocks.append("\n".join(markdown_item(*entry) for entry in _entries(erratum).items()))
    return "\n\n".join(blocks)


def as_latex(errata: Sequence[Erratum]) -> str:
    blocks = [_PREAMBLE, r"\begin{document}", rf"\section*{{\raggedright {typeset.latex(_TITLE)}}}"]
    blocks += map(typeset.latex, _opening(errata))
    for severity, group in by_severity(errata):
        blocks += [rf"\section*{{{section_title(severity)}}}", _MEANINGS[severity]]
        for erratum in group:
            blocks.append(rf"\subsubsection*{{{erratum.id}: {typeset.latex(erratum.title)}}}")
            items = (rf"\item[{k}] {typeset.latex(text)}" for k, text in _entries(erratum).items())
            blocks.append("\n".join([r"\begin{entries}", *items, r"\end{entries}"]))
    return "\n\n".join([*blocks, r"\end{document}"])
