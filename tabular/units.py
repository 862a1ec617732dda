"""Units that a file states for a column: in its heading, or in a row under the headings."""

import re
from typing import Literal, NamedTuple

Scale = Literal["thousand", "million", "billion"]
SCALES: dict[Scale, float] = {"thousand": 1e3, "million": 1e6, "billion": 1e9}

_SCALE_WORDS: dict[Scale, str] = {
    "billion": r"billions?|bn|bil|b(?=\$)|(?<=\$)b",
    "million": r"millions?|mn|mm|mil|m(?=\$)|(?<=\$)m|'?000,000'?s?",
    "thousand": r"thousands?|k|(?:x ?)?1,?000'?s|x ?1,?000|(?<=\$)1,?000|'?000'?s?",
}
_WORD = re.compile(
    r"(?:yyyy|mm|dd)(?:[-/.](?:yyyy|yy|mm|dd))+|"
    + "|".join(f"(?P<{scale}>{words})(?![a-z\\d])" for scale, words in _SCALE_WORDS.items())
    + r"|(?P<percent>%|(?:per ?cent(?:age)?|pct)\b)|(?P<money>\$|(?:usd|dollars?)\b)"
    r"|(?:units?|text|string|name|code|id|number|no|count|persons?|people|members|years?|yrs?|date|yyyy|fy"
    r"|fraction|ratio|decimal|rate|category|integer|float|amounts?|values?|none|n/?a|in|of|us|per|annual"
    r"|current|nominal|omitted|pay|payroll)\b|[-–—()\[\]/.,:# ]"
)
_AFTER_HEADING = re.compile(r"(.+?) ?(?:\((.+)\)|\[(.+)\]|, (.+)| (in .+|[$%]))")


class Unit(NamedTuple):
    scale: Scale | None = None
    percent: bool = False
    money: bool = False


def parse_unit(text: str) -> Unit | None:
    """None if the text says more than a unit."""
    text, at, kinds = text.lower().replace("’", "'"), 0, set()
    while at < len(text):
        if not (word := _WORD.match(text, at)):
            return None
        at = word.end()
        kinds.add(word.lastgroup)
    scale = next((scale for scale in SCALES if scale in kinds), None)
    return Unit(scale, "percent" in kinds, "money" in kinds)


def split_heading(heading: str) -> tuple[str, Unit | None]:
    """ "Payroll ($000)" is Payroll, in thousands."""
    found = _AFTER_HEADING.fullmatch(heading)
    unit = parse_unit(found[found.lastindex or 0]) if found else None
    return (found[1], unit) if found and unit else (heading, None)
