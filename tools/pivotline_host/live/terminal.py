"""The face in a terminal, with keys for its buttons and the bell for its buzzer."""

import os
import stat
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from rich.console import Console, Group, RenderableType
from rich.live import Live
from rich.text import Text

from pivotline_host.face.terminal import render
from pivotline_host.files.text import printable
from pivotline_host.live.keyboard import Keys, in_front, keyboard
from pivotline_host.live.session import Session, Sight
from pivotline_host.live.simulator import Simulator

_FRAMES_S = 8
_BUTTON_KEYS = {
    **dict.fromkeys((" ", "\n", "\r", "p"), "page"),
    **dict.fromkeys("-_", "minus"),
    **dict.fromkeys("+=", "plus"),
}
_LEVER_KEYS = {
    "left": ("rudder_deg", -1),
    "right": ("rudder_deg", 1),
    "up": ("engine_kn", 1),
    "down": ("engine_kn", -1),
}
_HELP = "space PAGE   - MINUS   + PLUS   h then a button holds it   q quits"


def has_room_for_face(rows_asked: bool) -> bool:
    """Whether there is a terminal that the rows, or a program that reads them, will not use."""
    if not (sys.stderr.isatty() and in_front()) or os.environ.get("TERM") == "dumb":
        return False
    if sys.stdout.isatty():
        return not rows_asked
    return not stat.S_ISFIFO(os.fstat(sys.stdout.fileno()).st_mode)


@contextmanager
def terminal_face(session: Session, remark: str) -> Iterator[None]:
    """It has the terminal's spare screen, so that no figure is left standing at the end."""
    with keyboard() as keys:
        face = TerminalFace(session, keys, remark)
        session.on_sight.append(face.attend)
        with Live(
            get_renderable=face.picture,
            console=face.console,
            screen=True,
            refresh_per_second=_FRAMES_S,
            redirect_stdout=False,
        ):
            yield


class TerminalFace:
    def __init__(self, session: Session, keys: Keys, remark: str) -> None:
        self.console = Console(stderr=True)
        self._session, self._keys, self._remark = session, keys, remark
        self._simulator = session.source if isinstance(session.source, Simulator) else None
        self._sight: Sight | None = None
        self._about_to_hold = False
        self._holding = ""
        self._bell_due = False

    def attend(self, sight: Sight) -> None:
        self._bell_due |= sight.buzzer and not (self._sight and self._sight.buzzer)
        self._sight = sight
        for key in self._keys():
            self._obey(key.lower())

    def picture(self) -> RenderableType:
        """Called on the thread that draws, since a terminal can stall."""
        sight, session = self._sight, self._session
        if not sight:
            return ""
        if self._bell_due:
            self._bell_due = False
            self.console.file.write("\a")
        status = Text(printable(f"t = {sight.t} s from {session.source.name}  "))
        if sight.buzzer:
            status.append(" BUZZER ", "reverse")
        lines = [self._help(), self._orders(), self._remark]
        return Group(
            render(session.board, sight.leds, sight.pixels),
            status,
            *(Text(line, "dim") for line in lines if line),
            Text(printable(sight.trouble), "yellow"),
        )

    def _obey(self, key: str) -> None:
        """A terminal tells when a key goes down, but not when it comes up."""
        contacts, button = self._session.contacts, _BUTTON_KEYS.get(key)
        about_to_hold, self._about_to_hold = self._about_to_hold, False
        if key == "q":
            raise KeyboardInterrupt
        if self._holding:
            self._holding = ""
            contacts.hold([])
        elif key == "h":
            self._about_to_hold = not about_to_hold
        elif button and about_to_hold:
            self._holding = button
            contacts.hold([button])
        elif button:
            contacts.tap(button)
        elif self._simulator and key in _LEVER_KEYS:
            self._simulator.nudge(*_LEVER_KEYS[key])

    def _help(self) -> str:
        if self._holding:
            return f"{self._holding.upper()} is held down; any key lets it go"
        return "Hold which button?" if self._about_to_hold else _HELP

    def _orders(self) -> str:
        if not self._simulator:
            return ""
        helm, engine = (self._simulator.orders[name] for name in ("rudder_deg", "engine_kn"))
        side = f"{abs(helm):g} {'stbd' if helm > 0 else 'port'}" if helm else "midships"
        return f"left, right: helm {side}   up, down: engine {engine:g} kn"
