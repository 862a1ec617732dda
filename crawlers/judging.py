"""How likely a link is to be a report, or to lead to one. It only orders the work: content decides."""

import re
from urllib.parse import unquote, urlsplit

from crawlers.addresses import lasting
from crawlers.anchors import Anchor
from crawlers.messages import Link, Role
from crawlers.wording import ACTION, DECOY, FETCH, NEARBY, REPORT, SHELF, STORE, YEAR, subject, words

START = 200
NAMED = 100  # its own words name a report
NAMED_AROUND = 80  # a file whose row, heading or folder does
NAMED_PAGE = 75
LIKELY = 50  # from here up, a link that fails or is left over is worth telling
POSSIBLE = 30
PLAIN = 10
LAST = 0

_PDF = re.compile(r"\.pdf(?![a-z0-9])", re.IGNORECASE)
_OTHER_FILE = re.compile(
    r"\.(jpe?g|png|gif|svg|webp|ico|bmp|tiff?|css|js|json|woff2?|ttf|mp[34]|mov|avi|wmv|wav|webm|zip|gz|exe"
    r"|docx?|xls[xmb]?|pptx?|ppsx?|rtf|csv|txt|ics|vcf|rss|xml|epub)$",
    re.IGNORECASE,
)
# The download handlers of common content management systems.
_HANDLER = re.compile(
    r"/documentcenter/view/|/viewfile/|/show(published)?document|/(download|file|open)/?$|/download/\d"
    r"|(download|getfile|getdoc|viewdoc|docview|showfile|linkclick|blobload|attachment)\w*\.\w{3,4}\?"
    r"|/(download|getfile)\?|\.ashx|[?&](wpdmdl|adid|fileticket|download)=|[?&]export=download|/servlet/servlet\.",
    re.IGNORECASE,
)


def is_pdf_address(url: str) -> bool:
    return bool(_PDF.search(urlsplit(url).path))


def role_of(anchor: Anchor) -> Role | None:
    """None for a picture, a spreadsheet and the like."""
    parts = urlsplit(anchor.url)
    if _OTHER_FILE.search(parts.path):
        return None
    is_file = _PDF.search(f"{parts.path} {parts.query}") or _HANDLER.search(
        f"{parts.path}?{parts.query}".rstrip("?")
    )
    return "file" if is_file or "pdf" in words(anchor.text).split() else "page"


def file_score(anchor: Anchor, page_score: int) -> int | None:
    """None passes it over. The nearest words that say anything decide."""
    own, folders = _own_words(anchor)
    if REPORT.search(own):
        return NAMED
    if DECOY.search(own):
        return None
    for around in (words(anchor.row), words(anchor.heading), folders):
        if REPORT.search(around):
            return NAMED_AROUND
        if SHELF.search(around):
            return LIKELY + 10
        if DECOY.search(around):
            return LIKELY + 10 if SHELF.search(own) else None
    return LIKELY + 10 if SHELF.search(own) or page_score in range(LIKELY, START) else PLAIN


def seems_report(link: Link) -> bool:
    """Of a file: a chart or a policy among the publications is worth fetching, but is no sign of success."""
    own = _own_words(Anchor(link.url, link.text))[0]
    says_nothing_else = YEAR.search(own) or not link.text or FETCH.match(own)
    is_named = link.score >= NAMED_AROUND or REPORT.search(own)
    return bool(is_named or (link.score >= LIKELY and says_nothing_else))


def page_score(anchor: Anchor, page_score: int) -> int | None:
    """None passes it over."""
    own, folders = _own_words(anchor)
    if REPORT.search(own):
        return NAMED_PAGE
    if ACTION.search(f"{own} {folders}") and not SHELF.search(own):
        return None
    if SHELF.search(own):
        return LIKELY + 15
    if DECOY.search(own) or (DECOY.search(folders) and not SHELF.search(folders)):
        return LAST
    around = words(f"{anchor.row} {anchor.heading}")
    turns_the_page = anchor.embedded or not subject(anchor.text) or YEAR.search(own)
    if turns_the_page and (page_score in range(LIKELY, START) or REPORT.search(around)):
        return LIKELY + 5
    if STORE.search(own):
        return LIKELY
    if anchor.embedded or NEARBY.search(own) or SHELF.search(folders) or REPORT.search(folders):
        return POSSIBLE
    return PLAIN + 5 if page_score >= POSSIBLE else PLAIN


def _own_words(anchor: Anchor) -> tuple[str, str]:
    """The words of the link's text, last path segment and query; and those of its folders."""
    parts = urlsplit(lasting(anchor.url))
    folders, _, name = unquote(parts.path).rstrip("/").rpartition("/")
    return words(f"{anchor.text} {name} {unquote(parts.query)}"), words(folders)
