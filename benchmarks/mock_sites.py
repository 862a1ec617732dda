"""Sites of mixed kinds on loopback: those of the tests, each with reports of its own, and some in trouble."""

import hashlib
import json
from base64 import b64decode, b64encode
from collections.abc import Callable
from dataclasses import replace

from tests.crawlers.scripted_styles import SCRIPTED_STYLES
from tests.crawlers.server import Hit, Reply, Site, page, pdf, pdf_bytes
from tests.crawlers.styles import STYLES, calendar

UNOBTAINABLE = {"gone", "error", "half", "closed", "behind the firewall"}

_PADDING = 200_000

Style = Callable[[Site, Site], set[str]]


def broken_links(site: Site, _other: Site) -> set[str]:
    files = {
        "/whole.pdf": pdf("whole"),
        "/gone.pdf": Reply(status=404),
        "/error.pdf": page(title="Server error"),
        "/half.pdf": pdf("half", stop_after=20),
    }
    site.routes |= files | {"/": page(*((path, "Valuation") for path in files))}
    return {"whole", "gone", "error", "half"}


def closed_folder(site: Site, _other: Site) -> set[str]:
    site.routes |= {
        "/robots.txt": Reply(b"User-agent: *\nDisallow: /closed.pdf"),
        "/": page(("/closed.pdf", "ACFR"), ("/open.pdf", "ACFR"), ("/calendar", "Calendar")),
        "/calendar": calendar,
        "/open.pdf": pdf("open", validators="date"),
    }
    return {"open", "closed"}


def firewall(site: Site, _other: Site) -> set[str]:
    site.routes["*"] = page(title="Just a moment...", status=403)
    return {"behind the firewall"}


_PLAIN: list[Style] = [*STYLES, broken_links, closed_folder, firewall]


class _Host(Site):
    """Marks each PDF as its plan's, since equal bytes would be stored only once."""

    def __init__(self, plan: "MockPlan") -> None:
        super().__init__(poll_seconds=60)
        self._plan = plan

    def reply_to(self, hit: Hit) -> Reply:
        reply: Reply = super().reply_to(hit)
        if reply.body.startswith(b'"JVBER'):  # a PDF as base64 in JSON
            encoded = b64encode(self._plan.marked(b64decode(json.loads(reply.body))))
            return replace(reply, body=json.dumps(encoded.decode()).encode())
        if not reply.body.startswith(b"%PDF"):
            return reply
        headers = dict(reply.headers)
        if "ETag" in headers:
            headers["ETag"] = f'"{self._plan.edition}-{headers["ETag"][1:]}'
        return replace(reply, body=self._plan.marked(reply.body), headers=headers)


class MockPlan:
    """One in ten needs a browser."""

    def __init__(self, number: int) -> None:
        self.number, self.edition = number, 0
        self.site, self.other = _Host(self), _Host(self)
        scripted, plain = SCRIPTED_STYLES[number // 10 % len(SCRIPTED_STYLES)], _PLAIN[number % len(_PLAIN)]
        self.style: Style = scripted if number % 10 == 9 else plain
        self.labels = self.style(self.site, self.other)

    def marked(self, body: bytes) -> bytes:
        mark = f"% plan {self.number} {' ' * (_PADDING + self.edition)}\n".encode()
        return body.replace(b"%%EOF", mark + b"%%EOF")

    def lacking(self, stored: set[str]) -> list[str]:
        hashes = {label: hashlib.sha256(self.marked(pdf_bytes(label))).hexdigest() for label in self.labels}
        return [label for label, sha256 in hashes.items() if sha256 not in stored]

    def is_named(self, label: str, failures: set[str]) -> bool:
        return not failures.isdisjoint({f"{self.site.url}/{label}.pdf", f"{self.site.url}/"})

    def take_downloads(self, told: list[str]) -> int:
        """Since this was last asked, by the servers' own count.

        They cannot see that a form's file was dropped after its headers: there the crawler is believed.
        """
        hits = [hit for host in (self.site, self.other) for hit in host.hits]
        self.site.hits, self.other.hits = [], []
        sent = [hit.method for hit in hits if hit.sent_file and hit.path != "/half.pdf"]
        own = sum(address.startswith((f"{self.site.url}/", f"{self.other.url}/")) for address in told)
        return max(sent.count("GET"), own) if "POST" in sent else len(sent)
