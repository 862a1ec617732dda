"""The words around a cell, in the plain form that the vocabulary searches."""

import re
from dataclasses import dataclass
from functools import cached_property, lru_cache

from extractors.tables.footing import sums_in, terms_of
from extractors.tables.model import Cell, Table
from extractors.text.labels import plain, read_label
from extractors.vocabulary.contexts import is_only, says
from extractors.vocabulary.loading import compiled, in_words
from extractors.vocabulary.wordings import Wording

_EXHIBIT = re.compile(r"^(?:Table|Exhibit) [\dIVX][\w.-]*\W+| (?:Table|Exhibit) [\dIVX][\w.-]*$")


class TableText:
    def __init__(self, table: Table) -> None:
        self.table = table
        self._found: dict[str, bool] = {}

    @cached_property
    def _labels(self) -> set[str]:
        rows, columns = self.table.rows, self.table.columns
        texts = {
            *(row.label for row in rows),
            *(p for row in rows for p in row.parents),
            *(text for c in columns for text in (c.heading, *c.above)),
        }
        labels = {form for label in map(read_label, texts) for form in (label.full, *label.forms)}
        # A line of interest marks a roll-forward, unless the table works out next year's contribution.
        has_interest = any(says("accrued_interest", text) for text in labels) or (
            "interest" in labels and _any("^benefit (?:payment|paid)", labels)
        )
        if has_interest and not any(says("contribution_due", text) for text in labels):
            labels.add("roll forward")
        return labels

    @cached_property
    def titles(self) -> tuple[str, ...]:
        table = self.table
        # A title that is centred over wide labels passes for the first heading among them.
        over = [text for row in table.rows[:1] for text in row.sections if text not in row.parents]
        texts = (table.stub, *over, *(table.titles or table.page_titles[:3]), table.intro)
        return tuple(plain(_EXHIBIT.sub("", text)) for text in texts)

    def has(self, pattern: str) -> bool:
        if pattern not in self._found:
            self._found[pattern] = _any(pattern, self._labels)
        return self._found[pattern]


@dataclass(slots=True)
class Subject:
    """One way to read a cell: `label` names the field, and the texts in `near` qualify it."""

    cell: Cell
    label: str
    near: tuple[str, ...]
    by_column: bool = False
    needs_owner: bool = False
    own: str = ""  # a generic label, such as "Total", that stands between the cell and `label`

    def fits(self, wording: Wording, table: TableText) -> bool:
        if (wording.beside and not table.has(wording.beside)) or (
            wording.not_beside and table.has(wording.not_beside)
        ):
            return False
        label, near = (read_label(self.label).full, plain(self.own)), _forms(self.near)
        wide = (*near, *table.titles)
        return not (
            (wording.unless and _any(wording.unless, (*label, *near)))
            or (wording.unless_label and _any(wording.unless_label, label))
            or (wording.under and not _any(wording.under, near))
            or (wording.within and not _any(wording.within, (*label, *wide)))
            or (wording.unless_within and _any(wording.unless_within, wide))
            or (wording.not_among and _any(wording.not_among, self._siblings()))
            or (wording.sums and not self._is_sum_of(wording.sums, wording.sums_some))
            or (wording.term_of and not _any(wording.term_of, self._totals()))
        )

    def _is_sum_of(self, each: str, some: str) -> bool:
        terms = {read_label(term.row.label).full for term in ([] if self.by_column else terms_of(self.cell))}
        return _any(some, terms) and all(map(compiled(each).search, terms))

    def _totals(self) -> set[str]:
        sums = [] if self.by_column else sums_in(self.cell.column)
        return {read_label(total.row.label).forms[0] for total, terms in sums if self.cell in terms}

    def _siblings(self) -> set[str]:
        """The other labels of its list; for a total, those of the list that the total's heading is in."""
        cell = self.cell
        if self.by_column:
            others = [column for column in cell.table.columns if column is not cell.column]
            texts = [text for column in others for text in (column.heading, *column.above[:2])]
            texts = [text for text in texts if text not in cell.column.above]
        else:
            is_bare = self.own or (cell.row.parents and is_only("generic_row", cell.row.label))
            depth = len(cell.row.parents) - bool(is_bare)
            paths = [(row.label, *row.parents)[::-1] for row in cell.table.rows]
            mine = (cell.row.label, *cell.row.parents)[::-1]
            texts = [
                path[depth]
                for path in paths
                if len(path) > depth and path[:depth] == mine[:depth] and path[depth] != mine[depth]
            ]
        return {form for text in texts for form in read_label(text).forms}


@lru_cache(1024)
def _forms(texts: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(form for text in texts for form in dict.fromkeys((plain(text), read_label(text).forms[0])))


def _any(pattern: str, texts: tuple[str, ...] | set[str]) -> bool:
    return any(map(in_words(pattern).search, texts))
