"""Whether amounts are in dollars, thousands, millions or billions."""

import re
from functools import lru_cache

SCALES = {"thousand": 1e3, "million": 1e6, "billion": 1e9}
SCALE_WORDS = SCALES | {"mil": 1e6, "mil.": 1e6, "bil": 1e9, "bil.": 1e9}  # that may follow a figure

_BY_INITIAL = {"t": 1e3, "k": 1e3, "m": 1e6, "b": 1e9}
_ANY_HINT = re.compile(r"thou|illion|000|[$(\[]|dollar|usd|omitted")
_DOLLARS = re.compile(r"\b(?:u\.? ?s\.? ?)(?=\$|dollars)|\busd(?![a-z])")
_AN_AMOUNT = re.compile(
    r"(?:\d|\b(?:one|two|three|four|five|ten|half a|hundred))[ -]?(?:thousand|[mb]illion)\b"
)
_GLUED = re.compile(r"in((?:thousand|[mb]illion)s)")
_ASIDE = re.compile(r"(?<=[(\[])[^()\[\]]{4,90}(?=[)\]])|^[^()\[\]]{4,60}$")
_CAPTION_WORD = re.compile(
    r"(?:thousand|[mb]illion|dollar|amount|figure)s?|expressed|stated|shown|reported|omitted|all|are|in|of"
    r"|\$?000(?:['’]?s)?|\$"
)
_OPENS = r"(?:\bin |[($\[] ?|\bnearest |\bdollars?[,:]? (?:- )?|\b(?:amounts|figures|units?)[,:]? |^)\$? ?"
_CLOSES = r"(?= ?[)\],;:]|\.?$|\.? ?[)\]])"
_OF_THINGS = r"(?! of (?!dollars|\$|(?:current|constant|nominal|\d{4}) dollars))"
_NAMED = re.compile(
    rf"{_OPENS}(thousand|million|billion)(?:['’]?s\b{_OF_THINGS}|\b(?= ?[)\]$]|\.|$| dollars| of dollars))"
    r"|\b(thousand|million|billion)s (?:omitted|of (?:dollars\b(?! (?!except|unless)[a-z])|\$)|\$(?! ?\d))"
    r"|[-–—,:] (thousand|million|billion)s$"
)
_THREES = r"(000(?:,? ?000){0,2})"
_ZEROS = re.compile(
    rf"(?<![\d,.])(?<!\d )(?:1,?)?{_THREES}(?: ?['’`]?s\b{_OF_THINGS}|\)? (?:are )?omitted)"
    rf"|(?:(?:[(\[$]|\bin |\bomit(?:ted|s)? |\badd ) ?['’‘`,]?|(?<![\w,.])['’‘])"
    rf"{_THREES}(?!\d|[,.-]\d|\) \d{{3}}-)"
    rf"|(?:(?<![a-z])x|×|\bmultipl(?:y|ied) by|\bunits of) ?\$? ?1,?{_THREES}(?!\d|[,.]\d)(?! [a-z])"
    rf"|(?:\bin \$? ?|^[(\[]\$ ?)1,?{_THREES}(?= ?[)\]]|$)"
)
_DIGITS_OMITTED = re.compile(r"\b(three|3|six|6) (?:zeroe?s|digits) (?:are )?omitted")
_LETTERS = r"(k|ths?|thous?|mm?|mn|mln|mill?|mio|b|bn|bln|bill?)(?:['’]?s)?"
_SHORT = re.compile(
    rf"\$ ?(?:in )?{_LETTERS}{_CLOSES}"
    rf"|(?:[(\[]|\bin |^){_LETTERS}\.? ?(?:of )?(?:\$|dollars){_CLOSES}"
    rf"|(?:[(\[]|\bin )(thous?|mm(?=[)\]])|mil|mill(?=s?\.)|bil)s?(?:\.|{_CLOSES})"
)
_WHOLE = re.compile(
    r"\b(?:in|whole|actual) (?:whole |actual )?dollars\b(?! in)|\bnot (?:\w+ )?in (?:thousands|millions)"
)


@lru_cache(4096)
def find_scale(text: str) -> float | None:
    """None if the text does not say. "$3.1 million" is an amount, and says nothing of a table."""
    text = text.lower()
    if not _ANY_HINT.search(text):
        return None
    text = _ASIDE.sub(_respaced, " ".join(text.split()))
    text = _DOLLARS.sub(lambda found: "$" * (found[0] == "usd"), text)
    text = _AN_AMOUNT.sub("#", _GLUED.sub(r" in \1 ", text))
    if (whole := _WHOLE.search(text)) and whole[0].startswith("not"):
        return 1.0
    if named := _NAMED.search(text):
        return SCALES[named[named.lastindex or 0]]
    if zeros := _ZEROS.search(text):
        return 10.0 ** zeros[zeros.lastindex or 0].count("0")
    if digits := _DIGITS_OMITTED.search(text):
        return 1e3 if digits[1] in ("three", "3") else 1e6
    if short := _SHORT.search(text):
        return _BY_INITIAL[short[short.lastindex or 0][0]]
    return 1.0 if whole else None


def _respaced(aside: re.Match[str]) -> str:
    """A caption whose words were glued together or broken apart, as it was meant."""
    letters = aside[0].replace(" ", "")
    words = _CAPTION_WORD.findall(letters)
    return " ".join(words) if "".join(words) == letters else aside[0]
