"""A sheet of schemdraw's symbols, placed by coordinates."""

from itertools import pairwise
from typing import Any

import schemdraw
from schemdraw import elements

from pivotline_dev.electronics.parts import parts
from pivotline_host.boards import Board
from pivotline_host.boards.outline import Point

elm: Any = elements  # Most of schemdraw's symbols are not annotated.

_PIN_PITCH = 0.8
_STUB = 0.6
_NPN_REACH = 0.697  # from its base up to its collector


class Sheet:
    """Draws by coordinates from a block's own origin, and labels parts from the parts list."""

    def __init__(self, board: Board) -> None:
        self.drawing: Any = schemdraw.Drawing(canvas="svg", show=False)
        self.drawing.config(fontsize=12, lw=1.4, bgcolor="white", margin=0.6)
        self._values = {ref: part.value for part in parts(board) for ref in part.references.split()}
        self._origin = (0.0, 0.0)

    def block(self, x: float, y: float, title: str) -> None:
        self._origin = (x, y)
        self.text((0, 2.3), title, "left", 15)

    def at(self, point: Point) -> Point:
        return self._origin[0] + point[0], self._origin[1] + point[1]

    def text(self, point: Point, text: str, align: str = "center", size: int = 12) -> None:
        label = elm.Label().at(self.at(point)).theta(0)
        self.drawing.add(label.label(text, halign=align, valign="center", fontsize=size, ofst=0))

    def name(self, point: Point, reference: str, align: str = "center") -> None:
        self.text(point, f"{reference}\n{self._values[reference]}", align)

    def wire(self, *points: Point) -> None:
        for start, end in pairwise(points):
            self.drawing.add(elm.Line().endpoints(self.at(start), self.at(end)))

    def put(self, element: Any, *points: Point) -> None:
        for point in points:
            self.drawing.add(element().at(self.at(point)).theta(0))

    def part(self, element: Any, reference: str, start: Point, end: Point) -> None:
        self.drawing.add(element.endpoints(self.at(start), self.at(end)))
        x, y = (start[0] + end[0]) / 2, (start[1] + end[1]) / 2
        if start[1] == end[1]:
            self.name((x, y + 0.9), reference)
        else:
            self.name((x + 0.45, y), reference, "left")

    def transistor(
        self, reference: str, collector: Point, base_y: float, mirrored: bool = False
    ) -> Point:
        """An NPN below `collector`, its base to the left unless mirrored. Gives its emitter."""
        x, side = collector[0], -1 if mirrored else 1
        npn = elm.BjtNpn().theta(0).anchor("collector").at(self.at((x, base_y + _NPN_REACH)))
        self.drawing.add(npn.reverse() if mirrored else npn)
        self.wire(collector, (x, base_y + _NPN_REACH))
        self.name((x + 0.15 * side, base_y), reference, "right" if mirrored else "left")
        return x, base_y - _NPN_REACH

    def net(self, point: Point, name: str, align: str) -> None:
        self.put(lambda: elm.Dot(open=True), point)
        self.text((point[0] + (0.25 if align == "left" else -0.25), point[1]), name, align)

    def rail(self, point: Point, name: str) -> None:
        self.put(elm.Vdd, point)
        self.text((point[0], point[1] + 0.65), name)

    def box(
        self, reference: str, x: float, width: float, left: list[str], right: list[str]
    ) -> None:
        """A chip or module from `x`, whose pins go down from y = 0 and end one stub outside it."""
        top, bottom = 0.5, -0.5 - _PIN_PITCH * (max(len(left), len(right)) - 1)
        self.wire((x, top), (x + width, top), (x + width, bottom), (x, bottom), (x, top))
        self.name((x + width / 2, top + 0.6), reference)
        for pins, edge, out, align in ((left, x, -1, "left"), (right, x + width, 1, "right")):
            for row, pin in enumerate(pins):
                if pin:
                    self.wire((edge, pin_y(row)), (edge + out * _STUB, pin_y(row)))
                    self.text((edge - out * 0.15, pin_y(row)), pin, align, 11)


def pin_y(row: int) -> float:
    """The level of a box's pin, counted from the top."""
    return -_PIN_PITCH * row
