"""The queue's items about the figures and grids of plans."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Any

from sqlmodel import Session, col, select

from actuarial.agreement import agree, relative_gap
from db.precedence import Place, Readings, plan_readings
from db.standing import Subject, standing_decisions, subject
from db.tables.decisions import Decision
from db.tables.documents import Document
from db.tables.observations import MemberGrid, Observation
from review.conflicts import Origin, conflicts
from review.doubts import UNKNOWN_SIZE, Doubt, Effect, at_stake, code_of, plan_size
from review.jumps import jumps
from review.rereading import Read, reread_flag
from review.subjects import GRIDS, key_of, subject_for, subject_of_value, value_of

Row = dict[str, Any]  # of the table QueueItem
_UNEXPLAINED = ["unconfirmed: Nothing else in the report confirms this reading."]


def plan_items(session: Session, sections: Sequence[Place]) -> Iterator[Row]:
    """`sections` are all the sections of a few plans."""
    by_id = {place.id: place for place in sections}
    decided = standing_decisions(session, by_id)
    decided_at = {decision.id: decision.made_at for decision in decided.values()}
    flags = _reader_flags(session, by_id, decided)
    flagged_cells = {(by_id[s.section_id].plan_id, s.closing.year, s.field) for s in flags}
    origins = _origins(session, {place.sha256 for place in sections})
    sizes = {}
    for plan_id, readings in plan_readings(session, {place.plan_id for place in sections}):
        sizes[plan_id] = plan_size(readings)
        doubts: dict[Subject, list[Doubt]] = defaultdict(list)
        flagged = {cell: rivals for cell, rivals in readings.items() if (plan_id, *cell) in flagged_cells}
        for doubt in (*_as_read(flagged, flags), *conflicts(readings, origins, decided_at), *jumps(readings)):
            doubts[subject_of_value(doubt.field, doubt.value)].append(doubt)
        for about, together in doubts.items():
            yield _figure_item(by_id[about.section_id], about, together, readings, sizes[plan_id])
    yield from _grid_items(session, by_id, decided, sizes)


def flag_columns(flags: Sequence[str]) -> Row:
    return {"flags": list(flags), "reasons": f" {' '.join(dict.fromkeys(map(code_of, flags)))} "}


def _origins(session: Session, documents: Collection[str]) -> dict[str, Origin]:
    query = select(Document.sha256, Document.name, Document.kind, Document.added_at)
    rows = session.connection().execute(
        query.add_columns(col(Document.media)).where(col(Document.sha256).in_(documents))
    )
    return {
        sha256: Origin(name, None if media == "pdf" else kind, added_at)
        for sha256, name, kind, added_at, media in rows
    }


def _reader_flags(
    session: Session, sections: Collection[int], decided: Mapping[Subject, Decision]
) -> dict[Subject, list[str]]:
    """The reader's flags where nobody has decided, and changed readings where somebody has."""
    query = select(
        col(Observation.section_id), col(Observation.field), col(Observation.date), col(Observation.flags)
    ).where(col(Observation.section_id).in_(sections), Observation.status != "accepted")
    flags = {subject(*row[:3]): row[3] or _UNEXPLAINED for row in session.exec(query)}
    read = select(Observation).where(
        col(Observation.section_id).in_({about.section_id for about in decided}),
        select(Decision.id)
        .where(Decision.section_id == Observation.section_id, Decision.field == Observation.field)
        .exists(),
    )
    read_now = {subject_for(row): value_of(row) for row in session.exec(read)} if decided else {}
    for about, decision in decided.items():
        flags.pop(about, None)
        if about.field not in GRIDS and (flag := reread_flag(decision, read_now.get(about))):
            flags[about] = [flag]
    return flags


def _as_read(readings: Readings, flags: Mapping[Subject, list[str]]) -> Iterator[Doubt]:
    for (_, field), rivals in readings.items():
        for reading in rivals:
            for flag in flags.get(subject_of_value(field, reading.value), ()):
                yield Doubt(field, reading.value, flag, 1.0)


def _figure_item(place: Place, about: Subject, doubts: list[Doubt], readings: Readings, size: float) -> Row:
    value = doubts[0].value
    best = readings[about.closing.year, about.field][0]
    share = max(doubt.share for doubt in doubts)
    effect: Effect
    if not best.usable:
        effect = "missing"
    elif best.value is value:
        effect = "in_panel"
    elif agree(best.value, value):
        effect = "confirmed"
    else:
        effect, share = "differs", min(share, relative_gap(best.value.value, value.value))
    page = value.source.page if value.source else None
    return _item("figure", place, about, value.value, page) | {
        "priority": -at_stake(size, about.field, effect, share),
        "effect": effect,
        **flag_columns(list(dict.fromkeys(doubt.flag for doubt in doubts))),
    }


def _grid_items(
    session: Session,
    by_id: Mapping[int, Place],
    decided: Mapping[Subject, Decision],
    sizes: Mapping[str, float],
) -> Iterator[Row]:
    query = select(MemberGrid).where(col(MemberGrid.section_id).in_(by_id))
    grids = {subject_for(grid): grid for grid in session.exec(query)}
    for about in grids.keys() | {about for about in decided if about.field in GRIDS}:
        grid, decision = grids.get(about), decided.get(about)
        effect: Effect = "in_panel" if decision and decision.action != "reject" else "missing"
        if decision and (flag := reread_flag(decision, value_of(grid))):
            flags, page = [flag], decision.page
        elif grid and not decision and grid.status != "accepted":
            flags, page = grid.flags or _UNEXPLAINED, grid.page
        else:
            continue
        place = by_id[about.section_id]
        yield _item("grid", place, about, None, page) | {
            "priority": -at_stake(sizes.get(place.plan_id, UNKNOWN_SIZE), about.field, effect, 1.0),
            "effect": effect,
            **flag_columns(flags),
        }


def _item(kind: str, place: Place, about: Subject, value: Read, page: int | None) -> Row:
    return {
        "key": key_of(about),
        "kind": kind,
        "document": place.sha256,
        "section_id": place.id,
        "plan_id": place.plan_id,
        "year": about.closing.year,
        "field": about.field,
        "date": about.closing,
        "value": value,
        "page": page,
    }
