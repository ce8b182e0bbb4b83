"""The requests that change what the unit has stored: its settings and its route."""

import os
from binascii import a2b_base64

from pivotline.compat import TYPE_CHECKING
from pivotline.storage import files
from pivotline.storage.keeper import ROUTE, UPLOAD

if TYPE_CHECKING:
    from typing import Any, BinaryIO

    from pivotline.storage.keeper import Keeper
    from pivotline.unit import Unit


class Changes:
    def __init__(self, unit: "Unit", keeper: "Keeper") -> None:
        self._unit = unit
        self._keeper = keeper
        self._upload: BinaryIO | None = None

    def do_change(self, changes: "dict[str, Any]") -> None:
        refusal = self._unit.change(changes)
        if refusal:
            raise ValueError(refusal)
        if not self._keeper.save():
            raise ValueError("the flash is full, so the change lasts only until the next start")

    def do_upload(self, base64: str, first: bool, last: bool) -> None:
        """Take a route piece by piece, beside the stored one."""
        keeper = self._keeper
        if not any(option.WATCHES_ROUTES for option in self._unit.results.options):
            raise ValueError("the unit has no route option; flash it with --options route")
        keeper.wrote = True
        if first:
            if self._upload:
                self._upload.close()
            files.make_folder(keeper.folder)
            self._upload = files.opened(keeper.path(UPLOAD), "wb")
        if not self._upload:
            raise ValueError("the unit restarted while taking the route; send it again")
        self._upload.write(a2b_base64(base64))
        if last:
            self._upload.close()
            self._upload = None

    def do_keep_route(self) -> None:
        """Make the upload the stored route. A bad one is refused, and changes nothing."""
        keeper = self._keeper
        if not keeper.ship:
            raise ValueError("the unit has no ship; give its settings first")
        keeper.wrote = True
        with files.opened(keeper.path(UPLOAD), "rb") as stream:
            for option in self._unit.results.options:
                option.check_route(stream, keeper.ship)
        keeper.close_route()
        try:
            os.rename(keeper.path(UPLOAD), keeper.path(ROUTE))
        finally:
            keeper.watch_route()

    def do_clear_route(self) -> None:
        keeper = self._keeper
        if keeper.route:
            keeper.close_route()
            keeper.wrote = True
            os.remove(keeper.path(ROUTE))
