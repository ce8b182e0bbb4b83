"""The computer's end of a running unit's USB console."""

import base64
import itertools
import json
import random
import threading
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import Any

import serial

from pivotline.console import wire
from pivotline.hardware import DATA
from pivotline.replay import LONGEST_GAP_MS
from pivotline.settings.ship import Ship
from pivotline_host.errors import UserError
from pivotline_host.usb.serial_port import find_board, open_board, patience_s

_CONTROL_BYTES = bytes(range(0x20)) + b"\x7f"
_UPLOAD_BYTES = 600
_LONGEST_PLAYED = 400  # beyond the framer's limit, so a longer sentence is still refused
_KEEP_ALIVE_S = 1.0


@contextmanager
def connect(port: str | None) -> Iterator["Link"]:
    """A link to the unit on `port`, or to the only board on USB."""
    name = port or find_board()
    with open_board(name) as stream:
        link = Link(stream, name)
        link.greet()
        try:
            yield link
        finally:
            link.end_replay()


def explain_fault(fault: str) -> str:
    """The unit's few words for a fault, and more where they could mislead."""
    if fault == "ROUTE DAMAGED":
        return f"{fault}, or planned for another length; give --route again, or clear the route"
    return fault


class Link:
    def __init__(self, stream: serial.Serial, name: str) -> None:
        self._stream = stream
        self._name = name
        self._unread = b""
        self._tags = itertools.count(random.getrandbits(16))  # unlike the last program's
        self._turn = threading.Lock()
        self._replaying = False

    def greet(self) -> None:
        """Ask again and again, since opening the port may have restarted the board."""
        deadline = time.monotonic() + patience_s()
        tag = next(self._tags) & 0xFFFF
        wait_s = 0.5
        while not (answer := self._exchange(tag, wire.LAST + b'["status"]', wait_s)):
            # Ever less often: a unit that is starting will have to answer every one.
            wait_s = min(2 * wait_s, deadline - time.monotonic())
            if wait_s <= 0:
                raise UserError(
                    f"no Pivotline unit answers on {self._name}; check the port, or install "
                    "with 'pivotline flash'"
                )
        if not answer[0] or answer[1]["protocol"] != wire.PROTOCOL:
            raise UserError("the unit has another release of Pivotline; run 'pivotline flash'")

    def ask(self, verb: str, *arguments: object) -> Any:
        """Make a request of `pivotline.console.console.Console`. A refusal is a UserError."""
        request = json.dumps([verb, *arguments], ensure_ascii=False, separators=(",", ":")).encode()
        with self._turn:
            tag = next(self._tags) & 0xFFFF
            while request:
                piece, request = request[: wire.PIECE_BYTES], request[wire.PIECE_BYTES :]
                answer = self._exchange(
                    tag, (wire.MORE if request else wire.LAST) + piece, patience_s()
                )
                if not answer:
                    self._replaying = False
                    raise UserError(
                        f"the unit on {self._name} stopped answering; 'pivotline config' shows "
                        "its fault log"
                    )
                if not answer[0]:
                    raise UserError(answer[1])
                value = answer[1]
        return value

    def list_files(self, folder: str) -> list[str]:
        return list(self.ask("list", folder.removeprefix(DATA + "/")))

    def read_file(self, path: str) -> bytes:
        data = b""
        while part := base64.b64decode(self.ask("read", path.removeprefix(DATA + "/"), len(data))):
            data += part
        return data

    def upload_route(self, route: bytes) -> None:
        """Put a route beside the stored one, for the request that follows."""
        for at in range(0, len(route), _UPLOAD_BYTES):
            part = base64.b64encode(route[at : at + _UPLOAD_BYTES]).decode()
            self.ask("upload", part, at == 0, at + _UPLOAD_BYTES >= len(route))

    def start_replay(self, ship: Ship, route: bytes | None, pure: bool = False) -> None:
        """Lend the unit these. Only a `pure` replay needs a unit of this release or later."""
        if route:
            self.upload_route(route)
        self._replaying = True
        self.ask("replay", ship.given, bool(route), *([True] if pure else []))

    def replay(
        self,
        ship: Ship,
        records: Iterable[tuple[int, bytes]],
        route: bytes | None = None,
        speed: float = 1.0,
    ) -> Iterator[str]:
        """The unit's rows. `speed` is in times real time; 0 is as fast as the unit can go."""
        self.start_replay(ship, route)
        with self._keeping_alive():
            started_s = time.monotonic()
            for paced_ms, t_ms, sentence in _steps(records):
                if speed:
                    time.sleep(max(0, started_s + paced_ms / 1000 / speed - time.monotonic()))
                yield from self.ask("play", t_ms, sentence)
            yield from self.ask("play", None, "")

    def port_counts(self) -> dict[str, Any]:
        """What the unit made of the sentences from USB."""
        return dict(self.ask("counts"))

    def end_replay(self) -> None:
        """Put the unit back on live data now. Left alone, it goes back after ten seconds."""
        if self._replaying:
            self._replaying = False
            with suppress(UserError):
                self.ask("live")

    @contextmanager
    def _keeping_alive(self) -> Iterator[None]:
        """The log may come from a pipe, or the rows go to a pager, and either can keep us."""
        done = threading.Event()

        def remind() -> None:
            with suppress(UserError):
                while not done.wait(_KEEP_ALIVE_S) and self._replaying:
                    if not self._turn.locked():
                        self.ask("alive")

        thread = threading.Thread(target=remind, daemon=True)
        thread.start()
        try:
            yield
        finally:
            done.set()
            thread.join()

    def _exchange(self, tag: int, body: bytes, timeout_s: float) -> list[Any] | None:
        deadline = time.monotonic() + timeout_s
        try:
            self._stream.write(wire.seal(tag, body))
            while time.monotonic() < deadline:
                self._unread += self._stream.read(self._stream.in_waiting or 1)
                *lines, self._unread = self._unread.split(b"\n")
                for line in lines:
                    found = wire.unseal(line.strip())
                    # A REPL echoes our own line, whose body is no JSON list.
                    if found and found[0] == tag and found[1].startswith(b"["):
                        return list(json.loads(found[1].decode(errors="replace")))
        except OSError:
            self._replaying = False
            raise UserError(f"lost the unit on {self._name}; check the cable") from None
        return None


def _steps(records: Iterable[tuple[int, bytes]]) -> Iterator[tuple[int, int, str]]:
    """(When to send, log time, sentence), with an empty step at each second of a silence.

    No request then makes more than a row or two, so the unit's watchdog is fed throughout.
    """
    last_ms = skipped_ms = 0
    for t_ms, sentence in records:
        if t_ms - last_ms > LONGEST_GAP_MS:
            skipped_ms += t_ms - last_ms
        else:
            for second_ms in range(last_ms // 1000 * 1000 + 2000, t_ms, 1000):
                yield second_ms - skipped_ms, second_ms, ""
        yield t_ms - skipped_ms, t_ms, _harmless(sentence)
        last_ms = t_ms


def _harmless(sentence: bytes) -> str:
    """Without control bytes: 0x03 would stop the unit."""
    return sentence.translate(None, _CONTROL_BYTES)[:_LONGEST_PLAYED].decode("latin-1") + "\r\n"
