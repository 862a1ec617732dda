"""The one rule that maps a date to a fiscal year."""

from datetime import date, timedelta


def closing_date(day: date) -> date:
    """The first of a month stands for the close of the day before: July 1 is June 30."""
    return day - timedelta(days=1) if day.day == 1 else day


def fiscal_year(day: date) -> int:
    """The calendar year of the closing date: July 1, 2022 is in 2022 and January 1, 2022 is in 2021."""
    return closing_date(day).year
