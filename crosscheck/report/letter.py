"""The errata as a document for the paper's authors, in Markdown or LaTeX."""

from collections.abc import Iterator, Sequence

from fermigibbs.crosscheck import typeset
from fermigibbs.crosscheck.conclusion import PAPER, conclusion_if_sound
from fermigibbs.crosscheck.erratum import ERRATA, Erratum, grouped
from fermigibbs.crosscheck.registry import BY_ID, CLAIMS
from fermigibbs.crosscheck.report.errata import counterexample_entries, markdown_items

_TITLE = 'Notes on "High-Temperature Fermionic Gibbs States are Mixtures of Gaussian States"'
_STRONGER = BY_ID["syk-every-beta"]
_TO_REPEAT = (
    'In a copy of fermigibbs, "make audit" runs every check and every example in about a minute, '
    'with Python 3.11 or later. "make prove" has Coq recheck the proofs. The formal statements are '
    "in the folder crosscheck/formal/trusted, and the stronger theorem is in Section6.v there."
)
# A paragraph, or a list of texts with their labels.
_Block = str | list[tuple[str, str]]
_PREAMBLE = r"""\documentclass[11pt]{article}
\usepackage[a4paper,margin=25mm]{geometry}
\usepackage{amsmath,amssymb,parskip}
\setlength{\emergencystretch}{3em}
\newenvironment{entries}
  {\begin{list}{}{\setlength{\leftmargin}{6em}\setlength{\labelwidth}{5.5em}%
    \setlength{\itemsep}{2pt}\setlength{\parsep}{0pt}\renewcommand{\makelabel}[1]{\emph{##1}\hfil}}}
  {\end{list}}"""


def _opening(errata: Sequence[Erratum]) -> Iterator[_Block]:
    conclusion = conclusion_if_sound(claim for claim in CLAIMS if not claim.own)
    yield "Dear Akshar Ramkumar, Yiyi Cai, Yu Tong and Jiaqing Jiang,"
    yield (
        "We have carried out the algorithms of your paper in a program, fermigibbs, and put its "
        f"statements to the proof assistant Coq. {conclusion.headline} No theorem's threshold "
        "changes, and Section 6 holds in a stronger form, which we give below."
    )
    if matter := [erratum for erratum in errata if erratum.matters]:
        yield "These are the changes of consequence that we would suggest for a revision."
        yield [(erratum.id, f"{erratum.title}. Effect: {erratum.effect}") for erratum in matter]
    share = "" if len(errata) == len(ERRATA) else f"{len(errata)} of "
    yield (
        f"Below are {share}our {len(ERRATA)} notes, in the order of their consequences and with "
        f"the typos last. Numbering and notation are those of {PAPER}. We read each statement "
        f"about an algorithm with that algorithm's misprints corrected. {conclusion.extent}"
    )
    yield (
        "The findings are model-found: AI models read the paper and wrote the program, the proofs "
        "and these notes. They may have misread you, and we would be grateful to hear where. A "
        "counterexample to a step of a proof does not refute the statement."
    )
    yield "With thanks for the paper, and best regards,"
    yield "The fermigibbs contributors"


def _entries(erratum: Erratum) -> list[tuple[str, str]]:
    evidence = "Found by reading alone."
    if erratum.has_counterexample:
        evidence = f'The command "fermigibbs audit {erratum.id}" computes an example.'
    examples = counterexample_entries(erratum) if erratum.matters else ()
    return [*erratum.entries.items(), *examples, ("Evidence", evidence)]


def _parts(errata: Sequence[Erratum]) -> Iterator[tuple[int, _Block]]:
    """The letter's blocks after its title, each with its level as a heading, or else 0."""
    yield from ((0, block) for block in _opening(errata))
    yield 1, "A stronger form of Section 6"
    yield 0, _STRONGER.statement
    yield 0, _STRONGER.idea
    yield from ((1, "How to repeat this"), (0, _TO_REPEAT))
    for heading, meaning, group in grouped(errata):
        yield from ((1, heading), (0, meaning))
        for erratum in group:
            yield from ((2, f"{erratum.id}: {erratum.title}"), (0, _entries(erratum)))


def as_markdown(errata: Sequence[Erratum]) -> str:
    def written(level: int, block: _Block) -> str:
        if isinstance(block, str):
            return ("", "## ", "### ")[level] + typeset.markdown(block)
        return markdown_items(block)

    return "\n\n".join([f"# {_TITLE}", *(written(*part) for part in _parts(errata))])


def as_latex(errata: Sequence[Erratum]) -> str:
    def written(level: int, block: _Block) -> str:
        if isinstance(block, str):
            form = ("{}", r"\section*{{{}}}", r"\subsubsection*{{{}}}")[level]
            return form.format(typeset.latex(block))
        items = (rf"\item[{label}] {typeset.latex(text)}" for label, text in block)
        return "\n".join([r"\begin{entries}", *items, r"\end{entries}"])

    title = rf"\section*{{\raggedright {typeset.latex(_TITLE)}}}"
    body = (written(*part) for part in _parts(errata))
    return "\n\n".join([_PREAMBLE, r"\begin{document}", title, *body, r"\end{document}"])
