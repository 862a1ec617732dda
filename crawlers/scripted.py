"""Signs, in a page's plain HTML, that a browser would see reports where we see none."""

import re
from collections.abc import Iterable, Iterator

from lxml.html import HtmlElement

from crawlers.anchors import Anchor, is_address, is_in_menu, row_of, text_of
from crawlers.wording import FETCH, REPORT, YEAR, YEAR_LIST, subject, words

_POSTBACK = re.compile(r"__doPostBack|DoPostBackWithOptions|\.submit\(")
_GRID_PAGE = re.compile(r"Page(\$|%24)")
_VIEWER = re.compile(r"viewer|pdf\.?js|pdf(\.min)?\.m?js|flipbook", re.IGNORECASE)
_TABS = (
    "//button | //*[@role='tab' or @role='option' or @data-year] | //a[starts-with(@href, '#') or @onclick]"
)
_DRAWN_LISTS = "//*[(@role='combobox' or @aria-haspopup='listbox') and not(self::select)]"
_FEW_LETTERS = 300


def has_scripts(root: HtmlElement) -> bool:
    return any("json" not in script.get("type", "") for script in root.iter("script"))


def is_headed_as_reports(root: HtmlElement) -> bool:
    headings = (heading for heading in root.iter("title", "h1", "h2") if not is_in_menu(heading))
    return any(REPORT.search(words(text_of(heading))) for heading in headings)


def looks_like_viewer(root: HtmlElement) -> bool:
    """As against an error page, which has the whole site around it."""
    shown = "".join(root.xpath("//body//text()[not(ancestor::script or ancestor::style)]"))
    marks = " ".join(root.xpath("//script/@src | //iframe/@src | //@id"))
    if has_scripts(root) and (len("".join(shown.split())) < _FEW_LETTERS or _VIEWER.search(marks)):
        return True
    return any(FETCH.match(words(_label(button))) for button in _form_buttons(root))


def unlinked_choices(root: HtmlElement, anchors: Iterable[Anchor]) -> frozenset[str]:
    """The years, reports and further pages that only a drop-down list, a tab or a postback leads to."""
    linked = {
        year
        for anchor in anchors
        for year in YEAR.findall(words(f"{anchor.text} {anchor.row} {anchor.heading} {anchor.url}"))
    }
    options = (option for option in root.iter("option") if not is_address(option.get("value", "")))
    offered = {year for option in options for year in YEAR.findall(words(text_of(option)))}
    choices = set()
    if has_scripts(root):
        openers = (words(_label(one)) for one in root.xpath(_DRAWN_LISTS) if not is_in_menu(one))
        choices |= {"years" for label in openers if YEAR_LIST.fullmatch(label) or YEAR.fullmatch(label)}
        labels = (words(text_of(tab)) for tab in root.xpath(_TABS) if not is_in_menu(tab))
        offered.update(year for label in labels if not subject(label) for year in YEAR.findall(label))
    for button in _form_buttons(root):
        said = words(f"{_label(button)} {row_of(button)}")
        offered.update(YEAR.findall(said))
        if REPORT.search(said) or _GRID_PAGE.search(button.get("href", "")):
            choices.add(said)
    return frozenset(choices | (offered - linked))


def _form_buttons(root: HtmlElement) -> Iterator[HtmlElement]:
    for element in root.iter("a", "button", "input"):
        in_form = next(element.iterancestors("form"), None) is not None
        kind = element.get("type", "submit" if element.tag == "button" else "")
        script = f"{element.get('href', '')} {element.get('onclick', '')}"
        submits = _POSTBACK.search(script) or (in_form and kind in ("submit", "image"))
        if submits and not is_in_menu(element):
            yield element


def _label(button: HtmlElement) -> str:
    return text_of(button) or button.get("value") or button.get("alt") or button.get("title") or ""
