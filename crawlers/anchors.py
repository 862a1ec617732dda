"""Everything on a page that points somewhere, with the words around it."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

from lxml.html import HtmlElement

from crawlers.addresses import absolute

_HEADINGS = {"title", "h1", "h2", "h3", "h4", "h5", "h6", "caption", "summary", "legend"}
_ROWS = ("tr", "li", "p", "dd")
_MENUS = ("nav", "footer")
_EMBEDS = {"iframe": "src", "frame": "src", "embed": "src", "object": "data"}
_DATA_ATTRIBUTES = ("data-href", "data-url", "data-file", "data-pdf", "data-downloadurl", "data-src")
_SCRIPTED_JUMP = re.compile(  # not the first half of an address that the script puts together
    r"""(?:\bopen\s*\(|location(?:\.href)?\s*=|location\.\w+\()\s*['"]([^'"]+)['"](?!\s*\+)"""
)
_QUOTED_PDF = re.compile(r"""['"]([^'"<>\n]{1,500}\.pdf(?:\?[^'"<>\s]{0,500})?)\\?['"]""", re.IGNORECASE)
_SAVED_NAME = re.compile(  # what a script calls the file that it saves, which is no address
    r"""(\.download\s*=|['"]download['"]\s*,|\bsaveAs\([^,;]{1,200},)\s*['"][^'"\n]{1,500}['"]"""
)
_ESCAPE = re.compile(r"\\+(?:u([0-9a-f]{4})|x([0-9a-f]{2})|/)", re.IGNORECASE)  # doubled in nested JSON
_REFRESH = re.compile(r"""url\s*=\s*['"]?([^'"]+)""", re.IGNORECASE)
_LONGEST_TEXT = 200


@dataclass(frozen=True, slots=True)
class Anchor:
    url: str
    text: str = ""
    row: str = ""  # the table row or list item, if it is about this link alone
    heading: str = ""
    embedded: bool = False  # shown as part of the page, or in its place
    in_menu: bool = False


def anchors(root: HtmlElement, address: str) -> Iterator[Anchor]:
    base = next((absolute(href, address) for href in root.xpath("//base/@href")), None) or address
    heading = ""
    for element in root.iter("*"):
        if element.tag in _HEADINGS and not is_in_menu(element):
            heading = text_of(element)
        for reference, embedded in _references(element):
            if not reference.startswith("#") and (url := absolute(reference, base)):
                in_menu = is_in_menu(element)
                yield Anchor(
                    url, _label(element), row_of(element), "" if in_menu else heading, embedded, in_menu
                )


def is_address(value: str) -> bool:
    """Of an option in a drop-down list."""
    return bool(re.search(r"^(https?:)?/|\.pdf\b|\.\w+\?", value, re.IGNORECASE))


def _references(element: HtmlElement) -> Iterator[tuple[str, bool]]:
    tag, href = element.tag, element.get("href", "")
    if href and (tag in ("a", "area") or (tag == "link" and element.get("rel") == "next")):
        yield href, False
    if tag in _EMBEDS and (source := element.get(_EMBEDS[tag])):
        yield source, True
    if tag == "meta" and element.get("http-equiv", "").lower() == "refresh":
        yield from ((target, True) for target in _REFRESH.findall(element.get("content", "")))
    if tag == "option" and is_address(element.get("value", "")):
        yield element.get("value"), False
    if tag == "script":
        script = _SAVED_NAME.sub("", _unescaped(element.text or ""))
        yield from ((target.rstrip("\\"), True) for target in _QUOTED_PDF.findall(script))
        yield from ((target, False) for target in _SCRIPTED_JUMP.findall(script))
    elif tag not in ("img", "source", "video"):
        for name in _DATA_ATTRIBUTES:
            if re.search("[/.]", element.get(name, "")):
                yield element.get(name), tag in _EMBEDS
        handlers = _unescaped(
            f"{element.get('onclick', '')} {href if href.startswith('javascript:') else ''}"
        )
        yield from ((url, False) for url in _SCRIPTED_JUMP.findall(handlers) or _QUOTED_PDF.findall(handlers))


def _unescaped(script: str) -> str:
    return _ESCAPE.sub(lambda escape: chr(int(escape[1] or escape[2] or "2f", 16)), script)


def _label(element: HtmlElement) -> str:
    if element.tag == "script":
        return ""
    named = [element.get(name, "") for name in ("title", "aria-label", "download")]
    pictured = [image.get("alt", "") for image in islice(element.iter("img"), 2)]
    return " ".join(dict.fromkeys(filter(None, [text_of(element), *named, *pictured])))[:_LONGEST_TEXT]


def row_of(element: HtmlElement) -> str:
    row = next(element.iterancestors(*_ROWS), None)
    if row is None or len({link.get("href") for link in islice(row.iter("a"), 4)}) > 1:
        return ""
    return text_of(row)


def is_in_menu(element: HtmlElement) -> bool:
    return next(element.iterancestors(*_MENUS), None) is not None


def text_of(element: HtmlElement) -> str:
    return " ".join(" ".join(islice(element.itertext(), 40)).split())[:_LONGEST_TEXT]
