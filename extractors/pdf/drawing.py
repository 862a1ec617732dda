"""What is drawn on a page: every text, shape and picture in painting order, in user space."""

import ctypes
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise, repeat
from typing import Any

import numpy as np
import pypdfium2 as pdfium
import pypdfium2.raw as raw

from extractors.pdf.addresses import (
    Floats,
    Ints,
    Mask,
    Pointer,
    by_address,
    filled,
    handle_of,
    numbers,
    pointer,
)
from extractors.pdf.geometry import Affine

TEXT, PATH, IMAGE, FORM = (
    raw.FPDF_PAGEOBJ_TEXT,
    raw.FPDF_PAGEOBJ_PATH,
    raw.FPDF_PAGEOBJ_IMAGE,
    raw.FPDF_PAGEOBJ_FORM,
)

_ANYWHERE = np.array([-1e9, -1e9, 1e9, 1e9])
_DEEPEST = 12  # forms within forms
_LONGEST_CLIP = 24  # segments; a longer one is a drawing, and is taken to hide nothing

_page_object = by_address(raw.FPDFPage_GetObject)
_form_count = by_address(raw.FPDFFormObj_CountObjects)
_form_object = by_address(raw.FPDFFormObj_GetObject)
_kind = by_address(raw.FPDFPageObj_GetType)
_bounds = by_address(raw.FPDFPageObj_GetBounds)
_matrix = by_address(raw.FPDFPageObj_GetMatrix)
_fill_colour = by_address(raw.FPDFPageObj_GetFillColor)
_stroke_colour = by_address(raw.FPDFPageObj_GetStrokeColor)
_draw_mode = by_address(raw.FPDFPath_GetDrawMode)
_segment_count = by_address(raw.FPDFPath_CountSegments)
_segment = by_address(raw.FPDFPath_GetPathSegment)
_segment_kind = by_address(raw.FPDFPathSegment_GetType)
_point = by_address(raw.FPDFPathSegment_GetPoint)
_set_active = by_address(raw.FPDFPageObj_SetIsActive)
_clip = by_address(raw.FPDFPageObj_GetClipPath)
_clip_paths = by_address(raw.FPDFClipPath_CountPaths)
_clip_segment_count = by_address(raw.FPDFClipPath_CountPathSegments)
_clip_segment = by_address(raw.FPDFClipPath_GetPathSegment)


@dataclass(frozen=True)
class Drawing:
    """One array element for each object. It is of no use once its page is closed."""

    addresses: Ints
    pointers: list[Pointer]
    kinds: Ints
    parents: Ints  # the form that holds it, or -1
    frames: dict[int, Affine]  # from each form's space to user space
    erased: set[int] = field(default_factory=set)

    def ask(self, function: Callable[..., Any], objects: Ints) -> Ints:
        return numbers(function, self._pointers(objects))

    @cached_property
    def boxes(self) -> Floats:
        return self.boxes_of(np.arange(len(self.kinds)))

    def boxes_of(self, objects: Ints) -> Floats:
        return self._in_user_space(
            filled(_bounds, self._pointers(objects), np.float32, 4), self.parents[objects]
        )

    def erase(self, objects: Ints) -> None:
        """From the page as it is loaded."""
        for at in objects.tolist():
            _set_active(self.pointers[at], 0)
            # Even inactive, a text makes PDFium skip another in the same place.
            raw.FPDFPageObj_Transform(
                ctypes.cast(int(self.addresses[at]), raw.FPDF_PAGEOBJECT), 1, 0, 0, 1, 1e5, 0
            )
            self.erased.add(at)

    @contextmanager
    def without(self, objects: Ints) -> Iterator[None]:
        pointers = [self.pointers[at] for at in objects.tolist() if at not in self.erased]
        deque(map(_set_active, pointers, repeat(0)), 0)
        try:
            yield
        finally:
            deque(map(_set_active, pointers, repeat(1)), 0)

    def place_of(self, addresses: Ints) -> Ints:
        order = self.addresses.argsort()
        return np.asarray(order[np.searchsorted(self.addresses[order], addresses).clip(max=len(order) - 1)])

    def colours(self, objects: Ints, *, stroke: bool = False) -> Floats:
        """Red, green, blue and opacity, from 0 to 255."""
        return filled(_stroke_colour if stroke else _fill_colour, self._pointers(objects), np.uint32, 4)

    def is_filled(self, paths: Ints) -> Mask:
        return filled(_draw_mode, self._pointers(paths), np.int32, 2)[:, 0] > 0

    def segment_counts(self, paths: Ints) -> Ints:
        return self.ask(_segment_count, paths)

    def frame(self, at: int) -> Affine:
        """From an object's own space to user space."""
        return _matrix_of(self.pointers[at]).then(self.frames[int(self.parents[at])])

    def strokes(self, path: int) -> Floats:
        """The box of each separate stroke of a path."""
        own = self.pointers[path]
        segments = list(map(pointer, map(_segment, repeat(own), range(_segment_count(own)))))
        points = filled(_point, segments, np.float32, 2)
        starts = np.flatnonzero(numbers(_segment_kind, segments) == raw.FPDF_SEGMENT_MOVETO)
        corners = np.minimum.reduceat(points, starts), np.maximum.reduceat(points, starts)
        return self.frame(path).boxes(np.hstack(corners))

    def clips(self, objects: Ints) -> Floats:
        """The box outside which each is not painted. PDFium has dropped most clips that cut nothing."""
        boxes = np.tile(_ANYWHERE, (len(objects), 1))
        clips = list(map(pointer, map(_clip, self._pointers(objects))))
        counts = numbers(_clip_paths, clips)
        for path in range(counts.max(initial=0)):
            clipped = np.flatnonzero(counts > path)
            own = list(map(clips.__getitem__, clipped.tolist()))
            # Objects share their clips, which are known by the address of the first segment.
            _, firsts, same = np.unique(
                numbers(_clip_segment, own, repeat(path), repeat(0)), return_index=True, return_inverse=True
            )
            outlines = _outlines([own[at] for at in firsts.tolist()], path)
            limits = self._in_user_space(outlines, self.parents[objects[clipped[firsts]]])
            boxes[clipped] = within(boxes[clipped], limits[same])
        parents = self.parents[objects]
        if (nested := parents >= 0).any():
            forms, holder = np.unique(parents[nested], return_inverse=True)
            boxes[nested] = within(boxes[nested], self.clips(forms)[holder])
        return boxes

    def _in_user_space(self, boxes: Floats, parents: Ints) -> Floats:
        for form in set(parents.tolist()) - {-1} if len(self.frames) > 1 else ():
            if self.frames[form] != Affine():
                boxes[parents == form] = self.frames[form].boxes(boxes[parents == form])
        return boxes

    def _pointers(self, objects: Ints) -> list[Pointer]:
        return list(map(self.pointers.__getitem__, objects.tolist()))


def within(boxes: Floats, limits: Floats) -> Floats:
    low, high = np.maximum(boxes[..., :2], limits[..., :2]), np.minimum(boxes[..., 2:], limits[..., 2:])
    return np.concatenate([low, high], axis=-1)


def read_drawing(page: pdfium.PdfPage) -> Drawing:
    addresses: list[int] = []
    pointers: list[Pointer] = []
    kinds: list[int] = []
    parents: list[int] = []
    frames = {-1: Affine()}

    def add(objects: Iterator[int], parent: int, depth: int) -> None:
        own = list(objects)
        handles = list(map(pointer, own))
        types = list(map(_kind, handles))
        forms = [at + 1 for at, kind in enumerate(types) if kind == FORM] if FORM in types else []
        for start, end in pairwise(sorted({0, *forms, len(own)})):
            addresses.extend(own[start:end])
            pointers.extend(handles[start:end])
            kinds.extend(types[start:end])
            parents.extend(repeat(parent, end - start))
            if kinds[-1] == FORM and depth < _DEEPEST:
                form, at = pointers[-1], len(kinds) - 1
                frames[at] = _matrix_of(form).then(frames[parent])
                add(map(_form_object, repeat(form), range(_form_count(form))), at, depth + 1)

    add(map(_page_object, repeat(handle_of(page)), range(raw.FPDFPage_CountObjects(page))), -1, 0)
    return Drawing(
        np.array(addresses, np.int64),
        pointers,
        np.array(kinds, np.int64),
        np.array(parents, np.int64),
        frames,
    )


def _outlines(clips: list[Pointer], path: int) -> Floats:
    counts = numbers(_clip_segment_count, clips, repeat(path))
    is_simple = (counts > 0) & (counts <= _LONGEST_CLIP)
    boxes, counts = np.tile(_ANYWHERE, (len(clips), 1)), counts * is_simple
    segments = [
        pointer(_clip_segment(clip, path, at))
        for clip, count in zip(clips, counts.tolist(), strict=True)
        for at in range(count)
    ]
    if segments:
        points, starts = filled(_point, segments, np.float32, 2), (np.cumsum(counts) - counts)[is_simple]
        boxes[is_simple] = np.hstack(
            [np.minimum.reduceat(points, starts), np.maximum.reduceat(points, starts)]
        )
    return boxes


def _matrix_of(own: Pointer) -> Affine:
    return Affine(*filled(_matrix, [own], np.float32, 6, struct=True)[0].tolist())
