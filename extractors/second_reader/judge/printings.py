"""Finds an answer's text on its page, where its value is that text at some scale."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from math import isclose

from actuarial.fields import FIELDS
from extractors.advice import Answer
from extractors.pdf.words import Word
from extractors.tables.layout import Layout
from extractors.tables.model import Cell
from extractors.text.figures import parse_figure
from extractors.text.labels import plain
from extractors.vocabulary.key_words import choice_named

SCALES = (1.0, 1e3, 1e6, 1e9)

_SPELLED = "zero one two three four five six seven eight nine ten eleven twelve".split()  # noqa: SIM905
_FRACTIONS = {"¼": 0.25, "½": 0.5, "¾": 0.75, "1/4": 0.25, "1/2": 0.5, "3/4": 0.75, "one-half": 0.5}
_NUMBER = re.compile(
    r"(?<![\w.,/])(?:(?P<digits>\d{1,3}(?:,\d{3})+|\d+|(?=\.\d))(?:\.(?P<decimals>\d+))?"
    rf"|(?P<spelled>{'|'.join(_SPELLED)})\b)(?:(?: and |[ -])?(?P<fraction>{'|'.join(_FRACTIONS)}))?"
    r"(?![\d/]|[,.]\d)(?P<percent>\)? ?(?:%|per ?cent))?",
    re.IGNORECASE,
)


@dataclass(frozen=True, slots=True, eq=False)
class Printing:
    words: list[Word]
    line: int  # in the page's layout
    printed: float | str  # before scale; a rate as a fraction
    step: float = 0.0
    scale: float = 1.0  # that the answer's value implies
    cell: Cell | None = None


def numbers_in(text: str) -> Iterator[tuple[float, float, re.Match[str]]]:
    """Each without its sign, and with the unit of its last digit."""
    for found in _NUMBER.finditer(text):
        decimals = found["decimals"] or ""
        if found["spelled"]:
            number = float(_SPELLED.index(found["spelled"].lower()))
        else:
            number = float(f"0{found['digits'].replace(',', '')}.{decimals}0")
        yield number + _FRACTIONS.get((found["fraction"] or "").lower(), 0), 10.0 ** -len(decimals), found


def printings_of(answer: Answer, layout: Layout) -> list[Printing]:
    if isinstance(answer.value, str):
        return list(_phrases(answer, layout))
    whole = parse_figure(answer.printed.replace(" ", ""))
    numbers = [abs(whole.number)] if whole else [number for number, _, _ in numbers_in(answer.printed)]
    unit = FIELDS[answer.field].unit
    scales = {"dollars": SCALES, "fraction": (0.01,)}.get(unit, (1.0,))
    for number in numbers:
        for scale in scales:
            if isclose(number * scale, abs(answer.value), rel_tol=1e-9):
                return list(_numbers(answer, number, scale, layout))
    return []


def _numbers(answer: Answer, number: float, scale: float, layout: Layout) -> Iterator[Printing]:
    field = FIELDS[answer.field]
    is_rate = field.unit == "fraction"
    is_negative = field.signed and float(answer.value) < 0

    def printing(words: list[Word], line: int, step: float, cell: Cell | None = None) -> Printing:
        unit = scale if is_rate else 1.0
        printed = round((-number if is_negative else number) * unit, 8)
        return Printing(words, line, printed, step * unit, scale / unit, cell)

    cells = {id(cell.entry): cell for table in layout.tables for row in table.rows for cell in row.cells}
    for at, line in enumerate(layout.lines):
        own = [cells[id(entry)] for entry in line.entries if id(entry) in cells]
        for cell in own:
            figure = cell.entry.figure
            may_be_rate = cell.percent or (figure.decimals > 0 and not figure.dollars)
            has_sign = not field.signed or (cell.number < 0) == is_negative
            if abs(cell.number) == number and has_sign and (may_be_rate if is_rate else not figure.percent):
                yield printing([cell.entry.word], at, cell.step, cell)
        words = [word for word in line.words if not any(overlap(word, cell.entry.word) for cell in own)]
        following = layout.lines[at + 1].words[:1] if at + 1 < len(layout.lines) else []
        text = " ".join(word.text for word in (*words, *following))
        for value, step, found in numbers_in(text):
            place = _words_at(words, *found.span())
            is_bracketed = text[: found.start()].rstrip("$ ").endswith(("(", "-"))
            is_of_unit = bool(found["percent"]) == is_rate
            if value == number and place and is_of_unit and (is_bracketed or not is_negative):
                yield printing(place, at, min(step, 0.01) if is_rate else step)


def _phrases(answer: Answer, layout: Layout) -> Iterator[Printing]:
    wanted = plain(answer.printed).split()
    page = [
        (token, word, at)
        for at, line in enumerate(layout.lines)
        for word in line.words
        for token in plain(word.text).split()
    ]
    tokens = [token for token, _, _ in page]
    for start in range(len(page) if choice_named(answer.field, " ".join(wanted)) else 0):
        end = start + len(wanted)
        # The word before counts: "unit credit" may be the end of "projected unit credit".
        if tokens[start:end] == wanted and answer.value == choice_named(
            answer.field, " ".join(tokens[max(start - 1, 0) : end])
        ):
            words = list({id(word): word for _, word, _ in page[start:end]}.values())
            yield Printing(words, page[start][2], answer.value)


def overlap(one: Word, other: Word) -> bool:
    return one.line == other.line and one.x0 < other.x1 and other.x0 < one.x1


def _words_at(words: list[Word], start: int, end: int) -> list[Word]:
    found, at = [], 0
    for word in words:
        if at < end and start < at + len(word.text):
            found.append(word)
        at += len(word.text) + 1
    return found
