"""Text that is not Unicode. Nothing names its code page, so each is judged by the words that it gives."""

import re
from typing import NamedTuple

UNREADABLE = "\uf8fe"  # stands for a byte that makes no sense; an error only where its cell is used
ADVICE = "Save the file as UTF-8 (in Excel: CSV UTF-8)"

# As Excel saves CSV in the US: by default, as "MS-DOS" and as "Macintosh".
_PAGES = {"cp1252": "Windows-1252", "cp850": "MS-DOS text", "mac_roman": "Macintosh text"}
_LOWER = "àáâãäçèéêëíîïñóôõöøúûüßå"
_UPPER = "ÀÁÂÄÅÇÈÉÍÑÓÖÚÜ"
_SENSIBLE = re.compile(
    "|".join(
        (
            rf"(?<![A-Z]{{2}})(?!ñ[^aeiouáéíóúüa-z])(?!ñ$)(?:(?<=[A-Za-z])|(?=.[a-z]))[{_LOWER}]{{1,2}}(?![A-Z])",
            rf"(?<![a-z])(?:(?<=[A-Z])|(?=.[A-Za-z]))[{_UPPER}]",
            r"(?<![a-z])[–—]|[–—](?![aeo]\w?\w?\b)",  # else it is a Macintosh ñ
            r"[’´\xa0\xad]",
            r"(?<![A-Za-z])[‘“«£€¥¢§¶•·×±½¼¾©†‡à](?![a-z]*[^\0-\x7f’”»])|(?<![A-Za-z])[‘“«]",
            r"[”»…®™°º¹²³†‡](?![A-Za-z])",
        )
    ),
    re.MULTILINE,
)
_NOT_ASCII = re.compile(r"[^\0-\x7f]")


class Decoded(NamedTuple):
    text: str
    note: str | None = None  # what was assumed


def decode_legacy(content: bytes) -> Decoded:
    """Line by line, as one line pasted from elsewhere should not garble a file that is otherwise UTF-8."""
    lines = re.split(rb"(?<=\n)|(?<=\r)(?!\n)", content)
    texts = [_as_utf_8(line) for line in lines]
    legacy = {at: lines[at] for at, text in enumerate(texts) if text is None}
    readings = {page: {at: _marked(line, page) for at, line in legacy.items()} for page in _PAGES}
    sound = [page for page, read in readings.items() if not any(UNREADABLE in text for text in read.values())]
    agreed = len({tuple(readings[page].values()) for page in sound}) == 1
    page = sound[0] if agreed else "cp1252"
    read = readings[page]
    text = "".join(read.get(at, known or "") for at, known in enumerate(texts))
    for at, line in read.items():
        if word := re.search(r"[^\s,;\"|]*[^\W\0-\x7f][^\s,;\"|]*", line):
            return Decoded(
                text, f"It is not UTF-8, and was read as {_PAGES[page]}: '{word[0]}', line {at + 1}."
            )
    return Decoded(text)


def _as_utf_8(line: bytes) -> str | None:
    try:
        return line.decode()
    except UnicodeDecodeError:
        return None


def _marked(line: bytes, page: str) -> str:
    text = line.decode(page, errors="replace")
    sensible = {at for found in _SENSIBLE.finditer(text) for at in range(*found.span())}
    return _NOT_ASCII.sub(lambda found: found[0] if found.start() in sensible else UNREADABLE, text)
