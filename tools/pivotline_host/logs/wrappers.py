"""What loggers put around a sentence: a time stamp to keep, and the rest to drop."""

import re
from collections.abc import Iterable, Iterator

from pivotline_host.logs.dates import DAY_MS, nearest
from pivotline_host.logs.stamps.bare import BareStamps, Line
from pivotline_host.logs.stamps.written import Stamps
from pivotline_host.logs.tally import Tally

__all__ = ["DAY_MS", "nearest", "split", "unwrap"]

_START = re.compile(rb"[$!][A-Za-z0-9]")
_SURE_START = re.compile(rb"[$!][A-Z][A-Z0-9]{2,9},[^\"$!]*\*[0-9A-Fa-f]{2}")
_COMMENT = re.compile(rb"(?:\xef\xbb\xbf|\s)*(?:#|//|;(?!;*\"?[$!\d]))")
_JSON = re.compile(rb"[^{]*\{\s*\"")
_AFTER_CHECKSUM = re.compile(rb"\*[0-9A-Fa-f]{2}([\"'\s,;<|\\\x00\x03\x1a\x1b\xc2\xa0][^$!]*)$")
_STAMP_ALONE = re.compile(rb"[\W\d_TZ]*(?:[AP]M|UTC)?\W*")
# A TAG block's other fields count lines and name sources, and a colour's code is no number.
_NO_STAMP = re.compile(rb"\\(?:[a-bd-z]:[^\\,*]*,?)+\*\w\w\\|\x1b\[[\d;]*m|<(?:0x)?0[AD]>")
_DIGIT = re.compile(rb"\d")


def split(line: bytes) -> tuple[bytes, bytes, bytes] | None:
    """(What comes before the sentence, the sentence, what follows it), if the line has one."""
    start = _START.search(line)
    if start and start.start():
        if _COMMENT.match(line):
            return None
        if _JSON.match(line, 0, start.start()):  # which has other uses for a dollar sign
            start = _SURE_START.search(line)
            return start and (line[: start.start()], start[0], line[start.end() :])
    if not start:
        return None
    before, sentence = line[: start.start()], line[start.start() :]
    if sentence[-3:-2] == b"*":
        return before, sentence, b""
    if after := _AFTER_CHECKSUM.search(sentence):
        return before, sentence[: after.start(1)], after[1]
    return before, sentence.rstrip(b'" \t'), b""


def unwrap(lines: Iterable[bytes], tally: Tally) -> Iterator[tuple[int | None, bytes]]:
    """(The logger's stamp in milliseconds or None, the sentence) for each line that has one."""
    return BareStamps(tally).fill(_with_written_stamps(lines, tally))


def _with_written_stamps(lines: Iterable[bytes], tally: Tally) -> Iterator[Line]:
    stamps = Stamps()
    above = None  # a stamp on a line of its own is the next sentence's
    for line in lines:
        parts = split(line)
        if not parts:
            if line.strip() and not _COMMENT.match(line):
                above = stamps.read(line) if _STAMP_ALONE.fullmatch(line) else None
                tally.other_lines += above is None
            continue
        before, sentence, after = parts
        wrapper = before + b" " + after if after else before
        stamp = stamps.read(wrapper) if wrapper else None
        digits = b""
        if stamp is not None:
            tally.coarse_stamps = stamps.whole_seconds
        elif above is not None:
            stamp, tally.coarse_stamps = above, True
        elif wrapper and _DIGIT.search(wrapper := _NO_STAMP.sub(b" ", wrapper)):
            digits = wrapper
        above = None
        yield Line(stamp, digits, sentence)
