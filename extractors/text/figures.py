"""One printed figure: $1,234, (5.6), -7.25%, a dash for nil."""

import re
from dataclasses import dataclass, replace
from functools import lru_cache

_DASHES = "-–—‒―"
_FIGURE = re.compile(
    rf"""(?P<before>[{_DASHES}$(+]{{0,3}})
    (?P<digits>(?:[1-9]\d{{0,2}}(?:,\d{{3}})+|\d+)(?:\.\d+)?|\.\d+)
    (?P<after>[%)]{{0,2}}[$]?)
    (?P<mark>[*#†‡^@]{{1,3}}|(?<=[%)])\d|(?<=[%\d])\([a-z\d]\)|(?<=,\d{{3}})[a-d1-9])?""",
    re.VERBOSE | re.ASCII,
)
_OTHER_NEGATIVE = re.compile(rf"(\$?)(?:<(\$?\d[\d,.]*%?)>|(\d{{1,3}}(?:,\d{{3}})+|\d+\.\d+%)[{_DASHES}])")
_WITH_SCALE = re.compile(r"([-–(]?\$[-–(]?\d[\d,.]*)([Kk]|MM?|mm?|B|bn)(\)?)")
_TAX_CODE = re.compile(r"401\([akh]\)|403\(b\)|457\([bf]\)")  # a kind of plan, not a figure with a mark
_POWERS = {"K": 3, "M": 6, "B": 9}
_NIL = re.compile(rf"\$?(?:[{_DASHES}]{{1,3}}|-0-)[%$]?")
_SPELLED = (
    "zero",
    "one",
    "two",
    "three",
    "four",
    "five",
    "six",
    "seven",
    "eight",
    "nine",
    "ten",
    "eleven",
    "twelve",
)
_FRACTIONS = {"¼": 0.25, "½": 0.5, "¾": 0.75, "1/4": 0.25, "1/2": 0.5, "3/4": 0.75}


@dataclass(frozen=True, slots=True)
class Figure:
    number: float  # signed, before any scale; 7.25 for 7.25%
    decimals: int = 0
    percent: bool = False
    dollars: bool = False
    dash: bool = False  # nil, or not given
    mark: str = ""  # a footnote mark stuck to it


@lru_cache(4096)
def parse_figure(text: str) -> Figure | None:
    found = None if _TAX_CODE.fullmatch(text) else _FIGURE.fullmatch(text)
    if not found:
        if other := _OTHER_NEGATIVE.fullmatch(text):  # <1,234> and 1,234-
            return parse_figure(f"{other[1]}({other[2] or other[3]})")
        if short := _WITH_SCALE.fullmatch(text):
            return _scaled(f"{short[1]}{short[3]}", _POWERS[short[2][0].upper()])
        return Figure(0.0, 0, "%" in text, "$" in text, dash=True) if _NIL.fullmatch(text) else None
    before, digits, after = found["before"], found["digits"], found["after"]
    if digits.startswith("000"):  # "($000)" is a caption
        return None
    number = float(digits.replace(",", ""))
    negative = "(" in before or ")" in after or any(sign in _DASHES for sign in before)
    return Figure(
        -number if negative and number else number,
        len(digits.partition(".")[2]),
        "%" in after,
        "$" in before,
        mark=(found["mark"] or "").strip("()"),
    )


def _scaled(text: str, power: int) -> Figure | None:
    """As in $842,617K. With under four digits it is only a round number."""
    figure = parse_figure(text)
    if not figure or abs(figure.number) * 10**figure.decimals < 1000:
        return None
    return replace(figure, number=round(figure.number * 10**power, 2), decimals=figure.decimals - power)


def parse_stated(text: str, unit: str) -> tuple[float, float]:
    """A figure from a sentence, such as "7¾" or "$1,200", as its value and the unit of its last digit."""
    if (word := text.split()[0]) in _SPELLED:
        text = f"{_SPELLED.index(word)}{'½' * ('half' in text)}"
    digits, fraction = re.fullmatch(r"\$? ?([\d,.]+)[ -]?(.*)", text).groups()  # type: ignore[union-attr]
    number = float(digits.replace(",", "")) + _FRACTIONS.get(fraction, 0.0)
    return (round(number / 100, 8), 0.0001) if unit == "fraction" else (number, 1.0)
