"""Each plan's grids. A grid is a plan's if it counts as many members as the plan has."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from datetime import date

from extractors.choose.proposals import Slot
from extractors.choose.verdicts import Verdict
from extractors.extraction import Box, Grid
from extractors.faults import spared
from extractors.grids.blocks import find_blocks
from extractors.grids.grid_cells import Reading, read_blocks
from extractors.pdf import Pdf
from extractors.pdf.ruling import rules_of
from extractors.pdf.words import Word, enclosing, into_lines
from extractors.second_cut.cutters import Boxed, cut_page
from extractors.survey.overview import Overview
from extractors.vocabulary.loading import patterns

_WORDS = patterns("schedules.toml", "grids")
_AGES = re.compile(r"\b(?:4[05] ?(?:[-–—]|to) ?[45][049]|6[05] ?(?:[-–—]|to) ?[67][049])\b|\b(?:71|81) [\d$]")
_COUNTED_BY = {"actives": "active_members", "retirees": "retired_members"}
_MOST_OF_THE_PLAN = 0.8


def find_grids(
    pdf: Pdf, overview: Overview, verdicts: Mapping[str, Mapping[Slot, Verdict]], notices: list[str]
) -> dict[str, list[Grid]]:
    counts = [count for plan, own in verdicts.items() for count in _latest_counts(plan, own)]
    best: dict[tuple[str, str], tuple[float, Grid]] = {}
    for page in overview.pages if counts else ():
        if page.subject != "pension" or not (
            _WORDS["page"].search(page.flat) and len(_AGES.findall(page.flat)) >= 2
        ):
            continue
        readings: list[tuple[Reading, Box]] = []
        with spared(page.number, notices):
            readings += _readings(pdf, page.number)
        for reading, box in readings:
            fits = [
                (abs(reading.printed_total / count - 1), plan, day, count)
                for plan, field, day, count in counts
                if field == _COUNTED_BY[reading.kind]
            ]
            gap, plan, day, count = min(fits, default=(1.0, "", date.min, 0.0))
            fault = gap + (not reading.adds_up) / 100
            if gap <= 1 - _MOST_OF_THE_PLAN and fault < best.get((plan, reading.kind), (9.0,))[0]:
                best[plan, reading.kind] = fault, _grid(reading, page.number, box, day, count)
    grids: dict[str, list[Grid]] = {}
    for (plan, _), (_, grid) in sorted(best.items(), key=lambda item: item[0]):
        grids.setdefault(plan, []).append(grid)
    return grids


def _latest_counts(plan: str, verdicts: Mapping[Slot, Verdict]) -> Iterator[tuple[str, str, date, float]]:
    """With the readings that lost: reports count members both with and without those in DROP."""
    for field in _COUNTED_BY.values():
        if day := max((day for name, day in verdicts if name == field), default=None):
            verdict = verdicts[field, day]
            for reading in (verdict.winner, *verdict.others):
                if reading.amount >= _MOST_OF_THE_PLAN * verdict.winner.amount > 0:
                    yield plan, field, day, reading.amount


def _readings(pdf: Pdf, number: int) -> Iterator[tuple[Reading, Box]]:
    words = pdf.words(number)
    lines, on_page = _lines(words), set(map(id, words))
    readings = read_blocks(list(find_blocks(lines)))
    if (
        not any(reading.adds_up for reading in readings)
        and number > 1
        and any(line[0].text.lower().startswith("total") for line in lines)
    ):
        readings = [
            reading for reading in _from_page_before(pdf, number, lines) if reading.adds_up
        ] or readings
    for reading in readings:
        if own := [word for word in reading.words if id(word) in on_page]:
            yield reading, pdf.to_page_box(number, enclosing(own))
    if readings and not any(reading.adds_up for reading in readings) and not words[0].from_ocr:
        for reading in _cut_again(pdf, number):
            yield reading, pdf.to_page_box(number, enclosing(reading.words))


def _cut_again(pdf: Pdf, number: int) -> list[Reading]:
    """At its upright rules, for columns that print without a gap."""
    if not any(x1 - x0 < bottom - top for x0, top, x1, bottom in rules_of(pdf, number)):
        return []
    for cutter in ("pdfplumber", "camelot"):
        rows = [row for cut in cut_page(pdf, number, cutter) for row in cut]
        lines = [line for row in rows for line in _in_cells(row)]
        if again := [reading for reading in read_blocks(list(find_blocks(lines))) if reading.adds_up]:
            return again
        if rows:
            break
    return []


def _in_cells(row: list[Boxed]) -> list[list[Word]]:
    """Its lines, with each word as wide as its cell, so that it is in line with its column."""
    words = [replace(word, x0=cell.box[0], x1=cell.box[2]) for cell in row for word in cell.words]
    return _lines(sorted(words, key=lambda word: (word.line, word.x0)))


def _lines(words: list[Word]) -> list[list[Word]]:
    return [kept for line in into_lines(words) if (kept := [word for word in line if not word.raised])]


def _from_page_before(pdf: Pdf, number: int, lines: list[list[Word]]) -> list[Reading]:
    """A list by single years of age runs over two pages."""

    def is_row(line: list[Word]) -> bool:
        return (
            line[0].text[-1].isdigit() and len(line) > 2 and not any(word.text[-1].isalpha() for word in line)
        )

    before = _lines(pdf.words(number - 1))
    end = max((at for at, line in enumerate(before) if is_row(line)), default=None)
    start = next((at for at, line in enumerate(lines) if is_row(line)), None)
    return (
        []
        if end is None or start is None
        else read_blocks(list(find_blocks([*before[: end + 1], *lines[start:]])))[:1]
    )


def _grid(reading: Reading, page: int, box: Box, day: date, count: float) -> Grid:
    flags, checks = [], reading.checks if reading.adds_up else []
    if not reading.adds_up:
        read = sum(cell.count for cell in reading.cells)
        flags.append(
            f"does_not_add_up: its cells come to {read:,}, and do not all agree with its printed totals."
        )
    if reading.printed_total == count:
        checks = [*checks, "it counts as many members as the plan has"]
    else:
        flags.append(
            f"part_of_plan: it counts {reading.printed_total:,.0f} members, and the plan has {count:,.0f}."
        )
    return Grid(
        reading.kind,
        day,
        "flagged" if flags else "accepted",
        page,
        box,
        tuple(reading.cells),
        tuple(flags),
        tuple(checks),
    )
