"""Ranks a report's pages by how likely each is to print a figure, from their bare text.

A figure's own place plays no part in its ranking, which must hold as well where it was missed or misread.
"""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from datetime import date
from functools import cache
from typing import NamedTuple

from actuarial.fields import FIELDS
from extractors.extraction import ReadFigure
from extractors.vocabulary.loading import read

MOST_PAGES = 5
_FIGURES = {
    "dollars": re.compile(r"\d,\d{3}|\$ ?\d"),
    "fraction": re.compile(r"\d ?%| percent\b"),
    "category": re.compile(""),
}
_IN_ITS_ROW, _IN_ITS_SENTENCE = 45, 130  # characters between a name and its figure
_OTHER_FIGURE = re.compile(r"\b(?:unfunded|future)\b")  # just before a name
_NAME_WORD = re.compile(r"[a-z]{4,}")

# What each sign adds to a page's score.
_NAMED_IN_ROW, _NAMED_IN_SENTENCE, _NAMED_ON_PAGE = 6.0, 4.5, 2.0
_USUAL_NAME = 1.0
_ALL_BESIDE = 5.0
_AGAINST = -1.5
_ABOUT_HEALTH = -3.0
_OWN_YEAR = 1.5
_COMPANION = 1.5
_OTHER_FIGURES = 2.0
_NEAR_OTHER_FIGURES = 1.0
_PLAN_NAMED = 2.0
_LAST_PAGE = -0.5  # summaries come first


class Cues(NamedTuple):
    fields: tuple[str, ...]
    names: tuple[str, ...]
    beside: tuple[str, ...]
    against: tuple[str, ...]
    only: tuple[str, ...]
    companions: tuple[str, ...]


@cache
def all_cues() -> list[Cues]:
    entries = read("likely_pages.toml")
    return [
        Cues(
            tuple(entry.get("fields", [name])),
            tuple(entry["names"]),
            tuple(entry["beside"]),
            (*entry["against"], *entries["against"]),
            tuple(entry.get("only", [""])),
            tuple(entry["with"]),
        )
        for name, entry in entries.items()
        if isinstance(entry, dict)
    ]


class PageRanker:
    """The wording of each page is scored once, and then serves all the report's plans."""

    def __init__(self, texts: Sequence[str]) -> None:
        self._pages = {number: " ".join(text.lower().split()) for number, text in enumerate(texts, 1)}
        general = {number: self._general(number, page) for number, page in self._pages.items()}
        self._scores = {
            cues: {
                number: score + general[number]
                for number, page in self._pages.items()
                if (score := _wording(page, cues)) is not None
            }
            for cues in all_cues()
        }

    def rank(
        self, figures: Sequence[ReadFigure], day: date | None, name: str, other_names: Iterable[str]
    ) -> dict[str, list[int]]:
        """By field, the likeliest first, for the plan of that name whose report is as of `day`."""
        telling = set(_NAME_WORD.findall(name.lower()))
        rivals = [set(_NAME_WORD.findall(other.lower())) for other in other_names]
        telling = telling - set.intersection(*rivals) if rivals else set()
        recent = [figure for figure in figures if day and abs((figure.date - day).days) < 300]
        ranked: dict[str, list[int]] = {}
        for cues, scores in self._scores.items():
            others = Counter(figure.page for figure in recent if figure.field not in cues.fields)
            shared = {figure.page for figure in recent if figure.field in cues.companions}
            totals = {
                number: score + _COMPANION * (number in shared) + self._of_plan(number, others, day, telling)
                for number, score in scores.items()
            }
            best = sorted(totals, key=lambda number: -totals[number])[:MOST_PAGES]
            ranked |= dict.fromkeys(cues.fields, best)
        return ranked

    def _general(self, number: int, page: str) -> float:
        health = sum(map(page.count, read("likely_pages.toml")["health"]))
        about_health = health > max(page.count("pension"), 1)
        return _ABOUT_HEALTH * about_health + _LAST_PAGE * number / len(self._pages)

    def _of_plan(self, number: int, others: Counter[int], day: date | None, telling: set[str]) -> float:
        page = self._pages[number]
        return (
            _OTHER_FIGURES * min(others[number], 3) / 3
            + _NEAR_OTHER_FIGURES * any(others[number + step] for step in range(-2, 3))
            + _OWN_YEAR * (day is not None and str(day.year) in page)
            + _PLAN_NAMED * sum(word in page for word in telling) / max(len(telling), 1)
        )


def _wording(page: str, cues: Cues) -> float | None:
    """None for a page that does not name the figure, or prints nothing of its kind."""
    figure = _FIGURES[FIELDS[cues.fields[0]].unit]
    named = [name for name in cues.names if name in page]
    if not named or not figure.search(page) or not any(phrase in page for phrase in cues.only):
        return None
    return (
        max(_closeness(page, name, figure) + _USUAL_NAME * (name == cues.names[0]) for name in named)
        + _ALL_BESIDE * sum(phrase in page for phrase in cues.beside) / len(cues.beside)
        + _AGAINST * sum(phrase in page for phrase in cues.against)
    )


def _closeness(page: str, name: str, figure: re.Pattern[str]) -> float:
    best, start = _NAMED_ON_PAGE, page.find(name)
    while start >= 0:
        end = start + len(name)
        is_another = _OTHER_FIGURE.search(page, max(start - 22, 0), start)
        if not is_another and (found := figure.search(page, end, end + _IN_ITS_SENTENCE)):
            if found.start() - end <= _IN_ITS_ROW:
                return _NAMED_IN_ROW
            best = _NAMED_IN_SENTENCE
        start = page.find(name, end)
    return best
