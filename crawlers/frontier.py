"""The links still to take, best first, within the budgets. Replaying a crawl's steps rebuilds it."""

import heapq
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import count
from urllib.parse import unquote, urlsplit

from crawlers.addresses import identity, lasting
from crawlers.judging import LIKELY, START, seems_report
from crawlers.messages import Link, Step
from crawlers.problems import Problem
from crawlers.wording import subject

FRUITLESS_PAGES = 15  # in a row, of one series; three times as many where reports are likely
UNLIKELY_FILES = 50  # with nothing to suggest a report: a city's site has thousands

_TOKEN = re.compile(r"\b(?=[a-z]*\d)\w{8,}|%\w\w", re.IGNORECASE)


def series(link: Link) -> str:
    """Equal for links that differ only in numbers, dates or repeated folders, as a calendar's do."""
    parts = urlsplit(link.url)
    place = dict.fromkeys(subject(_TOKEN.sub(" ", unquote(f"{parts.path}?{parts.query}"))).split())
    return f"{parts.netloc} {' '.join(place)}: {subject(link.text)}"


def _key(link: Link) -> str:
    return identity(link.url) + " in a browser" * link.in_browser


def _budget(link: Link) -> str:
    return "browser" if link.in_browser else "file" if link.role == "file" else "page"


class Frontier:
    def __init__(self, page_budget: int, file_budget: int, browser_budget: int) -> None:
        self._budgets = {"page": page_budget, "file": file_budget, "browser": browser_budget}
        self._spent: Counter[str] = Counter()
        self._queue: list[tuple[int, int, Link]] = []
        self._order = count()
        self._scores: dict[str, int] = {}
        self._done: set[str] = set()
        self._fruitless: Counter[str] = Counter()
        self._endless: dict[str, Link] = {}
        self._left: dict[str, set[str]] = {budget: set() for budget in self._budgets}
        self._held: set[str] = set()
        self.files = self.reports = 0

    def holds(self, address: str) -> bool:
        """Whether this crawl has the file at an address."""
        return identity(address) in self._held

    def news(self, links: Iterable[Link]) -> tuple[Link, ...]:
        """The links not met before, or met with a lower score."""
        best: dict[str, Link] = {}
        for link in links:
            key = _key(link)
            to_beat = best[key].score if key in best else self._scores.get(key)
            if key not in self._done and (to_beat is None or link.score > to_beat):
                best[key] = link
        return tuple(best.values())

    def add(self, links: Iterable[Link]) -> None:
        for link in links:
            self._scores[_key(link)] = link.score
            heapq.heappush(self._queue, (-(link.rank or link.score), next(self._order), link))

    def record(self, step: Step) -> None:
        link, own = step.link, series(step.link)
        self._done |= {_key(link), identity(step.landed)}
        is_file = step.outcome in ("downloaded", "unchanged")
        if is_file:
            self._held |= {identity(link.url), identity(step.landed)}
            self.files, self.reports = self.files + 1, self.reports + seems_report(link)
        if step.outcome != "unchanged" and not (link.in_browser and step.outcome == "failed"):
            self._spent["file" if is_file else _budget(link)] += 1
        self._spent["unlikely"] += _budget(link) == "file" and link.score < LIKELY
        fruitful = (
            is_file
            or link.in_browser
            or any(
                found.role == "file" or (found.score >= LIKELY and series(found) != own)
                for found in step.found
            )
        )
        self._fruitless[own] = 0 if fruitful else self._fruitless[own] + 1
        self.add(step.found)

    def take(self) -> Link | None:
        while self._queue:
            link = heapq.heappop(self._queue)[2]
            if _key(link) not in self._done and self.admits(link):
                return link
        return None

    def admits(self, link: Link) -> bool:
        budget, likely = _budget(link), link.score >= LIKELY
        is_fruitless = self._fruitless[series(link)] >= FRUITLESS_PAGES * (3 if likely else 1)
        if is_fruitless and link.score < START and not link.in_browser:
            self._endless.setdefault(series(link), link)
            return False
        if self._spent[budget] >= self._budgets[budget]:
            self._left[budget].add(identity(link.url))
            return False
        return likely or budget != "file" or self._spent["unlikely"] < UNLIKELY_FILES

    def shortfalls(self, start: str) -> Iterator[Problem]:
        """What was left undone, once there is nothing more to take."""
        for name, link in self._endless.items():
            cause = (
                "looks like an endless calendar or list:"
                f" {self._fruitless[name]} such pages in a row led to no report, so the rest were left"
            )
            yield Problem(lasting(link.url), "endless", cause, is_failure=False)
        spent = [
            f"{budget}_budget = {self._budgets[budget]} was spent"
            f" with {len(left):,} links to {'files' if budget == 'file' else 'pages'} left"
            for budget, left in self._left.items()
            if left
        ]
        if spent:
            yield Problem(start, "budget", "; ".join(spent), is_failure=False)
