"""Headings that share a line with their paragraph, as in "B. Police Pension Plan - Officers hired ..."."""

import re
from collections.abc import Iterable

from extractors.survey.names import names_in
from extractors.survey.short_names import RUN, other_names_in, titles_in
from extractors.vocabulary.contexts import is_group

_RUN_IN = re.compile(
    rf"(?P<mark>\(?\w\w?[.)] )?(?:\d{{4}} )?(?P<title>{RUN.pattern}(?: \([^()]{{2,40}}\))?)"
    r"(?:[.:]| ?[-–—]+) (?=[A-Z])"
)
_ENDS_AS_PLAN = re.compile(r"\S+ .*\b(?:Plan|System|Fund|Program)(?: of [^()]+)?(?: \(.*\))?")
_NOT_A_TITLE = re.compile(
    r"(?i)^(?:the|this|each|description|changes?|contributions?|summary|about|funding|general fund)\b"
)


def run_in_title(paragraph: str) -> str:
    """Only one that may name a plan. In a lettered list, the name of its members is enough."""
    found = _RUN_IN.match(paragraph)
    if not found or _NOT_A_TITLE.match(title := found["title"]):
        return ""
    is_plan = _ENDS_AS_PLAN.fullmatch(title) and (names_in(title) or found["mark"] or is_group(title))
    is_of_members = is_group(title) and (found["mark"] or title.endswith(" Retirement"))
    return title if is_plan or is_of_members else ""


def nicknames_under_titles(paragraphs: Iterable[str]) -> dict[str, str]:
    """A paragraph that opens with a plan's name may give it others, however far from that name."""
    found: dict[str, str] = {}
    for text in paragraphs:
        title = run_in_title(text).split(" (")[0]
        others = {*titles_in(text[text.find(title) + len(title) :])} if title else set()
        for short in other_names_in(text) if title else ():
            if not any(f"{other} ({short}" in text.replace("(the ", "(") for other in others):
                found.setdefault(short, title)
    return found
