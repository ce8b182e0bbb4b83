"""Keys as they are typed, with no waiting for them or for Enter."""

import os
import re
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

Keys = Callable[[], list[str]]

if sys.platform == "win32":
    import msvcrt

    _ARROWS = {"H": "up", "P": "down", "M": "right", "K": "left"}

    def in_front() -> bool:
        return True

    @contextmanager
    def keyboard() -> Iterator[Keys]:
        def typed() -> list[str]:
            keys = []
            while msvcrt.kbhit():
                key = msvcrt.getwch()
                keys.append(_ARROWS.get(msvcrt.getwch(), "") if key in "\0\xe0" else key)
            return keys

        yield typed

else:
    import select
    import termios
    import tty

    _ARROWS = {"A": "up", "B": "down", "C": "right", "D": "left"}
    _KEY = re.compile(r"\x1b[\[O][\d;]*(.)|(.)", re.DOTALL)

    def in_front() -> bool:
        """False for a job in the background, which the terminal would stop if it took the keys."""
        try:
            return os.tcgetpgrp(sys.stderr.fileno()) == os.getpgrp()
        except OSError:  # it is not our controlling terminal, so has no say
            return True

    @contextmanager
    def keyboard() -> Iterator[Keys]:
        """Standard input may be the feed, and then the keys are those of the face's terminal."""
        descriptor = (sys.stdin if sys.stdin.isatty() else sys.stderr).fileno()
        before = termios.tcgetattr(descriptor)

        def typed() -> list[str]:
            if not select.select([descriptor], [], [], 0)[0]:
                return []
            text = os.read(descriptor, 1024).decode(errors="replace")
            return [key or _ARROWS.get(last, "") for last, key in _KEY.findall(text)]

        try:
            tty.setcbreak(descriptor)
            # Ctrl-S and Ctrl-Z would leave old figures standing on the screen.
            mode = termios.tcgetattr(descriptor)
            mode[tty.IFLAG] &= ~termios.IXON
            mode[tty.CC][termios.VSUSP] = os.fpathconf(descriptor, "PC_VDISABLE")
            termios.tcsetattr(descriptor, termios.TCSANOW, mode)
            yield typed
        finally:
            with suppress(termios.error):  # the terminal may have gone
                termios.tcsetattr(descriptor, termios.TCSAFLUSH, before)
