"""Characters as fonts give them, to characters as people read them."""

import re

_PLAIN = str.maketrans(
    {"ﬀ": "ff", "ﬁ": "fi", "ﬂ": "fl", "ﬃ": "ffi", "ﬄ": "ffl", "\xa0": " ", "\r": None}
    | dict.fromkeys("\x02\ufffe\xad‐‑−", "-")  # PDFium gives the first two for a hyphen that ends a line
    | dict.fromkeys(map(chr, range(0xD800, 0xE000)), None)  # halves of a pair cannot be stored as UTF-8
)
_ODD = re.compile("[\x02\ufffe\xad‐‑−ﬀ-ﬄ\xa0\ud800-\udfff]")


def plain(text: str) -> str:
    return _ODD.sub(lambda odd: odd[0].translate(_PLAIN), text) if _ODD.search(text) else text
