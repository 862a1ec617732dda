"""Numbers and dates in the cells of a table. Their spelling is judged from many cells, not from one."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import date, datetime, timedelta
from functools import lru_cache

from actuarial.errors import InputError

BLANKS = frozenset(
    ("", "-", "--", "–", "—", ".", "na", "n/a", "#n/a", "n.a.", "nan", "null", "(na)", "(d)", "(l)")
)
_DECIMAL_COMMA = re.compile(
    r"[-+(]?\$?(?:0,\d+|\d+,(?:\d{1,2}|\d{4,})|\d{4,},\d+|\d{1,3}(?:\.\d{3})+,\d+)[ %)]*"
)
_GROUPED_BY_DOTS = re.compile(r"[-+(]?\$?\d{1,3}(?:\.\d{3}){2,}\)?")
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


def american(text: str, decimal_commas: bool) -> str:
    """A figure in the spelling that `actuarial.typed` reads."""
    text = _SPACED.sub("", text)
    if decimal_commas and "." in text and not re.search(r"\d\.\d{3}(?!\d)", text):
        raise InputError(f"'{text}' has a decimal point, but other figures of the file have decimal commas")
    if decimal_commas:
        text = text.replace(".", "").replace(",", ".")
    return f"-{text[:-1]}" if text.endswith("-") else text


def has_day_first(texts: Iterable[str]) -> bool:
    """On proof, such as 30/06/2020, or where dots part the date. Else months come first, as in the US."""
    found = [match for text in texts if (match := _NUMERIC_DATE.match(text))]
    if any(int(match[3]) > 12 for match in found):
        return False
    # Monthly series fall on the first of each month, so it is the month that varies.
    is_monthly = {int(match[1]) for match in found} == {1} and len({match[3] for match in found}) > 2
    return is_monthly or any(int(match[1]) > 12 or match[2] == "." for match in found)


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
