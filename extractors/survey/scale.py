"""The scale that a report declares once for all its amounts, on its cover or in a note."""

import re
from collections import Counter

from extractors.text.scales import find_scale

_COVER_CHARACTERS = 900
_HINT = re.compile(r"thousand|in millions|\$ ?000")
_SENTENCE_END = re.compile(r"(?<=[a-z)])\.(?: |$)|(?<=000)\)")
_REACH = 200  # characters
_ROUNDED = re.compile(r"rounded to (?=thousand|million)")
_OF_AMOUNTS = re.compile(r"amounts|figures|values|dollars|money|tables|schedules|statements|notes")
_THROUGHOUT = re.compile(
    r"\ball\b|unless|except|this report|these (?:financial )?(?:statements|notes)|the notes|throughout"
    r"|(?:tables|schedules) that follow|^dollar amounts are"
)
_OF_ONE_TABLE = re.compile(r"following|below|above|this (?:table|schedule|page)|\d,\d\d\d|per share")


def declared_scale(flat: list[str]) -> float | None:
    cover = next((page for page in flat if page), "")
    if len(cover) < _COVER_CHARACTERS and (scale := find_scale(cover)):
        return scale
    votes = Counter(
        scale
        for page in flat
        for hint in _HINT.finditer(page)
        if (scale := _declared(_sentence_around(page, hint.start())))
    )
    return max(votes, key=votes.__getitem__, default=None)


def _sentence_around(page: str, at: int) -> str:
    before = _SENTENCE_END.split(page[max(at - _REACH, 0) : at])[-1]
    if before.count("(") > before.count(")"):
        return page[page.rindex("(", 0, at) : page.find(")", at) + 1]
    return before + _SENTENCE_END.split(page[at : at + 70])[0]


def _declared(sentence: str) -> float | None:
    is_general = (
        _OF_AMOUNTS.search(sentence) and _THROUGHOUT.search(sentence) and not _OF_ONE_TABLE.search(sentence)
    )
    return find_scale(_ROUNDED.sub("in ", sentence)) if is_general else None
