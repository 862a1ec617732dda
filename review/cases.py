"""All that is known of one figure or grid: how it was read, and what was decided."""

import zlib
from dataclasses import dataclass
from datetime import timedelta

from sqlmodel import Session, col, select

from actuarial.errors import InputError
from actuarial.fields import PRINTED_FIELDS
from db.standing import Subject
from db.tables.decisions import Decision
from db.tables.documents import Document
from db.tables.observations import MemberGrid, Observation, Section
from review.subjects import GRIDS, key_of, subject_for, subject_of, value_of

_NO_FIGURE = "There is no such figure. Its report may have been read again."


class NotFoundError(InputError):
    """What was asked for is not, or is no longer, in the workspace."""


@dataclass(frozen=True, slots=True)
class Case:
    about: Subject
    section: Section
    document: Document
    read: Observation | MemberGrid | None  # what the reader has now
    decisions: list[Decision]  # oldest first, with undos

    @property
    def key(self) -> str:
        return key_of(self.about)

    @property
    def undone(self) -> set[int | None]:
        return {decision.undoes for decision in self.decisions if decision.undoes}

    @property
    def standing(self) -> Decision | None:
        undone = self.undone
        return next((d for d in reversed(self.decisions) if d.action != "undo" and d.id not in undone), None)

    @property
    def shown(self) -> Observation | MemberGrid | Decision | None:
        """The figure that accepting would keep."""
        standing = self.standing
        return standing if standing and standing.action != "reject" else self.read or standing

    @property
    def state(self) -> str | None:
        if standing := self.standing:
            return "rejected" if standing.action == "reject" else "reviewed"
        return self.read.status if self.read else None

    @property
    def stamp(self) -> str:
        """Changes when the document reads differently, and differs between workspaces."""
        return f"{zlib.crc32(f'{self.document.sha256} {self.key} {value_of(self.read)}'.encode()):08x}"


def existing_section(session: Session, section_id: int) -> Section:
    section = session.get(Section, section_id)
    if section is None:
        raise NotFoundError("That report is not in this workspace, or no longer has that plan in it.")
    return section


def load_case(session: Session, about: Subject) -> Case:
    """A case may be empty: nothing read and nothing decided, as before a missing value is added."""
    section = existing_section(session, about.section_id)
    days = (about.closing, about.closing + timedelta(days=1))
    found: list[Observation | MemberGrid]
    if about.field in GRIDS:
        found = list(session.exec(select(MemberGrid).where(MemberGrid.section_id == section.id)))
    else:
        query = select(Observation).where(
            Observation.section_id == section.id, Observation.field == about.field
        )
        found = list(
            session.exec(query.where(col(Observation.date).in_(days)).order_by(col(Observation.date)))
        )
    decisions = session.exec(
        select(Decision)
        .where(Decision.section_id == section.id, Decision.field == about.field, col(Decision.date).in_(days))
        .order_by(col(Decision.id))
    )
    return Case(
        about,
        section,
        session.get_one(Document, section.document),
        next((row for row in found if subject_for(row) == about), None),
        [decision for decision in decisions if subject_for(decision) == about],
    )


def case_at(session: Session, key: str) -> Case:
    """It is empty for a gap."""
    about = subject_of(key)
    if about and (about.field in PRINTED_FIELDS or about.field in GRIDS):
        return load_case(session, about)
    raise NotFoundError(_NO_FIGURE)


def existing_case(session: Session, key: str) -> Case:
    case = case_at(session, key)
    if case.read or case.decisions:
        return case
    raise NotFoundError(_NO_FIGURE)
