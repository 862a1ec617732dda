"""The text around a table: titles, the sentence that introduces it, and footnotes."""

import re

from extractors.tables.model import Line
from extractors.text.scales import find_scale

_MARKED = re.compile(r"([*#†‡]+)|\(?(\d|[a-z])[).]?\s")
_CAPTION = re.compile(
    r"(?:table|exhibit|chart|schedule|appendix) (?:[a-z]?-?\d[\w.-]*|[ivx]+|[a-z])"
    r"(?:$|[:.]| ?[-–—]| (?-i:[A-Z]))",
    re.IGNORECASE,
)
_PLAN_AND_ASIDE = re.compile(
    r"(?i)(?!schedule|statement|summary)[^()]*\b(?:plan|fund|system|trust)\b[^()]*\("
)
CONTINUED = re.compile(r"[-–—,( ]*\b(?:continued|cont['’]?d|cont|concluded)\b[.) ]*", re.IGNORECASE)


def is_prose(line: Line) -> bool:
    return line.prose


def is_caption(text: str) -> bool:
    """Whether it numbers a new table, as "Exhibit 4" does."""
    return bool(_CAPTION.match(text)) and not CONTINUED.search(text)


def is_schedule_title(text: str) -> bool:
    """Under a table, it opens the next one, and its scale is that one's."""
    return is_caption(text) or text.lower().startswith(("schedule of", "statement of", "summary of"))


def is_one_plans_scale(title: str) -> bool:
    """As in "Police Fund (in thousands)", which says nothing of the next plan's table."""
    return bool(find_scale(title) and _PLAN_AND_ASIDE.match(title))


def is_title(line: Line) -> bool:
    text = line.text
    if not text or is_prose(line) or line.words[0].raised or text[0] in "*#†":
        return False
    long_words = [word.text for word in line.words if len(word.text) > 3]
    if (
        len(long_words) > 4
        and sum(word[0].islower() for word in long_words) > 1
        and "," in text[:-6] + text[-1]
    ):
        return False
    return not (text[0].islower() and text[-1] in ".:,") and not (text[-1] == "." and len(line.words) > 4)


def intro_of(above: list[Line]) -> str:
    """The last sentence of the paragraph that ends just above a table."""
    near = above[-8:]
    last = max((at for at, line in enumerate(near) if is_prose(line)), default=None)
    if last is None:
        return ""
    end = last + 2 if last + 1 < len(near) and near[last].text[-1] not in ".:" else last + 1
    start = last
    while start and last - start < 3 and is_prose(near[start - 1]):
        start -= 1
    text = " ".join(line.text for line in near[start:end])
    return re.split(r"(?<=[a-z\d)]{2})\. (?=[A-Z])", text)[-1]


def footnotes_of(lines: list[Line]) -> dict[str, str]:
    """By mark. Where a mark is used twice on a page, the note nearest below the table counts."""
    notes: dict[str, str] = {}
    mark, bottom = "", 0.0
    for line in lines:
        first = line.words[0]
        text = " ".join([word.text for word in line.words])
        found = None if line.entries else _MARKED.match(text)
        new = first.text.strip("()") if first.raised else (found[1] or found[2]) if found else ""
        if new:
            mark = "" if new in notes else new
        elif line.entries or line.bottom - bottom > 1.6 * line.size:
            mark = ""
        if mark:
            notes[mark] = f"{notes.get(mark, '')} {text}".strip()
        bottom = line.bottom
    return notes
