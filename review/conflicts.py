"""Sources that disagree about one plan, field and date."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from datetime import date, datetime
from typing import NamedTuple

from actuarial.agreement import SLIGHT, agree, comparable, relative_gap
from actuarial.fields import display
from actuarial.records import Value
from actuarial.years import closing_date
from db.precedence import Readings
from review.doubts import Doubt

IMPORT_TOLERANCE = 0.005  # outside data is often keyed from a rounder table than the one that was read


class Origin(NamedTuple):
    """What a conflict needs to know of a document."""

    name: str
    dataset: str | None  # None for a report
    added_at: datetime


def conflicts(
    readings: Readings, origins: Mapping[str, Origin], decided_at: Mapping[int | None, datetime]
) -> Iterator[Doubt]:
    """Each is raised on the value that wins. A decision settles it, until a newer source disagrees."""
    for (_, field), rivals in readings.items():
        if len(rivals) < 2:
            continue
        by_date: dict[date, list[Value]] = defaultdict(list)
        for reading in rivals:
            if reading.usable and reading.value.date:
                by_date[closing_date(reading.value.date)].append(reading.value)
        for winner, *others in by_date.values():
            for other in others:
                if flag := _conflict(field, winner, other, origins, decided_at):
                    yield Doubt(field, winner, flag, relative_gap(winner.value, other.value))


def _conflict(
    field: str,
    winner: Value,
    other: Value,
    origins: Mapping[str, Origin],
    decided_at: Mapping[int | None, datetime],
) -> str | None:
    assert winner.source and other.source
    ours, theirs = origins[winner.source.document], origins[other.source.document]
    if winner.source.decision and theirs.added_at <= decided_at[winner.source.decision]:
        return None
    if theirs.dataset and theirs.dataset == ours.dataset and not winner.source.decision:
        return None  # a later edition of a data set replaces the earlier one
    if not comparable(winner, other) or agree(winner, other, IMPORT_TOLERANCE if theirs.dataset else SLIGHT):
        return None
    instead = f"{display(field, other.value)}, not {display(field, winner.value)}"
    if theirs.dataset:
        return f"differs_from_import: The imported file {theirs.name} has {instead}."
    return f"restated: {theirs.name}, page {other.source.page}, prints {instead}."
