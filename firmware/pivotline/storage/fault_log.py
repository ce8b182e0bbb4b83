"""The last few faults, one a line, for whoever services the unit.

An entry is the end of the traceback, with no time and no line numbers. Functions have their own
names, but one with a single caller may show as that caller. The linker shortens the rest, so a
class or an attribute may go by an unrelated word, such as `acosh`.
"""

from pivotline.compat import const
from pivotline.storage import files

NAME = "faults.txt"

_HEADING = "pivotline-faults 1"
_ENTRIES = const(12)
_LENGTH = const(240)
_REPEATS = const(3)


def append(folder: str, text: str) -> None:
    """Never raises: it is called when something has already gone wrong."""
    try:
        # A traceback ends with what matters most.
        entry = " ".join(text.split())[-_LENGTH:]
        entries = read(folder)
        # A unit that fails at every start must not wear its flash out, nor push out the cause.
        if entries.count(entry) < _REPEATS:
            lines = [_HEADING] + entries[1 - _ENTRIES :] + [entry, ""]
            files.write_atomic("%s/%s" % (folder, NAME), "\n".join(lines).encode())
    except (OSError, MemoryError):
        pass


def read(folder: str) -> list[str]:
    """Oldest first. A log that is damaged, or of another format, reads as empty."""
    try:
        lines = (files.read("%s/%s" % (folder, NAME)) or b"").decode().split("\n")
    except UnicodeError:
        return []
    return lines[1:-1] if lines[0] == _HEADING else []
