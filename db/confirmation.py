"""Flagged figures that another source, or a decision on a neighbour, bears out. They need no person."""

from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

from actuarial.agreement import agree, comparable, last_digit
from actuarial.fields import FIELDS
from actuarial.records import Source, Value
from actuarial.years import closing_date
from db.readings import Reading, Readings

Codes = Callable[[str, Value], set[str]]  # the codes of a flagged figure's flags

# Flags that ask only for more evidence. The others doubt what the figure is, which a twin may get wrong too.
_WANTS_EVIDENCE = {"unconfirmed"}
_WANTS_A_SUM = _WANTS_EVIDENCE | {"does_not_add_up"}
_TELLING = 200  # a term this many times the sum's rounding does not fit by chance
_SUMS = (
    ("accrued_liability", "solvency_member_contributions", "solvency_retirees", "solvency_active_employer"),
    ("accrued_liability", "active_liability", "inactive_liability", "retired_liability"),
    ("accrued_liability", "actuarial_assets", "unfunded_liability"),
    ("total_pension_liability", "market_assets", "net_pension_liability"),
    ("total_normal_cost", "employer_normal_cost", "expected_member_contributions"),
)  # each total, then its parts


class Confirmed(NamedTuple):
    year: int
    field: str
    how: str  # a sentence for the provenance


def confirmations(readings: Readings, codes: Codes, kinds: Mapping[str, str | None]) -> Iterator[Confirmed]:
    """Of cells whose best reading is flagged. `kinds` are those of the reports, by their hashes."""
    waiting = [cell for cell, rivals in readings.items() if rivals[0].state == "flagged"]
    for year, field in waiting:
        best, *others = readings[year, field]
        if any(_are_twins(field, best, other, codes, kinds) for other in others):
            yield Confirmed(year, field, "Another report prints the same figure under other words.")
    for year in sorted({year for year, _ in waiting}):
        for fields in _SUMS:
            terms = {field: readings[year, field][0] for field in fields if (year, field) in readings}
            if len(terms) == len(fields) and _closes(terms, codes):
                total, *parts = (FIELDS[field].label.lower() for field in fields)
                how = f"It completes a sum: {total} = {' + '.join(parts)}."
                yield from (Confirmed(year, field, how) for field, term in terms.items() if not term.usable)


def _source(reading: Reading) -> Source:
    assert reading.value.source
    return reading.value.source


def _same_day(*readings: Reading) -> bool:
    return len({closing_date(reading.value.date) for reading in readings if reading.value.date}) == 1


def _are_twins(
    field: str, one: Reading, other: Reading, codes: Codes, kinds: Mapping[str, str | None]
) -> bool:
    """Two editions of one table are one piece of evidence, so the reports must be of different kinds."""
    return (
        other.state == "flagged"
        and kinds[_source(one).document] != kinds[_source(other).document]
        and _source(one).label.casefold() != _source(other).label.casefold()
        and _same_day(one, other)
        and comparable(one.value, other.value)
        and agree(one.value, other.value, 0)
        and all(codes(field, reading.value) <= _WANTS_EVIDENCE for reading in (one, other))
    )


def _closes(terms: Mapping[str, Reading], codes: Codes) -> bool:
    flagged = {field: term for field, term in terms.items() if term.state == "flagged"}
    if (
        not flagged
        or any(term.state == "rejected" for term in terms.values())
        or not _same_day(*terms.values())
    ):
        return False
    total, *parts = terms.values()
    rounding = max(sum(last_digit(term.value) for term in terms.values()) / 2, 1)
    if abs(float(total.value.value) - sum(float(part.value.value) for part in parts)) > rounding:
        return False
    # The reader has already weighed what one report prints, so the sum must rest on something that it lacked.
    reports = {_source(term).document for term in flagged.values()}
    telling = [term for term in terms.values() if abs(float(term.value.value)) > _TELLING * rounding]
    anchors = [
        term
        for term in telling
        if term.usable and (term.state == "reviewed" or _source(term).document not in reports)
    ]
    if not anchors or not all(term in telling for term in flagged.values()):
        return False
    # Several doubted terms may be wrong together, as a liability and a deficit from before a change are.
    return len(flagged) == 1 or (
        any(term is total or term.state == "reviewed" for term in anchors)
        and all(codes(field, term.value) <= _WANTS_A_SUM for field, term in flagged.items())
    )
