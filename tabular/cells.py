"""Numbers and dates in the cells of a table. Their spelling is judged from many cells, not from one."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import date, datetime, timedelta
from enum import Enum, auto
from functools import lru_cache

from actuarial.errors import InputError

BLANKS = frozenset(
    ("", "-", "--", "–", "—", ".", "na", "n/a", "#n/a", "n.a.", "nan", "null", "(na)", "(d)", "(l)")
)
_DECIMAL_COMMA = re.compile(
    r"[-+(]?\$?(?:0,\d+|\d+,(?:\d{1,2}|\d{4,})|\d{4,},\d+|\d{1,3}(?:\.\d{3})+,\d+)[ %)]*"
)
_GROUPED_BY_DOTS = re.compile(r"[-+(]?\$?\d{1,3}(?:\.\d{3}){2,}\)?")
_DECIMAL_POINT = re.compile(
    r"[-+(]?\$?(?:0?\.\d+|\d+\.(?:\d{1,2}|\d{4,})|\d{4,}\.\d+|\d{1,3}(?:,\d{3})+(?:,\d{3}|\.\d+))[ %)]*"
)
_EITHER_WAY = re.compile(r"[-+(]?\$?([1-9]\d{0,2})[.,](\d{3})\)?")
_SPACED = re.compile(r"(?<=\d)[ '’](?=\d{3}\b)")
_NUMERIC_DATE = re.compile(r"(\d{1,2})([/.-])(\d{1,2})\2(\d{4}|\d\d)")
_TIME = re.compile(r"[T ]\d{1,2}:\d\d.*")
_FORMATS = (
    "%Y-%m-%d", "%Y/%m/%d", "%Y.%m.%d", "%Y%m%d", "%d-%b-%y", "%d-%b-%Y", "%d %b %Y", "%d %B %Y", "%d%b%Y",
    "%B %d %Y", "%b %d %Y", "%Y-%m", "%b %Y", "%B %Y", "%b-%y",
)  # fmt: skip
_EXCEL_EPOCH = date(1899, 12, 30)


def uses_decimal_commas(texts: Iterable[str]) -> bool:
    """Only on proof, such as 0,075 or 1.234,5. Without it, 1,234 is over a thousand, as in the US."""
    return any(
        _DECIMAL_COMMA.fullmatch(_SPACED.sub("", text)) or _GROUPED_BY_DOTS.fullmatch(text)
        for text in texts
        if "," in text or text.count(".") > 1
    )


def uses_decimal_points(texts: Iterable[str]) -> bool:
    """On proof, such as 0.075 or 1,234,567."""
    return any(_DECIMAL_POINT.fullmatch(text) for text in texts)


def check_marks(text: str) -> None:
    """For a file that proves neither spelling."""
    if found := _EITHER_WAY.fullmatch(text):
        raise InputError(
            f"'{text}' may be {found[1]}{found[2]}, or {found[1]} and a fraction."
            " Leave out the thousands mark, or add a decimal"
        )


def american(text: str, decimal_commas: bool) -> str:
    """A figure in the spelling that `actuarial.typed` reads."""
    text = _SPACED.sub("", text)
    if decimal_commas and "." in text and not re.search(r"\d\.\d{3}(?!\d)", text):
        raise InputError(f"'{text}' has a decimal point, but other figures of the file have decimal commas")
    if decimal_commas:
        text = text.replace(".", "").replace(",", ".")
    return f"-{text[:-1]}" if text.endswith("-") else text


class DateOrder(Enum):
    MONTH = auto()
    DAY = auto()
    DAY_BY_SENSE = auto()  # no date proves it, but only this reading gives days that plans use


def date_order(column: Iterable[str], whole_file: Iterable[str]) -> DateOrder:
    """By proof, such as 30/06/2020, in the column or else in the file; else by which reading makes sense."""
    dates = _numeric_dates(column)
    if all(found[1].lstrip("0") == found[3].lstrip("0") for found in dates):
        return DateOrder.MONTH
    proofs = _proofs(dates)
    if len(proofs) > 1:
        raise InputError(
            f"'{proofs[DateOrder.DAY]}' has the day first, and '{proofs[DateOrder.MONTH]}' the month."
            " Write dates like 2022-06-30"
        )
    if len(proofs := proofs or _proofs(_numeric_dates(whole_file))) == 1:
        return next(iter(proofs))
    # Valuations and monthly series are of a month's first day or its last, and the last is a proof.
    for order, day in ((DateOrder.MONTH, 3), (DateOrder.DAY_BY_SENSE, 1)):
        if all(int(found[day]) == 1 for found in dates):
            return order
    if all(found[2] == "." for found in dates):
        return DateOrder.DAY
    doubtful = next(found[0] for found in dates if int(found[1]) != int(found[3]))
    raise InputError(f"'{doubtful}' may have the day or the month first. Write dates like 2022-06-30")


def _numeric_dates(texts: Iterable[str]) -> list[re.Match[str]]:
    return [found for text in texts if (found := _NUMERIC_DATE.fullmatch(_TIME.sub("", text)))]


def _proofs(dates: list[re.Match[str]]) -> dict[DateOrder, str]:
    sides = ((DateOrder.DAY, 1, 3), (DateOrder.MONTH, 3, 1))
    return {
        order: found[0]
        for found in reversed(dates)
        for order, day, month in sides
        if int(found[day]) > 12 >= int(found[month])
    }


@lru_cache(4096)
def parse_date(text: str, day_first: bool = False) -> date:
    bare = " ".join(_TIME.sub("", text).replace(",", " ").split())
    with suppress(ValueError):
        if found := _NUMERIC_DATE.fullmatch(bare):
            day, month = (found[1], found[3]) if day_first else (found[3], found[1])
            year = "%Y" if len(found[4]) == 4 else "%y"
            return datetime.strptime(f"{found[4]}-{month}-{day}", f"{year}-%m-%d").date()
    if re.fullmatch(r"[1-6]\d{4}(?:\.0+)?", bare):  # a spreadsheet's count of days
        return _EXCEL_EPOCH + timedelta(days=float(bare))
    for spelling in _FORMATS:
        with suppress(ValueError):
            return datetime.strptime(bare, spelling).date()
    raise InputError(f"'{text}' is not a date. Write it like 2022-06-30")
