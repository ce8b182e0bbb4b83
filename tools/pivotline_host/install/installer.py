"""Copies a bundle to a board, in an order that is safe to interrupt at any point.

main.py goes first and comes back last, so a half-installed unit never starts: it waits at the
REPL to be flashed again. Nothing under /data is removed.

Only what differs is copied, through `mpremote`, and each file is checked by its SHA-256. After the
restart the unit's port is followed, if it has been renamed.
"""

import base64
import json
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from hashlib import sha256
from pathlib import Path
from posixpath import dirname

from pivotline.hardware import DATA, RESTART_NOTE
from pivotline.settings.ship import Ship
from pivotline.storage import settings_file
from pivotline.storage.keeper import ROUTE
from pivotline_host.errors import UserError
from pivotline_host.files import output
from pivotline_host.files.text import note
from pivotline_host.install.bundle import MAIN, Bundle
from pivotline_host.install.chip_check import check_board
from pivotline_host.install.repl import Repl, take_over
from pivotline_host.usb import link
from pivotline_host.usb.serial_port import BoardPort, patience_s

_CHUNK_BYTES = 1536
_DRAFT = "/install.new"
_PACKAGE = "/lib/pivotline"
# Each of these would be imported in place of what we install.
_SHADOWS = (
    *(name + ending for name in ("/pivotline", "/ssd1306") for ending in ("", ".py", ".mpy")),
    "/lib/ssd1306.py",
)
# A start takes a dozen times as long as an answer, on an emulator as on a board.
_PATIENCES_A_START = 12

_HELPERS = """\
import os
from binascii import a2b_base64
from hashlib import sha256
def exists(path):
    try:
        return os.stat(path)[0]
    except OSError:
        return 0
def tree(path):
    mode = exists(path)
    if not mode & 0x4000:
        return [path] if mode else []
    return [each for name in os.listdir(path) for each in tree(path + '/' + name)] + [path + '/']
def ours(path):
    return exists(path) and b'pivotline.hardware' in contents(path)
def contents(path):
    with open(path, 'rb') as file:
        return file.read(8192)
def digest(path):
    try:
        with open(path, 'rb') as file:
            hasher = sha256()
            while data := file.read(1024):
                hasher.update(data)
            return hasher.digest()
    except OSError:
        return None
"""


@contextmanager
def stopped(port: str, bundle: Bundle) -> Iterator[Repl]:
    """A board that suits `bundle`, with its heap cleared and its files as they were."""
    with take_over(port, lambda repl: check_board(repl, bundle)) as repl:
        repl.exec(_HELPERS)
        yield repl


@contextmanager
def restarting_if_refused(repl: Repl) -> Iterator[None]:
    """For what is decided before `write`: a refusal sends the board back to its program."""
    try:
        yield
    except UserError:
        if repl.eval(f"ours({MAIN!r}) and exists({DATA!r})"):
            _copy(repl, RESTART_NOTE, b"")  # or the unit would report a fault
        repl.restart()
        raise


def stored_ship(repl: Repl) -> tuple[Ship | None, str]:
    """The ship that the unit would start with, and its fault, as `settings_file.load` has them."""
    with tempfile.TemporaryDirectory() as folder:
        for name in (settings_file.NAME, settings_file.BACKUP):
            path = f"{DATA}/{name}"
            if repl.eval(f"exists({path!r})"):
                Path(folder, name).write_bytes(repl.eval(f"contents({path!r})"))
        return settings_file.load(folder)


def write(
    repl: Repl,
    bundle: Bundle,
    ship: Ship | None,
    route: bytes | None,
    done: Callable[[float], None],
) -> None:
    """Install, and restart the board. With no `ship` or no `route`, the stored one stays.

    `done` is told what share of the files is in place.
    """
    _clear_start_up(repl)
    files = {path: data for path, data in bundle.files.items() if path != MAIN}
    if route:
        files[f"{DATA}/{ROUTE}"] = route
    files[RESTART_NOTE] = b""
    _remove_stale(repl, set(files))
    _make_folders(repl, set(files))
    for count, (path, data) in enumerate(files.items(), 1):
        _copy(repl, path, data)
        done(count / len(files))
    if ship:
        _save_settings(repl, ship)
    _copy(repl, MAIN, bundle.files[MAIN])
    repl.restart()


@contextmanager
def started(port: BoardPort) -> Iterator[link.Link]:
    """A link to the unit once it answers. Its port vanishes for a while in between."""
    with ExitStack() as links:
        with output.progress("Waiting for the unit to start"):
            unit = _first_answer(port, links)
        yield unit


def _first_answer(port: BoardPort, links: ExitStack) -> link.Link:
    deadline = time.monotonic() + _PATIENCES_A_START * patience_s()
    while time.monotonic() < deadline:
        time.sleep(min(1, patience_s() / 10))
        try:
            if port.find_again():
                return links.enter_context(link.connect(port.name))
        except UserError:
            continue
    raise UserError(
        f"the firmware is installed, but no unit answers on {port.name}; see what its face "
        "shows, switch it off and on, and try 'pivotline config'"
    )


def _clear_start_up(repl: Repl) -> None:
    """Someone else's boot.py might start a radio, or put a REPL on a UART."""
    for path in (MAIN, "/boot.py"):
        if not repl.eval(f"exists({path!r})"):
            continue
        if path == MAIN and repl.eval(f"ours({path!r})"):
            repl.exec(f"os.remove({path!r})")
        else:
            repl.exec(f"os.rename({path!r}, {path + '.old'!r})")
            note(f"The board's own {path[1:]} is kept as {path[1:]}.old")


def _remove_stale(repl: Repl, wanted: set[str]) -> None:
    for path in repl.eval(f"[path for top in {(_PACKAGE, *_SHADOWS)!r} for path in tree(top)]"):
        if not path.endswith("/"):
            if path not in wanted:
                repl.exec(f"os.remove({path!r})")
        elif not any(each.startswith(path) for each in wanted):
            repl.exec(f"os.rmdir({path[:-1]!r})")


def _make_folders(repl: Repl, paths: set[str]) -> None:
    folders = set()
    for path in paths:
        while (path := dirname(path)) != "/":
            folders.add(path)
    for folder in sorted(folders):
        repl.exec(f"exists({folder!r}) or os.mkdir({folder!r})")


def _copy(repl: Repl, path: str, data: bytes) -> None:
    """Only if it differs, and under its own name only once it has been read back whole."""
    digest = sha256(data).digest()
    if repl.eval(f"digest({path!r})") == digest:
        return
    # In base64, which is a third the size of mpremote's escapes for a binary file.
    repl.exec(f"file = open({_DRAFT!r}, 'wb')")
    for at in range(0, len(data), _CHUNK_BYTES):
        repl.exec(f"file.write(a2b_base64({base64.b64encode(data[at : at + _CHUNK_BYTES])!r}))")
    if repl.eval(f"file.close() or digest({_DRAFT!r})") != digest:
        raise UserError(f"{path} was damaged on its way; try another cable, and flash again")
    repl.exec(f"os.rename({_DRAFT!r}, {path!r})")


def _save_settings(repl: Repl, ship: Ship) -> None:
    """With the firmware just installed, which may be of another release than this tool."""
    given = json.dumps(ship.given, ensure_ascii=False).encode()
    repl.exec(
        f"from pivotline.storage.settings_file import save_json\nsave_json({DATA!r}, {given!r})"
    )
