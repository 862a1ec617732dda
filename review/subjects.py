"""What a decision can be about: a figure or a member grid of one plan in one document."""

import hashlib
import json
from datetime import date

from actuarial.fields import FIELDS
from actuarial.records import Value
from db.standing import Subject, subject
from db.tables.decisions import Decision
from db.tables.observations import Figure, MemberGrid, Observation

GRIDS = {"actives_grid": "Active members by age and service", "retirees_grid": "Retirees by age"}
_INITIALS = ("ocr", "drop", "gasb", "bea", "pbgc", "acm", "cola", "ppd")


def key_of(about: Subject) -> str:
    """Names a subject in addresses and spreadsheets."""
    return f"{about.section_id}-{about.field}-{about.closing}"


def subject_of(key: str) -> Subject | None:
    try:
        section, field, day = key.split("-", 2)
        about = Subject(int(section), field, date.fromisoformat(day))
    except ValueError:
        return None
    return about if about.section_id < 2**31 and 1 < about.closing.year < 9999 else None


def subject_for(row: Observation | MemberGrid | Decision) -> Subject:
    field = f"{row.kind}_grid" if isinstance(row, MemberGrid) else row.field
    return subject(row.section_id, field, row.date)


def subject_of_value(field: str, value: Value) -> Subject:
    assert value.source and value.date
    return subject(value.source.section, field, value.date)


def label_of(field: str) -> str:
    return FIELDS[field].label if field in FIELDS else GRIDS.get(field, field)


def in_words(code: str) -> str:
    """The name of a rule, fact or flag as a phrase."""
    phrase = " ".join(word.upper() if word in _INITIALS else word for word in code.split("_"))
    return phrase[:1].upper() + phrase[1:]


def value_of(row: Figure | MemberGrid | None) -> float | str | None:
    """A grid's value is a digest of its cells, so that any change to them shows."""
    if isinstance(row, MemberGrid | Decision) and row.cells:
        return hashlib.sha256(json.dumps(row.cells, sort_keys=True).encode()).hexdigest()[:16]
    if not isinstance(row, Figure):
        return None
    return row.choice if row.number is None else row.number
