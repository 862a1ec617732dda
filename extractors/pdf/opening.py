"""Opens a file as a PDF, or says plainly why not. Messages leave the file's name to the caller."""

import mmap
import re
import stat
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from actuarial.errors import InputError
from extractors.pdf.options import LimitError, Limits

PDFIUM_LOCK = threading.RLock()  # PDFium is not thread-safe, even across documents

_HEADER_WITHIN = 1 << 20
_OTHER_FORMATS = (
    (rb"(?is).{0,500}<(?:!doctype html|html|head|body)", "a web page"),
    (rb"PK\x03\x04", "a ZIP archive or an Office document"),
    (rb"\xd0\xcf\x11\xe0", "an Office document"),
    (rb"\x89PNG|\xff\xd8\xff|GIF8|II\*\x00|MM\x00\*", "an image"),
    (rb"\x1f\x8b", "a gzip archive"),
)


def open_document(file: Path | bytes, limits: Limits) -> pdfium.PdfDocument:
    """Of a file, or of the content of an attachment."""
    with content_of(file, limits) as data:
        start = _start(data)
        source = file if start < 1024 else data[start:]  # PDFium looks no further for the header
    with PDFIUM_LOCK:
        try:
            document = pdfium.PdfDocument(source)
        except pdfium.PdfiumError as error:
            raise InputError(_why_not_opened(error)) from None
        try:
            _check_pages(document, limits)
        except InputError:
            document.close()
            raise
        if document.get_formtype() == raw.FORMTYPE_ACRO_FORM:
            document.init_forms()  # draws the fields that the file leaves to the viewer
    return document


@contextmanager
def content_of(file: Path | bytes, limits: Limits) -> Iterator[bytes | mmap.mmap]:
    if isinstance(file, bytes):
        yield file
        return
    try:
        _check_file(file, limits)
        with file.open("rb") as opened, mmap.mmap(opened.fileno(), 0, access=mmap.ACCESS_READ) as data:
            yield data
    except OSError as error:
        raise InputError(f"cannot be read: {(error.strerror or str(error)).lower()}") from None


def _check_file(path: Path, limits: Limits) -> None:
    status = path.stat()
    if not stat.S_ISREG(status.st_mode):
        raise InputError("is not a regular file")
    if not status.st_size:
        raise InputError("is empty")
    if status.st_size > limits.file_megabytes * 1e6:
        raise LimitError.past(f"is {status.st_size / 1e6:,.1f} MB", "file_megabytes", limits.file_megabytes)


def _start(data: bytes | mmap.mmap) -> int:
    start = data.find(b"%PDF-", 0, _HEADER_WITHIN)
    if start < 0 or data[:4] == b"PK\x03\x04":
        other = next((name for sign, name in _OTHER_FORMATS if re.match(sign, data[:600])), None)
        raise InputError(f"is not a PDF but {other}" if other else "is not a PDF")
    # PDFium would open some truncated files and show the missing pages as blank.
    end = max(data.rfind(b"endobj"), start)
    if data.find(b"%%EOF", end) < 0 and data.find(b"startxref", end) < 0:
        raise InputError("is truncated: the end of the PDF is missing, so fetch it again")
    return start


def _why_not_opened(error: pdfium.PdfiumError) -> str:
    if error.err_code == raw.FPDF_ERR_PASSWORD:
        return "is password-protected: save a copy without the password"
    if error.err_code == raw.FPDF_ERR_SECURITY:
        return "is encrypted in a way that cannot be read: save a copy without the protection"
    if error.err_code == raw.FPDF_ERR_SUCCESS:
        return "has no pages"
    return "is corrupt: its structure cannot be read or rebuilt"


def _check_pages(document: pdfium.PdfDocument, limits: Limits) -> None:
    if len(document) > limits.pages:
        raise LimitError.past(f"has {len(document):,} pages", "pages", limits.pages)
    size, found = raw.FS_SIZEF(), False
    for index in range(len(document)):
        if raw.FPDF_GetPageSizeByIndexF(document, index, size):
            found = True
            if (inches := max(size.width, size.height) / 72) > limits.page_inches:
                measured = f"page {index + 1} measures {inches:,.0f} inches"
                raise LimitError.past(measured, "page_inches", limits.page_inches)
    if not found:
        raise InputError("is corrupt: none of its pages can be found")
