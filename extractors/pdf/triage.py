"""How much OCR a page with pictures is worth before anything is known to be lacking.

One page of OCR costs as much as a hundred pages of text, and most pictures in a report that has text are
photographs, certificates and signed letters.
"""

import re
from collections.abc import Callable
from typing import Literal

# What a skim must find for the page to be read: a table of pension figures, such figures in any form, or any
# word of pensions. With "none" the page is not looked at, and with "whole" it is read unskimmed.
Effort = Literal["none", "tables", "figures", "pensions", "whole"]

_STEMS = (
    "pension", "actuar", "retire", "annuit", "beneficiar", "unfunded", "solvency", "fiduciary", "normal cost",
    "valuation",
)  # fmt: skip
# Spaces are optional because a skim drops some.
_OF_FIGURES = re.compile(
    r"actuar|retirees|retirants|participants|normal ?cost|service ?cost|accrued ?liab|unfunded"
    r"|pension ?(?:liab|cost|obl|trust)|funded ?ratio|funding ?progress|solvency|fiduciary ?net"
    r"|defined ?benefit|discount ?rate"
    r"|plan ?(?:net|assets|members)|active ?members|valuation ?(?:date|pay|assets|res)|benefit ?pay"
    r"|value ?of ?(?:assets|fut|ben)|covered.{0,10}payroll|member(?:ship| ?con| ?data)|\bage\b"
    r"|employer ?(?:con|nor|rate)|amortization ?(?:pe|me|of ?u)|years ?of ?(?:cred|serv|emp)"
)
_GIVES_NO_FIGURE = re.compile(
    r"projection ?of|certificate ?of ?achiev|independent ?auditor|certified ?public ?acc|table ?of ?contents"
)
_NAMES_THE_REPORT = re.compile(
    r"financial\s+report|annual\s+report|actuarial\s+valuation|gasb", re.IGNORECASE
)
_AMOUNT = re.compile(r"\d,\d{3}|\d\.\d+ ?%")
_HEADING = 300  # characters
_FRONT = 5  # pages


def mentions_pensions(text: str) -> bool:
    return any(map(text.lower().__contains__, _STEMS))


def prints_amounts(text: str) -> bool:
    return len(_AMOUNT.findall(text)) >= 3


def is_worth_reading(skim: str, context: str, effort: Effort) -> bool:
    """`context` is the page's own text."""
    text = f"{context}\n{skim}".lower()
    if effort == "pensions":
        return mentions_pensions(text) or _names_figures(text)
    return _names_figures(text) and not _GIVES_NO_FIGURE.search(skim[:_HEADING].lower())


def first_effort(
    number: int, pages: range, text: Callable[[int], str], is_scan: Callable[[int], bool]
) -> Effort:
    """`text` gives a page's own text, and `is_scan` whether it is a picture with next to none."""
    sample = pages[:: max(len(pages) // 12, 1)]
    if 2 * sum(map(is_scan, sample)) >= len(sample):
        return "pensions"
    if number == pages.start and is_scan(number):
        is_named = any(_NAMES_THE_REPORT.search(text(page)[:600]) for page in pages[:_FRONT])
        return "none" if is_named else "pensions"
    if _names_figures(text(number)):
        return "tables"
    if not is_scan(number):
        return "none"
    sides = range(number, pages.start - 1, -1), range(number, pages.stop)
    neighbours = (next((text(page) for page in side if not is_scan(page)), "") for side in sides)
    return "tables" if any(_names_figures(page) and prints_amounts(page) for page in neighbours) else "none"


def _names_figures(text: str) -> bool:
    return _OF_FIGURES.search(text.lower()) is not None
