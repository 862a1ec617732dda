"""The report as answers are held to it: its pages laid out, and what the built-in reader saw on them."""

import re
from collections import defaultdict
from dataclasses import replace
from datetime import date
from functools import cached_property

from actuarial.fields import FIELDS
from actuarial.years import closing_date
from extractors.advice import Answer
from extractors.analysis import Analysis
from extractors.pdf import Pdf
from extractors.pdf.words import Word
from extractors.propose.candidate import Candidate
from extractors.propose.cells import make_candidate
from extractors.propose.dating import ON_EITHER_DAY
from extractors.propose.surroundings import Subject, TableText
from extractors.second_reader.judge.claims import Claim
from extractors.second_reader.judge.labels import is_labelled_by_column
from extractors.second_reader.judge.printings import Printing, overlap, printings_of
from extractors.survey.calendar import Calendar, measurement_dates_in
from extractors.tables.layout import Layout, lay_out_page
from extractors.tables.model import Cell, Table
from extractors.tables.notes import is_prose, is_title
from extractors.text.scales import SCALES
from extractors.vocabulary.wordings import Fit, Wording

_FULL_STOP = re.compile(r"(?:[a-z]{3}|[\d%)”])[.;]$")
_LONGEST_SENTENCE = 4  # lines on either side


class ReportPages:
    def __init__(self, pdf: Pdf, analysis: Analysis, latest: date) -> None:
        """`latest` stands in for the report's own date where none was found."""
        self._pdf, self._layouts = pdf, dict(analysis.layouts)
        self.analysis, self.overview, self.outline = analysis, analysis.overview, analysis.outline
        self.calendar = analysis.overview.calendar or Calendar(latest, latest, (latest.month, latest.day))
        # What the answers and the report together have shown of tables, by plan.
        self.shifts: dict[tuple[Table | None, str], int] = {}  # months from a heading to the true date
        self.scales: dict[str, float] = {}  # of amounts whose table states none
        self._read: dict[int, list[Candidate]] = defaultdict(list)
        for candidate in analysis.candidates:
            self._read[candidate.page].append(candidate)

    def layout(self, page: int) -> Layout:
        if page not in self._layouts:
            before = self._layouts.get(page - 1)
            if before is None and page > 1 and self.overview.pages[page - 1].is_bare_table:
                before = lay_out_page(self._pdf, page - 1, None)
            self._layouts[page] = lay_out_page(self._pdf, page, before)
        return self._layouts[page]

    def text(self, page: int) -> str:
        """In lower case, on one line."""
        return self.overview.pages[page - 1].flat if page >= 1 else ""

    @cached_property
    def measurement_dates(self) -> set[date]:
        texts = (page.flat for page in self.overview.pages if "measure" in page.flat)
        return {closing_date(day) for text in texts for day in measurement_dates_in(text)}

    def claims(self, answer: Answer) -> list[Claim]:
        """One for each place on its page where it is printed."""
        if answer.page > self._pdf.page_count:
            return []
        return [self._claim(answer, printing) for printing in printings_of(answer, self.layout(answer.page))]

    def as_headed(self, cell: Cell, field: str, by_column: bool) -> Candidate | None:
        """The cell as its own table dates and scales it. None if that is after the report's date."""
        is_of_accounts = field in ON_EITHER_DAY and TableText(cell.table).has("{ACCOUNTING}")
        wording = Wording(field, fit=Fit.LIKELY, source="statements" if is_of_accounts else None)
        label = cell.column.heading if by_column else cell.row.label
        return make_candidate(Subject(cell, label, (), by_column), field, wording, self.calendar)

    def _claim(self, answer: Answer, printing: Printing) -> Claim:
        cell, read = printing.cell, self._read[answer.page]
        twins = [one for one in read if any(overlap(a, b) for a in one.words for b in printing.words)]
        mates = [one for one in read if cell and one.table is cell.table]
        own = Candidate(
            answer.field, answer.date, 0.0, answer.page, printing.words, "", Fit.LIKELY, cell=cell
        )
        claim = Claim(answer, own, twins, mates)
        if cell:
            own.by_column = is_labelled_by_column(cell, answer.field, twins)
            own.label = " / ".join(filter(None, (cell.row.label, cell.column.heading)))
            if headed := self.as_headed(cell, answer.field, own.by_column):
                own = claim.candidate = replace(headed, date=answer.date, doubts=[])
                claim.headed, claim.is_headed = headed.date, headed.date_is_stated
                claim.stated_scale = headed.scale if headed.scale_is_stated else None
        else:
            self._place_in_text(claim, printing.line)
        own.printed, own.step, own.scale = printing.printed, printing.step, printing.scale
        own.line, own.scale_is_stated = printing.line, printing.scale > 1
        return claim

    def _place_in_text(self, claim: Claim, at: int) -> None:
        own, layout = claim.candidate, self.layout(claim.answer.page)
        own.stated_in = words = _sentence(layout, at, own.words[0])
        start = next(index for index, word in enumerate(words) if word is own.words[0])
        end = start + len(own.words)
        own.label = " ".join(word.text for word in words[max(start - 10, 0) : end + 3])
        above = (line for line in reversed(layout.lines[:at]) if not line.entries and len(line.words) < 12)
        own.scopes = (" ".join(word.text for word in words), *(line.text for line in above if is_title(line)))
        if FIELDS[own.field].unit == "dollars" and words[end:]:
            claim.stated_scale = SCALES.get(words[end].text.lower().strip(".,;)"))


def _sentence(layout: Layout, at: int, word: Word) -> list[Word]:
    """In a list of assumptions, its line."""
    lines = layout.lines
    first = last = at
    is_listed = len(lines[at].phrases) + len(lines[at].entries) > 1 and not is_prose(lines[at])
    while not is_listed and first > max(at - _LONGEST_SENTENCE, 0) and is_prose(lines[first - 1]):
        first -= 1
    while not is_listed and last < min(at + _LONGEST_SENTENCE, len(lines) - 1) and is_prose(lines[last]):
        last += 1
    words = [one for line in lines[first : last + 1] for one in line.words]
    own = next(index for index, one in enumerate(words) if one is word)
    ends = [index + 1 for index, one in enumerate(words) if _FULL_STOP.search(one.text)]
    start = max((end for end in ends if end <= own), default=0)
    return words[start : min((end for end in ends if end > own), default=len(words))]
