"""Makes what is typed or drawn on top of a page part of the page, so that it is read like the rest."""

import ctypes
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from extractors.extraction import Box

# Links, notes, highlights and underlines change nothing that the page says.
_PRINTED = {
    raw.FPDF_ANNOT_WIDGET, raw.FPDF_ANNOT_FREETEXT, raw.FPDF_ANNOT_STRIKEOUT, raw.FPDF_ANNOT_LINE,
    raw.FPDF_ANNOT_INK, raw.FPDF_ANNOT_POLYLINE, raw.FPDF_ANNOT_SQUARE, raw.FPDF_ANNOT_POLYGON,
    raw.FPDF_ANNOT_STAMP,
}  # fmt: skip
_UNSHOWN = raw.FPDF_ANNOT_FLAG_HIDDEN | raw.FPDF_ANNOT_FLAG_NOVIEW
_NORMAL = raw.FPDF_ANNOT_APPEARANCEMODE_NORMAL


def flatten(page: pdfium.PdfPage, media: Box) -> bool:
    """In memory only. If it says so, the page has changed and must be loaded again."""
    count = raw.FPDFPage_GetAnnotCount(page)
    others = []
    for index in range(count):
        with _annotation(page, index) as annotation:
            kind = raw.FPDFAnnot_GetSubtype(annotation)
            if kind not in _PRINTED or raw.FPDFAnnot_GetFlags(annotation) & _UNSHOWN:
                others.append(index)
            elif raw.FPDFAnnot_GetAP(annotation, _NORMAL, None, 0) <= 2:  # a viewer would draw it itself
                _draw(annotation, kind)
    if len(others) == count:
        return False
    for index in reversed(others):
        raw.FPDFPage_RemoveAnnot(page, index)
    visible = page.get_bbox()
    page.set_mediabox(*media)  # flattening overlooks inherited boxes, and rewrites both
    page.set_cropbox(*visible)
    raw.FPDFPage_Flatten(page, raw.FLAT_NORMALDISPLAY)
    page.set_mediabox(*media)
    page.set_cropbox(*visible)
    return True


@contextmanager
def _annotation(page: pdfium.PdfPage, index: int) -> Iterator[Any]:
    annotation = raw.FPDFPage_GetAnnot(page, index)
    try:
        yield annotation
    finally:
        raw.FPDFPage_CloseAnnot(annotation)


def pinned_files(page: pdfium.PdfPage) -> Iterator[Any]:
    """The attachments that hang on this page and not on the document."""
    for index in range(raw.FPDFPage_GetAnnotCount(page)):
        with _annotation(page, index) as annotation:
            if attachment := raw.FPDFAnnot_GetFileAttachment(annotation):
                yield attachment


def _draw(annotation: Any, kind: int) -> None:
    rect = raw.FS_RECTF()
    raw.FPDFAnnot_GetRect(annotation, rect)
    (left, right), (bottom, top) = sorted((rect.left, rect.right)), sorted((rect.bottom, rect.top))
    operators = ""
    if kind == raw.FPDF_ANNOT_FREETEXT:
        operators = _fill(annotation, raw.FPDFANNOT_COLORTYPE_Color, (left, bottom, right, top))
        operators += _typed(annotation, (left, bottom, right, top))
    elif kind == raw.FPDF_ANNOT_SQUARE:
        operators = _fill(annotation, raw.FPDFANNOT_COLORTYPE_InteriorColor, (left, bottom, right, top))
    elif lines := list(_lines(annotation, kind, (left, bottom, right, top))):
        operators = " ".join(
            "1 0 0 RG "
            + " ".join(f"{x:.2f} {y:.2f} {'l' if at else 'm'}" for at, (x, y) in enumerate(line))
            + " S"
            for line in lines
        )
        raw.FPDFAnnot_SetRect(annotation, raw.FS_RECTF(left - 1, top + 1, right + 1, bottom - 1))
    if operators:
        raw.FPDFAnnot_SetAP(
            annotation, _NORMAL, (ctypes.c_ushort * (len(operators) + 1))(*operators.encode())
        )


def _lines(annotation: Any, kind: int, box: Box) -> Iterator[list[tuple[float, float]]]:
    if kind == raw.FPDF_ANNOT_STRIKEOUT:
        quad, count = raw.FS_QUADPOINTSF(), raw.FPDFAnnot_CountAttachmentPoints(annotation)
        if not count:
            yield [(box[0], (box[1] + box[3]) / 2), (box[2], (box[1] + box[3]) / 2)]
        for index in range(count):
            raw.FPDFAnnot_GetAttachmentPoints(annotation, index, quad)
            xs, ys = (quad.x1, quad.x2, quad.x3, quad.x4), (quad.y1, quad.y2, quad.y3, quad.y4)
            if abs(quad.x2 - quad.x1) >= abs(quad.y2 - quad.y1) or max(xs) - min(xs) > max(ys) - min(ys):
                yield [(min(xs), sum(ys) / 4), (max(xs), sum(ys) / 4)]
            else:
                yield [(sum(xs) / 4, min(ys)), (sum(xs) / 4, max(ys))]
    start, end = raw.FS_POINTF(), raw.FS_POINTF()
    if raw.FPDFAnnot_GetLine(annotation, start, end):
        yield [(start.x, start.y), (end.x, end.y)]
    for index in range(raw.FPDFAnnot_GetInkListCount(annotation)):
        points = (raw.FS_POINTF * raw.FPDFAnnot_GetInkListPath(annotation, index, None, 0))()
        raw.FPDFAnnot_GetInkListPath(annotation, index, points, len(points))
        yield [(point.x, point.y) for point in points]


def _fill(annotation: Any, role: int, box: Box) -> str:
    parts = [ctypes.c_uint() for _ in range(4)]
    has_colour = raw.FPDFAnnot_HasKey(annotation, b"C" if role == raw.FPDFANNOT_COLORTYPE_Color else b"IC")
    if not (has_colour and raw.FPDFAnnot_GetColor(annotation, role, *parts)):
        return ""
    red, green, blue, opacity = (part.value / 255 for part in parts)
    if opacity < 0.8 or (role == raw.FPDFANNOT_COLORTYPE_Color and red + green + blue < 1.5):
        return ""  # some programs give the colour of the text there
    area = f"{box[0]:.2f} {box[1]:.2f} {box[2] - box[0]:.2f} {box[3] - box[1]:.2f}"
    return f"{red:.2f} {green:.2f} {blue:.2f} rg {area} re f "


def _typed(annotation: Any, box: Box) -> str:
    lines = _string(annotation, b"Contents").splitlines()
    if not any(lines):
        return ""
    style = _string(annotation, b"DA").split()
    stated = style[style.index("Tf") - 1] if "Tf" in style else ""
    size = (float(stated) if stated.replace(".", "", 1).isdigit() else 0) or 10
    size = min(size, (box[3] - box[1]) / len(lines), (box[2] - box[0] - 1) / (0.53 * max(map(len, lines))))
    shown = " T* ".join(f"<{line.replace('−', '-').encode('cp1252', 'replace').hex()}> Tj" for line in lines)
    baseline = box[3] - min(size + 1, (box[3] - box[1]) / len(lines) / 2 + 0.3 * size)
    # For a font that is not there, PDFium takes Helvetica.
    return f"0 g BT /Typed {size:.2f} Tf {size:.2f} TL {box[0] + 1:.2f} {baseline:.2f} Td {shown} ET"


def _string(annotation: Any, key: bytes) -> str:
    buffer = (ctypes.c_ushort * (raw.FPDFAnnot_GetStringValue(annotation, key, None, 0) // 2))()
    raw.FPDFAnnot_GetStringValue(annotation, key, buffer, ctypes.sizeof(buffer))
    return bytes(buffer).decode("utf-16-le", "replace").rstrip("\0")
