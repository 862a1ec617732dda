"""What a block of rows by age holds: active members by service, or retirees."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Literal

from actuarial.records import Band
from extractors.grids.bands import Placed, Range, ranges_in, without_overlaps
from extractors.grids.blocks import Block, Series
from extractors.pdf.words import Word
from extractors.text.scales import find_scale
from extractors.vocabulary.loading import patterns

_WORDS = patterns("schedules.toml", "grids")
_MOST_MEMBERS = 2e6
_PAY, _PENSION = (3e3, 6e5), (600, 3e5)  # a year, on average


@dataclass(slots=True)
class Reading:
    kind: Literal["actives", "retirees"]
    cells: list[Band]
    printed_total: float
    words: list[Word]
    checks: list[str] = field(default_factory=list)
    adds_up: bool = True


def read_blocks(blocks: Sequence[Block]) -> list[Reading]:
    """For one page. A wide grid is printed in two halves, and pay may have a block of its own."""
    readings: list[Reading] = []
    for block, following in zip(blocks, [*blocks[1:], None], strict=False):
        services = _services(block)
        found = _actives(block, services, following) if services else _retirees(block)
        if found and readings and _continues(readings[-1], found):
            first = readings[-1]
            first.cells += found.cells
            first.words += found.words
            first.printed_total = sum(cell.count for cell in first.cells)
            first.adds_up &= all(column.adds_up for column, _ in services)
        elif found:
            readings.append(found)
    kinds = [reading for reading in readings if reading.kind == "retirees"]
    return [*readings, _together(kinds)] if len(kinds) > 1 else readings


def _together(kinds: list[Reading]) -> Reading:
    """Retirees, disabled members and survivors, each in a list of their own."""
    return Reading(
        "retirees",
        [cell for one in kinds for cell in one.cells],
        sum(one.printed_total for one in kinds),
        [word for one in kinds for word in one.words],
        kinds[0].checks,
        all(one.adds_up for one in kinds),
    )


def _continues(first: Reading, second: Reading) -> bool:
    ends, starts = ([cell.service_from or 0 for cell in one.cells] for one in (first, second))
    return first.kind == second.kind == "actives" and bool(ends and starts) and 0 < max(ends) < min(starts)


def _services(block: Block) -> list[tuple[Series, Range]]:
    """The columns of counts, each with the years of service that head it."""
    lines = (
        [placed for placed in ranges_in(line) if (placed.range.low or 0) <= 60] for line in block.above[-5:]
    )
    headings: list[Placed] = max((line for line in lines if _rises(line)), key=len, default=[])
    if len(headings) < 3 or not block.columns:
        return []
    counts = [
        column for column in block.columns if column.total <= _MOST_MEMBERS and not _is_pay_of(column, block)
    ]
    pairs: dict[int, tuple[float, Series, Range]] = {}
    for placed, service in zip(headings, without_overlaps([one.range for one in headings]), strict=True):
        middle = (placed.words[0].x0 + placed.words[-1].x1) / 2
        column = min(counts or block.columns, key=lambda column: abs(column.middle - middle))
        entry = abs(column.middle - middle), column, service
        pairs[id(column)] = min(pairs.get(id(column), entry), entry, key=lambda one: one[0])
    return [(column, service) for _, column, service in pairs.values()]


def _rises(line: list[Placed]) -> bool:
    lows = [placed.range.low or 0 for placed in line]
    return any(placed.range.low != placed.range.high for placed in line) and all(
        a <= b for a, b in pairwise(lows)
    )


def _is_pay_of(column: Series, block: Block) -> bool:
    at = block.columns.index(column)
    before = block.columns[at - 1] if at else None
    if column.total == sum(other.total for other in block.columns[:at]):
        return False
    return (
        before is not None
        and before.total > 0
        and column.total / before.total > _PAY[0]
        and column.total > 2e4
    )


def _actives(block: Block, services: list[tuple[Series, Range]], following: Block | None) -> Reading | None:
    if _WORDS["not_actives"].search(block.heading) and not _WORDS["actives"].search(block.heading):
        return None
    counted = [column for column, _ in services]
    rest = [column for column in block.columns if not any(column is one for one in counted)]
    whole = sum(column.total for column in counted)
    across = [sum(values) for values in zip(*(column.values for column in counted), strict=True)]
    totals = next((column for column in rest if column.total == whole or column.values == across), None)
    by_age = _averages(across, rest, block, _PAY)
    cells: list[Band] = []
    for column, service in services:
        pay = _cell_pay(column, block, following) or by_age
        cells += (
            Band(*age, *service, round(count), pay[at] or None if pay else None)
            for at, (age, count) in enumerate(zip(block.ages, column.values, strict=True))
            if count
        )
    adds_up = all(column.adds_up for column in counted) and (totals is None or totals.values == across)
    checks = ["each column adds up to its printed total", *["so does each row"] * bool(totals)]
    return Reading("actives", cells, totals.total if totals else whole, block.words, checks, adds_up)


def _cell_pay(column: Series, block: Block, following: Block | None) -> list[float] | None:
    """From the line under each row, the next column or a like block below: whichever gives its total."""
    at = block.columns.index(column)
    options = [Series(0, 0, column.total_under, column.under)]
    options += [other for other in block.columns[at + 1 : at + 2] if _is_pay_of(other, block)]
    if following and following.ages == block.ages and len(following.columns) == len(block.columns):
        options.append(following.columns[at])
    return _averages(column.values, options, block, _PAY) if sum(column.values) == column.total else None


def _averages(
    counts: list[float], options: Sequence[Series], block: Block, plausible: tuple[float, float]
) -> list[float] | None:
    """Yearly amounts for each member, from a column of sums or of averages."""
    members = sum(counts)
    for column in options if members else ():
        weighted = sum(count * value for count, value in zip(counts, column.values, strict=True)) / members
        if abs(sum(column.values) - column.total) <= len(counts) and column.total > 3 * members:
            each = [value / count if count else 0 for count, value in zip(counts, column.values, strict=True)]
            mean = column.total / members
        elif column.total and abs(weighted / column.total - 1) < 0.005:
            each, mean = column.values, column.total
        else:
            continue
        heading = heading_of(column, block)
        scale = (find_scale(block.heading) or 1) if mean < plausible[0] else 1
        scale *= 12 if "month" in heading and "annual" not in heading else 1
        if plausible[0] <= mean * scale <= plausible[1]:
            return [round(value * scale, 2) for value in each]
    return None


def heading_of(column: Series, block: Block, reach: float = 12) -> str:
    lines = [
        line
        for line in block.above[-4:]
        if not re.search(r"(?:19|20)\d\d", " ".join(word.text for word in line))
    ]
    return " ".join(
        word.text
        for line in lines
        for word in line
        if word.x1 > column.x0 - 12 and word.x0 < column.x1 + reach
    ).lower()


def _retirees(block: Block) -> Reading | None:
    """Columns come in pairs, a count and its benefits, for each kind of recipient and perhaps for all."""
    if not _WORDS["retirees"].search(block.heading) or (block.ages[-1].low or 0) < 70:
        return None
    groups = []
    for at, column in enumerate(block.columns):
        amounts = _averages(column.values, block.columns[at + 1 : at + 3], block, _PENSION)
        if 0 < column.total <= _MOST_MEMBERS and (amounts or at == 0):
            groups.append((column, amounts))
    if len(groups) > 2 and groups[-1][0].total == sum(column.total for column, _ in groups[:-1]):
        groups.pop()
    groups = [group for group in groups if not _WORDS["not_in_pay"].search(heading_of(group[0], block, 30))]
    cells = []
    for at, age in enumerate(block.ages):
        if count := sum(column.values[at] for column, _ in groups):
            paid = [column.values[at] * amounts[at] for column, amounts in groups if amounts]
            average = round(sum(paid) / count, 2) if len(paid) == len(groups) else None
            cells.append(Band(*age, None, None, round(count), average))
    total, adds_up = sum(column.total for column, _ in groups), all(column.adds_up for column, _ in groups)
    return (
        Reading("retirees", cells, total, block.words, ["its counts add up to the printed total"], adds_up)
        if cells
        else None
    )
