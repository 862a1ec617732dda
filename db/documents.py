"""Recording documents and where they were seen."""

from dataclasses import dataclass

from sqlmodel import Session, col, select

from db.tables.documents import Document, Sighting


@dataclass(frozen=True, slots=True)
class Arrival:
    """A file whose bytes are in the store."""

    sha256: str
    name: str
    size: int
    address: str


def record_arrival(session: Session, arrival: Arrival, *, media: str = "pdf") -> Document:
    """The document, made `pending` if it is new. The same bytes at the same address change nothing."""
    document = session.get(Document, arrival.sha256)
    if document is None:
        document = Document(
            sha256=arrival.sha256, name=_storable(arrival.name), size=arrival.size, media=media
        )
        session.add(document)
        session.flush()
    if not is_recorded(session, arrival):
        session.add(Sighting(document=arrival.sha256, address=_storable(arrival.address)))
    return document


def is_recorded(session: Session, arrival: Arrival) -> bool:
    return _storable(arrival.address) in addresses(session, arrival.sha256)


def addresses(session: Session, sha256: str) -> list[str]:
    """Every place a document was seen at, earliest first."""
    query = select(Sighting.address).where(Sighting.document == sha256).order_by(col(Sighting.id))
    return list(session.exec(query))


def _storable(name: str) -> str:
    # File names need not be valid UTF-8.
    return name.encode("utf-8", "replace").decode().replace("\0", "")
