"""Addresses within the app, and what the page viewer is told to show."""

from collections.abc import Iterable, Sequence
from typing import Any
from urllib.parse import quote, urlencode

from actuarial.records import Source
from db.tables.documents import Document
from db.tables.queue import QueueItem
from review.listing import Filters

Mark = tuple[int | None, Sequence[float] | None, str]  # page, box and kind


def link(path: str, filters: Filters | None = None, **query: Any) -> str:
    given = filters.given() if filters else {}
    if given == {"priority": "now"}:  # which is what an address with no filter means
        given = {}
    given |= {name: value for name, value in query.items() if value}
    return f"{quote(path)}?{urlencode(given)}" if given else quote(path)


def item_link(item: QueueItem | None, filters: Filters) -> str:
    """With no item left, the queue itself."""
    if item is None:
        return link("/queue", filters)
    if item.kind == "plan":
        return link(f"/matches/{item.section_id}", filters)
    if item.kind == "gap":
        return link(f"/gaps/{item.key}", filters)
    if item.kind in ("pages", "report"):
        return link(f"/reports/{item.document}", filters, page=item.page)
    return link(f"/figures/{item.key}", filters)


def view(
    document: Document, page: int | None, marks: Iterable[Mark] = (), instead: str = ""
) -> dict[str, Any]:
    """`instead` is said where there is no page to show."""
    return {
        "report": f"/reports/{document.sha256}",
        "name": document.name,
        "pages": document.pages,
        "page": page,
        "marks": [{"page": on, "box": list(box), "kind": kind} for on, box, kind in marks if on and box],
        "instead": instead,
    }


def no_view(instead: str) -> dict[str, Any]:
    return {"report": "", "name": "", "pages": None, "page": None, "marks": [], "instead": instead}


def source_view(document: Document, source: Source, others: Iterable[Mark] = ()) -> dict[str, Any]:
    instead = "This figure was typed in without a page."
    if source.row:
        instead = (
            f"This figure was imported, so it has no page. It is “{source.text}” in row {source.row},"
            f" column {source.column}, of {document.name}."
        )
    return view(document, source.page, [(source.page, source.bbox, "main"), *others], instead)
