"""One page as the reader saw it: its cells, the candidates among them, and why each won or lost."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from PIL import Image, ImageDraw, ImageFont

from actuarial.fields import display
from extractors.analysis import Analysis, analyse
from extractors.extraction import Box
from extractors.outline.describing import describe
from extractors.pdf import ReadOptions, open_pdf
from extractors.pdf.pictures import PagePicture, picture_of
from extractors.propose.candidate import Candidate
from extractors.report import box_of
from extractors.tables.layout import read_layout

Fate = Literal["accepted", "flagged", "lost", "ruled out"]
_COLOURS = {"accepted": "#15803d", "flagged": "#d97706", "lost": "#2563eb", "ruled out": "#dc2626"}
_CELL = "#b8bcc4"


@dataclass(frozen=True, slots=True)
class Traced:
    number: int  # as drawn beside its box
    field: str
    date: str
    value: str
    plan: str
    label: str
    fate: Fate
    reasons: tuple[str, ...]
    bbox: Box


@dataclass(frozen=True, slots=True)
class PageTrace:
    summary: str
    cells: list[tuple[str, str, str]]  # row, column and printed text
    candidates: list[Traced]
    image: Image.Image


def trace_page(path: Path, number: int, options: ReadOptions | None = None) -> PageTrace:
    with open_pdf(path, options) as pdf:
        picture = picture_of(pdf, number)
        analysis = analyse(pdf)
        layout = analysis.layouts.get(number) or read_layout(number, pdf.words(number), pdf.size(number))
        tables = layout.tables
        cells = [cell for table in tables for row in table.rows for cell in row.cells]
        on_page = sorted(
            (c for c in analysis.candidates if c.page == number),
            key=lambda c: (c.words[0].line, c.words[0].x0),
        )
        traced = [
            Traced(
                at,
                c.field,
                str(c.date),
                display(c.field, c.value),
                _plan_name(c, analysis),
                c.label,
                *_fate(c, analysis),
                box_of(pdf, c),
            )
            for at, c in enumerate(on_page, 1)
        ]
        boxes = [pdf.to_page_box(number, cell.entry.word.box) for cell in cells]
    described = [
        (" / ".join((*cell.row.parents[::-1], cell.row.label)), cell.column.heading, cell.entry.word.text)
        for cell in cells
    ]
    return PageTrace("\n".join(_summary(analysis, number)), described, traced, _draw(picture, boxes, traced))


def trace_outline(path: Path, options: ReadOptions | None = None) -> list[str]:
    with open_pdf(path, options) as pdf:
        return describe(analyse(pdf).outline)


def _plan_name(candidate: Candidate, analysis: Analysis) -> str:
    plan = analysis.outline.plans.get(candidate.plan) if candidate.plan else None
    return plan.name if plan else ""


def _summary(analysis: Analysis, number: int) -> Iterator[str]:
    page = analysis.overview.pages[number - 1]
    yield from describe(analysis.outline, number)
    if page.subject != "pension":
        yield f"This page belongs to a {page.subject.replace('_', ' ')} report, so it is not read."
    elif number not in analysis.layouts:
        yield "The fast pass found nothing on this page worth a close reading."


def _fate(candidate: Candidate, analysis: Analysis) -> tuple[Fate, tuple[str, ...]]:
    verdict = analysis.verdicts.get(candidate.plan, {}).get((candidate.field, candidate.date))
    if candidate.rejected or verdict is None:
        return "ruled out", (candidate.rejected,)
    winner = verdict.winner
    if candidate in winner.candidates:
        return ("flagged", tuple(verdict.flags)) if verdict.flags else ("accepted", tuple(verdict.checks))
    own = next(proposal for proposal in verdict.others if candidate in proposal.candidates)
    shown = display(candidate.field, winner.best.value)
    lacked = [merit for merit in winner.merits if merit not in own.merits]
    return "lost", (f"{shown} on page {winner.best.page} has {', '.join(lacked) or 'as much for it'}",)


def _draw(picture: PagePicture, cells: list[Box], traced: list[Traced]) -> Image.Image:
    image = picture.image
    pen, font = ImageDraw.Draw(image), ImageFont.load_default(13)
    for box in cells:
        pen.rectangle(picture.pixels(box), outline=_CELL)
    at_box: dict[Box, list[Traced]] = {}
    for one in traced:
        at_box.setdefault(one.bbox, []).append(one)
    for box, together in at_box.items():
        colour = next(
            colour for fate, colour in _COLOURS.items() if any(one.fate == fate for one in together)
        )
        left, top, right, bottom = picture.pixels(box)
        pen.rectangle((left - 2, top - 1, right + 2, bottom + 1), outline=colour, width=2)
        pen.text((right + 5, top), ",".join(str(one.number) for one in together), colour, font)
    for at, (fate, colour) in enumerate({**_COLOURS, "cell": _CELL}.items()):
        pen.text((12 + 80 * at, 8), fate, colour, font)
    return image
