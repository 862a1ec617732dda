"""Which pages get a second look, in a browser.

The look's score says how sure we are of reports there. From NAMED_PAGE up, a page that yields none is told.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from urllib.parse import parse_qsl, urlsplit

from lxml.html import HtmlElement

from crawlers import scripted
from crawlers.anchors import Anchor
from crawlers.judging import LAST, LIKELY, NAMED_PAGE, POSSIBLE, START, seems_report
from crawlers.messages import Link
from crawlers.wording import YEAR, subject, words

_RANK = LIKELY - 2  # after the likely pages and the sitemaps, and before the rest
_LAST_RESORT = LAST - 1
_FEW_LINKS = 5  # on a home page that scripts draw


def in_browser(link: Link, score: int, rank: int = _RANK) -> Link:
    return replace(link, score=score, in_browser=True, rank=rank)


class SecondLooks:
    def __init__(self) -> None:
        self._choices_met: dict[str, set[str]] = defaultdict(set)

    def added_to(
        self,
        page: Link,
        root: HtmlElement,
        anchors: Sequence[Anchor],
        found: list[Link],
        news: Sequence[Link],
    ) -> list[Link]:
        """`found` are the page's links, and `news` those of them that the crawl had not met."""
        is_named = NAMED_PAGE <= page.score < START or scripted.is_headed_as_reports(root)
        is_likely = is_named or LIKELY <= page.score < START
        choices, met = scripted.unlinked_choices(root, anchors), self._choices_met[_without_year(page)]
        if choices and (is_likely or any(map(_is_report, found))):
            if choices <= met:  # the same page, showing another year
                return found
            met |= choices
            return [*found, in_browser(page, NAMED_PAGE)]

        # Menus are alike on every page, so only the first page is credited with them.
        own = {anchor.url for anchor in anchors if not anchor.in_menu or page.score >= START}
        in_menus = {anchor.url for anchor in anchors} - own
        if any(_is_report(new) for new in found if new.url not in in_menus):
            return found
        onward = [
            new for new in news if new.role == "page" and new.score >= LIKELY and new.url in own - {page.url}
        ]
        if is_named:  # then its reports are in its frames, if anywhere
            framed = {anchor.url for anchor in anchors if anchor.embedded} & {new.url for new in onward}
            found = [replace(new, score=NAMED_PAGE) if new.url in framed else new for new in found]
        look = _look_at(page, len(anchors), onward, is_named, is_likely)
        return [*found, look] if look and scripted.has_scripts(root) else found


def _without_year(page: Link) -> str:
    parts = urlsplit(page.url)
    query = [pair for pair in parse_qsl(parts.query) if not YEAR.search(words(pair[1]))]
    return f"{parts.netloc}{YEAR.sub('', parts.path)}{query}"


def _look_at(page: Link, links: int, onward: Sequence[Link], is_named: bool, is_likely: bool) -> Link | None:
    """At a page that shows no report."""
    if onward:  # they may be only a side bar beside the list
        is_hub = not is_named or any(_continues(page, new) for new in onward)
        return None if is_hub else in_browser(page, LIKELY)
    if is_likely:
        return in_browser(page, NAMED_PAGE if is_named else LIKELY)
    if page.score >= START:  # scripts may draw its menu; opened only if the site has given nothing by then
        return in_browser(page, POSSIBLE, _RANK if links < _FEW_LINKS else _LAST_RESORT)
    return None


def _continues(page: Link, new: Link) -> bool:
    """A page of a year, a next page, a frame or a page beneath."""
    is_beneath = new.url.startswith(f"{page.url.rstrip('/')}/")
    return is_beneath or not subject(new.text) or bool(YEAR.search(words(new.text)))


def _is_report(link: Link) -> bool:
    return link.role == "file" and seems_report(link)
