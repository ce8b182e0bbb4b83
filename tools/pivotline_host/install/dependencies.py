"""The firmware's dependencies (the OLED driver), as firmware/package.json declares them."""

import argparse
import io
import re
import socket
from contextlib import redirect_stdout
from http.client import HTTPException
from types import SimpleNamespace

from mpremote import mip
from mpremote.commands import CommandError

from pivotline_host.errors import UserError
from pivotline_host.resources import FIRMWARE_MAIN
from pivotline_host.usb.serial_port import patience_s

PACKAGE = FIRMWARE_MAIN.with_name("package.json")
DRIVER = "/lib/ssd1306.py"


class NotFetched(UserError):
    """The index cannot be reached, or lacks a dependency."""


class _Basket:
    """Stands in for a board, so that what mip installs can be compiled and go into a bundle."""

    def __init__(self) -> None:
        self.files: dict[str, bytes] = {}

    def fs_exists(self, path: str) -> bool:
        return True

    def fs_hashfile(self, path: str, algorithm: str) -> bytes:
        raise FileNotFoundError(path)

    def fs_writefile(self, path: str, data: bytes, progress_callback: object = None) -> None:
        self.files[path] = data


def is_driver(source: bytes) -> bool:
    """A web page, or a network's log-in page, often arrives in its place."""
    return bool(re.search(rb"^class SSD1306_I2C\b", source, re.MULTILINE))


def fetch(index: str | None = None) -> dict[str, bytes]:
    """Their source, by its path on the board, from mip's own index or another."""
    basket = _Basket()
    state = SimpleNamespace(transport=basket, did_action=lambda: None, ensure_raw_repl=lambda: None)
    request = argparse.Namespace(
        command=["install"], packages=[str(PACKAGE)], index=index, target="/lib", mpy=False
    )
    before = socket.getdefaulttimeout()
    socket.setdefaulttimeout(patience_s())  # mip sets none, and a ship's network may be a void
    try:
        with redirect_stdout(io.StringIO()):
            mip.do_mip(state, request)
        if not is_driver(basket.files.get(DRIVER, b"")):
            raise ValueError("something else came")
    except (CommandError, HTTPException, OSError, ValueError) as error:
        raise NotFetched(
            f"mip could not fetch the OLED driver ({error}); without a network, give "
            "micropython-lib's ssd1306.py with --ssd1306, or a prepared --bundle"
        ) from None
    finally:
        socket.setdefaulttimeout(before)
    return basket.files
