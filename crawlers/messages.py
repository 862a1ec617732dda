"""What a spider is told, and what it tells back."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from crawlers.problems import Problem
from crawlers.settings import CrawlSettings, Site

Role = Literal["page", "file", "sitemap"]
Outcome = Literal["page", "downloaded", "unchanged", "failed"]


@dataclass(frozen=True, slots=True)
class Link:
    url: str
    role: Role  # a guess: the response decides
    score: int  # the higher, the sooner
    text: str = ""
    referrer: str = ""
    away: int = 0  # pages passed since leaving the site
    in_browser: bool = False  # a second look at a page
    rank: int | None = None  # its place in the queue, if that is not its score


@dataclass(frozen=True, slots=True)
class Step:
    """One link dealt with. The steps so far are all that is needed to go on after a kill."""

    link: Link
    outcome: Outcome
    landed: str  # where redirects led
    found: tuple[Link, ...] = ()


@dataclass(frozen=True, slots=True)
class File:
    """A file as its server last described it."""

    sha256: str
    size: int
    etag: str | None = None
    last_modified: str | None = None


@dataclass(frozen=True, slots=True)
class Order:
    spider: Literal["site", "library", "table"]
    site: Site
    settings: CrawlSettings
    ppd_ids: tuple[int, ...] = ()  # for the library
    known: Mapping[str, File] = field(default_factory=dict)  # by the lasting address that served each
    steps: tuple[Step, ...] = ()  # of an interrupted crawl
    hints: tuple[str, ...] = ()  # addresses that are, or once were, in a plan's corner of the site


@dataclass(frozen=True, slots=True)
class Visit:
    step: Step
    problem: Problem | None = None
    file: File | None = None
    name: str = ""
    body: bytes | None = None  # None if the file is unchanged


@dataclass(frozen=True, slots=True)
class Ending:
    problems: tuple[Problem, ...]  # of the site as a whole
    complete: bool  # False if the site kept the spider from looking
