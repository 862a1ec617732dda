"""One page as a PDF of its own, for readers that misplace boxes on a cropped, shifted or turned page."""

import ctypes
import io
from dataclasses import astuple

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from extractors.pdf.document import Pdf
from extractors.pdf.geometry import Affine


def single_page(pdf: Pdf, number: int) -> bytes | None:
    """Upright, unlocked, and in the frame of its words. None where those were moved, as on a spread."""
    geometry = pdf.geometry(number)
    if pdf.size(number) != geometry.size:
        return None
    width, height = geometry.size
    matrix = raw.FS_MATRIX(*astuple(geometry.user_to_reading.then(Affine(d=-1, f=height))))
    content = io.BytesIO()
    with pdf.pages.load(number) as original:
        copy = pdfium.PdfDocument.new()
        try:
            copy.import_pages(original.pdf, [number - pdf.pages.part_of(number).pages.start])
            page = copy[0]
            raw.FPDFPage_TransFormWithClip(page, ctypes.byref(matrix), None)
            page.set_rotation(0)
            page.set_mediabox(0, 0, width, height)
            page.set_cropbox(0, 0, width, height)
            copy.save(content)
        finally:
            copy.close()
    return content.getvalue()
