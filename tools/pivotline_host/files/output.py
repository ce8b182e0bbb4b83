"""Writing results: whole files or none, text that stays text, and progress."""

import os
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from pivotline_host.errors import UserError


@contextmanager
def replacing(path: str | Path, inputs: Iterable[str | Path | None] = ()) -> Iterator[BinaryIO]:
    """A binary file that takes the place of `path` only once the block has succeeded.

    It refuses to take the place of any of `inputs`.
    """
    check_output(path, inputs)
    if Path(path).exists() and not Path(path).is_file():
        # A device or a pipe, such as /dev/stdout, is written to and never replaced.
        with open(path, "wb") as stream:
            yield stream
        return
    target = Path(path).resolve()
    draft = target.with_name(f".{target.name}.{os.getpid()}.part")
    try:
        with open(draft, "w+b") as file:
            yield file
        if target.exists():
            draft.chmod(target.stat().st_mode)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


def check_output(path: str | Path, inputs: Iterable[str | Path | None] = ()) -> None:
    """Refuse an output that cannot or must not be written. Call it before any long work."""
    target = Path(path)
    if target.is_dir():
        raise UserError(f"{path} is a folder; give the name of a file to write")
    if not target.parent.is_dir():
        raise UserError(f"there is no folder {target.parent} for {target.name}; make it first")
    if not target.exists() and not os.access(target.parent, os.W_OK):
        raise UserError(f"{target.parent} cannot be written to; choose another folder")
    for source in inputs:
        if source and target.exists() and Path(source).exists() and target.samefile(source):
            raise UserError(f"{path} is also an input; choose another name for the output")


def csv_safe(text: str) -> str:
    """A cell of users' text that a spreadsheet will not run as a formula. Not for numbers."""
    risky = text.startswith(("\t", "\r")) or text.lstrip().startswith(("=", "+", "-", "@"))
    return f"'{text}" if risky else text


@contextmanager
def progress(
    description: str, total: float | None = None, *, show: bool = True
) -> Iterator[Callable[[float], None]]:
    """A bar on standard error, if that is a terminal. Call what it yields with the amount done."""
    if not (show and sys.stderr.isatty()):
        yield lambda done: None
        return
    from rich.console import Console
    from rich.markup import escape
    from rich.progress import Progress

    from pivotline_host.files.text import printable

    with Progress(console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task(escape(printable(description)), total=total)
        yield lambda done: bar.update(task, completed=done)
