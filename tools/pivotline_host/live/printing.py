"""A session as text: its rows on standard output, and its source's troubles on standard error."""

import io
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from pivotline_host.files.text import note
from pivotline_host.live.session import Session, Sight
from pivotline_host.live.spool import Spool
from pivotline_host.replay.formats import FORMATS
from pivotline_host.runtimes.base import Second

_MOST_WAITING = 3600  # lines, for a reader that has stalled
_PARTING_S = 2.0  # how long it is waited for, once we have been told to stop


@contextmanager
def printed_rows(session: Session, form: str) -> Iterator[None]:
    text = io.StringIO()
    write = FORMATS[form](text, bool(session.route))
    spool = Spool(_print_unbuffered, _MOST_WAITING)

    def pass_on(second: Second) -> None:
        write(second)
        spool.put(text.getvalue())
        text.seek(0)
        text.truncate()

    session.on_second.append(pass_on)
    most_s: float | None = _PARTING_S
    try:
        yield
        most_s = None
    finally:
        spool.finish(most_s)
        if spool.dropped:
            note(f"{spool.dropped} rows were dropped, since standard output was not being read")


def _print_unbuffered(text: str) -> None:
    """A thread that is stuck in `sys.stdout` holds its lock, and Python then cannot end."""
    try:
        descriptor = sys.stdout.fileno()
    except io.UnsupportedOperation:
        sys.stdout.write(text)
        return
    data = text.encode()
    while data:
        data = data[os.write(descriptor, data) :]


@contextmanager
def printed_troubles(session: Session) -> Iterator[None]:
    spool, told = Spool(note, _MOST_WAITING), ""

    def tell(sight: Sight) -> None:
        nonlocal told
        if sight.trouble != told:
            told = sight.trouble
            spool.put(f"t = {sight.t}: {told or 'the trouble has cleared'}")

    session.on_sight.append(tell)
    try:
        yield
    finally:
        spool.finish(_PARTING_S)
