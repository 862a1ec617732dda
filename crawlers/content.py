"""What a response really holds, whatever its address and headers claim."""

import re
from email.message import Message
from urllib.parse import unquote, urlsplit

_PDF_HEADER = re.compile(rb"""(?<!["'`])%PDF-\d""")  # a viewer's script may quote it
_PDF_OBJECT = re.compile(rb"\d \d{1,5} obj\b")
_TITLE = re.compile(rb"<title[^>]{0,200}>([^<]{1,200})", re.IGNORECASE)
_CHALLENGE_TITLE = re.compile(
    r"just a moment|attention required|access denied|request rejected|captcha|are you (a )?(human|robot)"
    r"|security check|pardon our interruption",
    re.IGNORECASE,
)
_CHALLENGE_MARK = re.compile(rb"Incapsula incident ID|cf-browser-verification|_cf_chl_opt|/sgcaptcha/")
_LONGEST_NAME = 150
TELLING_BYTES = 4096  # a PDF's header lies within them


def is_pdf(body: bytes) -> bool:
    return bool(_PDF_HEADER.search(body[:TELLING_BYTES]))


def is_cut_off(pdf: bytes) -> bool:
    """A revised PDF has several end marks, and some servers append a web page after the last."""
    end = pdf.rfind(b"%%EOF")
    return end < 0 or bool(_PDF_OBJECT.search(pdf, end))


def page_title(body: bytes) -> str:
    match = _TITLE.search(body[:100_000])
    return _printable(match[1].decode("utf-8", "replace")) if match else ""


def is_challenge(body: bytes) -> bool:
    """A firewall's test for browsers, which may come with any status."""
    return bool(_CHALLENGE_TITLE.search(page_title(body)) or _CHALLENGE_MARK.search(body[:20_000]))


def describe(body: bytes) -> str:
    if not body.strip():
        return "an empty file"
    if not body.lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"<"):
        return "a file of another kind"
    return f'a web page titled "{title}"' if (title := page_title(body)) else "a web page"


def file_name(disposition: str, addresses: tuple[str, ...], text: str) -> str:
    """The server's name for a PDF, else the one in an address, else the link's words."""
    header = Message()
    header["Content-Disposition"] = _printable(disposition)
    segments = [unquote(urlsplit(address).path).rstrip("/").rpartition("/")[2] for address in addresses]
    in_address = next((segment for segment in segments if segment.lower().endswith(".pdf")), "")
    served = re.split(r"[/\\]", unquote(header.get_filename("")))[-1]
    name = _printable(re.sub(r'[/\\:*?"<>|]', " ", served or in_address or text or segments[0]))
    stem = name[:-4] if name.lower().endswith(".pdf") else name
    return f"{stem[:_LONGEST_NAME].strip('. ') or 'report'}.pdf"


def _printable(text: str) -> str:
    return " ".join("".join(letter if letter.isprintable() else " " for letter in text).split())
