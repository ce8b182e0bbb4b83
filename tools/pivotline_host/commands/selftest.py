"""`pivotline selftest`: whether a running unit works out and draws what the computer does."""

import argparse
import time
from typing import Any

from pivotline_host.errors import UserError
from pivotline_host.files import output
from pivotline_host.files.text import printable
from pivotline_host.selftest import wording
from pivotline_host.selftest.proof import board_of, can_prove, prove
from pivotline_host.usb import link
from pivotline_host.usb.serial_port import add_port_argument, patience_s

EXAMPLE = "pivotline selftest --port /dev/ttyACM0"

_NOT_RUN = 3  # the exit status for a unit of another build, which is neither proved nor at fault
_INPUTS = 2
_ASK_EVERY_S = 0.5


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_port_argument(parser)


def run(args: argparse.Namespace) -> int:
    with link.connect(args.port) as unit:
        # Its health first, since a replay starts its counts afresh.
        status, board = _reviewed_status(unit), board_of(unit)
        _say(*wording.unit_lines(status, board))
        _say(*(wording.port_line(at + 1, unit.ask("counts", at)) for at in range(_INPUTS)))
        proof = None
        if can_prove(board):
            with output.progress("Playing a manoeuvre", 1) as done:
                proof = prove(unit, board, done=done)
    _say(wording.load_line(status, proof), *wording.verdict_lines(proof))
    if proof and proof.wrong:
        raise UserError(wording.DO_NOT_USE)
    return 0 if proof else _NOT_RUN


def _reviewed_status(unit: link.Link) -> dict[str, Any]:
    """A unit that has just started, or left a replay, takes a few seconds to look at itself."""
    deadline_s = time.monotonic() + patience_s()
    while not (status := dict(unit.ask("status")))["free_heap"] and time.monotonic() < deadline_s:
        time.sleep(min(_ASK_EVERY_S, patience_s()))
    return status


def _say(*lines: str) -> None:
    for line in lines:
        print(printable(line), flush=True)
