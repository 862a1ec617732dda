"""The scale that a report declares once for all its amounts, on its cover or in a note."""

import re
from collections import Counter

from extractors.text.scales import find_scale

_COVER_CHARACTERS = 900
_DECLARED = re.compile(
    r"\b(?:all|unless otherwise \w+,?(?: all)?|the)? ?(?:dollar |monetary |financial |tabular )*"
    r"(?:amounts|figures|values|dollars|tables|schedules|statements|notes)\b[^.$\d]{0,110}?"
    r"\b(?:are|is|have been) (?:\w+ ){0,3}?(?:in|to|to the nearest) (?:\$ ?)?(thousand|million)s?\b[^.]{0,60}"
)
_THROUGHOUT = re.compile(
    r"\ball\b|unless|except|this report|these (?:financial )?(?:statements|notes)|the notes|throughout"
)
_OF_ONE_TABLE = re.compile(r"following|below|above|this (?:table|schedule|page)")


def declared_scale(flat: list[str]) -> float | None:
    cover = next((page for page in flat if page), "")
    if len(cover) < _COVER_CHARACTERS and (scale := find_scale(cover)):
        return scale
    votes = Counter(
        1e3 if said[1] == "thousand" else 1e6
        for page in flat
        if "thousand" in page or "in millions" in page
        for at in (found.start() for found in re.finditer("thousand|in millions", page))
        if (said := _DECLARED.search(page, max(at - 200, 0), at + 70))
        and _THROUGHOUT.search(page, max(said.start() - 30, 0), said.end())
        and not _OF_ONE_TABLE.search(said[0])
    )
    return max(votes, key=votes.__getitem__, default=None)
