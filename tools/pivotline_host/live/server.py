"""Serves the live page, and takes presses from that page alone.

Any site open in the same browser can send requests here. Three things keep it out: a press must
carry the token that is written in our page, must come from our origin, and must name this computer
as its host. Without the last, a site could point its own name at us and so read the token.
"""

import json
import secrets
import socket
import socketserver
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler
from ipaddress import ip_address
from typing import Any
from urllib.parse import parse_qs, urlsplit

from pivotline_host.errors import UserError
from pivotline_host.live.web import LivePage
from pivotline_host.live.wires import cause_of

_MOST_CONNECTIONS = 64  # a browser takes up to six
_LONGEST_REQUEST_BYTES = 4096
_POLICY = (
    "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:; "
    "connect-src 'self'; frame-ancestors 'none'"
)


@contextmanager
def serving(page: LivePage, address: str, port: int) -> Iterator[str]:
    """Gives the page's URL. Port 0 is any that is free."""
    try:
        server = _Server(page, address, port)
    except (OSError, TypeError) as error:
        cause = cause_of(error) if isinstance(error, OSError) else "no such name"
        raise UserError(
            f"cannot serve the page at {address}, port {port} ({cause}); give --web another port, "
            "or --listen one of this computer's addresses"
        ) from None
    with server:
        threading.Thread(target=server.serve_forever, args=(0.1,), daemon=True).start()
        host = socket.gethostname() if address in ("", "0.0.0.0", "::") else address
        try:
            yield f"http://{f'[{host}]' if ':' in host else host}:{server.server_address[1]}/"
        finally:
            server.shutdown()


class _Server(socketserver.ThreadingTCPServer):
    daemon_threads = True
    allow_reuse_address = sys.platform != "win32"  # there it would let two programs share a port
    request_queue_size = _MOST_CONNECTIONS

    def __init__(self, page: LivePage, address: str, port: int) -> None:
        self.page = page
        own = socket.gethostname().lower()
        self._names = {"localhost", address.lower(), own, f"{own}.local"}
        self._connections: set[object] = set()
        self.address_family = socket.AF_INET6 if ":" in address else socket.AF_INET
        super().__init__((address, port), _Handler)

    def is_called(self, host: str) -> bool:
        """No other site can take a bare address for its name."""
        try:
            name = urlsplit(f"//{host}").hostname or ""
            return name in self._names or bool(ip_address(name))
        except ValueError:
            return False

    def verify_request(self, request: Any, client_address: Any) -> bool:
        self._connections.add(request)
        return len(self._connections) <= _MOST_CONNECTIONS

    def close_request(self, request: Any) -> None:
        self._connections.discard(request)
        super().close_request(request)

    def handle_error(self, request: Any, client_address: Any) -> None:
        if not isinstance(sys.exception(), OSError):  # a browser may leave at any time
            super().handle_error(request, client_address)


class _Handler(BaseHTTPRequestHandler):
    server: _Server
    protocol_version = "HTTP/1.1"
    timeout = 10
    disable_nagle_algorithm = True

    def do_GET(self) -> None:
        path, _, query = self.path.partition("?")
        if not self.server.is_called(self.headers["Host"] or ""):
            self.send_error(HTTPStatus.FORBIDDEN, explain="Use this computer's address as its name")
        elif path == "/":
            self._answer(self.server.page.document, "text/html; charset=utf-8")
        elif path == "/news":
            self._give_news(parse_qs(query))
        else:
            self.send_error(HTTPStatus.NOT_FOUND)

    def do_POST(self) -> None:
        if not self._from_our_page():
            self.send_error(HTTPStatus.FORBIDDEN, explain="Only the unit's own page may press")
            return
        try:
            size = int(self.headers["Content-Length"] or "")
            if self.path != "/act" or not 0 < size <= _LONGEST_REQUEST_BYTES:
                raise ValueError("that is no request of the page's")
            self.server.page.obey(json.loads(self.rfile.read(size)))
        except (ValueError, RecursionError) as error:
            self.send_error(HTTPStatus.BAD_REQUEST, explain=str(error))
        else:
            self._answer(b"{}", "application/json")

    def log_message(self, *_: object) -> None:
        """Standard error has the face on it."""

    def _from_our_page(self) -> bool:
        host, token = self.headers["Host"] or "", self.headers["Pivotline-Token"] or ""
        return (
            self.server.is_called(host)
            and self.headers["Origin"] == f"http://{host}"
            and secrets.compare_digest(token.encode(), self.server.page.token.encode())
        )

    def _give_news(self, query: dict[str, list[str]]) -> None:
        try:
            number, t = (int(query.get(name, ["-1"])[0]) for name in ("number", "t"))
        except ValueError:
            self.send_error(HTTPStatus.BAD_REQUEST)
            return
        news = self.server.page.news(number, t)
        self._answer(json.dumps(news, separators=(",", ":")).encode(), "application/json")

    def _answer(self, body: bytes, kind: str) -> None:
        self.send_response(HTTPStatus.OK)
        self.send_header("Content-Type", kind)
        self.send_header("Content-Length", str(len(body)))
        self.send_header("Cache-Control", "no-store")
        self.send_header("Content-Security-Policy", _POLICY)
        self.send_header("X-Content-Type-Options", "nosniff")
        self.end_headers()
        self.wfile.write(body)
