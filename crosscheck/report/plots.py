"""The report's plots, drawn from the data that checks leave in `Tally.plots`.

Each drawing function returns its findings in words, which are also the plot's text alternative.
Names that users chose are never drawn: the page sets them as text beside the plot.
"""

import io
import re
from collections.abc import Callable, Iterator
from itertools import cycle
from typing import Any, NamedTuple
from xml.etree import ElementTree

import matplotlib.style
import numpy as np
from markupsafe import Markup
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullLocator

from fermigibbs.crosscheck.results import Audit, CheckResult
from fermigibbs.crosscheck.topics.syk.certificate import CERTIFIED
from fermigibbs.reference.truncation import GAMMA_T

_BLUE, _ORANGE, _GREEN, _GREY = "#0072b2", "#c4500a", "#00795a", "#444444"
_ALPHA, _BETA = "\N{GREEK SMALL LETTER ALPHA}", "\N{GREEK SMALL LETTER BETA}"
_STYLE = {
    "figure.figsize": (4.4, 3.2),  # Small, so that the labels can be read on a phone.
    "figure.constrained_layout.use": True,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "legend.edgecolor": "#bbbbbb",
    "legend.fontsize": 9,
    "text.parse_math": False,
    "svg.fonttype": "none",
    "svg.hashsalt": "fermigibbs",  # The same audit gives the same bytes.
}
_RUNGS = {
    "walk": "Theorem 5.11",
    "structural": "Corollary 4.10",
    "exact": "exact sampler\n(this project)",
    "matching": "no mixture of\nmatching states",
    "gaussian": "no mixture of\nGaussian states",
}
_EXITS = ("matching", "gaussian")


class Plot(NamedTuple):
    """A drawn plot, the check that made its data, and the claims that cite that check."""

    title: str
    svg: Markup
    findings: str
    check: CheckResult
    claims: list[str]


def _plain_ticks(*axes: Axis) -> None:
    """Matplotlib labels a logarithmic axis in mathtext, which is switched off."""
    for axis in axes:
        axis.set_major_formatter("{x:g}")
        axis.set_minor_locator(NullLocator())


def _convergence(axes: Axes, data: dict[str, Any]) -> str:
    sizes, errors = np.array(data["samples"]), data["errors"]
    axes.loglog(sizes, data["spread"] / np.sqrt(sizes), "--", color=_GREY, label="spread / √n")
    styles = cycle([("o-", _BLUE), ("s-", _ORANGE), ("^-", _GREEN)])
    for index, (name, curve) in enumerate(errors.items()):
        marks, colour = next(styles)
        axes.loglog(sizes, curve, marks, color=colour, label=f"control: {name}" if index else name)
    axes.set(xlabel="samples in a batch, n", ylabel="RMS error of the mean energy")
    axes.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    _plain_ticks(axes.xaxis, axes.yaxis)
    axes.set_xticks(sizes)
    axes.set_ylim(bottom=axes.get_ylim()[0] / 1.5)  # Room for the legend.
    axes.legend(loc="lower left")
    ends = "; ".join(f"{name}, {curve[0]:.2g} to {curve[-1]:.2g}" for name, curve in errors.items())
    return (
        "An unbiased sampler's error follows the dashed line. The controls are wrong on purpose, "
        f"and must not. Errors from {sizes[0]:,} to {sizes[-1]:,} samples: {ends}."
    )


def _alpha(axes: Axes, data: list[tuple[float, float]]) -> str:
    bounds, alphas = np.array(sorted(set(data))).T
    axes.axline((0, 0), slope=1, linestyle="--", color=_GREY, label=f"{_ALPHA} = bound")
    axes.plot(bounds, alphas, "o", color=_BLUE, markersize=4, label="enumerated steps")
    axes.set(xlabel="bound, (24/N) (1 - 1/R)^|T ∩ S|", ylabel=f"{_ALPHA} before step (g)")
    axes.legend(loc="upper left")
    return (
        "Lemma 4.8 allows no point above the dashed line. The largest alpha is "
        f"{alphas.max():.3g}, and the largest share of a bound is {max(alphas / bounds):.0%}."
    )


def _tree_ratios(axes: Axes, data: list[tuple[int, float]]) -> str:
    localities, ratios = np.array(data).T
    axes.axhline(GAMMA_T, linestyle="--", color=_GREY, label=f"the paper's bound, {GAMMA_T}")
    axes.semilogy(localities, ratios, "o", color=_BLUE, label="largest on each Hamiltonian")
    axes.set(xlabel="locality R", ylabel="ratio between parent and child")
    axes.set_xticks(np.unique(localities))
    _plain_ticks(axes.yaxis)
    axes.legend(loc="center")
    return (
        f"Lemma 5.10 bounds the ratio along an edge of the tree by {GAMMA_T}. The largest found on "
        f"{len(data)} Hamiltonians is {ratios.max():.3g}."
    )


def _thresholds(axes: Axes, data: dict[str, Any]) -> str:
    ladder = sorted((beta, name) for name, beta in data["beta"].items() if beta)
    for measured, marks, colour, label in (
        (False, "o", _BLUE, "guaranteed up to"),
        (True, "s", _ORANGE, "first found at"),
    ):
        rungs = [(b, row) for row, (b, name) in enumerate(ladder) if (name in _EXITS) == measured]
        axes.semilogx(*zip(*rungs, strict=True), marks, color=colour, label=label)
    for row, (beta, _) in enumerate(ladder):
        axes.annotate(f"{beta:.3g}", (beta, row), (0, 6), textcoords="offset points", ha="center")
    axes.set_yticks(range(len(ladder)), [_RUNGS[name] for _, name in ladder])
    axes.set(xlabel=f"inverse temperature {_BETA}")
    axes.margins(0.2, 0.16)
    axes.grid(axis="y", color="#e4e4e4")
    _plain_ticks(axes.xaxis)
    axes.figure.legend(loc="outside upper right", ncols=2)
    listed = "; ".join(f"{' '.join(_RUNGS[name].split())}, {beta:.3g}" for beta, name in ladder)
    return (
        f"The limits on beta for {data['hamiltonian']}, and where its Gibbs state is first found "
        f"to be no mixture: {listed}."
    )


def _syk_energies(axes: Axes, data: dict[str, Any]) -> str:
    bound, found = data["gaussian bound"], data["gaussian found"]
    axes.semilogx(data["beta"], data["gibbs"], "o-", color=_BLUE, label="Gibbs state")
    axes.axhline(bound, linestyle="--", color=_GREY, label="bound on Gaussian states")
    axes.axhline(found, linestyle=":", color=_ORANGE, label="best Gaussian state found")
    axes.set(xlabel=f"inverse temperature {_BETA}", ylabel="mean of -H")
    _plain_ticks(axes.xaxis)
    axes.legend(loc="lower right")
    return (
        f"On {CERTIFIED} no Gaussian state has a mean of -H above {bound:.4g}, and the best found "
        f"has {found:.4g}. The Gibbs state reaches {max(data['gibbs']):.4g}. Above the dashed line "
        "it is no mixture of Gaussian states."
    )


_DRAWINGS: dict[str, tuple[str, Callable[[Axes, Any], str]]] = {
    "convergence": ("Convergence, with controls", _convergence),
    "alpha against its bound": ("Alpha against its bound", _alpha),
    "tree ratios": (f"Tree ratios against {GAMMA_T}", _tree_ratios),
    "thresholds": ("The ladder of thresholds", _thresholds),
    "SYK energies": ("SYK energies", _syk_energies),
}


def _inline(figure: Figure, prefix: str, alternative: str) -> Markup:
    """The figure as an element of a page, where ids and style sheets are shared with the rest."""
    document = io.BytesIO()
    figure.savefig(document, format="svg")
    root = ElementTree.fromstring(document.getvalue())
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
        element[:] = [child for child in element if not child.tag.endswith(("}style", "}metadata"))]
        element.attrib = {
            name.rpartition("}")[2]: value.replace("url(#", f"url(#{prefix}")
            for name, value in element.items()
        }
        if "id" in element.attrib:
            element.set("id", prefix + element.attrib["id"])
        if "href" in element.attrib:
            element.set("href", element.attrib["href"].replace("#", f"#{prefix}"))
    root.attrib = {"viewBox": root.attrib["viewBox"], "role": "img", "aria-label": alternative}
    return Markup(re.sub(r">\s+<", "><", ElementTree.tostring(root, encoding="unicode")))


def draw_plots(audit: Audit) -> Iterator[Plot]:
    """A plot for each kind of data that the audit's checks left."""
    checks = {check.name: check for result in audit.claims for check in result.ran}
    for number, (key, (title, draw)) in enumerate(_DRAWINGS.items()):
        check = next((check for check in checks.values() if check.tally.plots.get(key)), None)
        if check is None or (check.failure and check.failure.is_error):
            continue
        # The defaults come first, so that a user's matplotlibrc changes nothing.
        with matplotlib.style.context(["default", _STYLE]):
            figure = Figure()
            findings = draw(figure.add_subplot(), check.tally.plots[key])
            svg = _inline(figure, f"plot{number}-", f"{title}. {findings}")
        yield Plot(title, svg, findings, check, audit.citing(check.name))
