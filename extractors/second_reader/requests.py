"""From a report's chosen pages to requests that fit a model, each in the form of a chat completion."""

import hashlib
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby
from typing import Any

from actuarial.wording import counted
from extractors.extraction import Extraction
from extractors.second_reader.instructions import instructions, response_format
from extractors.second_reader.page_text import count_tokens

HASH_DIGITS = 32  # of a report's hash in a request's id, which some services limit to 64 characters
REQUEST_ID = re.compile(rf"(?P<report>[0-9a-f]{{{HASH_DIGITS}}})-(?P<request>[0-9a-f]{{12}}-\d+of\d+)")
CONTEXT_TOKENS, LEAST_CONTEXT, REPORT_TOKENS = 128_000, 8_000, 80_000
READ_PAGES = "extractors.second_reader.page_choice:read_pages"  # for `extract_many`
_FOR_THE_REPLY = 0.3  # of the context


@dataclass(frozen=True, slots=True)
class PageToSend:
    number: int
    text: str
    rank: int  # the likeliest to hold a figure is 0; a page that goes on from another has that one's rank
    plan: str = ""  # whose it is by the outline, if it is one plan's
    goes_on: bool = False  # from the page before, without which it cannot be read

    @property
    def tokens(self) -> int:
        return count_tokens(self.text)


@dataclass(slots=True)
class ReportToSend(Extraction):
    outline: str = ""
    chosen: list[PageToSend] = field(default_factory=list)


@dataclass(frozen=True, slots=True)
class Request:
    name: str  # a digest of all its report's requests, and which of them it is: "0a1b2c3d4e5f-1of2"
    pages: tuple[int, ...]
    text: str
    tokens: int  # with the instructions

    def body(self, model: str) -> dict[str, Any]:
        messages = [{"role": "system", "content": instructions()}, {"role": "user", "content": self.text}]
        return {"model": model, "messages": messages, "response_format": response_format()}

    def batch_line(self, sha256: str, model: str, parameters: dict[str, Any]) -> dict[str, Any]:
        return {
            "custom_id": f"{sha256[:HASH_DIGITS]}-{self.name}",
            "method": "POST",
            "url": "/v1/chat/completions",
            "body": self.body(model) | parameters,
        }


def requests_for(report: ReportToSend, context_tokens: int, report_tokens: int) -> list[Request]:
    """One, unless the context is too small for it; then each holds as few plans' pages as it can."""
    overhead = count_tokens(instructions() + report.outline)
    room = max(int(context_tokens * (1 - _FOR_THE_REPLY)) - overhead, 500)
    parts = list(_packed(_likeliest(report.chosen, report_tokens), room))
    texts = ["\n\n".join((report.outline, *(page.text for page in part))) for part in parts]
    digest = hashlib.sha256("\0".join((instructions(), *texts)).encode(errors="replace")).hexdigest()
    return [
        Request(
            _name(digest, number, len(parts)),
            tuple(dict.fromkeys(page.number for page in part)),
            text,
            overhead + _tokens(part),
        )
        for number, (part, text) in enumerate(zip(parts, texts, strict=True), 1)
    ]


def _tokens(pages: Sequence[PageToSend]) -> int:
    return sum(page.tokens for page in pages)


def _likeliest(pages: Sequence[PageToSend], tokens: int) -> list[PageToSend]:
    """In the order of the report."""
    kept: list[PageToSend] = []
    for _, group in groupby(sorted(pages, key=lambda page: page.rank), lambda page: page.rank):
        together = list(group)
        if (needed := _tokens(together)) <= tokens:
            kept, tokens = kept + together, tokens - needed
    return sorted(kept, key=lambda page: page.number)


def _packed(pages: list[PageToSend], room: int) -> Iterator[list[PageToSend]]:
    part: list[PageToSend] = []
    used = 0
    for piece in _pieces(pages, room):
        if part and used + _tokens(piece) > room:
            yield sorted(part, key=lambda page: page.number)
            part, used = [], 0
        part, used = part + piece, used + _tokens(piece)
    if part:
        yield sorted(part, key=lambda page: page.number)


def _pieces(pages: list[PageToSend], room: int) -> Iterator[list[PageToSend]]:
    """The largest that fit: a plan's pages, else a page with those that go on from it, else one page."""
    runs: list[list[PageToSend]] = []
    for page in pages:
        if page.goes_on and runs and runs[-1][-1].number == page.number - 1:
            runs[-1].append(page)
        else:
            runs.append([page])
    for _, group in groupby(sorted(runs, key=lambda run: run[0].plan), lambda run: run[0].plan):
        own = list(group)
        if _tokens(whole := [page for run in own for page in run]) <= room:
            yield whole
            continue
        for run in own:
            yield from [run] if _tokens(run) <= room else ([cut] for page in run for cut in _cut(page, room))


def _cut(page: PageToSend, room: int) -> list[PageToSend]:
    number, *lines = page.text.split("\n")
    if page.tokens <= room or len(lines) < 2:
        return [page]
    halves = lines[: len(lines) // 2], lines[len(lines) // 2 :]
    return [cut for half in halves for cut in _cut(replace(page, text="\n".join((number, *half))), room)]


def _name(digest: str, part: int, parts: int) -> str:
    return f"{digest[:12]}-{part}of{parts}"


def cover_a_report(names: set[str]) -> bool:
    """Whether they hold all the requests that were once made of it."""
    sets = {(name.partition("-")[0], int(name.rpartition("of")[2])) for name in names if name}
    return any(
        parts <= len(names) and all(_name(digest, part + 1, parts) in names for part in range(parts))
        for digest, parts in sets
    )


def cost_in_words(requests: Sequence[tuple[str, Request]]) -> str:
    """Each request comes with its report's hash."""
    pages = {(report, page) for report, request in requests for page in request.pages}
    tokens = round(sum(request.tokens for _, request in requests), -2)
    return (
        f"{counted(len(pages), 'page')} of {counted(len(dict(pages)), 'report')} "
        f"in {counted(len(requests), 'request')}, about {tokens:,} tokens"
    )
