"""A table: rows with labels, columns with headings, and the text around it."""

from dataclasses import dataclass, field

from extractors.pdf.words import Word
from extractors.text.figures import Figure


@dataclass(slots=True, eq=False)
class Phrase:
    """Words with no wide gap between them."""

    words: list[Word]
    text: str
    x0: float
    x1: float

    @classmethod
    def of(cls, words: list[Word]) -> "Phrase":
        return cls(words, " ".join([word.text for word in words]), words[0].x0, words[-1].x1)

    @property
    def middle(self) -> float:
        return (self.x0 + self.x1) / 2


@dataclass(slots=True, eq=False)
class Entry:
    """A figure that stands apart from the text of its line."""

    figure: Figure
    word: Word
    left: float  # of its dollar sign, if it has one
    marks: list[str] = field(default_factory=list)


@dataclass(slots=True, eq=False)
class Line:
    words: list[Word]
    phrases: list[Phrase]  # with entries: only the label to their left
    entries: list[Entry]
    indent: float
    numbering: str = ""  # "1.", "(a)" or a bullet
    marks: list[str] = field(default_factory=list)
    aside: str = ""  # part of a heading set in the margin beside a group of rows
    worded: bool = False  # a row whose values are words, such as "Entry age" or "N/A"
    prose: bool = False  # running text, or the short last line of a paragraph

    @property
    def text(self) -> str:
        return " ".join([phrase.text for phrase in self.phrases])

    @property
    def is_row(self) -> bool:
        return bool(self.entries) or self.worded

    @property
    def _body_word(self) -> Word:
        """One that is no footnote mark."""
        middle = self.words[len(self.words) // 2]
        return next((word for word in self.words if not word.raised), middle) if middle.raised else middle

    @property
    def size(self) -> float:
        return self._body_word.size

    @property
    def bottom(self) -> float:
        return self._body_word.bottom

    @property
    def bold(self) -> bool:
        return bool(self.phrases) and self.phrases[0].words[0].bold


@dataclass(slots=True, eq=False)
class Column:
    x0: float
    x1: float
    heading: str = ""
    core: str = ""  # the heading less any lines that may be meant for the neighbours too
    above: list[str] = field(default_factory=list)  # headings shared with other columns, the nearest first
    captioned: list[tuple[str, str]] = field(default_factory=list)  # ("Measurement date", "June 30, 2021")
    marks: list[str] = field(default_factory=list)
    cells: list["Cell"] = field(default_factory=list)


@dataclass(slots=True, eq=False)
class Row:
    line: Line
    label: str
    parents: tuple[str, ...] = ()  # the labels that it is listed under, the nearest first
    sections: tuple[str, ...] = ()  # every heading in the stub above it, the nearest first
    marks: list[str] = field(default_factory=list)
    cells: list["Cell"] = field(default_factory=list)


@dataclass(slots=True, eq=False)
class Table:
    page: int
    rows: list[Row]
    columns: list[Column]
    stub: str = ""  # the heading over the labels
    titles: tuple[str, ...] = ()  # the nearest first
    page_titles: tuple[str, ...] = ()  # headings further up the page, the nearest first
    intro: str = ""  # the sentence that leads to it
    is_led_in: bool = field(default=False, kw_only=True)  # no title stands between it and its intro
    notes: tuple[str, ...] = ()  # the lines under it
    footnotes: dict[str, str] = field(default_factory=dict)
    title_note: str = field(default="", kw_only=True)  # the footnotes to its titles
    top: int = 0  # in Layout.lines: its first line of column headings, or else its first row
    bottom: int = 0  # in Layout.lines: just past its last row
    continues: "Table | None" = None  # the part that it goes on from, on this page or the one before
    subtitles: tuple[str, ...] = ()  # those of its titles that stand between its headings and its rows
    empty_columns: list[Column] = field(default_factory=list)  # headed, but blank or "N/A" all the way down
    cut_by: str = ""  # the library that made it, if it is a second cut


@dataclass(slots=True)
class Layout:
    page: int
    lines: list[Line]
    tables: list[Table]


@dataclass(slots=True, eq=False)
class Cell:
    table: Table
    row: Row
    column: Column
    entry: Entry
    percent: bool = False  # printed so, or in a run of percentages of which only the first has the sign

    @property
    def number(self) -> float:
        return self.entry.figure.number

    @property
    def step(self) -> float:
        """The unit of its last digit."""
        return 10.0**-self.entry.figure.decimals

    @property
    def footnote(self) -> str:
        marks = (*self.entry.marks, *self.row.marks, *self.column.marks)
        return " ".join(self.table.footnotes.get(mark, "") for mark in marks).strip()
