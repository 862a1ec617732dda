"""The links still to take, best first, within the budgets. Replaying a crawl's steps rebuilds it."""

import heapq
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import count
from urllib.parse import unquote, urlsplit

from crawlers.addresses import identity, lasting
from crawlers.judging import LIKELY, START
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


class Frontier:
    def __init__(self, page_budget: int, file_budget: int) -> None:
        self._budgets = {"page": page_budget, "file": file_budget}
        self._spent: Counter[str] = Counter()
        self._queue: list[tuple[int, int, Link]] = []
        self._order = count()
        self._scores: dict[str, int] = {}
        self._done: set[str] = set()
        self._fruitless: Counter[str] = Counter()
        self._endless: dict[str, Link] = {}
        self._left: dict[str, set[str]] = {"page": set(), "file": set()}
        self.files = 0

    def news(self, links: Iterable[Link]) -> tuple[Link, ...]:
        """The links not met before, or met with a lower score."""
        best: dict[str, Link] = {}
        for link in links:
            key = identity(link.url)
            to_beat = best[key].score if key in best else self._scores.get(key)
            if key not in self._done and (to_beat is None or link.score > to_beat):
                best[key] = link
        return tuple(best.values())

    def add(self, links: Iterable[Link]) -> None:
        for link in links:
            self._scores[identity(link.url)] = link.score
            heapq.heappush(self._queue, (-link.score, next(self._order), link))

    def record(self, step: Step) -> None:
        link, own = step.link, series(step.link)
        self._done |= {identity(link.url), identity(step.landed)}
        is_file = step.outcome in ("downloaded", "unchanged")
        self.files += is_file
        if step.outcome != "unchanged":
            self._spent["file" if is_file or link.role == "file" else "page"] += 1
        self._spent["unlikely"] += link.role == "file" and link.score < LIKELY
        fruitful = is_file or any(
            found.role == "file" or (found.score >= LIKELY and series(found) != own) for found in step.found
        )
        self._fruitless[own] = 0 if fruitful else self._fruitless[own] + 1
        self.add(step.found)

    def take(self) -> Link | None:
        while self._queue:
            link = heapq.heappop(self._queue)[2]
            if identity(link.url) not in self._done and self._admits(link):
                return link
        return None

    def _admits(self, link: Link) -> bool:
        budget, likely = "file" if link.role == "file" else "page", link.score >= LIKELY
        if link.score < START and self._fruitless[series(link)] >= FRUITLESS_PAGES * (3 if likely else 1):
            self._endless.setdefault(series(link), link)
            return False
        if self._spent[budget] >= self._budgets[budget]:
            self._left[budget].add(identity(link.url))
            return False
        return likely or budget == "page" or self._spent["unlikely"] < UNLIKELY_FILES

    def shortfalls(self, start: str) -> Iterator[Problem]:
        """What was left undone, once there is nothing more to take."""
        for name, link in self._endless.items():
            cause = (
                "looks like an endless calendar or list:"
                f" {self._fruitless[name]} such pages in a row led to no report, so the rest were left"
            )
            yield Problem(lasting(link.url), "endless", cause, is_failure=False)
        spent = [
            f"{budget}_budget = {self._budgets[budget]} was spent with {len(left):,} links to {budget}s left"
            for budget, left in self._left.items()
            if left
        ]
        if spent:
            yield Problem(start, "budget", "; ".join(spent), is_failure=False)
