"""Text that a tagged PDF offers a screen reader in place of what is printed, and that PDFium prefers."""

import ctypes

import numpy as np
import pypdfium2.raw as raw

from extractors.pdf.addresses import Ints, by_address, pointer
from extractors.pdf.drawing import Drawing

_KEY = b"ActualText"

_mark_count = by_address(raw.FPDFPageObj_CountMarks)
_mark = by_address(raw.FPDFPageObj_GetMark)
_kind_of_value = by_address(raw.FPDFPageObjMark_GetParamValueType)
_value = by_address(raw.FPDFPageObjMark_GetParamBlobValue)
_remove = by_address(raw.FPDFPageObjMark_RemoveParam)


def drop_stand_in_figures(drawing: Drawing, texts: Ints) -> bool:
    """From the page as it is loaded, and says whether there were any. Stand-ins for letters stay."""
    counts, dropped = drawing.ask(_mark_count, texts), False
    value, length = np.zeros(200, np.uint8), np.zeros(1, np.uint64)
    for at, count in zip(texts[counts > 0].tolist(), counts[counts > 0].tolist(), strict=True):
        for index in range(count):
            mark = pointer(_mark(drawing.pointers[at], ctypes.c_ulong(index)))
            if _kind_of_value(mark, _KEY) == raw.FPDF_OBJECT_STRING:
                value[:] = 0
                _value(mark, _KEY, value.ctypes, ctypes.c_ulong(value.nbytes), length.ctypes)
                if ((value >= ord("0")) & (value <= ord("9"))).sum() >= 2:
                    dropped |= bool(_remove(drawing.pointers[at], mark, _KEY))
    return dropped
