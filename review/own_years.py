"""The year that each of a plan's reports is about, and what its row lacks."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence
from datetime import date
from typing import NamedTuple

from actuarial.fields import SIZE_FIELDS
from actuarial.needs import NEEDS, is_on_gasb_basis, measured_year, need_of
from actuarial.years import closing_date
from db.precedence import Place, Reading, Readings
from review.rows import RESULTS, Rows

Held = list[tuple[int, str, Reading]]  # one section's readings, each with its year and field


class OwnYear(NamedTuple):
    place: Place
    day: date
    gasb: bool  # the report measures the plan as GASB 67 does, and not as a funding valuation
    pages: list[int]  # with its figures of that year, those with the most first


class Want(NamedTuple):
    """An input that a row lacks."""

    fields: tuple[str, ...]  # any one would do
    results: frozenset[str]  # that stay empty without it
    facts: tuple[str, ...] = ()


def own_years(
    places: Sequence[Place], readings: Readings, outdated: Collection[int | None] = ()
) -> dict[int, list[OwnYear]]:
    """By year, a valuation first. Decisions that a new reading has left `outdated` do not tell the year."""
    reports = {place.id: place for place in places if place.import_number is None and not place.in_passing}
    held: dict[int, Held] = defaultdict(list)
    for (year, field), rivals in readings.items() if reports else ():
        for reading in rivals:
            source = reading.value.source
            if source and source.section in reports and source.decision not in outdated:
                held[source.section].append((year, field, reading))
    found: dict[int, list[OwnYear]] = defaultdict(list)
    for section_id in sorted(held, key=lambda id_: (reports[id_].kind != "valuation", reports[id_].sha256)):
        if own := _own_year(reports[section_id], held[section_id]):
            found[own.day.year].append(own)
    return dict(found)


def _own_year(place: Place, held: Held) -> OwnYear | None:
    """The reader's year, unless an analyst has entered a later one or moved its figures to another."""
    decided = [year for year, _, reading in held if reading.state == "reviewed"]
    sized = [year for year, field, reading in held if reading.state == "reviewed" and field in SIZE_FIELDS]
    stands = any(year == place.year and reading.state != "rejected" for year, _, reading in held)
    own = max([place.year or 0, *sized]) if stands or not decided else max(sized or decided)
    own = measured_year(place.kind, own, {(year, field) for year, field, _ in held})
    figures = {field: reading for year, field, reading in held if year == own}
    if not figures:
        return None
    dating = next((figures[field] for field in SIZE_FIELDS if field in figures), next(iter(figures.values())))
    assert dating.value.date
    pages = Counter(reading.value.source.page for reading in figures.values() if reading.value.source)
    gasb = is_on_gasb_basis(place.kind, own, [f for f, one in figures.items() if one.state != "rejected"])
    return OwnYear(
        place, closing_date(dating.value.date), gasb, [page for page, _ in pages.most_common() if page]
    )


def wants(rows: Rows, year: int, reports: Sequence[OwnYear], readings: Readings) -> list[Want]:
    """What the rules lack, in the terms of the year's reports: a city's prints no funding figures."""
    only_gasb = bool(reports) and all(report.gasb for report in reports)
    found: dict[tuple[str, ...], Want] = {}
    for want in _as_the_rules_say(rows, year):
        need = need_of(want.fields[0]) if want.fields else None
        if only_gasb and need and want.fields[0] not in need.gasb:
            if not need.gasb or any(is_usable(readings, year, field) for field in need.gasb):
                continue
            want = want._replace(fields=need.gasb)
        results = want.results | (found[want.fields].results if want.fields in found else frozenset())
        found[want.fields] = want._replace(results=results)
    if rows.empty_results(year) and not any(want.results for want in found.values()):
        return list(_as_the_rules_say(rows, year))
    return list(found.values())


def _as_the_rules_say(rows: Rows, year: int) -> Iterator[Want]:
    if year in rows.years:
        return (Want(lack.fields, frozenset(lack.results), lack.facts) for lack in rows.years[year].lacking)
    return (
        Want(need.funding, frozenset(RESULTS)) for need in NEEDS if "retired_liability" not in need.funding
    )


def is_usable(readings: Readings, year: int, field: str) -> bool:
    return (year, field) in readings and readings[year, field][0].usable


def is_flagged(readings: Readings, year: int, field: str) -> bool:
    return (year, field) in readings and readings[year, field][0].state == "flagged"
