"""From bytes to plain text, for every format."""

import codecs
import re
from itertools import islice

from fermigibbs.problem import limits
from fermigibbs.problem.errors import InputError, quote
from fermigibbs.problem.notices import notify

NONBLANK_LINE = re.compile(r"\S.*+")

# UTF-32 comes first because its little-endian mark starts with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
_EXPORT = "export the operator as text, with print(operator) or save_operator(..., plain_text=True)"
_BINARY_FORMATS = {
    rb"[\x28\x29\xa8\xa9]\x02.{2,8}(Fermion|Boson|Qubit|Quad)Operator": (
        f"this is OpenFermion's binary format, which is not safe to load; {_EXPORT}"
    ),
    # Protocols 0 and 1 have no signature, but start by naming the module of the object's class.
    rb"\x80[\x02-\x05]|c(copy_?reg|openfermion[\w.]*+)\r?\n|\(dp[01]\r?\n|\}q[\0\x01]": (
        f"this is a Python pickle, which is not safe to load; {_EXPORT}"
    ),
    rb"\x89HDF": f"this is an HDF5 file; {_EXPORT}",
    rb"\x93NUMPY": f"this is a NumPy array file; {_EXPORT}",
    rb"\x1f\x8b|PK\x03\x04|BZh[1-9]|\xfd7zXZ|\x28\xb5\x2f\xfd": (
        f"this is a compressed file; unpack it first if it holds text, or else {_EXPORT}"
    ),
}
_COMMENT_LINE = re.compile(r"^[^\S\n]*+(?:#|//).*", re.MULTILINE)
# A fence starts a line, with any words such as a language's name, or it ends the last of its lines.
_FENCE = re.compile(
    r"^[ \t]*+(?:`{3,}+|~{3,}+)(?:[ \t]*+[A-Za-z][^`\n\[({&$]*+$|json\b)?+|(?<!`)`{3,}+[ \t]*+$",
    re.MULTILINE,
)
_PLAIN = {
    "\r\n": "\n",
    # An editor may show each of these as a line's end, so no comment may run on past one.
    **dict.fromkeys("\r\v\f\x85\N{LINE SEPARATOR}\N{PARAGRAPH SEPARATOR}", "\n"),
    **dict.fromkeys("\N{MINUS SIGN}\N{EN DASH}", "-"),
    **dict.fromkeys("\N{NO-BREAK SPACE}\N{NARROW NO-BREAK SPACE}\N{THIN SPACE}\ufeff", " "),
}


def decode(data: bytes) -> str:
    """The text of a UTF-8, UTF-16 or UTF-32 file."""
    limits.check_count(len(data), limits.MAX_FILE_BYTES, "bytes of input")
    for signature, advice in _BINARY_FORMATS.items():
        if re.match(signature, data, re.DOTALL):
            raise InputError(advice)
    encoding = _guess_encoding(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding).count("\n") + 1
        raise InputError(
            f"line {line}: not valid {encoding.upper()} text ({error.reason}); "
            "save the file as UTF-8"
        ) from None
    if "\0" in text:
        raise InputError(f"line {line_at(text, text.index(chr(0)))}: binary data, not text")
    return text


def normalise(text: str) -> str:
    """Text with plain newlines and minus signs. Comment lines are emptied, so they still count."""
    limits.check_count(len(text), limits.MAX_FILE_BYTES, "characters of input")
    text = text.removeprefix("\ufeff").removesuffix("\x1a")  # DOS marks a file's end with 0x1a.
    for written, plain in _PLAIN.items():
        text = text.replace(written, plain)
    return _COMMENT_LINE.sub("", text)


def unfenced(text: str) -> str:
    """What a Markdown fence holds, on the same lines as before. Other text is left as it is."""
    # The remarks in JSON may hold anything.
    if ("```" not in text and "~~~" not in text) or text.lstrip()[0] in "{/":
        return text
    if not (fences := list(islice(_FENCE.finditer(text), 3))):
        return text
    where = f"line {line_at(text, fences[-1].start())}"
    if len(fences) == 1:
        raise InputError(f"{where}: this Markdown fence has no partner; is the input cut short?")
    if len(fences) == 3:
        raise InputError(f"{where}: a second Markdown fence opens; keep only one block")
    opening, closing = fences
    if text[: opening.start()].strip() or text[closing.end() :].strip():
        notify(f"{where}: only the text inside the Markdown fence that ends here is read")
    return "\n" * text.count("\n", 0, opening.start()) + text[opening.end() : closing.start()]


def without_comments(text: str, openers: str) -> str:
    """The text with each line ended at the first match of the pattern `openers`."""
    return re.sub(f"(?:{openers}).*", "", text)


def line_at(text: str, offset: int) -> int:
    """The line, counted from 1, that holds this offset. It scans the text: for messages only."""
    return text.count("\n", 0, offset) + 1


def describe(text: str, offset: int, noun: str = "entry") -> str:
    """The rest of the line from this offset, with its number, for a message."""
    shown = " ".join(text[offset : offset + 200].partition("\n")[0].split())
    return f"line {line_at(text, offset)}, {noun} {quote(shown)}"


def _guess_encoding(data: bytes) -> str:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    # Without a mark, zero bytes stand beside the first character: it is ASCII or a minus sign.
    for pattern, encoding in (
        (rb"[^\0]\0\0\0|\x12\x22\0\0", "utf-32-le"),
        (rb"\0\0(\0[^\0]|\x22\x12)", "utf-32-be"),
        (rb"[^\0]\0|\x12\x22", "utf-16-le"),
        (rb"\0[^\0]|\x22\x12", "utf-16-be"),
    ):
        if re.match(pattern, data):
            return encoding
    return "utf-8"
