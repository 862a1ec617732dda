"""The text around a table: titles, the sentence that introduces it, and footnotes."""

import re

from extractors.tables.model import Line

_MARKED = re.compile(r"([*#†‡]+)|\(?(\d|[a-z])[).]?\s")


def is_prose(line: Line) -> bool:
    longest = max((phrase.words for phrase in line.phrases), key=len, default=[])
    lower = sum(word.text[0].islower() for word in longest)
    return len(longest) >= 9 and lower >= 0.55 * len(longest)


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
    text = " ".join(line.text for line in near[max(last - 2, 0) : end])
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
