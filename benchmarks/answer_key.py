"""A corpus's answer key, laid over the plans that a workspace read from its reports."""

import csv
from collections import defaultdict
from datetime import date
from difflib import SequenceMatcher
from pathlib import Path
from typing import NamedTuple

from sqlmodel import Session, select

from actuarial.fields import FIELDS, PRINTED_FIELDS
from actuarial.years import closing_date
from db.standing import Subject
from db.tables.documents import Document
from db.tables.observations import Observation, Section
from review.subjects import value_of

_ALIKE_NAMES = 0.8


class Keyed(NamedTuple):
    value: float | str | None  # None where the report prints none
    page: int | None
    printed: str
    admin: str | None
    timing: str | None

    def is_met_by(self, field: str, value: float | str | None) -> bool:
        if isinstance(value, float | int) and isinstance(self.value, float):
            slack = 0.000051 if FIELDS[field].unit == "fraction" else 0.001 * abs(self.value)
            return abs(value - self.value) <= slack
        return value == self.value


Cells = dict[tuple[str, date], list[Keyed]]  # any of a cell's figures is right
Key = dict[Subject, list[Keyed]]


def keyed_reports(corpus: Path) -> list[Path]:
    return [
        corpus / "reports" / row["file"] for row in _rows(corpus / "documents.csv") if row["role"] == "keyed"
    ]


def key_for(session: Session, corpus: Path) -> Key:
    """Each keyed plan goes to the part of its report that has most of its figures, or else its name."""
    key: Key = {}
    for file, plans in _read_key(corpus).items():
        sections = session.exec(select(Section).join(Document).where(Document.name == file)).all()
        fits = [
            (_shared(session, section, cells), _likeness(name, section.name), name, section.id or 0)
            for name, cells in plans.items()
            for section in sections
        ]
        paired: dict[str, int] = {}
        for shared, likeness, name, section_id in sorted(fits, reverse=True):
            is_free = name not in paired and section_id not in paired.values()
            if is_free and (shared or likeness >= _ALIKE_NAMES or len(plans) == 1):
                paired[name] = section_id
                key |= {Subject(section_id, *cell): figures for cell, figures in plans[name].items()}
    return key


def _rows(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def _read_key(corpus: Path) -> dict[str, dict[str, Cells]]:
    files: dict[str, dict[str, Cells]] = defaultdict(lambda: defaultdict(dict))
    for row in _rows(corpus / "key.csv"):
        field, text = row["field"], row["value"]
        if text != "unclear" and field in PRINTED_FIELDS:
            value = None if text == "absent" else text if FIELDS[field].choices else float(text)
            page = int(row["page"]) if row["page"] else None
            cell = field, closing_date(date.fromisoformat(row["date"]))
            figure = Keyed(value, page, row["printed"], row["admin"] or None, row["timing"] or None)
            files[row["file"]][row["plan"]].setdefault(cell, []).append(figure)
    return files


def _shared(session: Session, section: Section, cells: Cells) -> int:
    return sum(
        any(
            one.is_met_by(row.field, value_of(row))
            for one in cells.get((row.field, closing_date(row.date)), ())
        )
        for row in session.exec(select(Observation).where(Observation.section_id == section.id))
    )


def _likeness(one: str, other: str) -> float:
    return SequenceMatcher(None, one.lower(), other.lower()).ratio()
