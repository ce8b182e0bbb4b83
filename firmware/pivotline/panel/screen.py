"""Drawing on the 128x64 OLED: eight rows of 21 characters, or anything at any pixel.

CPython has no `framebuf`, and both runtimes must give the same bytes, so the two loops are ours.
Viper checks no bounds, so each of them clips. (It also cannot be told that one returns None.)
"""

from pivotline.compat import const, micropython, ptr8
from pivotline.panel import glyphs

# A size is its pitch in pixels. The glyphs are 7, 14 and 24 tall; LARGE has only digits and "-".
SMALL = const(6)
DOUBLE = const(12)
LARGE = const(14)

COLUMNS = const(21)
WIDTH = const(125)  # the rest is room to move the picture against burn-in

CLEAR = const(0)
LIGHT = const(1)
INVERT = const(2)


def figure(value: float | None, decimals: int = 0, width: int = 5) -> str:
    """`value` in at most `width` characters, shedding decimals to fit.

    Unknown is dashes. Too big is ">999" or "<-99", which is still true.
    """
    if value is None or value != value:
        return "---"[:width]
    size = min(abs(value), 1000000000)
    while decimals >= 0:
        scale = 10**decimals
        whole = int(size * scale + 0.5)
        text = "%d.%0*d" % (whole // scale, decimals, whole % scale) if decimals else str(whole)
        if whole and value < 0:
            text = "-" + text
        if len(text) <= width and size < 1000000000:
            return text
        decimals -= 1
    return ("<-" if value < 0 else ">") + "9" * (width - 1 - (value < 0))


class Screen:
    """Text may hold ASCII and ° ± ← ↑ → ↓; any other character is drawn as a box."""

    def __init__(self) -> None:
        self.pixels = bytearray(1024)
        self._dx = self._dy = 0

    def start(self, shift: int) -> None:
        """Blank it, and draw from now on at the place numbered `shift`, one of six in a ring."""
        shift %= 6
        self._dx = min(shift, 5 - shift)
        self._dy = shift // 3
        _fill(self.pixels, 0, 0, 128, 64, CLEAR)

    def text(self, text: str, x: int, y: int, size: int = SMALL) -> None:
        """From its top left corner. The caller sees that it fits."""
        font = glyphs.LARGE if size == LARGE else glyphs.SMALL
        data = text.encode()
        _write(self.pixels, data, len(data), x + self._dx, y + self._dy, size, font)

    def right(self, text: str, end_x: int, y: int, size: int = SMALL) -> None:
        """Ending just before `end_x`."""
        self.text(text, end_x - len(text) * size + (1 if size == SMALL else 2), y, size)

    def fill(self, x: int, y: int, width: int, height: int, how: int = LIGHT) -> None:
        x += self._dx
        y += self._dy
        _fill(self.pixels, x, y, x + width, y + height, how)

    def rule(self, y: int, now_ms: int) -> None:
        """A gap creeps along it: the screen's own sign of life."""
        self.fill(0, y, WIDTH, 1)
        self.fill(now_ms // 1000 % 25 * 5, y, 5, 1, INVERT)

    def line(self, row: int, left: str, right: str = "", inverse: bool = False) -> None:
        """One row of small text. If it is too long, `left` loses whole words, never digits."""
        y = 8 * row
        room = COLUMNS
        if right:
            if len(right) > room:
                right = _head(right, room)
            self.right(right, WIDTH, y)
            room -= len(right) + 1
        self.text(left if len(left) <= room else _head(left, room), 0, y)
        if inverse:
            self.fill(-2, y - 1, 129, 9, INVERT)

    def wrap(self, text: str, row: int, last_row: int) -> None:
        """A sentence over several rows."""
        while text and row <= last_row:
            part = text if len(text) <= COLUMNS else _head(text, COLUMNS)
            if not part and row < last_row:
                part = text[:COLUMNS]
            self.line(row, part)
            text = text[len(part) :].lstrip()
            row += 1


def _head(text: str, room: int) -> str:
    """As many whole words as fit."""
    text = text[: max(0, room + 1)]
    return text[: max(0, text.rfind(" "))]


@micropython.viper
def _fill(pixels: object, left: int, top: int, right: int, bottom: int, how: int) -> int:
    out = ptr8(pixels)
    if left < 0:
        left = 0
    if right > 128:
        right = 128
    base = 0
    while base < 1024:
        if top < 8 and bottom > 0:
            mask = 0xFF
            if bottom < 8:
                mask = (1 << bottom) - 1
            if top > 0:
                mask &= 0xFF << top
            keep = 0xFF if how == INVERT else 0xFF ^ mask
            if how == CLEAR:
                mask = 0
            at = base + left
            end = base + right
            while at < end:
                out[at] = (out[at] & keep) ^ mask
                at += 1
        top -= 8
        bottom -= 8
        base += 128
    return 0


@micropython.viper
def _write(
    pixels: object, text: object, length: int, x: int, y: int, size: int, glyph_table: object
) -> int:
    out = ptr8(pixels)
    font = ptr8(glyph_table)
    source = ptr8(text)
    index = 0
    while index < length:
        code = int(source[index])
        index += 1
        if code >= 0xC0:  # UTF-8
            code &= 0x1F
            while index < length and source[index] & 0xC0 == 0x80:
                code = code << 6 | source[index] & 0x3F
                index += 1
        if size == LARGE:
            code -= 0x2F
            glyph = 36 * code if 0 < code <= 10 else 0
        else:
            if code >> 1 == 0x58:  # ° ±
                code -= 0x30
            elif code >> 2 == 0x864:  # ← ↑ → ↓
                code -= 0x210E
            elif code < 0x20 or code > 0x7E:
                code = 0x7F
            glyph = 5 * (code - 0x20)
        end = x + size
        last = end - 1 if size == SMALL else end - 2
        start = x
        while x < last:
            if size == SMALL:
                bits = int(font[glyph + x - start])
            elif size == DOUBLE:
                bits = int(font[glyph + ((x - start) >> 1)])
                bits = (bits | bits << 4) & 0x0F0F
                bits = (bits | bits << 2) & 0x3333
                bits = ((bits | bits << 1) & 0x5555) * 3
            else:
                bits = int(font[glyph] | font[glyph + 1] << 8 | font[glyph + 2] << 16)
                glyph += 3
            if x >> 7 == 0:
                bits <<= y & 7
                at = (y >> 3 << 7) + x
                while bits:
                    if at >> 10 == 0:
                        out[at] = out[at] | bits & 0xFF
                    bits >>= 8
                    at += 128
            x += 1
        x = end
    return 0
