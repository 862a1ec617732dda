"""The PDFs inside a file: the documents of a portfolio, and attachments."""

import ctypes
import re
from collections.abc import Iterator
from contextlib import closing, suppress
from typing import Any

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from extractors.pdf.annotations import pinned_files

_FEW_PAGES = 10  # a covering letter; a longer file is not searched page by page
_PLACEHOLDER = re.compile(
    r"pdf (?:portfolio|package)|multiple files are bound together"
    r"|(?:this|the) portfolio.{0,80}(?:acrobat|viewer)",
    re.IGNORECASE | re.DOTALL,
)


def attached_files(document: pdfium.PdfDocument) -> Iterator[tuple[str, bytes]]:
    for index in range(raw.FPDFDoc_GetAttachmentCount(document)):
        if attachment := raw.FPDFDoc_GetAttachment(document, index):
            yield _name(attachment), _content(attachment)
    for index in range(len(document) if len(document) <= _FEW_PAGES else 0):
        with suppress(pdfium.PdfiumError), closing(document[index]) as page:
            yield from [(_name(attachment), _content(attachment)) for attachment in pinned_files(page)]


def is_placeholder(document: pdfium.PdfDocument) -> bool:
    """The one page of a portfolio, which says only to open it in another viewer."""
    with suppress(pdfium.PdfiumError), closing(document[0]) as page:
        text = page.get_textpage().get_text_range()
        is_blank = not raw.FPDFPage_CountObjects(page)
        return len(document) == 1 and len(text) < 600 and (is_blank or bool(_PLACEHOLDER.search(text)))
    return False


def _name(attachment: Any) -> str:
    buffer = (ctypes.c_ushort * (raw.FPDFAttachment_GetName(attachment, None, 0) // 2))()
    raw.FPDFAttachment_GetName(attachment, buffer, ctypes.sizeof(buffer))
    name = bytes(buffer).decode("utf-16-le", "replace")
    return "".join(filter(str.isprintable, name)) or "without a name"


def _content(attachment: Any) -> bytes:
    length = ctypes.c_ulong()
    raw.FPDFAttachment_GetFile(attachment, None, 0, length)
    buffer = ctypes.create_string_buffer(length.value)
    raw.FPDFAttachment_GetFile(attachment, buffer, length.value, length)
    return buffer.raw
