"""Decides how much OCR a page deserves, and keeps the result on disk by the file's content."""

import hashlib
import json
import os
import threading
from collections.abc import Callable
from contextlib import suppress
from dataclasses import asdict, dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any, Literal

import numpy as np
import pypdfium2 as pdfium
from numpy.typing import NDArray

from extractors.extraction import Box
from extractors.pdf.geometry import Geometry
from extractors.pdf.legibility import looks_printed, looks_tabular
from extractors.pdf.options import ReadOptions
from extractors.pdf.pages import Pages, geometry_of, pixels_of
from extractors.pdf.triage import Effort, is_worth_reading
from extractors.pdf.words import Word, as_text

OCR_VERSION = 2  # raise it when a change would read a cached page differently

_MOST_PIXELS = 16e6
_PAGE_NUMBER = "0123456789- \n"

Depth = Literal["picture", "waiting", "skimmed", "read"]


@dataclass(frozen=True, slots=True)
class Scan:
    depth: Depth  # "picture" if it shows no print, "waiting" if OCR was put off
    words: list[Word] = field(default_factory=list)
    turn: int = 0  # degrees clockwise from the page as shown
    skew: float = 0.0


@dataclass(frozen=True, slots=True)
class Need:
    areas: list[Box]  # in user space: where to look for print
    known: list[Box]  # in user space: the page's own words, which OCR is to leave alone
    context: str  # their text
    is_covering: bool = False  # the pictures hide text, so even a little print in them counts


class Scanner:
    def __init__(self, pages: Pages, options: ReadOptions) -> None:
        self._pages, self._options = pages, options
        self._skims: dict[tuple[int, str, Effort], Scan] = {}  # a seal or a divider may stand on many pages

    def scan(self, number: int, need: Callable[[], Need], effort: Effort) -> Scan | None:
        """None if it needs OCR and cannot have it. The cache changes the cost, and not the result."""
        if effort == "none":
            return Scan("waiting")
        scan = self._recall(number, effort) if self._options.ocr else None
        if scan is None:
            try:
                scan = self._recognize(number, need(), effort)
            except ImportError:
                return None
            if scan:
                self._keep(number, effort, scan)
        return scan

    def _recognize(self, number: int, need: Need, effort: Effort) -> Scan | None:
        with self._pages.load(number) as page:
            geometry = geometry_of(page)
            rough = _rough_picture(page, geometry, need)
            scanned = len(need.context) < 12 or need.is_covering
            if min(rough.shape[:2]) < 8 or not looks_printed(rough, scanned=scanned):
                return Scan("picture")
            if not self._options.ocr:
                return None
            if effort == "tables" and not looks_tabular(rough):
                return Scan("waiting")
            looks = hash(rough.tobytes()), need.context.strip(_PAGE_NUMBER), effort
            if looks in self._skims:
                return self._skims[looks]
            from extractors.pdf.ocr.cleaning import PIXELS_PER_POINT
            from extractors.pdf.ocr.sheet import Sheet

            scale = _scale(geometry, PIXELS_PER_POINT)
            picture = _picture(page, geometry, need, scale, gray=True)
        sheet = Sheet(picture, scale)
        if effort != "whole":
            skim = sheet.skim()
            if not is_worth_reading(as_text(skim), need.context, effort):
                return self._skims.setdefault(looks, Scan("skimmed", skim, sheet.turn, sheet.skew))
        return Scan("read", sheet.read(), sheet.turn, sheet.skew)

    @cached_property
    def _folder(self) -> Path | None:
        if self._options.cache is None:
            return None
        with self._pages.path.open("rb") as file:
            return (
                self._options.cache / f"ocr-{OCR_VERSION}" / hashlib.file_digest(file, "sha256").hexdigest()
            )

    def _recall(self, number: int, effort: Effort) -> Scan | None:
        if self._folder:
            with suppress(OSError, ValueError, TypeError):  # absent or spoiled: read the page again
                scan = Scan(**json.loads((self._folder / f"{number}-{effort}.json").read_bytes()))
                return replace(scan, words=[Word(**word) for word in scan.words])  # type: ignore[arg-type]
        return None

    def _keep(self, number: int, effort: Effort, scan: Scan) -> None:
        if self._folder:
            with suppress(OSError):  # a full or read-only cache only costs time
                self._folder.mkdir(parents=True, exist_ok=True)
                draft = self._folder / f"{number}.{os.getpid()}-{threading.get_ident()}.draft"
                draft.write_text(json.dumps(asdict(scan)), encoding="utf-8")
                draft.replace(self._folder / f"{number}-{effort}.json")


def _picture(
    page: pdfium.PdfPage, geometry: Geometry, need: Need, scale: float, *, gray: bool
) -> NDArray[Any]:
    picture = pixels_of(page, scale, gray=gray)
    for place in _pixels(geometry, scale, need.known):
        picture[place] = 255
    return picture


def _rough_picture(page: pdfium.PdfPage, geometry: Geometry, need: Need) -> NDArray[Any]:
    scale = _scale(geometry, 1.0)
    picture = _picture(page, geometry, need, scale, gray=False)
    inside = np.zeros(picture.shape[:2], bool)
    for place in _pixels(geometry, scale, need.areas):
        inside[place] = True
    return picture[np.ix_(inside.any(axis=1), inside.any(axis=0))]


def _scale(geometry: Geometry, wanted: float) -> float:
    width, height = geometry.size
    return min(wanted, float(np.sqrt(_MOST_PIXELS / max(width * height, 1))))


def _pixels(geometry: Geometry, scale: float, areas: list[Box]) -> list[tuple[slice, slice]]:
    boxes = geometry.user_to_reading.boxes(np.array(areas, float).reshape(-1, 4))
    edges = np.rint(boxes * scale).clip(min=0).astype(int).tolist()
    return [(slice(top, bottom + 1), slice(left, right + 1)) for left, top, right, bottom in edges]
