"""The queue's items about figures: one for each figure of the panel, however often it is printed."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from datetime import date

from actuarial.agreement import agree, relative_gap
from actuarial.records import Ref
from db.precedence import Place, Reading, Readings
from db.standing import Subject
from review.doubts import Doubt, Effect, at_stake
from review.items import Row, effect_columns, flag_columns, item_about
from review.rows import MATERIAL, Outlook, Rows
from review.subjects import subject_of_value

Flags = Mapping[Subject, list[str]]


def readers_doubts(readings: Readings, flags: Flags, cells: Iterable[tuple[int, str]]) -> Iterator[Doubt]:
    """Less those that another source, a sum, or a decision on another printing has answered."""
    for cell in cells:
        rivals, field = readings.get(cell, ()), cell[1]
        for reading in rivals:
            if reading.state != "accepted" and not _is_answered(reading, rivals):
                for flag in flags.get(subject_of_value(field, reading.value), ()):
                    yield Doubt(field, reading.value, flag, 1.0)


def _is_answered(reading: Reading, rivals: Sequence[Reading]) -> bool:
    if reading.state != "flagged":
        return False
    return rivals[0].state == "reviewed" or any(
        other.state != "flagged" and agree(other.value, reading.value) for other in rivals
    )


def failed_checks(rows: Rows, readings: Readings, vouched_for: Collection[Subject]) -> Iterator[Doubt]:
    """Each is raised on its likeliest culprit. It is settled when an analyst lets one of them stand."""
    for year in rows.years.values():
        for doubt in year.doubts:
            refs = doubt.figures or sorted(rows.printed_behind(Ref(year.year, doubt.field)))
            suspects = [(ref.field, readings[ref][0]) for ref in refs if ref in readings]
            if not any(subject_of_value(field, one.value) in vouched_for for field, one in suspects):
                for field, reading in [pair for pair in suspects if pair[1].state == "accepted"][:1]:
                    yield Doubt(field, reading.value, f"{doubt.code}: {doubt.sentence}", 1.0, year.year)


def figure_items(
    doubts: Iterable[Doubt],
    places: Mapping[int, Place],
    readings: Readings,
    outlook: Outlook,
    *,
    size: float,
    awaited: Collection[Ref],
) -> Iterator[Row]:
    """`awaited` are the flagged figures that a report's own row lacks."""
    by_figure: dict[tuple[str, date], dict[Subject, list[Doubt]]] = defaultdict(dict)
    for doubt in doubts:
        about = subject_of_value(doubt.field, doubt.value)
        by_figure[about.field, about.closing].setdefault(about, []).append(doubt)
    for (field, day), printings in by_figure.items():
        rivals = readings[day.year, field]
        about = next(one for rival in rivals if (one := subject_of_value(field, rival.value)) in printings)
        value = printings[about][0].value
        item = item_about(
            "figure", places[about.section_id], about, value.value, value.source and value.source.page
        )
        flags = list(dict.fromkeys(doubt.flag for doubt in printings[about]))
        ref = Ref(day.year, field)
        yield (
            item | flag_columns(flags) | _effect(ref, printings[about], rivals, outlook, size, ref in awaited)
        )


def _effect(
    ref: Ref, doubts: list[Doubt], rivals: Sequence[Reading], outlook: Outlook, size: float, awaited: bool
) -> Row:
    best, value, share = rivals[0], doubts[0].value, max(doubt.share for doubt in doubts)
    effect: Effect = "missing" if not best.usable else "in_panel" if best.value is value else "differs"
    completes: set[int] = set()
    changes: set[int] = set()
    if effect == "missing" and best.value is value:
        completes = outlook.completes.get(ref, set()) | ({ref.year} if awaited else set())
        changes = outlook.changes.get(ref, set())
    elif effect != "missing":
        if effect == "differs":
            share = min(share, relative_gap(best.value.value, value.value))
        # A flagged figure from a lesser source is no reason to doubt the one that the panel has.
        outranks = any(rival.value is value and rival.rank[2:] <= best.rank[2:] for rival in rivals)
        if share > MATERIAL and outranks:
            changes = outlook.now.resting_on.get(ref, set())
    changes = changes | {doubt.row for doubt in doubts if doubt.row and any(outlook.now.inputs(doubt.row))}
    dollars = at_stake(size, ref.field, effect, share)
    own_size = size if awaited and completes else None
    return {"effect": effect} | effect_columns(dollars, completes, changes, own_size=own_size)
