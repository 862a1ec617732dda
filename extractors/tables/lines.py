"""Splits each line of a page into its label and the figures that stand apart from it."""

import re
from dataclasses import replace
from itertools import pairwise

from extractors.pdf.words import Word
from extractors.tables.model import Entry, Line, Phrase
from extractors.text.dates import DATE, MONTH
from extractors.text.figures import parse_figure
from extractors.text.scales import SCALE_WORDS

WIDE_GAP = 0.75  # of the font size; a space is about 0.28

_NUMBERING = re.compile(
    r"\(?(?:[a-zA-Z]|\d{1,2}|[ivx]{2,4}|[IVX]{2,4})(?:\.?\)|\.)(?:[a-z]\.)?|[^\w\s$(%*#†‡/&\"“\[<]"
    r"|[\ue000-\uf8ff\xc0-\xff]"  # a bullet from a font of symbols
)
_STARTS_LABEL = re.compile(r"[^\W\d]|%|[(“\"][A-Za-z]{3}|(?:19|20)\d\d(?:[-/]\d+)? [A-Za-z]{3}")
_BARE_NUMBERING = re.compile(r"[a-zA-Z]|\d{1,3}")
_YEAR = re.compile(r"(?:19[5-9]\d|20\d\d)[*#†a-d1-9]{0,3}|\((?:19|20)\d\d\)")
_MONTH = re.compile(rf"{MONTH}\.?", re.IGNORECASE)
_BLANK = re.compile(r"n/?a\*?|n\.a\.|tbd|none|infinite|[%$)]|[*#†‡]+", re.IGNORECASE)
_UNIT = re.compile(r"years?|yrs?\.?|months?", re.IGNORECASE)
_MARK = re.compile(r"[*#†‡]+$")
_NOTE_NUMBER = re.compile(r"\((?:[a-z]|\d)\)")
_FIGURE_STARTS = frozenset("0123456789$(+-–—‒―.")


def read_line(words: list[Word]) -> Line:
    body = [word for word in words if not word.raised] or words
    indent, numbering = body[0].x0, ""
    if _is_numbering(body):
        numbering, body = body[0].text, body[1:]
    label, entries = _split(body)
    line = Line(words, phrases_of(label), entries, indent, numbering)
    if entries and _only_numbers_columns(line):
        line.phrases, line.entries = phrases_of(body), []
    for word in words:
        if word.raised or (word.text[-1] in "*#†‡" and not parse_figure(word.text)):
            _attach_mark(line, word)
    if len(line.phrases) > 1 and line.entries:
        _set_aside(line)
    return line


def phrases_of(words: list[Word]) -> list[Phrase]:
    cuts = [at for at, (a, b) in enumerate(pairwise(words), 1) if b.x0 - a.x1 > WIDE_GAP * b.size]
    return [Phrase.of(words[a:b]) for a, b in pairwise([0, *cuts, len(words)]) if b > a]


def _is_numbering(words: list[Word]) -> bool:
    if len(words) < 2 or not _STARTS_LABEL.match(" ".join(word.text for word in words[1:3])):
        return False
    first, gap = words[0].text, (words[1].x0 - words[0].x1) / words[1].size
    return bool(_NUMBERING.fullmatch(first) or (gap > 0.6 and _BARE_NUMBERING.fullmatch(first)))


def _split(words: list[Word]) -> tuple[list[Word], list[Entry]]:
    """The words before the first figure of a table, and the figures. Text after them is let go."""
    entries: list[Entry] = []
    start = len(words)
    for at, word in enumerate(words):
        figure = parse_figure(word.text) if word.text[0] in _FIGURE_STARTS else None
        if figure is None or _YEAR.fullmatch(word.text):
            if entries and _starts_another_table(words[at:]):
                break
            continue
        if (
            figure.dash
            and entries
            and entries[-1].figure.dash
            and word.x0 - entries[-1].word.x1 < word.size / 2
        ):
            continue  # "- -" is one nil
        first = at
        while first and at - first < 2 and _is_sign(words, first - 1):
            if first < at and words[first - 1].text == words[first].text:
                break
            first -= 1
        signs = "".join(sign.text for sign in words[first:at])
        if not _stands_apart(words, first, at, bool(entries)):
            continue
        if not entries and _NOTE_NUMBER.fullmatch(word.text) and first and _is_close(words[first - 1], word):
            continue
        percent = figure.percent or (at + 1 < len(words) and words[at + 1].text in ("%", "%)"))
        dollars = figure.dollars or ("$" in signs and not percent)
        if (percent, dollars) != (figure.percent, figure.dollars):
            figure = replace(figure, percent=percent, dollars=dollars)
        if "(" in signs and figure.number > 0:
            figure = replace(figure, number=-figure.number)
        previous_end = words[first - 1].x1 if first else 0.0
        sign_is_mine = first < at and (not entries or words[first].x0 - previous_end > 0.3 * word.size)
        entries.append(Entry(figure, word, words[first if sign_is_mine else at].x0, [figure.mark]))
        start = min(start, first)
    label = words[:start]
    while entries and label and _BLANK.fullmatch(label[-1].text):
        label.pop()
    return label, entries


def _is_sign(words: list[Word], at: int) -> bool:
    """A worked sum may set "÷", "x" or "=" before a figure, far from its label."""
    is_operator = words[at].text in ("÷", "x", "×", "=") and at == 1 + max(
        (other for other in range(at) if not _is_filler(words[other])), default=at
    )
    return words[at].text in ("$", "(", "$(", "($") or (
        is_operator and words[at].x0 - words[at - 1].x1 > 3 * words[at].size
    )


def _starts_another_table(words: list[Word]) -> bool:
    return len(words) > 2 and all(
        word.text.isalpha() and not _BLANK.fullmatch(word.text) for word in words[:2]
    )


def _is_close(left: Word, right: Word) -> bool:
    return right.x0 - left.x1 <= WIDE_GAP * right.size


def _is_filler(word: Word) -> bool:
    return bool(parse_figure(word.text) or _BLANK.fullmatch(word.text))


def _stands_apart(words: list[Word], first: int, at: int, among_figures: bool) -> bool:
    word = words[at]
    after = words[at + 1] if at + 1 < len(words) else None
    if after and _UNIT.fullmatch(after.text):
        return False
    if (
        after
        and after.text.lower() in SCALE_WORDS
        and first
        and not _is_close(words[first - 1], words[first])
    ):
        return at + 2 == len(words) or not _is_close(after, words[at + 2])
    if after and _is_close(word, after) and not (_is_filler(after) or _NOTE_NUMBER.fullmatch(after.text)):
        return False
    if not first:
        return not (after and _is_close(word, after) and word.text.isdigit() and len(word.text) < 3)
    before = words[first - 1]
    if _MONTH.fullmatch(before.text) and len(word.text) < 3:
        return False
    if not _is_close(before, words[first]):
        return True
    if among_figures:
        return _is_filler(before) and not _NOTE_NUMBER.fullmatch(word.text)
    if first < at and not _is_close(words[first], word):
        return True
    # A long label can run up to its figures.
    rest = words[at:]
    amounts = sum("," in other.text or "%" in other.text for other in rest)
    return ("," in word.text or "%" in word.text) and amounts > 1 and all(map(_is_filler, rest))


def _only_numbers_columns(line: Line) -> bool:
    """Such as "(1) (2) (3)" over the columns, or a page number."""
    texts = [entry.word.text for entry in line.entries]
    if all(_NOTE_NUMBER.fullmatch(text) or text in "-–+" for text in texts):
        return any(map(_NOTE_NUMBER.fullmatch, texts))
    if texts[:3] in (["(1)", "(2)", "(3)"], ["(2)", "(3)", "(4)"]):
        return True
    if line.phrases:
        return False
    counts_up = all(text.isdigit() for text in texts) and all(
        int(b) == int(a) + 1 for a, b in pairwise(texts)
    )
    has_words = any(len(word.text) > 3 and word.text.isalpha() for word in line.words)
    return (counts_up and len(texts) > 2) or (has_words and not any("," in text for text in texts))


def _attach_mark(line: Line, word: Word) -> None:
    stars = _MARK.search(word.text)
    marks = re.findall(r"\w+|[^\w\s(),]+", word.text) if word.raised else [stars[0]] if stars else []
    owners = [entry for entry in line.entries if entry.word.x0 < word.x0]
    (owners[-1].marks if owners else line.marks).extend(marks)


def _set_aside(line: Line) -> None:
    """A bulleted label may have, to its left, part of a heading for its group of rows."""
    for at, phrase in enumerate(line.phrases[1:], 1):
        bullet = phrase.words[0].text
        if len(bullet) == 1 and not bullet.isalnum() and _NUMBERING.fullmatch(bullet):
            words = [word for later in line.phrases[at:] for word in later.words][1:]
            if words and not DATE.fullmatch(words[0].text):
                line.aside = " ".join(earlier.text for earlier in line.phrases[:at])
                line.phrases, line.indent, line.numbering = phrases_of(words), phrase.x0, bullet
                return
