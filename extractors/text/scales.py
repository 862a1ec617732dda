"""Whether amounts are in dollars, thousands, millions or billions."""

import re
from functools import lru_cache

SCALES = {"thousand": 1e3, "million": 1e6, "billion": 1e9}

_NAMED = re.compile(
    r"(?:\bin |[($\[] ?|\bnearest |\bdollars?,? |^)(?:us ?)?\$? ?"
    r"(thousand|million|billion)(?:s|\b(?= ?[)\]]|\.|$| dollars))"
    r"|\b(thousand|million|billion)s (?:of dollars|omitted)"
)
_AN_AMOUNT = re.compile(r"\d ?(?:thousand|million|billion)\b(?!s)")
_ZEROS = re.compile(
    r"(?:\bin \$?|[($\[] ?|(?<![\d,.]))(?:1,)?(000(?:,000)?)(?:['’]?s\b| omitted)"
    r"|(?:[(\[]\$? ?|\bin \$? ?|\$ ?|x ?\$?1,)(000(?:,000)?)(?![\d,])"
)
_SHORT = re.compile(r"\(\$ ?(k|mm?|mil|b)\.?\)")
_WHOLE = re.compile(
    r"\b(?:in|whole|actual) (?:whole |actual )?dollars\b(?! in)|\bnot (?:\w+ )?in (?:thousands|millions)"
)


@lru_cache(4096)
def find_scale(text: str) -> float | None:
    """None if the text does not say. "$3.1 million" is an amount, and says nothing of a table."""
    text = _AN_AMOUNT.sub("", text.lower())
    if (whole := _WHOLE.search(text)) and whole[0].startswith("not"):
        return 1.0
    if named := _NAMED.search(text):
        return SCALES[named[1] or named[2]]
    if zeros := _ZEROS.search(text):
        return 1e3 if (zeros[1] or zeros[2]) == "000" else 1e6
    if short := _SHORT.search(text):
        return {"k": 1e3, "m": 1e6, "b": 1e9}[short[1][0]]
    return 1.0 if whole else None
