"""Whether a file has a layer that is switched off. PDFium does not paint one, but gives its text."""

import mmap
import re
import zlib
from contextlib import suppress

_OFF = re.compile(rb"/OFF\s*\[\s*\d|/OFF\s+\d+ 0 R|/BaseState\s*/OFF|/ViewState\s*/OFF")
_STREAM = re.compile(rb"stream\r?\n")
_LONGEST = 1 << 20  # bytes of one stream of objects


def has_layers_off(data: bytes | mmap.mmap) -> bool:
    if _OFF.search(data):
        return True
    if data.find(b"/Catalog", 0) >= 0 and data.find(b"/OCProperties", 0) < 0:
        return False
    for packed in re.finditer(rb"/ObjStm", data):
        if stream := _STREAM.search(data, packed.end(), packed.end() + 500):
            with suppress(zlib.error):  # encrypted, or packed another way
                end = data.find(b"endstream", stream.end())
                if _OFF.search(zlib.decompressobj().decompress(data[stream.end() : end], _LONGEST)):
                    return True
    return False
