"""A random sample of the values that the reader accepted, and the error rate found in it."""

import math
import random
from dataclasses import dataclass

from sqlalchemy import func
from sqlmodel import Session, col, select

from db.standing import Subject, standing_decisions
from db.tables.decisions import Decision
from db.tables.documents import Document
from db.tables.observations import Observation, Section
from review.log import undone_decisions
from review.rereading import same
from review.subjects import subject_for, value_of

_IDS_A_DRAW = 500
_Z = 1.96


@dataclass(frozen=True, slots=True)
class Findings:
    checked: int
    errors: list[Decision]

    @property
    def rate(self) -> float:
        return len(self.errors) / self.checked

    @property
    def interval(self) -> tuple[float, float]:
        """Wilson's 95% score interval, which holds up where errors are few or none."""
        n, rate = self.checked, self.rate
        middle = rate + _Z**2 / (2 * n)
        half = _Z * math.sqrt(rate * (1 - rate) / n + _Z**2 / (4 * n**2))
        return max(0.0, (middle - half) / (1 + _Z**2 / n)), min(1.0, (middle + half) / (1 + _Z**2 / n))


def draw(session: Session, chance: random.Random | None = None) -> Subject | None:
    """Every accepted figure of a report that nobody has decided on is equally likely."""
    chance = chance or random.Random()
    eligible = (
        select(Observation.id)
        .join(Section, col(Section.id) == Observation.section_id)
        .join(Document, col(Document.sha256) == Section.document)
        .where(Observation.status != "flagged", Document.media == "pdf", col(Section.plan_id).is_not(None))
    )
    last = session.exec(select(func.max(Observation.id))).one() or 0
    # Guessing ids is as fair as listing them all, and far quicker where there are many.
    guessed = col(Observation.id).in_(chance.sample(range(1, last + 1), min(last, _IDS_A_DRAW)))
    for query in (eligible.where(guessed), eligible):
        ids = sorted(filter(None, session.exec(query)))
        chance.shuffle(ids)
        for observation_id in ids:
            about = subject_for(session.get_one(Observation, observation_id))
            if about not in standing_decisions(session, [about.section_id]):
                return about
    return None


def findings(session: Session) -> Findings:
    """A figure counts as an error if the decision that now stands on it rejects it or changes its value."""
    drawn = session.exec(select(Decision).where(col(Decision.audit)).order_by(col(Decision.id))).all()
    undone = undone_decisions(session)
    audited = {subject_for(decision): decision for decision in drawn if decision.id not in undone}
    standing = standing_decisions(session, {about.section_id for about in audited})
    errors = [
        standing[about]
        for about, first in audited.items()
        if standing[about].action == "reject" or not same(value_of(standing[about]), first.read_as)
    ]
    return Findings(len(audited), errors)
