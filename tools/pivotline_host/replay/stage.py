"""Shows the face in a terminal at the pace of the log."""

import time
from collections.abc import Callable

from rich.console import Console, RenderableType
from rich.live import Live

_REDRAW_S = 0.08


class Stage:
    """A context manager that redraws in place. Off a terminal it prints only the last picture."""

    def __init__(self, console: Console, speed: float, *, transient: bool = False) -> None:
        self._draw: Callable[[], RenderableType] = str
        self._live = Live(
            get_renderable=lambda: self._draw(),
            console=console,
            auto_refresh=False,
            redirect_stdout=False,
            redirect_stderr=False,
            transient=transient,
        )
        self._second_s = 1 / speed if speed and console.is_terminal else 0.0
        self._due = self._drawn = 0.0

    def __enter__(self) -> "Stage":
        self._live.start()
        return self

    def __exit__(self, *error: object) -> None:
        self._live.stop()

    def show(self, draw: Callable[[], RenderableType]) -> None:
        """The next second's picture. Some are never drawn, if they come faster than the eye."""
        now = time.monotonic()
        time.sleep(max(self._due - now, 0))
        self._due = max(self._due, now - self._second_s) + self._second_s
        self._draw = draw
        if self._live.console.is_terminal and time.monotonic() - self._drawn >= _REDRAW_S:
            self._live.refresh()
            self._drawn = time.monotonic()
