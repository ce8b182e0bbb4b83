"""Starts the loop under the watchdog, and sees that it never stops on a plausible picture."""

import io
import json
import os
import sys
import time

import machine
import micropython

from pivotline.compat import TYPE_CHECKING, const
from pivotline.hardware import BOARD_FILE, DATA, RESTART_NOTE
from pivotline.hardware.face import Face
from pivotline.hardware.heap import Loading
from pivotline.storage import fault_log, files

if TYPE_CHECKING:
    from pivotline.hardware.loop import Loop

_BOARD_FORMAT = const(1)
# Longer than the slowest flash write, and shorter than it takes a figure to go stale.
_WATCHDOG_MS = const(4000)
_FAULT_SHOWN_MS = const(2000)
_MINUS_AND_PLUS = const(6)
_CTRL_C = const(3)


def main() -> None:
    face = loop = None
    try:
        with open(BOARD_FILE) as file:
            board = json.load(file)
        if board["format"] != _BOARD_FORMAT:
            raise ValueError("board.json is of another release; flash the unit again")
        face = Face(board["pins"], len(board["led_sides"]), board.get("screen") == "sh1106")
        if face.buttons() == _MINUS_AND_PLUS:
            face.halt("MAINTENANCE")  # a REPL with no watchdog
            return
        watchdog = machine.WDT(timeout=_WATCHDOG_MS)
        with Loading():
            # Imported only now, so that a damaged module is a fault like any other.
            from pivotline.hardware.loop import Loop

            loop = Loop(board, face, DATA, _why_restarted())
        while True:
            loop.once()
            watchdog.feed()
    except KeyboardInterrupt:
        # The watchdog restarts the unit, unless an installer takes over the feeding.
        _stop(face, loop, None)
    except Exception as error:
        _stop(face, loop, error)
        time.sleep_ms(_FAULT_SHOWN_MS)
        machine.reset()


def _why_restarted() -> str:
    note = files.read(RESTART_NOTE)
    if note is not None:
        os.remove(RESTART_NOTE)
        return note.decode()
    if machine.reset_cause() != machine.WDT_RESET:
        return ""
    fault_log.append(DATA, "restarted by the watchdog")
    return "RESTARTED: WATCHDOG"


def _stop(face: Face | None, loop: "Loop | None", error: Exception | None) -> None:
    micropython.kbd_intr(-1)  # another Ctrl-C must not leave the figures showing
    try:
        if face:
            face.halt("RESTARTING" if error else "STOPPED BY USB", bool(error))
        if error:
            traceback = io.StringIO()
            sys.print_exception(error, traceback)
            fault_log.append(DATA, traceback.getvalue().replace(", line 1,", ""))  # none are kept
            files.write_atomic(RESTART_NOTE, b"RESTARTED: ERROR")
        if loop:
            loop.keeper.save()
            loop.keeper.flush()
    except Exception:
        pass  # Nothing may come between a fault and the restart.
    micropython.kbd_intr(_CTRL_C)
