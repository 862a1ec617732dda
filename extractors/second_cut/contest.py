"""The first cut against the second: the one that adds up wins."""

from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from typing import Protocol, TypeVar

from extractors.faults import spared
from extractors.pdf import Pdf
from extractors.second_cut.cutters import Cutter, cut_page
from extractors.second_cut.rebuilding import covered_by, rebuild
from extractors.second_cut.suspects import Suspect, Verdicts, find_suspects
from extractors.survey.overview import Overview
from extractors.tables.footing import sums_in
from extractors.tables.model import Layout, Table


class Read(Protocol):
    overview: Overview
    layouts: dict[int, Layout]
    notices: list[str]

    @property
    def verdicts(self) -> Verdicts: ...


R = TypeVar("R", bound=Read)


def with_second_cuts(pdf: Pdf, first: R, read_again: Callable[[dict[int, Layout]], R]) -> R:
    """A second cut is kept if its own sums are no worse, and the report as a whole then reads better."""
    best = first
    cutters: list[Cutter] = ["pdfplumber", "camelot"]
    for suspect in find_suspects(pdf, first.layouts, first.verdicts, first.overview.kind):
        layout = first.layouts[suspect.table.page]
        with spared(layout.page, first.notices):
            for cutter in tuple(cutters):
                if cutter == "camelot":
                    cutters.remove(cutter)  # one page of it takes as long as most reports do
                old, new = _cut_again(pdf, layout, suspect, cutter)
                if new is None or _added_up([new]) < _added_up(old):
                    continue
                if _cells([new]) != _cells(old):
                    tables = [new if one is old[0] else one for one in layout.tables if one not in old[1:]]
                    again = read_again(best.layouts | {layout.page: replace(layout, tables=tables)})
                    best = again if _is_better(again.verdicts, best.verdicts) else best
                break
    return best


def _cut_again(
    pdf: Pdf, layout: Layout, suspect: Suspect, cutter: Cutter
) -> tuple[list[Table], Table | None]:
    for cut in filter(None, cut_page(pdf, layout.page, cutter, suspect.area)):
        if suspect.table in (old := covered_by(cut, layout)):
            return old, rebuild(cut, old, cutter)
    return [], None


def _added_up(tables: list[Table]) -> int:
    return sum(len(terms) for table in tables for column in table.columns for _, terms in sums_in(column))


def _cells(tables: list[Table]) -> list[tuple[str, set[str], float]]:
    return [
        (row.label, set(" ".join((cell.column.heading, *cell.column.above)).split()), cell.number)
        for table in tables
        for row in table.rows
        for cell in row.cells
    ]


def _is_better(new: Verdicts, old: Verdicts) -> bool:
    """More must be accepted, with no more failures. What a sum had proved must stand."""
    now, before = _tally(new), _tally(old)
    keeps_proved = all(
        (other := new.get(plan, {}).get(slot)) and other.winner.best.agrees_with(verdict.winner.best)
        for plan, own in old.items()
        for slot, verdict in own.items()
        if verdict.winner.identities and not verdict.flags
    )
    return keeps_proved and now["accepted"] > before["accepted"] and now["failed"] <= before["failed"]


def _tally(verdicts: Verdicts) -> Counter[str]:
    return Counter(
        "failed"
        if any(flag.startswith("does_not_add_up") for flag in verdict.flags)
        else "flagged"
        if verdict.flags
        else "accepted"
        for own in verdicts.values()
        for verdict in own.values()
    )
