"""What can go wrong in a crawl, and what to do about each kind."""

from dataclasses import dataclass
from typing import Literal

Kind = Literal[
    "blocked",
    "robots",
    "unreachable",
    "certificate",
    "missing",
    "not_pdf",
    "cut_off",
    "too_large",
    "private_address",
    "endless",
    "budget",
    "no_reports",
    "needs_browser",
    "browser_failed",
    "by_hand",
    "crashed",
]

_BY_HAND = "by hand: save it from a browser and give it to `pensionpanel run FILE`."
_START_PAGE = "add the page that lists them to crawl.sites"

ADVICE: dict[Kind, str] = {
    "blocked": f"Set crawl.contact and ask the site to let the crawler in, or add the file {_BY_HAND}",
    "robots": f"The site asks crawlers to keep out. Add the file {_BY_HAND}",
    "unreachable": f"The next crawl tries again. If it lasts, check the address or add the file {_BY_HAND}",
    "certificate": f"Tell the site, or add the file {_BY_HAND}",
    "missing": f"The link is broken. Ask the plan, or find the file and add it {_BY_HAND}",
    "not_pdf": f"If a browser can get the report, add the file {_BY_HAND}",
    "cut_off": f"The next crawl tries again. If it lasts, add the file {_BY_HAND}",
    "too_large": f"Raise crawl.file_megabytes, or add the file {_BY_HAND}",
    "private_address": f"If you trust the host, start there with `crawl --url`, or add the file {_BY_HAND}",
    "endless": f"If reports lie further on, {_START_PAGE}, or add each file {_BY_HAND}",
    "budget": f"If reports are missing, raise the budget, {_START_PAGE}, or add each file {_BY_HAND}",
    "no_reports": f"If the site has reports, {_START_PAGE}, or add each file {_BY_HAND}",
    "needs_browser": f"Give the crawler Chromium and the `browser` extra, or add each file {_BY_HAND}",
    "browser_failed": f"Check crawl.chromium and crawl.browser_sandbox, or add each file {_BY_HAND}",
    "by_hand": f"Add the file {_BY_HAND} Then `pensionpanel crawl --dismiss` its address.",
    "crashed": f"The next crawl goes on from there. If it lasts, add the file {_BY_HAND}",
}


@dataclass(frozen=True, slots=True)
class Problem:
    address: str
    kind: Kind
    cause: str
    is_failure: bool = True  # a start page or a likely report was not fetched; otherwise only a notice

    @property
    def advice(self) -> str:
        return ADVICE[self.kind]


class FetchError(Exception):
    """Why one address gave nothing."""

    def __init__(self, kind: Kind, cause: str) -> None:
        super().__init__(cause)
        self.kind: Kind = kind
