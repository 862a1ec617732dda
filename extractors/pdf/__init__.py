"""A PDF's pages as text, words and pictures. This package knows typography and nothing of pensions."""

from extractors.pdf.document import Pdf, open_pdf
from extractors.pdf.options import Limits, ReadOptions
from extractors.pdf.words import Word

__all__ = ["Limits", "Pdf", "ReadOptions", "Word", "open_pdf"]
