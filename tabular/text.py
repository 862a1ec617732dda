"""A text file in whatever encoding an editor or Windows saved it."""

import codecs
import unicodedata
from pathlib import Path

from actuarial.errors import InputError
from tabular.code_pages import Decoded, decode_legacy

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_bytes(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from None


def read_text(path: Path) -> str:
    return decode(read_bytes(path), str(path)).text


def decode(content: bytes, name: str) -> Decoded:
    """With plain newlines."""
    encoding = next((encoding for mark, encoding in _MARKS if content.startswith(mark)), None)
    if encoding is None and content[:200].count(0) > len(content[:200]) / 3:
        encoding = "utf-16-be" if content[0] == 0 else "utf-16-le"
    try:
        text, note = content.decode(encoding or "utf-8"), None
    except UnicodeDecodeError as error:
        if encoding:
            raise InputError(f"{name}: it is cut off or damaged at byte {error.start:,}") from None
        text, note = decode_legacy(content)
    text = text.rstrip("\0\x1a")
    if "\0" in text:
        raise InputError(f"{name}: it is not a text file or a spreadsheet")
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n").replace("\ufeff", "")
    return Decoded(text if text.isascii() else unicodedata.normalize("NFC", text), note)
