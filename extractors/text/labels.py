"""Labels reduced to the form in which the vocabulary is written: lower case, singular, no punctuation."""

import re
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

from extractors.text.dates import without_dates
from extractors.text.slips import respelled

Moment = Literal["beginning", "end"]

_REFERENCE = r"(?:[a-z]|[ivx]{1,4}|[a-z]?\.?\d{1,2}\.?[a-z]?|items?|lines?|through|thru|sum of)"
_FORMULA = re.compile(rf"(?:[:,=]|\s[-–])\s*(?:{_REFERENCE}\b[\s.()\[\]+\-–x×*/÷=]*|[(\[])+$")
_BRACKETS = re.compile(r"\([^()]*\)|\[[^\[\]]*\]")
_WORD = re.compile(r"[a-z]+|\d+|%|#(?= ?[a-z])")
_STRAY = re.compile(r"\b(?:[a-z]|\d+|i{2,3}|iv|item|line)\b")
_SCALE = re.compile(
    r"\b(?:(?:dollar )?(?:amount |dollar )?(?:expressed )?in )?(?:thousand|million|billion)\b(?: of dollar)?"
)
_OF_YEAR = r"(?: of (?:the )?(?:plan |fiscal |measurement |valuation )?(?:year|period))"
_MOMENT = re.compile(
    rf"\b(?:(?:as of|at|as at) )?(?:the )?"
    rf"(?:(?P<beginning>(?<!year )beginning{_OF_YEAR}?|start{_OF_YEAR}|boy)"
    rf"|(?<!year )(?:end{_OF_YEAR}|ending|eoy)|(?:plan |fiscal )?year end)\b"
)
_PERIOD = re.compile(
    r"\b(?:(?:for|during|in|as of|at|on|of) )(?:the )?(?:current |this )?(?:(?:plan|fiscal|calendar) )?"
    r"(?:year|period|fye?|valuation date|measurement date|(?:actuarial )?valuation)"
    r"(?: (?:ended|ending|beginning|end))?$"
)
_EDGES = re.compile(
    r"^(?:(?:less|plus|minus|add|equal|deduct) )+|(?: ?\b(?:as of|as at|at|on|for|of|in|the|fy|and))+$"
)


@dataclass(frozen=True, slots=True)
class Label:
    full: str  # every word
    forms: tuple[
        str, ...
    ]  # without dates, formulas and "at end of year"; then also without asides in brackets
    moment: Moment | None


@lru_cache(16384)
def plain(text: str) -> str:
    text = text.lower().replace("’", "").replace("'", "").replace("&", " and ")
    return " ".join(map(_plain_word, _WORD.findall(text)))


@lru_cache(8192)
def _plain_word(word: str) -> str:
    return respelled(_singular(word))


def _singular(word: str) -> str:
    if len(word) < 4 or word[-1] != "s" or word.endswith(("ss", "us", "is")):
        return word
    return word[:-3] + "y" if word.endswith("ies") else word[:-1]


@lru_cache(8192)
def read_label(text: str) -> Label:
    undated = _FORMULA.sub("", without_dates(text.lower()).strip())
    bare = _BRACKETS.sub(" ", _BRACKETS.sub(" ", undated))
    found = _MOMENT.search(plain(undated))
    moment: Moment | None = found and ("beginning" if found["beginning"] else "end")
    return Label(plain(text), tuple(dict.fromkeys((_core(undated), _core(bare)))), moment)


def _core(text: str) -> str:
    words = " ".join(_MOMENT.sub("", _SCALE.sub("", _STRAY.sub("", plain(text)))).split())
    for _ in range(2):  # "for the year ending on the measurement date"
        words = _PERIOD.sub("", _EDGES.sub("", words)).strip()
    return _EDGES.sub("", words)
