"""Users' text files, however they were saved, and users' text made safe to show."""

import codecs
import re
import sys
from pathlib import Path

from pivotline_host.errors import UserError

MAX_TEXT_BYTES = 64 * 2**20

# UTF-32's mark begins with UTF-16's, so it is tried first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def wide_encoding(start: bytes) -> str | None:
    """The UTF-16 or UTF-32 codec for a file that starts so, or None if it is neither."""
    for mark, encoding in _MARKS:
        # Noise on a serial line can begin FF FE too, but plain sentences follow it.
        if start.startswith(mark) and not re.search(rb"[$!][A-Z]{5,},", start):
            return encoding
    even, odd = start[:512:2], start[1:512:2]
    for zeros, letters, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if len(zeros) >= 4 and zeros.count(0) > 0.8 * len(zeros) and 0 not in letters:
            return encoding
    return None


def read_text(path: str | Path) -> str:
    """A whole text file, with no byte-order mark and with `\\n` ending its lines."""
    with open(path, "rb") as file:
        data = file.read(MAX_TEXT_BYTES + 1)
    if len(data) > MAX_TEXT_BYTES:
        raise UserError(f"{path} is over {MAX_TEXT_BYTES >> 20} MB; is it the right file?")
    wide = wide_encoding(data)
    if not wide and 0 in data:
        raise UserError(f"{path} is not plain text; save it from a text editor as UTF-8")
    try:
        text = data.decode(wide or "utf-8")
    except UnicodeDecodeError:
        if wide:
            raise UserError(f"{path} is damaged {wide.upper()}; save it again as UTF-8") from None
        # Nothing in a file names its code page. Only names can suffer from a wrong guess.
        text = data.decode("cp1252", "replace")
        note(f"{path} is not UTF-8, so it was read as Windows-1252; check any accented names")
    return text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n")


def printable(text: str) -> str:
    """`text` without the control characters that would drive a terminal."""
    return "".join(c if c.isprintable() else " " for c in text)


def listed(names: list[str], most: int = 6) -> str:
    """The first few, for a message."""
    return ", ".join(names[:most]) + (f" and {len(names) - most} more" if names[most:] else "")


def note(text: str) -> None:
    """Tell the user something, on standard error."""
    print(printable(text), file=sys.stderr)
