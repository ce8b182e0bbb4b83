"""Collects garbage in one trip through the heap, where MicroPython would make two.

Its collector can remember 64 blocks that it has yet to look into. If one block points to more, it
goes through the whole heap again, and the linked firmware's tables of names and of constants each
do. So what they hold is also put on a chain, a little to a link. The collector starts from the
names of the module that calls it, follows the chain, and then finds nothing new in the tables.
"""

import gc

from pivotline.compat import TYPE_CHECKING, const
from pivotline.hardware import CONSTANTS

if TYPE_CHECKING:
    from typing import Any

_LINK = const(13)  # with the next link, a tuple of these fills four blocks
_first: list[object] = []


class Collector:
    def __init__(self, names: "dict[str, Any]") -> None:
        """`names` are a linked part's globals, where the linker has listed its constants."""
        constants = names.pop(CONSTANTS, [])
        chain: tuple[object, ...] = ()
        # Followed from the end: the constants, the functions that use them, and last the table.
        for things in (list(names.values()), constants):
            for at in range(0, len(things), _LINK):
                chain = (chain,) + tuple(things[at : at + _LINK])
        _first[:] = [names, chain]

    def collect(self) -> None:
        gc.collect()
