"""A board's raw REPL, through mpremote, kept alive under the unit's watchdog."""

import ast
import io
import struct
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import contextmanager, redirect_stdout, suppress
from typing import Any, TypeVar

from mpremote.transport import TransportError, TransportExecError
from mpremote.transport_serial import SerialTransport

from pivotline_host.errors import UserError
from pivotline_host.usb.serial_port import close_board, open_board, patience_s

# A watchdog cannot be disarmed, and survives a soft reset. So each command feeds it, and if the
# install is cut short it restarts the board. This is nearly the longest that an RP2040 allows.
_ARM = "import machine;watchdog=machine.WDT(timeout=8000);watchdog.feed()\n"
_FEED = "watchdog.feed()\n"  # an import would search the flash each time
_FEED_EVERY_S = 1.0

_Result = TypeVar("_Result")


class Repl(SerialTransport):  # type: ignore[misc]  # mpremote has no annotations
    def __init__(self, port: str) -> None:
        try:
            super().__init__(port)
        except (TransportError, ValueError):
            with open_board(port):  # for its messages: mpremote's give no cause
                raise TransportError(port) from None
        self._prelude = ""
        self.serial.timeout = self.serial.write_timeout = patience_s()

    def claim(self) -> None:
        """Arm the watchdog, and clear away whatever was running."""
        self._prelude = _ARM
        self.exec("pass")
        self.enter_raw_repl(soft_reset=True)
        self._prelude = _ARM

    def release(self) -> None:
        """Start the board's own program again, by a soft reset from the ordinary REPL."""
        self.exit_raw_repl()
        self.serial.write(b"\x04")
        self.read_until(1, b"soft reboot")

    def close(self) -> None:
        close_board(self.serial)

    def exec_raw_no_follow(self, command: str) -> None:
        super().exec_raw_no_follow(self._prelude + command)
        if self._prelude:
            self._prelude = _FEED

    def eval(self, expression: str) -> Any:
        return self.answer(f"print(repr({expression}))")

    def answer(self, program: str) -> Any:
        """The value whose `repr` the program prints."""
        try:
            return ast.literal_eval(self.exec(program).strip().decode())
        except (SyntaxError, ValueError):
            raise UserError(
                "the board's answer was garbled; try another cable, and flash it again"
            ) from None

    def fed_during(self, work: Callable[[], _Result]) -> _Result:
        """Do work on the computer that may outlast the board's watchdog."""
        with ThreadPoolExecutor(1) as pool:
            result = pool.submit(work)
            while wait([result], _FEED_EVERY_S).not_done:
                self.exec("pass")
            return result.result()

    def read_until(self, least: int, ending: bytes, **options: Any) -> bytes:
        options.update(timeout=patience_s(), timeout_overall=patience_s())
        return bytes(super().read_until(least, ending, **options))

    def restart(self) -> None:
        """A hard reset, late enough for the port to be closed first and so keep its name."""
        self.exec_raw_no_follow("import time;time.sleep_ms(200);machine.reset()")


@contextmanager
def take_over(port: str, check: Callable[[Repl], None]) -> Iterator[Repl]:
    """Stop whatever the board is running, and give its freshly reset REPL.

    If `check` refuses the board it goes back to its program, with no watchdog of ours. The check
    must be quick, since a unit's own watchdog is not fed meanwhile.
    """
    stage = f"no MicroPython answers on {port}; check the port, and install MicroPython first"
    repl = None
    try:
        repl = Repl(port)
        with redirect_stdout(io.StringIO()):  # where mpremote puts what it did not expect
            repl.enter_raw_repl(soft_reset=False)
            stage = f"the board on {port} stopped answering; check the cable, and flash it again"
            try:
                check(repl)
            except UserError:
                with suppress(OSError):
                    repl.release()
                raise
            repl.claim()
        yield repl
    except TransportExecError as error:
        cause = error.error_output.strip().rpartition("\n")[2]
        if cause.startswith("OSError") and ("28" in cause or "ENOSPC" in cause):
            raise UserError("the board's flash is full; remove other files from it") from None
        raise UserError(f"the board refused the install ({cause}); flash it again") from None
    except (TransportError, OSError, struct.error):  # the last is mpremote's, for a short read
        raise UserError(stage) from None
    finally:
        if repl:
            repl.close()
