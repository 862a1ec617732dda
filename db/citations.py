"""Who printed a figure and who decided on it, looked up for many values at little cost."""

from dataclasses import dataclass

from sqlmodel import Session

from actuarial.records import Source
from db.documents import addresses
from db.tables.decisions import Decision
from db.tables.documents import Document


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
            seen = sorted(addresses(self._session, source.document), key=lambda address: "://" not in address)
            self._documents[source.document] = CitedDocument(name, tuple(seen))
        return self._documents[source.document]

    def decision(self, source: Source) -> Decision | None:
        return self._session.get(Decision, source.decision) if source.decision else None

    def place(self, source: Source) -> str:
        """Such as "report.pdf page 24" or "ppd.csv row 17"."""
        name = self.document(source).name
        if source.page:
            return f"{name} page {source.page}"
        return f"{name} row {source.row}" if source.row else name
