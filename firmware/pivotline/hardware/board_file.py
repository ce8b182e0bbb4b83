"""The board's pins, LED map and options, as `pivotline flash` wrote them."""

import json

from pivotline.compat import TYPE_CHECKING, const
from pivotline.hardware import BOARD_FILE

if TYPE_CHECKING:
    from typing import Any

_BOARD_FORMAT = const(1)


def read_board() -> "dict[str, Any]":
    """Afresh each time: it is seldom wanted, and would keep a kilobyte of heap."""
    with open(BOARD_FILE) as file:
        board: dict[str, Any] = json.loads(file.read())  # `load` would read a byte at a time
    if board["format"] != _BOARD_FORMAT:
        raise ValueError("board.json is of another release; flash the unit again")
    return board
