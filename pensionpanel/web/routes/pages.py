"""A report's pages for the viewer: the picture, where boxes fall on it, and the numbers to click."""

import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, Any

from fastapi import APIRouter, Query, Response
from fastapi.responses import FileResponse

from actuarial.errors import InputError
from pensionpanel.web.forms import Page, Text
from pensionpanel.web.request_context import Visit, Visitor
from review.reports import existing_report

router = APIRouter()


@router.get("/reports/{sha256}/pages/{page}")
def frame(visit: Visitor, sha256: Text, page: Page) -> dict[str, Any]:
    with _stored(visit, sha256) as (path, _):
        sheet = visit.site.drawer.sheet(path, page)
    return {
        # The browser keeps pictures, and must never lay this matrix over one that was turned another way.
        "image": f"/reports/{sha256}/pages/{page}/image?frame={zlib.crc32(repr(sheet.matrix).encode())}",
        "matrix": sheet.matrix,
        "numbers": [{"text": text, "box": box} for text, box in sheet.numbers],
        "scale": sheet.scale,
        "lines": [{"text": text, "box": box} for text, box in sheet.lines],
    }


@router.get("/reports/{sha256}/pages/{page}/image")
def image(visit: Visitor, sha256: Text, page: Page) -> Response:
    with _stored(visit, sha256) as (path, _):
        sheet = visit.site.drawer.sheet(path, page)
    return Response(sheet.image, media_type="image/png", headers={"cache-control": "private, max-age=3600"})


@router.get("/reports/{sha256}/hits")
def hits(visit: Visitor, sha256: Text, text: Annotated[Text, Query(min_length=2)]) -> list[dict[str, Any]]:
    with _stored(visit, sha256) as (path, _):
        return [{"page": page, "words": words} for page, words in visit.site.drawer.find(path, text)]


@router.get("/reports/{sha256}/file")
def original(visit: Visitor, sha256: Text) -> Response:
    """Always as a download: a stored file is whatever a site sent."""
    with _stored(visit, sha256) as (path, name):
        return FileResponse(path, filename=name, media_type="application/pdf")


@contextmanager
def _stored(visit: Visit, sha256: str) -> Iterator[tuple[Path, str]]:
    with visit.database.read() as session:
        name = existing_report(session, sha256).name
    try:
        yield visit.site.workspace.store.path(sha256), name
    except InputError as error:
        raise InputError(f"{name}: {error}") from error
