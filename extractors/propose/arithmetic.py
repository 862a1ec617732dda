"""Candidates from arithmetic: the cell that no wording names, but that completes an equation.

It must stand in line with another term, whose plan, date and scale it takes, and its field must have no
likely candidate at that date.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from itertools import product

from actuarial.fields import FIELDS
from actuarial.years import closing_date
from extractors.propose.candidate import Candidate
from extractors.propose.cells import in_line_with
from extractors.propose.roll_forward import from_roll_forward
from extractors.propose.screening import screen
from extractors.survey.overview import Overview
from extractors.tables.model import Cell, Column, Row, Table
from extractors.text.labels import plain
from extractors.vocabulary.equations import PRODUCTS, SUMS, Product, Sum
from extractors.vocabulary.loading import compiled, read
from extractors.vocabulary.wordings import Fit

_UNLESS: dict[str, str] = read("schedules.toml")["unnamed"]
_MOST_VALUES = 3  # of one field and date, to try
_CHANCE = 0.005  # the most that is borne, of a match by accident
_SPREAD = 4  # a table's figures span about two powers of ten, which is this many powers of e

Printings = list[Candidate]  # of one value
Year = dict[str, list[Printings]]


@dataclass(frozen=True, slots=True)
class _Wanted:
    field: str
    amount: float
    slack: float
    terms: tuple[Printings, ...]


def from_arithmetic(candidates: list[Candidate], overview: Overview) -> list[Candidate]:
    def screened(found: Iterable[Candidate]) -> list[Candidate]:
        kept = list({(one.cell, one.field, one.plan): one for one in found}.values())
        for one in kept:
            screen(one, overview.pages[one.page - 1].flat)
        return kept

    rolled = screened(from_roll_forward(candidates))
    return rolled + screened(_completions([*candidates, *rolled]))


def _completions(candidates: list[Candidate]) -> Iterator[Candidate]:
    named = {one.cell for one in candidates if one.fit > Fit.LOOSE and not one.rejected}
    proposed = {(one.cell, one.field) for one in candidates}
    tried: dict[tuple[Table | None, str, str], set[date]] = defaultdict(set)
    series: dict[tuple[Row | Column, str, str], list[Candidate]] = defaultdict(list)
    for year in _years(candidates):
        sums = (wanted for rule in SUMS for wanted in _missing_from_sum(rule, year))
        products = (wanted for rule in PRODUCTS for wanted in _missing_from_product(rule, year))
        for wanted in (*sums, *products):
            if not _is_sound(wanted, year):
                continue
            for anchor in (one for term in wanted.terms for one in term):
                tried[anchor.table, wanted.field, anchor.plan].add(closing_date(anchor.date))
            for one in _matches(wanted):
                if one.cell and one.cell not in named and (one.cell, one.field) not in proposed:
                    series[one.cell.column if one.by_column else one.cell.row, one.field, one.plan].append(
                        one
                    )
    # In a schedule of many years, a row or column that fits in only a few of them does so by chance.
    for (_, field, plan), found in series.items():
        if 2 * len({one.date for one in found}) >= len(tried[found[0].table, field, plan]):
            yield from found


def _years(candidates: list[Candidate]) -> Iterator[Year]:
    grouped: dict[tuple[str, date], dict[str, dict[float, Printings]]] = defaultdict(dict)
    for one in sorted(candidates, key=lambda one: -one.fit):
        if not (one.rejected or isinstance(one.printed, str)):
            values = grouped[one.plan, closing_date(one.date)].setdefault(one.field, {})
            values.setdefault(one.amount, []).append(one)
    for fields in grouped.values():
        yield {name: list(values.values())[:_MOST_VALUES] for name, values in fields.items()}


def _is_sought(field: str, year: Year) -> bool:
    return field in _UNLESS and (field not in year or year[field][0][0].fit == Fit.LOOSE)


def _missing_from_sum(rule: Sum, year: Year) -> Iterator[_Wanted]:
    required = {rule.total: -1} | dict.fromkeys(rule.parts, 1)
    optional = {name.lstrip("-"): -1 if name[0] == "-" else 1 for name in rule.optional}
    for field in required:
        # Without the inactive members' own line, what is left may hold them as well as the retirees.
        shapes = [required | optional] + [required] * bool(optional and field != "retired_liability")
        for signs in shapes if _is_sought(field, year) else ():
            known = [name for name in signs if name != field]
            for terms in product(*(year.get(name, ()) for name in known)):
                rest = sum(signs[name] * term[0].amount for name, term in zip(known, terms, strict=True))
                slack = sum(term[0].rounding for term in terms if term[0].is_money)
                yield _Wanted(field, -rest * signs[field], slack, terms)


def _missing_from_product(rule: Product, year: Year) -> Iterator[_Wanted]:
    if "normal_cost" not in rule.amount:
        return
    amounts, rates, bases = (year.get(name, []) for name in (rule.amount, rule.rate, "valuation_payroll"))
    if _is_sought(rule.amount, year):
        for terms in product(rates, bases):
            (rate, *_), (base, *_) = terms
            slack = rate.rounding * base.amount + abs(rate.amount) * base.rounding
            yield _Wanted(rule.amount, rate.amount * base.amount, slack, terms)
    if _is_sought(rule.rate, year):
        for terms in product(amounts, bases):
            (amount, *_), (base, *_) = terms
            if base.amount:
                yield _Wanted(rule.rate, amount.amount / base.amount, amount.rounding / base.amount, terms)
    if _is_sought("valuation_payroll", year):
        for terms in product(amounts, rates):
            (amount, *_), (rate, *_) = terms
            if rate.amount > 0:
                payroll = amount.amount / rate.amount
                slack = (payroll * rate.rounding + amount.rounding) / rate.amount
                yield _Wanted("valuation_payroll", payroll, slack, terms)


def _is_sound(wanted: _Wanted, year: Year) -> bool:
    """A nil term proves nothing, and liability less a shortfall on market value is no smoothed value."""
    firsts = [term[0] for term in wanted.terms]
    if not (wanted.amount and all(one.amount for one in firsts)) or all(
        one.fit == Fit.LOOSE for one in firsts
    ):
        return False
    markets = year.get("market_assets", []) if wanted.field == "actuarial_assets" else []
    return not any(abs(one.amount - wanted.amount) <= wanted.slack + one.rounding for one, *_ in markets)


def _matches(wanted: _Wanted) -> Iterator[Candidate]:
    is_rate = FIELDS[wanted.field].unit == "fraction"
    for anchor in (one for term in wanted.terms for one in term if one.cell and (is_rate or one.is_money)):
        # A rate has few digits, so all its terms must be in its own table.
        if is_rate and not all(any(one.table is anchor.table for one in term) for term in wanted.terms):
            continue
        cells = [cell for cell in _line_of(anchor, is_rate) if cell.percent == is_rate and cell.number]
        unit = 0.01 if is_rate else anchor.scale
        for cell in cells:
            slack = wanted.slack + 0.51 * cell.step * unit
            number = cell.number if FIELDS[wanted.field].signed else abs(cell.number)
            is_telling = len(cells) * 2 * slack / abs(wanted.amount) / _SPREAD <= _CHANCE
            if (
                abs(number * unit - wanted.amount) <= slack
                and is_telling
                and _may_be(wanted.field, cell, anchor)
            ):
                yield in_line_with(anchor, cell, wanted.field)


def _line_of(anchor: Candidate, is_rate: bool) -> list[Cell]:
    """The cells of the anchor's date. An amount's rate may stand next to it."""
    cell = anchor.cell
    assert cell
    if anchor.by_column:
        return cell.row.cells
    at = cell.row.cells.index(cell)
    return [*cell.column.cells, *cell.row.cells[at + 1 : at + 1 + (is_rate and anchor.is_money)]]


def _may_be(field: str, cell: Cell, anchor: Candidate) -> bool:
    label = cell.column.heading if anchor.by_column else cell.row.label
    on_market = field in ("actuarial_assets", "unfunded_liability") and any(
        "market" in text.lower() for text in (cell.column.heading, *cell.row.parents, *cell.table.titles[:2])
    )
    return not (on_market or compiled(_UNLESS[field]).search(plain(label)))
