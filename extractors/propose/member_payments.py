"""What members paid in the year of a GASB schedule, without which there is no employer normal cost."""

from collections.abc import Iterator
from dataclasses import replace

from extractors.pdf.words import Word
from extractors.propose.candidate import Candidate
from extractors.tables.footing import sums_in
from extractors.tables.model import Cell
from extractors.text.labels import plain
from extractors.vocabulary.loading import patterns
from extractors.vocabulary.wordings import Fit

FIELD = "member_contributions"
_ROW = patterns("bases.toml", "schedule_row")


def settle_member_payments(candidates: list[Candidate]) -> None:
    """The schedule's own line wins: the statements may add other funds, or book a payment in another year."""
    schedules = {id(one.table) for one in candidates if one.field == "service_cost" and one.table}
    own = [one for one in candidates if one.cell and id(one.table) in schedules]
    for candidate in own:
        if candidate.field == FIELD and candidate.fit >= Fit.EXACT:
            candidate.fit = Fit.DECISIVE
    candidates += [nil for one in own if one.field == "employer_contributions" for nil in _nothing_paid(one)]


def _nothing_paid(employers: Candidate) -> Iterator[Candidate]:
    """Members paid nothing if the change in net position adds up without them."""
    assert employers.cell
    for total, terms in sums_in(employers.cell.column):
        if employers.cell not in terms or not _is(total, "net_change"):
            continue
        others = [term for term in terms if term is not employers.cell and term.number]
        if any(_is(term, "benefits") for term in others) and all(map(_is_not_members, others)):
            yield replace(
                employers,
                field=FIELD,
                printed=0.0,
                words=_shown(total, terms),
                label=f"No member contributions are among the items of: {total.row.label}",
                doubts=employers.doubts[:],
                checks=["the change in net position adds up without any"],
            )


def _shown(total: Cell, terms: list[Cell]) -> list[Word]:
    """The members' own nil; else the total's label, as its figure would pass for theirs."""
    nil = [term.entry.word for term in terms if not term.number and _is(term, "members")]
    return (
        nil[:1] or [word for phrase in total.row.line.phrases for word in phrase.words] or [total.entry.word]
    )


def _is_not_members(term: Cell) -> bool:
    """An item that is not understood might be theirs."""
    return _is(term, "benefits") or (_is(term, "known_item") and not _is(term, "members"))


def _is(cell: Cell, kind: str) -> bool:
    return bool(_ROW[kind].search(plain(cell.row.label)))
