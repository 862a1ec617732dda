"""How much OCR a page with pictures is worth before anything is known to be lacking.

One page of OCR costs as much as a hundred pages of text, and most pictures in a report that has text are
photographs, certificates and signed letters.
"""

import re
from collections.abc import Callable
from typing import Literal

# None; a skim if it looks like a table; a skim; all of it. A skim that finds pensions goes on to read all.
Effort = Literal["none", "tables", "skim", "whole"]

_STEMS = (
    "pension", "actuar", "retire", "annuit", "beneficiar", "unfunded", "solvency", "fiduciary", "normal cost",
    "valuation",
)  # fmt: skip
# Spaces are optional because a skim drops some.
_WORTH_READING = re.compile(
    r"pension|actuar|retire|annuit|beneficiar|participants|normal ?cost|service ?cost|accrued ?liab|unfunded"
    r"|funded ?ratio|solvency|fiduciary ?net|plan ?(?:net|assets|members)|active ?members|discount ?rate"
    r"|valuation ?(?:date|pay|assets|res)|value ?of ?(?:assets|fut|ben)|covered.{0,10}payroll|benefit ?pay"
    r"|member(?:ship| ?con| ?data)|employer ?(?:con|nor|rate)|amortization ?(?:pe|me|of ?u)"
    r"|\bage\b|years ?of ?(?:cred|serv|emp)",
    re.IGNORECASE,
)
_NAMES_THE_REPORT = re.compile(
    r"financial\s+report|annual\s+report|actuarial\s+valuation|gasb", re.IGNORECASE
)
_NEAR = 2  # pages
_LONG_RUN = 4  # of scanned pages: a whole section, which its neighbours say nothing about
_FRONT = 5  # pages


def is_about_pensions(text: str) -> bool:
    return _WORTH_READING.search(text) is not None


def mentions_pensions(text: str) -> bool:
    """Rougher and much faster."""
    return any(map(text.lower().__contains__, _STEMS))


def first_effort(
    number: int, pages: range, text: Callable[[int], str], is_scan: Callable[[int], bool]
) -> Effort:
    """`text` gives a page's own text, and `is_scan` whether it is a picture with next to none."""
    sample = pages[:: max(len(pages) // 12, 1)]
    if 2 * sum(map(is_scan, sample)) >= len(sample):
        return "skim"
    if not is_scan(number):
        return "tables" if is_about_pensions(text(number)) else "none"
    if number == pages.start:
        return (
            "none" if any(_NAMES_THE_REPORT.search(text(page)[:600]) for page in pages[:_FRONT]) else "skim"
        )
    before, after = (
        next((page for page in side if not is_scan(page)), side.stop)
        for side in (range(number, pages.start - 1, -1), range(number, pages.stop))
    )
    around = [page for page in range(before - _NEAR + 1, after + _NEAR) if page in pages]
    if any(mentions_pensions(text(page)) for page in around):
        return "skim" if after - before > _LONG_RUN else "tables"
    return "tables" if after - before > _LONG_RUN else "none"
