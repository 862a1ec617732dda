"""Ranges of age or service as headings print them: "Under 25", "25 - 29", "35 & Over"."""

import re
from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from extractors.pdf.words import Word

_BAND = re.compile(
    r"""(?<![\w,.$(])(?:
      (?:under|less\ than|below|up\ to|<)\ ?(?P<under>\d\d?)
    | (?:≤|<=)\ ?(?P<most>\d\d?) | (?P<also_most>\d\d?)\ ?(?:&|and|or)\ (?:under|less|below|younger)
    | (?:over|above|>)\ ?(?P<over>\d{1,3})
    | (?:≥|>=)\ ?(?P<least>\d{1,3}) | (?P<also_least>\d{1,3})\ ?(?:\+|≥|plus|[-–&]\ ?(?:over|up)
      |(?:&|and|or)\ ?(?:over|up|older|more|above))
    | (?P<first>\d{1,3})(?:\ ?(?:[-–—]|to)\ ?(?P<last>\d{1,3})(?![\d,]))?
    )(?![\w,.%)])""",
    re.VERBOSE | re.IGNORECASE,
)


class Range(NamedTuple):
    """Both bounds are inclusive, and None is open."""

    low: int | None
    high: int | None


class Placed(NamedTuple):
    range: Range
    words: Sequence[Word]


def ranges_in(words: Sequence[Word]) -> Iterator[Placed]:
    text = " ".join([word.text for word in words])
    starts = [0, *accumulate(len(word.text) + 1 for word in words)]
    for found in _BAND.finditer(text):
        own = [
            word for word, start in zip(words, starts, strict=False) if found.start() <= start < found.end()
        ]
        low, high = _range(found)
        if own and low is not None and high is not None and not (low <= high and _are_close(own)):
            yield Placed(Range(low, low), own[:1])  # a single age, then a dash for nil
        elif own:
            yield Placed(Range(low, high), own)


def _are_close(words: Sequence[Word]) -> bool:
    return words[-1].x0 - words[0].x1 < 3.5 * words[0].size


def _range(found: re.Match[str]) -> Range:
    numbers = {name.removeprefix("also_"): int(text) for name, text in found.groupdict().items() if text}
    if "first" in numbers:
        return Range(numbers["first"], numbers.get("last", numbers["first"]))
    if "under" in numbers or "most" in numbers:
        return Range(None, numbers.get("most", numbers.get("under", 0) - 1))
    return Range(numbers.get("least", numbers.get("over", 0) + 1), None)


def without_overlaps(ranges: Sequence[Range]) -> list[Range]:
    """Where "5 to 10" is followed by "10 to 15", the first ends at 9."""
    mended = list(ranges)
    for at, (one, following) in enumerate(pairwise(ranges)):
        if following.low is not None and one.high == following.low != one.low:
            mended[at] = Range(one.low, following.low - 1)
        elif following.high is None and one.high is not None and following.low == one.high + 2:
            mended[at + 1] = Range(one.high + 1, None)  # "Over 65" after "60-64"
    return mended
