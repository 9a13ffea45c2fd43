"""Reads a text file in whichever encoding an editor or a spreadsheet saved it."""

import codecs
import re
from pathlib import Path

from certify.errors import InputError

MOST_BYTES = 8_000_000
# UTF-32 first: its little-endian mark starts with that of UTF-16.
MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


def read_text(path: Path, code_page: str | None = None) -> str:
    """Return the text with Unix line ends. A file that is not Unicode is read in `code_page`, if given."""
    try:
        with path.open("rb") as stream:
            data = stream.read(MOST_BYTES + 1)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot read the file: {getattr(error, 'strerror', None) or error}") from None
    if len(data) > MOST_BYTES:
        raise InputError(f"the file is past the limit of {MOST_BYTES:,} bytes")
    if data.startswith(WORKBOOKS):
        raise InputError("this is a workbook or an archive, not text; save it as CSV or plain text")
    try:
        text = data.decode(_encoding(data))
    except UnicodeDecodeError as error:
        if code_page is None:
            line = data.count(b"\n", 0, error.start) + 1
            raise InputError(f"line {line} is not Unicode text; save the file as UTF-8") from None
        text = data.decode(code_page, errors="replace")
    return _without_fence(re.sub(r"\r*\n|\r", "\n", text.lstrip("\ufeff").rstrip("\x1a\x00")))


def _without_fence(text: str) -> str:
    """Blank out the ``` lines around text that was copied from a Markdown page. Line numbers are kept."""
    first, newline, rest = text.partition("\n")
    is_fenced = re.fullmatch(r"```\w* *", first) and rest.rstrip().endswith("\n```")
    return newline + rest.rstrip().removesuffix("```") if is_fenced else text


def _encoding(data: bytes) -> str:
    for mark, encoding in MARKS.items():
        if data.startswith(mark):
            return encoding
    # Unmarked UTF-16 shows in the zero halves of its ASCII characters.
    even, odd = data[:200:2].count(0), data[1:200:2].count(0)
    return "utf-8" if max(even, odd) < 4 else "utf-16-le" if odd > even else "utf-16-be"
