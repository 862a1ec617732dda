"""Who printed a figure and who decided on it, looked up for many values at little cost."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass

from sqlmodel import Session, col, select

from actuarial.records import Source
from db.documents import addresses
from db.tables.decisions import Decision
from db.tables.documents import Document, Sighting


@dataclass(frozen=True, slots=True)
class CitedDocument:
    name: str
    addresses: tuple[str, ...]  # web addresses first


class Citations:
    def __init__(self, session: Session) -> None:
        self._session = session
        self._documents: dict[str, CitedDocument] = {}

    def document(self, source: Source) -> CitedDocument:
        if source.document not in self._documents:
            name = self._session.get_one(Document, source.document).name
            self._documents[source.document] = _cited(name, addresses(self._session, source.document))
        return self._documents[source.document]

    def all_documents(self) -> Mapping[str, CitedDocument]:
        """By SHA-256."""
        seen: dict[str, list[str]] = defaultdict(list)
        sightings = select(Sighting.document, Sighting.address).order_by(col(Sighting.id))
        for sha256, address in self._session.exec(sightings):
            seen[sha256].append(address)
        for sha256, name in self._session.exec(select(Document.sha256, Document.name)):
            self._documents[sha256] = _cited(name, seen[sha256])
        return self._documents

    def decision(self, source: Source) -> Decision | None:
        return self._session.get(Decision, source.decision) if source.decision else None

    def place(self, source: Source) -> str:
        """Such as "report.pdf page 24" or "ppd.csv row 17"."""
        name = self.document(source).name
        if source.page:
            return f"{name} page {source.page}"
        return f"{name} row {source.row}" if source.row else name


def _cited(name: str, seen: list[str]) -> CitedDocument:
    return CitedDocument(name, tuple(sorted(seen, key=lambda address: "://" not in address)))
