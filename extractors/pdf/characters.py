"""Characters as fonts give them, to characters as people read them."""

import re

_PLAIN = str.maketrans(
    {"ﬀ": "ff", "ﬁ": "fi", "ﬂ": "fl", "ﬃ": "ffi", "ﬄ": "ffl", "\xa0": " ", "‚": ","}
    | dict.fromkeys(
        "\x02\ufffe\xad‐‑−˗⁃➖﹘﹣", "-"
    )  # PDFium gives the first two for a hyphen that ends a line
    | {chr(0xFEE0 + code): chr(code) for code in range(0x21, 0x7F)}  # full-width forms
    | dict.fromkeys(map(chr, range(0xD800, 0xE000)), None)  # halves of a pair cannot be stored as UTF-8
)
_ODD = re.compile("[" + "".join(map(chr, _PLAIN)) + "]")


def plain(text: str) -> str:
    if text.isascii():
        return text.replace("\x02", "-")
    return _ODD.sub(lambda odd: odd[0].translate(_PLAIN), text)
