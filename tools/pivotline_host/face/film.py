"""The face through a replay, saved as a PNG of its last frame or as a GIF."""

from pathlib import Path

from PIL import Image

from pivotline_host.boards import Board
from pivotline_host.errors import UserError
from pivotline_host.face.buffers import Buffer
from pivotline_host.face.picture import render
from pivotline_host.files.output import replacing

MOST_FRAMES = 120

_FRAME_MS = 150
_LAST_FRAME_MS = 1500


class Film:
    """Keeps evenly spaced frames, fewer of them the longer it runs, and always the last."""

    def __init__(self, board: Board) -> None:
        self._board = board
        self._frames: list[tuple[bytes, bytes]] = []
        self._last: tuple[bytes, bytes] | None = None
        self._added = 0
        self._stride = 1

    def add(self, leds: Buffer, pixels: Buffer) -> None:
        self._last = bytes(leds), bytes(pixels)
        if self._added % self._stride == 0:
            self._frames.append(self._last)
            if len(self._frames) >= MOST_FRAMES:
                del self._frames[1::2]
                self._stride *= 2
        self._added += 1

    def save(self, path: str | Path) -> None:
        suffix = Path(path).suffix.lower()
        if suffix not in (".png", ".gif"):
            raise UserError(f"cannot save the face as {path}; end it in .png or .gif")
        if not self._last:
            raise UserError(f"there is no frame to save as {path}; give a log with sentences in it")
        with replacing(path) as file:
            if suffix == ".png":
                render(self._board, *self._last).save(file, "PNG")
                return
            frames = self._frames + [self._last] * (self._frames[-1] is not self._last)
            palette = self._palette(frames)
            first, *rest = (
                render(self._board, *frame).quantize(palette=palette, dither=Image.Dither.NONE)
                for frame in frames
            )
            durations = [_FRAME_MS] * len(rest) + [_LAST_FRAME_MS]
            first.save(file, "GIF", save_all=True, append_images=rest, duration=durations, loop=0)

    def _palette(self, frames: list[tuple[bytes, bytes]]) -> Image.Image:
        """One for the whole film, so that the bezel does not shimmer.

        A frame that has every colour joins the samples, or a brief alarm could lose its red.
        """
        hues = [(g, r, b) for g in (0, 1) for r in (0, 1) for b in (0, 1) if g or r or b]
        swatch = bytes(
            round(die * 128 * 0.6 ** (led // 8 % 8))
            for led in range(len(self._board.led_sides))
            for die in [*hues, (1 / 3, 1, 0)][led % 8]
        )
        samples = [*frames[:: 1 + len(frames) // 3], (swatch, frames[0][1])]
        pictures = [render(self._board, *frame) for frame in samples]
        width, height = pictures[0].size
        sheet = Image.new("RGB", (width, height * len(pictures)))
        for at, picture in enumerate(pictures):
            sheet.paste(picture, (0, at * height))
        return sheet.quantize(255, Image.Quantize.FASTOCTREE)
