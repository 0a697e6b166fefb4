"""From bytes to plain text, for every format."""

import codecs
import re

from fermigibbs.problem import limits
from fermigibbs.problem.errors import InputError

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
    rb"\x80[\x02-\x05]": f"this is a Python pickle, which is not safe to load; {_EXPORT}",
    rb"\x89HDF": f"this is an HDF5 file; {_EXPORT}",
    rb"\x1f\x8b|PK\x03\x04|BZh[1-9]|\xfd7zXZ": "this is a compressed file; unpack it first",
}
_COMMENT_LINE = re.compile(r"^[ \t]*+(?:#|//).*", re.MULTILINE)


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
    text = text.removeprefix("\ufeff").replace("\r\n", "\n").replace("\r", "\n")
    text = text.replace("\N{MINUS SIGN}", "-").replace("\N{NO-BREAK SPACE}", " ")
    return _COMMENT_LINE.sub("", text)


def line_at(text: str, offset: int) -> int:
    """The line, counted from 1, that holds this offset. It scans the text: for messages only."""
    return text.count("\n", 0, offset) + 1


def _guess_encoding(data: bytes) -> str:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows as a zero byte beside the first, ASCII, character.
    if re.match(rb"[^\0]\0", data):
        return "utf-16-le"
    return "utf-16-be" if re.match(rb"\0[^\0]", data) else "utf-8"
