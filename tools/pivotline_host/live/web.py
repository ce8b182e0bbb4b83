"""The live page: what it is sent, and what it may ask for. `server` carries both."""

import secrets
import threading
from base64 import b64encode
from collections import deque
from dataclasses import asdict
from itertools import takewhile
from math import degrees
from pathlib import Path
from typing import Any

from pivotline_host.files.text import printable
from pivotline_host.live.contacts import BUTTONS
from pivotline_host.live.session import Session, Sight
from pivotline_host.live.simulator import Simulator
from pivotline_host.report.reckoning import Reckoner
from pivotline_host.report.shared import assemble, page_row, particulars, scene
from pivotline_host.runtimes.base import Row, Second

_PAGE = Path(__file__).with_name("page")
_SCRIPTS = ("link", "buttons", "buzzer", "controls", "main")
_ROWS_KEPT = 1200  # twenty minutes of track, for a page that is opened late
_LONGEST_WAIT_S = 1.0
# A page repeats a hold three times a second. If it is closed meanwhile, the button comes up.
_HOLD_LAPSES_S = 2.0


class LivePage:
    """Each page asks for the news when it is ready for more, so old frames never queue for it."""

    def __init__(self, session: Session) -> None:
        self.token = secrets.token_urlsafe()  # only our own page can read it
        self._run = secrets.token_hex(4)  # by which a page left open knows that it is outdated
        self._contacts = session.contacts
        self._simulator = session.source if isinstance(session.source, Simulator) else None
        self._reckoner = Reckoner()
        self._changed = threading.Condition()
        self._rows: deque[Row] = deque(maxlen=_ROWS_KEPT)
        self._sight: Sight | None = None
        self._number = 0  # of the sight
        self._passes = 0
        controls = self._simulator.controls if self._simulator else {}
        data = scene(session.ship, session.board, session.route) | {
            "token": self.token,
            "run": self._run,
            "source": printable(session.source.name),
            "rows_kept": _ROWS_KEPT,
            "controls": {name: asdict(control) for name, control in controls.items()},
        }
        self.document = assemble(_PAGE, _SCRIPTS, session.ship, data)
        session.on_second.append(self._keep)
        session.on_sight.append(self._show)

    def news(self, number: int, t: int) -> dict[str, Any] | None:
        """For a page that has this sight and the rows up to `t`. None if the unit has stopped."""
        with self._changed:
            passes = self._passes
            self._changed.wait_for(lambda: self._number != number, _LONGEST_WAIT_S)
            sight = self._sight
            if not sight or (self._number == number and self._passes == passes):
                return None
            rows = list(takewhile(lambda row: row["t"] > t, reversed(self._rows)))
            number = self._number
        return {
            "run": self._run,
            "number": number,
            "frame": b64encode(sight.leds + sight.pixels).decode(),
            "buzzer": sight.buzzer,
            "page": sight.page,
            "ship": particulars(sight.ship),
            "trouble": printable(sight.trouble),
            "rows": rows[::-1],
            "simulator": self._simulator and _conning(self._simulator),
        }

    def obey(self, request: Any) -> None:
        """Raises ValueError for what it cannot do."""
        names = list(BUTTONS)
        match request:
            case {"tap": button} if button in names:
                self._contacts.tap(button)
            case {"hold": [*buttons]} if all(button in names for button in buttons):
                self._contacts.hold(buttons, _HOLD_LAPSES_S)
            case {"orders": dict(orders)} if self._simulator:
                self._simulator.order(orders)
            case _:
                raise ValueError("that is no press and no order")

    def _keep(self, second: Second) -> None:
        row = page_row(second.row, self._reckoner.place(second.row))
        with self._changed:
            self._rows.append(row)

    def _show(self, sight: Sight) -> None:
        with self._changed:
            self._passes += 1
            if sight != self._sight:
                self._sight = sight
                self._number += 1
                self._changed.notify_all()


def _conning(simulator: Simulator) -> dict[str, Any]:
    truth = simulator.model.truth
    return {
        "orders": simulator.orders,
        "rudder_deg": degrees(truth.rudder),
        "pivot_m": truth.pivot_m,
    }
