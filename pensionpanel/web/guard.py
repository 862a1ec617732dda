"""What every request must pass before a page sees it, and the headers of every answer."""

import ipaddress
from collections.abc import Callable
from urllib.parse import urlsplit

from starlette.datastructures import Headers, MutableHeaders
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from flows.settings import ReviewSettings

_FORM_BYTES = 2_000_000
_UPLOAD_PATHS = ("/reports", "/queue/decisions")
_HEADERS = {
    "content-security-policy": (
        "default-src 'self'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
    ),
    "cross-origin-resource-policy": "same-origin",
    "referrer-policy": "same-origin",
    "x-content-type-options": "nosniff",
    "cache-control": "no-store",
}


def is_loopback(host: str) -> bool:
    address = _address(host)
    return address.is_loopback if address else host.lower() == "localhost"


class Guard:
    """`refuse` words a refusal. `admit` may answer in the app's place, before any of the body is read."""

    def __init__(
        self,
        app: ASGIApp,
        settings: ReviewSettings,
        refuse: Callable[[Request, int, str], Response],
        admit: Callable[[Request], Response | None],
    ) -> None:
        self.app, self.settings, self.refuse, self.admit = app, settings, refuse, admit

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self.app(scope, receive, send)

        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                for name, value in _HEADERS.items():
                    headers.setdefault(name, value)
            await send(message)

        request = Request(scope)
        limit, too_large = self._limit(scope["path"])
        length = request.headers.get("content-length", "")
        answer: Response | None
        if not self._knows(request.headers.get("host", "")):
            answer = self.refuse(
                request, 400, "The app does not answer to that name. See review.allowed_hosts."
            )
        elif request.method not in ("GET", "HEAD") and _is_cross_site(request.headers):
            answer = self.refuse(request, 403, "That request came from another site, so nothing was changed.")
        elif length.isdecimal() and int(length) > limit:
            answer = self.refuse(request, 413, too_large)
        else:
            answer = self.admit(request)
        return await (answer or self.app)(scope, _limited(receive, limit, too_large), send_with_headers)

    def _knows(self, host: str) -> bool:
        """Another site can point its own name at this machine, but it cannot send a bare address as Host."""
        name = _host_name(host)
        if is_loopback(name) or (_address(name) and not is_loopback(self.settings.host)):
            return True
        return bool(name) and name in map(_host_name, (self.settings.host, *self.settings.allowed_hosts))

    def _limit(self, path: str) -> tuple[float, str]:
        if path not in _UPLOAD_PATHS:
            return _FORM_BYTES, "That form is too large."
        megabytes = self.settings.upload_limit_mb
        return megabytes * 1e6, f"An upload may be at most {megabytes:g} MB (review.upload_limit_mb)."


def _address(host: str) -> ipaddress.IPv4Address | ipaddress.IPv6Address | None:
    try:
        return ipaddress.ip_address(host)
    except ValueError:
        return None


def _host_name(host: str) -> str:
    try:
        return "" if "@" in host or "/" in host else urlsplit(f"//{host}").hostname or ""
    except ValueError:
        return ""


def _is_cross_site(headers: Headers) -> bool:
    """Browsers say where a post comes from. A client that says nothing is no browser, and has no victim."""
    if site := headers.get("sec-fetch-site"):
        return site not in ("same-origin", "none")
    source = headers.get("origin") or headers.get("referer")
    return source is not None and source.lower().split("/")[2:3] != [headers["host"].lower()]


def _limited(receive: Receive, limit: float, too_large: str) -> Receive:
    """A body may come without a length, so it is also counted as it arrives."""
    received = 0

    async def counting() -> Message:
        nonlocal received
        message = await receive()
        received += len(message.get("body", b""))
        if received > limit:
            raise HTTPException(413, too_large)
        return message

    return counting
