"""A PDF's pages as text, words and pictures."""

import importlib
from typing import TYPE_CHECKING

from extractors.pdf.options import Limits, ReadOptions
from extractors.pdf.words import Word

if TYPE_CHECKING:
    from extractors.pdf.document import Pdf, open_pdf

__all__ = ["Limits", "Pdf", "ReadOptions", "Word", "open_pdf"]


def __getattr__(name: str) -> object:
    """Every command reads the options, and most of them never need PDFium or NumPy."""
    if name not in __all__:
        raise AttributeError(name)
    return getattr(importlib.import_module("extractors.pdf.document"), name)
