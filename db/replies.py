"""Storing and finding second readers' replies."""

import hashlib
import json
from collections import defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple

from sqlmodel import Session, col, select

from db.tables.base import now
from db.tables.replies import StoredReply


class Receipt(NamedTuple):
    """A reply without its figures."""

    request: str
    reader: str
    digest: str
    fault: str
    tries: int


def store_reply(
    session: Session, document: str, request: str, reader: str, figures: list[dict[str, Any]], fault: str
) -> None:
    """It replaces the same reader's earlier reply to that request, unless it is broken and gives less."""
    digest = hashlib.sha256(json.dumps(figures, sort_keys=True).encode()).hexdigest()[:16]
    row = session.get(StoredReply, (document, request, reader))
    if row is None:
        session.add(
            StoredReply(
                document=document, request=request, reader=reader, figures=figures, digest=digest, fault=fault
            )
        )
        return
    row.tries += 1
    if not fault or (row.fault and len(figures) >= len(row.figures)):
        row.figures, row.digest, row.fault, row.received_at = figures, digest, fault, now()


def replies_about(session: Session, document: str) -> Sequence[StoredReply]:
    return session.exec(select(StoredReply).where(StoredReply.document == document)).all()


def receipts(session: Session) -> dict[str, list[Receipt]]:
    """By document."""
    columns = [getattr(StoredReply, name) for name in Receipt._fields]
    found = defaultdict(list)
    for document, *rest in session.connection().execute(select(col(StoredReply.document), *columns)):
        found[document].append(Receipt(*rest))
    return dict(found)


def answers_digest(replies: Sequence[Receipt | StoredReply]) -> str | None:
    """It changes when a report's answers do, and the report is then read again."""
    given = sorted({(reply.reader, reply.digest) for reply in replies})
    return hashlib.sha256(json.dumps(given).encode()).hexdigest()[:16] if given else None
