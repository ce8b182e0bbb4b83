"""An exception as the fault log has it, with the functions' names that the linker had shortened."""

import io
import sys

from pivotline.hardware import FUNCTION_NAMES
from pivotline.storage import files


def described(error: Exception) -> str:
    stream = io.StringIO()
    sys.print_exception(error, stream)
    text: str = stream.getvalue().replace(", line 1,", "")  # no line numbers are kept
    try:
        # A line at a time, since the fault may be that memory has run out.
        with files.opened(FUNCTION_NAMES, "r") as file:
            for line in file:
                module, short, name = line.split()
                text = text.replace('%s" in %s\n' % (module, short), '%s" in %s\n' % (module, name))
    except (OSError, ValueError, MemoryError):
        pass  # Short names are better than no entry.
    return text
