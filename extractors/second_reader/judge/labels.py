"""Whether a figure's own label is that of the field that an answer gives it."""

import re
from collections.abc import Iterator, Sequence

from actuarial.fields import FIELDS
from extractors.propose.candidate import Candidate
from extractors.second_reader.judge.claims import CONFIRMED, OPEN, Claim, Finding, Standing
from extractors.second_reader.judge.printings import numbers_in
from extractors.tables.model import Cell
from extractors.text.dates import find_dates, without_dates
from extractors.text.labels import plain, read_label
from extractors.vocabulary.contexts import is_only, says
from extractors.vocabulary.key_words import key_words
from extractors.vocabulary.wordings import Fit

# One printed figure is often both.
_BOTH = (
    {"covered_payroll", "valuation_payroll"},
    {"retired_liability", "solvency_retirees"},
    {"discount_rate", "gasb_discount_rate"},
    {"required_contribution", "employer_contributions"},
    {"accrued_liability", "total_pension_liability"},
    {"actuarial_assets", "market_assets"},
    {"total_normal_cost", "service_cost"},
)
# Where a label has the words of both, the first is meant: its words are the more particular.
_NARROWER = {
    "solvency_retirees": {"retired_liability"},
    "solvency_active_employer": {"active_liability"},
    "solvency_member_contributions": {"member_contributions"},
    "gasb_discount_rate": {"discount_rate"},
}
_PLAN_NOUN = re.compile(r"\b(?:plan|system|fund)\b")
_WORDS_BEFORE = 22


def judge_field(claim: Claim) -> Finding:
    own = claim.candidate
    read = {twin.field for twin in claim.twins if twin.fit >= Fit.LIKELY}
    if own.field in read:
        return CONFIRMED
    worded = _worded_fields(own)
    others = {name for name in worded | read if name != own.field and {name, own.field} not in _BOTH}
    if own.field in worded:
        rivals = (worded - _NARROWER.get(own.field, set()) | read) - {own.field}
        return OPEN if rivals else CONFIRMED
    if others and not any(twin.field == own.field for twin in claim.twins):
        return Finding(Standing.DENIED, f"its label is that of the {FIELDS[min(others)].label.lower()}")
    return OPEN


def is_labelled_by_column(cell: Cell, field: str, twins: Sequence[Candidate]) -> bool:
    if same := [twin for twin in twins if twin.field == field]:
        return same[0].by_column
    words = key_words().get(field)
    by_row, by_column = (
        bool(words and any(words.names_it(label) for label, _ in _labels(cell, across)))
        for across in (False, True)
    )
    return by_column if by_row != by_column else _is_dated(cell.row.label)


def _worded_fields(own: Candidate) -> set[str]:
    """Those of its unit whose key words its label has."""
    if own.cell:
        table = own.cell.table
        heads = [text for column in table.columns for text in (column.heading, *column.above)]
        titles = plain(" ".join((*table.titles[:5], *table.page_titles[:4], table.intro, table.stub)))
        titles += f" ; {_plain(*heads)}" * FIELDS[own.field].source.startswith("solvency")
        labels = [label for across in (False, True) for label in _labels(own.cell, across)]
    elif own.is_money:
        return set()  # a sentence may call any amount anything; tables are held to their sums
    else:
        titles, labels = plain(" ".join(own.scopes[:3])), [(words, "") for words in _words_around(own)]
    return {
        name
        for name, words in key_words().items()
        if FIELDS[name].unit == FIELDS[own.field].unit
        and any(words.fit(label, headings, titles) for label, headings in labels)
    }


def _labels(cell: Cell, by_column: bool) -> Iterator[tuple[str, str]]:
    """Each text that may say what the cell is, with the headings that qualify it."""
    row, column = cell.row, cell.column
    heads = (*column.above[:2][::-1], column.heading)
    is_bare = _is_dated(row.label) or is_only("generic_row", row.label) or is_only("balance_row", row.label)
    is_start = read_label(row.label).moment == "beginning"
    if by_column and (is_bare or says("whole", row.label) or _PLAN_NOUN.search(plain(row.label))):
        yield _plain(column.heading), _plain(*row.parents[:1], *heads[:-1])
        if is_only("generic_row", column.heading) and column.above:
            yield _plain(*heads[-2:]), ""
        elif is_only("generic_row", column.heading) and cell.table.titles:
            yield _plain(cell.table.titles[0], column.heading), ""
    elif not by_column and is_bare and (over := row.parents or row.sections[:1]):
        yield _plain(over[0], row.label), _plain(*over[1:], *heads)
    elif not by_column:
        label = read_label(row.label).forms[0] if is_start else _plain(row.label)
        yield label, _plain(*row.parents[::-1], *heads)


def _plain(*texts: str) -> str:
    return " ".join(filter(None, (plain(without_dates(text)) for text in texts)))


def _is_dated(label: str) -> bool:
    return bool(find_dates(label)) and read_label(label).forms[-1] == ""


def _words_around(own: Candidate) -> list[str]:
    """Back to the figure before it, since a sentence may state several."""
    start = next(at for at, word in enumerate(own.stated_in) if word is own.words[0])
    texts = [word.text for word in own.stated_in]
    before = without_dates(" ".join(texts[max(start - _WORDS_BEFORE, 0) : start]))
    after = " ".join(texts[start + len(own.words) :][:3])
    if isinstance(own.printed, str):
        return [plain(f"{before} {own.text} {after}")]
    if FIELDS[own.field].unit == "count":
        return [plain(after)]
    rates = [found.end() for _, _, found in numbers_in(before) if found["percent"]]
    lead = before[max(rates, default=0) :]
    is_attribute = lead.lower().split()[-1:] in (["a"], ["an"], ["the"])  # "a 7% investment return"
    if start == 0:  # as under the heading "Investment Return"
        return [plain(text) for text in own.scopes[1:2]]
    return [plain(after if is_attribute else lead)]
