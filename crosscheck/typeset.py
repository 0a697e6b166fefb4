"""The registry's texts, with TeX between dollar signs, for each place where they are shown.

A repair in a statement is written [[like this; F4]], with the id of its erratum.

Only the project's own texts come here. A user's text is never read as TeX.
"""

import re
import unicodedata
from collections.abc import Callable
from functools import cache
from xml.etree.ElementTree import Element, fromstring

from latex2mathml.converter import convert
from markupsafe import Markup, escape

_FORMULA = re.compile(r"\$([^$]+)\$")
_REPAIR_ENDS = re.compile(r"; (\w+)\]\]")
_SPACED = set("=<>≤≥≠≈∈∉⊆⊂∩∪→←↦∝∼~×")
_SIGNS = set("+-±")
_ACCENTS = {"^": "\u0302", "~": "\u0303", "¯": "\u0304", "―": "\u0304"}
_TYPED = str.maketrans("\xa0\u2212\u2032\u2216\u29f5", " -'\\\\")
_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


def _joined(text: str, words: Callable[[str], str], formula: Callable[[str], str]) -> str:
    parts = _FORMULA.split(text)
    return "".join(formula(part) if k % 2 else words(part) for k, part in enumerate(parts))


def _with_repairs(text: str, opening: str, closing: str) -> str:
    return _REPAIR_ENDS.sub(closing, text.replace("[[", opening))


@cache
def _mathml(tex: str) -> str:
    # HTML needs no namespace, and the page should hold no address.
    markup = re.sub(r' xmlns="[^"]*"', "", convert(tex))
    # Browsers space a slash or a bar as a binary operator, which TeX does not.
    return re.sub(r"<mo(?=[^>]*>&#x0(?:002F|007C|2016);)", '<mo lspace="0" rspace="0"', markup)


def html(text: str, words: Callable[[str], str] = escape) -> Markup:
    """With MathML, which browsers draw with no script or font to fetch."""
    closing = r'</mark><sup><a href="#erratum-\1">\1</a></sup>'
    return Markup(_with_repairs(_joined(text, words, _mathml), "<mark>", closing))


def markdown(text: str) -> str:
    """With GitHub's form of inline math, in which nothing needs an escape."""
    text = _joined(text, lambda words: re.sub(r"([*|<]|(?<!\w)_)", r"\\\1", words), "$`{}`$".format)
    return _with_repairs(text, "", r" (repair \1)")


def latex(text: str) -> str:
    def escaped(words: str) -> str:
        return re.sub(r"([&%#_{}])", r"\\\1", words)

    return _joined(re.sub(r'"([^"]*)"', r"``\1''", text), escaped, "${}$".format)


def plain(text: str) -> str:
    """On one line, for a terminal or JSON."""
    return _joined(_with_repairs(text, "", r" (repair \1)"), str, _plain_formula)


@cache
def _plain_formula(tex: str) -> str:
    line = " ".join(_linear(fromstring(_mathml(tex))).split())
    return re.sub(r"(?<=[(\[{⟨]) | (?=[)\]}⟩,])", "", line)


def _grouped(node: Element) -> str:
    """In brackets, unless it is one symbol or number or has its own."""
    text = _linear(node).strip()
    return text if re.fullmatch(r"\d+|\w['\u0300-\u036f]?|\([^()]*\)|\W", text) else f"({text})"


def _script(mark: str, node: Element) -> str:
    text = _grouped(node)
    if text in "'†*":
        return text
    if mark == "^" and text.isdigit():
        return text.translate(_RAISED)
    # The space keeps the next symbol from looking like part of the script.
    return mark + text.replace(" ", "") + " "


def _row(nodes: list[Element]) -> str:
    line = ""
    for node in nodes:
        text = _linear(node)
        follows_operand = line.strip() and line.strip()[-1] not in _SPACED | set("([{,⟨")
        if text in _SPACED or (text in _SIGNS and follows_operand):
            text = f" {text} "
        elif text == ",":
            text = ", "
        elif node.tag == "mfrac":
            text = " " * bool(follows_operand) + text
        elif text[:1] in "/)|‖" and follows_operand and line.strip()[-1] not in _SIGNS:
            line = line.rstrip()
        elif len(text) > 1 and text.isalpha():  # A name such as tr or log.
            text = " " * (line[-1:] not in "|‖-") + text + " "
        line += text
    return re.sub(r"/ | (?=\()(?<=[a-z]{2} )", lambda found: found[0].strip(), line)


def _linear(node: Element) -> str:
    parts = list(node)
    match node.tag:
        case "msub" | "munder":
            return _linear(parts[0]) + _script("_", parts[1])
        case "mover" if parts[1].text in _ACCENTS:
            return _linear(parts[0]) + _ACCENTS[str(parts[1].text)]
        case "msup" | "mover":
            return _linear(parts[0]).rstrip() + _script("^", parts[1])
        case "msubsup" | "munderover":
            lower, upper = _script("_", parts[1]).rstrip(), _script("^", parts[2])
            return _linear(parts[0]) + (upper + lower if upper == "'" else lower + upper) + " "
        case "mfrac" if node.get("linethickness") == "0":
            return f"{_linear(parts[0])} choose {_linear(parts[1])}"
        case "mfrac":
            return f"{_grouped(parts[0])}/{_grouped(parts[1])} "
        case "msqrt":
            return "√" + _grouped(parts[0])
        case "mspace":
            return " "
    if parts:
        return _row(parts)
    text = (node.text or "").translate(_TYPED)
    # Few terminals have the fonts for script, bold and double-struck letters.
    return unicodedata.normalize("NFKC", text) if text.isalpha() else text
