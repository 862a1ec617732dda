"""What is read of the Annual Survey of Public Pensions, under each of the names that its files use."""

import re
from datetime import date
from typing import NamedTuple

from actuarial.errors import InputError
from actuarial.estimates.population import NATION
from actuarial.states import state_code
from importers.records import USUAL_YEAR_END, SeriesFigure
from tabular.sheet import Row, key


class Measure(NamedTuple):
    column: str  # in a file of state totals
    unit_items: tuple[str, ...]  # in the file of units
    item_id: int | None  # in the estimate files of 2004 to 2011
    label: str  # in the summary tables, as a pattern


MEASURES = {
    "active_members": Measure("actives", ("Z01",), 29, r"(?:number of )?active(?: members(?:hip)?)?"),
    "inactive_members": Measure("inactives", ("Z02",), 30, r"(?:number of )?inactive(?: members(?:hip)?)?"),
    "beneficiaries": Measure(
        "beneficiaries", ("Z03", "Z04", "Z05"), 31, r"(?:number of )?beneficiaries(?: receiving .*)?"
    ),
    "assets": Measure("assets", ("Z81",), 11, r"cash and (?:investment holdings|investments|securities)"),
    "member_contributions": Measure("eec", ("X01", "X02"), 2, "employee contributions"),
    "employer_contributions": Measure("erc", ("X04", "X05", "X06"), 3, "government contributions"),
    "benefits": Measure("benefits", ("X11",), 8, "benefits(?: paid)?|benefit payments"),
    "withdrawals": Measure("withdrawals", ("X12",), None, "withdrawals?"),
    "expenditure": Measure("totexpend", (), 7, "payments|expenditures?"),
    "investment_earnings": Measure("invinc", ("X08",), 6, "earnings on investments?"),
}
GAINS = "gains"  # from 2017 on they are a line of their own, where earnings used to hold them
_LABELS = {name: measure.label for name, measure in MEASURES.items()} | {
    GAINS: r"(?:net )?gains(?:/| and | or )losses on investments"
}
COUNTS = ("active_members", "inactive_members", "beneficiaries")
USUAL_SCALE = 1000  # of money
_FOOTNOTES = re.compile(r"(?:[ .…*:¹²³⁴⁵]|\(\w{1,2}\)|\d,?\d?/?)+$")


def bare(label: str) -> str:
    """Without footnote marks and dot leaders."""
    return _FOOTNOTES.sub("", label.lower().replace("&", "and")).lstrip(". ")


def measure_labelled(label: str) -> str | None:
    words = re.sub(r"^total | total$", "", bare(label))
    return next((name for name, pattern in _LABELS.items() if re.fullmatch(pattern, words)), None)


def area_code(text: str) -> str | None:
    name = bare(text)
    return NATION if key(name) in ("us", "usa", "unitedstates", "unitedstatestotal") else state_code(name)


def census_figure(row: Row, column: str, measure: str, area: str, year: int) -> SeriesFigure | None:
    number = row.amount(column) if measure in COUNTS else row.money(column, USUAL_SCALE)[0]
    if number is None:
        return None
    if number < 0 and measure in (*COUNTS, "assets"):
        with row.naming(column):
            raise InputError(f"{measure} cannot be negative")
    return SeriesFigure("census", measure, area, date(year, *USUAL_YEAR_END), number, row.number, column)
