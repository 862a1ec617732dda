"""An analyst who knows a corpus's answer key, and nothing else."""

from sqlmodel import Session

from benchmarks.answer_key import Key, Keyed
from db.standing import Subject
from db.tables.observations import Section
from db.tables.queue import QueueItem
from review.cases import load_case
from review.deciding import Verdict, decide
from review.listing import Filters, list_items
from review.plan_decisions import assign, plan_named
from review.subjects import subject_of, value_of

NAME = "scripted analyst"


def work_through(session: Session, key: Key) -> list[tuple[QueueItem, bool]]:
    """Every item that came up for now, and whether the key could answer it. The rest are skipped."""
    asked: dict[str, tuple[QueueItem, bool]] = {}
    while items := [item for item in list_items(session, Filters(priority="now")) if item.key not in asked]:
        item = QueueItem(**items[0].model_dump())  # the stored one goes with the next refresh
        asked[item.key] = item, _answer(session, item, key)
        session.expire_all()
    return list(asked.values())


def enter_whole_key(session: Session, key: Key) -> None:
    """As if the reader had made no mistake on any keyed figure."""
    verdicts = [_verdict(session, about, figures) for about, figures in key.items()]
    decide(session, [verdict for verdict in verdicts if verdict], author=NAME)


def _answer(session: Session, item: QueueItem, key: Key) -> bool:
    if item.kind == "plan":
        section = session.get_one(Section, item.section_id)
        assign(session, section, plan_named(session, section.name, section.state), author=NAME, reason="")
        return True
    about = subject_of(item.key)
    if about is None:
        return False
    would_do = [about._replace(field=field) for field in (item.details or {}).get("fields", [about.field])]
    printed = next((one for one in would_do if one in key and key[one][0].value is not None), about)
    if printed not in key:
        return False
    verdict = _verdict(session, printed, key[printed]) or Verdict(about, "not_printed")
    decide(session, [verdict], author=NAME)
    return True


def _verdict(session: Session, about: Subject, figures: list[Keyed]) -> Verdict | None:
    """None where neither the key nor the reader has a figure."""
    read = value_of(load_case(session, about).shown)
    right = next((one for one in figures if one.is_met_by(about.field, read)), figures[0])
    if right.value is None:
        return None if read is None else Verdict(about, "reject")
    changes = {name: said for name in ("admin", "timing") if (said := getattr(right, name))}
    if right.is_met_by(about.field, read):
        return Verdict(about, "correct", read, changes)
    place = {
        "page": right.page,
        "bbox": None,
        "text": right.printed,
        "label": "",
        "admin": None,
        "timing": None,
    }
    return Verdict(about, "correct", right.value, place | changes)
