"""A web site on loopback, made of routes, that remembers what it was asked."""

import hashlib
import threading
import time
from contextlib import suppress
from dataclasses import dataclass, field
from email.utils import parsedate_to_datetime
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer


@dataclass
class Reply:
    body: bytes = b""
    status: int = 200
    headers: dict = field(default_factory=dict)
    conditional: bool = True  # answers 304 when its validators match
    sized: bool = True  # sends Content-Length
    stop_after: int | None = None  # bytes of the body, before the connection closes
    pause: object = None  # called before each quarter of the body


@dataclass
class Hit:
    method: str
    path: str
    headers: object
    at: float
    body: bytes = b""
    status: int = 0
    sent_file: bool = False


def pdf_bytes(label):
    return f"%PDF-1.4\n1 0 obj\n({label})\nendobj\n%%EOF\n".encode()


def pdf(content, *, validators="etag", name=None, **options):
    body = content if isinstance(content, bytes) else pdf_bytes(content)
    digest = hashlib.sha256(body).hexdigest()
    headers = {"Content-Type": "application/pdf"}
    if validators == "etag":
        headers["ETag"] = f'"{digest[:12]}"'
    elif validators == "date":
        headers["Last-Modified"] = f"Mon, 03 Jun 2024 10:{int(digest[:4], 16) % 60:02d}:00 GMT"
    if name:
        headers |= {
            "Content-Type": "application/octet-stream",
            "Content-Disposition": f'attachment; filename="{name}"',
        }
    return Reply(body, headers=headers, **options)


def page(*parts, title="Exampleton Retirement System", status=200):
    """Each part is HTML, or the (address, text) of a link."""
    items = [
        part if isinstance(part, str) else f'<div><a href="{part[0]}">{part[1]}</a></div>' for part in parts
    ]
    html = f"<!doctype html><html><head><title>{title}</title></head><body>{''.join(items)}</body></html>"
    return Reply(html.encode(), status, {"Content-Type": "text/html; charset=utf-8"})


def redirect(to, status=302):
    return Reply(status=status, headers={"Location": to})


def sitemap(*addresses, index=False):
    outer, inner = ("sitemapindex", "sitemap") if index else ("urlset", "url")
    entries = "".join(f"<{inner}><loc>{address}</loc></{inner}>" for address in addresses)
    xml = f'<?xml version="1.0"?><{outer} xmlns="http://www.sitemaps.org/schemas/sitemap/0.9">{entries}</{outer}>'
    return Reply(xml.encode(), headers={"Content-Type": "application/xml"})


class Site:
    """`routes` maps a path with its query, a path alone, or "*" to a Reply or a function of the Hit."""

    def __init__(self, routes=None, tls=None, poll_seconds=0.05):
        self.routes = dict(routes or {})
        self.hits = []
        self._server = ThreadingHTTPServer(("127.0.0.1", 0), _Handler)
        self._server.site = self
        self._server.handle_error = lambda *_: None
        if tls:
            self._server.socket = tls.wrap_socket(self._server.socket, server_side=True)
        self.port = self._server.server_port
        self.url = f"{'https' if tls else 'http'}://127.0.0.1:{self.port}"
        threading.Thread(target=self._server.serve_forever, args=(poll_seconds,), daemon=True).start()

    def paths(self):
        return [hit.path for hit in self.hits]

    def files_sent(self):
        return [hit.path for hit in self.hits if hit.sent_file]

    def reply_to(self, hit):
        keys = (hit.path, hit.path.partition("?")[0], "*")
        reply = next((self.routes[key] for key in keys if key in self.routes), None)
        reply = reply(hit) if callable(reply) else reply
        return reply or page(title="Not found", status=404)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self._server.shutdown()
        self._server.server_close()


class _Handler(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True

    def do_GET(self):
        sent = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        hit = Hit(self.command, self.path, self.headers, time.monotonic(), sent)
        self.server.site.hits.append(hit)
        reply = self.server.site.reply_to(hit)
        if reply.conditional and self._holds(reply):
            reply = Reply(status=304)
        hit.status, hit.sent_file = reply.status, self.command != "HEAD" and reply.body.startswith(b"%PDF")
        self.close_connection = not reply.sized or reply.stop_after is not None
        with suppress(OSError):
            self.send_response(reply.status)
            length = {"Content-Length": len(reply.body)} if reply.sized else {}
            for name, value in (reply.headers | length).items():
                self.send_header(name, value)
            self.end_headers()
            if self.command != "HEAD":
                self._send(reply.body[: reply.stop_after], reply.pause)

    do_HEAD = do_POST = do_CONNECT = do_GET

    def _holds(self, reply):
        if tag := self.headers.get("If-None-Match"):
            return tag == reply.headers.get("ETag")
        dates = reply.headers.get("Last-Modified"), self.headers.get("If-Modified-Since")
        return all(dates) and parsedate_to_datetime(dates[0]) <= parsedate_to_datetime(dates[1])

    def _send(self, body, pause):
        quarter = len(body) // 4 + 1
        for start in range(0, len(body), quarter):
            if pause:
                pause(start)
            self.wfile.write(body[start : start + quarter])

    def log_message(self, *_):
        pass
