"""Whether a normal cost holds administrative expense, and to when it carries interest."""

from collections.abc import Iterable
from itertools import permutations, product
from typing import cast

from actuarial.fields import FIELDS, Admin, Timing
from extractors.choose.proposals import Proposal, Slot
from extractors.propose.bases import holds_drop_pay
from extractors.propose.candidate import Candidate
from extractors.propose.surroundings import TableText
from extractors.tables.footing import sums_in, terms_of
from extractors.tables.model import Cell
from extractors.text.labels import plain, read_label
from extractors.vocabulary.contexts import is_only
from extractors.vocabulary.loading import Pattern, patterns

_LABEL, _ROW = patterns("qualifiers.toml", "label"), patterns("qualifiers.toml", "row")
_REPORT = patterns("qualifiers.toml", "report")
_ADMIN, _TIMING = ("excluded", "included"), ("middle", "beginning", "end")
_NEAR = 9  # rows


def said_by_report(pages: Iterable[str]) -> set[str]:
    """Which qualifiers the report's sentences state."""
    sentences = [
        plain(part)
        for page in pages
        if "expense" in page or "normal cost" in page
        for part in page.split(". ")
        if "expense" in part or ("normal cost" in part and "year" in part)
    ]
    return {name for name, pattern in _REPORT.items() if any(map(pattern.search, sentences))}


def qualify(slots: dict[Slot, list[Proposal]], stated: set[str]) -> None:
    """Sets the qualifiers on the first candidate of each proposal."""
    costs = [
        proposal
        for (field, _), proposals in slots.items()
        if FIELDS[field].qualified
        for proposal in proposals
    ]
    for proposal in costs:
        for candidate in proposal.candidates:
            if candidate.cell:
                candidate.admin, candidate.timing = own_qualifiers(candidate.cell)
    _spread(costs, slots)
    for proposal in costs:
        if not proposal.best.timing and any(
            c.cell and _gets_interest_later(c.cell) for c in proposal.candidates
        ):
            proposal.best.timing = "beginning"
    _from_roll_forward(costs)
    _from_costs_with_interest(costs, slots)
    _spread(costs, slots)
    _from_larger_rivals(slots)
    has_load = any(
        field.startswith("admin_expense_") and proposals[0].amount for (field, _), proposals in slots.items()
    )
    for proposal in costs:
        best = proposal.best
        best.admin = best.admin or _admin_by_report(proposal, stated, has_load)
        if not best.field.startswith("rollforward"):
            best.timing = best.timing or cast(Timing | None, _only(stated, _TIMING))


def own_qualifiers(cell: Cell) -> tuple[Admin | None, Timing | None]:
    """By its own label and column."""
    titles = [text for text in TableText(cell.table).titles[1:3] if "normal cost" in text]
    titles += filter(_LABEL["of_whole_table"].search, map(plain, (cell.table.intro, *cell.table.notes[:2])))
    if not any(_ROW["interest"].search(plain(row.label)) for row in cell.table.rows):
        titles += filter(_LABEL["of_contributions"].match, map(plain, cell.table.notes[:2]))
    timing = _first(_LABEL, _TIMING, [*_own_texts(cell), *titles]) or _timing_by_terms(cell)
    timing = timing or _timing_by_total(cell)
    return _admin(cell), cast(Timing | None, timing)


def includes_drop(proposal: Proposal) -> bool | None:
    return holds_drop_pay(proposal.candidates)


def _first(known: dict[str, Pattern], names: tuple[str, ...], texts: Iterable[str]) -> str | None:
    return next((name for text in texts for name in names if known[name].search(text)), None)


def _only(said: set[str], names: tuple[str, ...]) -> str | None:
    found = said.intersection(names)
    return found.pop() if len(found) == 1 else None


def _spread(costs: list[Proposal], slots: dict[Slot, list[Proposal]]) -> None:
    """What is known of one printing of a cost holds for the others, and for its rate or its dollars."""
    for proposal in costs:
        _share(proposal.best, proposal.candidates)
    for proposal in costs * 2:
        _share(proposal.best, [other.best for other in costs if _is_same_cost(proposal, other, slots)])
        if not proposal.best.timing:
            timings: set[str] = {
                other.best.timing or "" for other in costs if _differ_by_expense(proposal, other, slots)
            }
            proposal.best.timing = cast(Timing | None, _only(timings, _TIMING))


def _from_roll_forward(costs: list[Proposal]) -> None:
    """What the roll-forward says of last year's cost holds for the other years of that cost's row."""
    for rolled in (one.best for one in costs if one.best.field.startswith("rollforward") and one.best.timing):
        for earlier in costs:
            if earlier.best.is_money and earlier.best.agrees_with(rolled):
                rows = {one.cell.row for one in earlier.candidates if one.cell and not one.by_column}
                for proposal in costs:
                    if any(one.cell and one.cell.row in rows for one in proposal.candidates):
                        proposal.best.timing = proposal.best.timing or rolled.timing


def _from_larger_rivals(slots: dict[Slot, list[Proposal]]) -> None:
    """A cost that is smaller than one without expenses has none either."""
    for (field, _), proposals in slots.items():
        for small, large in permutations(proposals if FIELDS[field].qualified else (), 2):
            if large.best.admin == "excluded" and 0.85 * large.amount < small.amount < large.amount:
                small.best.admin = small.best.admin or "excluded"


def _from_costs_with_interest(costs: list[Proposal], slots: dict[Slot, list[Proposal]]) -> None:
    """Beside a cost "with interest", one a few percent smaller has none. The gap shows how much it has."""
    for large in costs:
        texts = (text for one in large.candidates if one.cell for text in _own_texts(one.cell))
        if not any(map(_LABEL["with_interest"].search, texts)):
            continue
        day, field = large.best.date, large.best.field
        payrolls = slots.get(("valuation_payroll", day)) or slots.get(("covered_payroll", day), [])
        amounts = [large.amount] if large.best.is_money else [large.amount * one.amount for one in payrolls]
        for small, amount in product(slots.get((field.removesuffix("_rate"), day), []), amounts):
            if 1.02 * small.amount < amount < 1.13 * small.amount:
                small.best.timing = small.best.timing or "beginning"
                if amount < 1.045 * small.amount and small.best.timing == "beginning":
                    large.best.timing = large.best.timing or "middle"


def _timing_by_terms(cell: Cell) -> str | None:
    """A sum with a line of interest is at the time to which that interest runs."""
    terms = terms_of(cell)
    interest = [text for term in terms if _ROW["interest"].search(text := read_label(term.row.label).full)]
    if interest:
        return _first(_LABEL, ("middle", "end"), interest)
    return next(filter(None, map(_timing_by_terms, terms)), None)


def _timing_by_total(cell: Cell) -> str | None:
    """A term is at the time of its sum, unless interest is another of the terms."""
    for total, terms in sums_in(cell.column):
        if cell in terms and not any(
            _ROW["interest"].search(read_label(one.row.label).full) for one in terms
        ):
            return _first(_LABEL, _TIMING, [plain(total.row.label)]) or _timing_by_total(total)
    return None


def _share(best: Candidate, others: list[Candidate]) -> None:
    best.admin = best.admin or cast(Admin | None, _only({other.admin or "" for other in others}, _ADMIN))
    best.timing = best.timing or cast(Timing | None, _only({other.timing or "" for other in others}, _TIMING))


def _is_same_cost(one: Proposal, other: Proposal, slots: dict[Slot, list[Proposal]]) -> bool:
    """A rate and its dollars on a payroll; or a total and an employers' share with no load between."""
    a, b = sorted((one.best, other.best), key=lambda candidate: candidate.field)
    if a.date != b.date:
        return False
    if b.field == f"{a.field}_rate":
        payrolls = slots.get(("valuation_payroll", a.date), [])
        return any(
            abs(a.amount - b.amount * pay.amount) <= 1.1 * b.rounding * pay.amount + a.rounding
            for pay in payrolls
        )
    if b.field == a.field.replace("employer", "total") != a.field:
        members = slots.get(
            ("expected_member_contributions" if a.is_money else "member_contribution_rate", a.date), []
        )
        return any(
            abs(b.amount - a.amount - share.amount) <= 2.2 * max(a.rounding, b.rounding) for share in members
        )
    return False


def _differ_by_expense(one: Proposal, other: Proposal, slots: dict[Slot, list[Proposal]]) -> bool:
    """By the expense load alone, or by that and the members' share: no interest comes between them."""
    a, b = one.best, other.best
    if a.date != b.date or a.is_money != b.is_money:
        return False
    loads = slots.get(("admin_expense_load" if a.is_money else "admin_expense_rate", a.date), [])
    shares = slots.get(
        ("expected_member_contributions" if a.is_money else "member_contribution_rate", a.date), []
    )
    less = [0.0] if a.field == b.field else [share.amount for share in shares]
    return any(
        abs(abs(a.amount - b.amount) - abs(share - load.amount)) <= 3.3 * max(a.rounding, b.rounding)
        for load in loads
        for share in less
    )


def _own_texts(cell: Cell) -> list[str]:
    return [
        plain(text) for text in (cell.row.label, cell.footnote, cell.column.heading, *cell.row.parents[:1])
    ]


def _neighbours(cell: Cell) -> tuple[list[Cell], list[Cell]]:
    cells = cell.column.cells
    at = cells.index(cell)
    return cells[max(at - _NEAR, 0) : at], cells[at + 1 : at + _NEAR]


def _is_expense(cell: Cell) -> bool:
    row = cell.row
    label = read_label(
        row.parents[0] if row.parents and is_only("generic_row", row.label) else row.label
    ).full
    return (
        bool(_ROW["expense"].search(label) and cell.number)
        and "normal cost" not in label
        and "investment" not in label
    )


def _holds_expense(cell: Cell) -> bool | None:
    """By the sums of its own column. None if it is no sum, or a sum of costs that are themselves unknown."""
    terms = terms_of(cell)
    if any(_is_expense(term) or _holds_expense(term) for term in terms):
        return True
    labels = {term: plain(term.row.label) for term in terms}
    inner = [
        term
        for term, label in labels.items()
        if ("normal cost" in label or "total" in label) and not _ROW["one_benefit"].search(label)
    ]
    return False if terms and all(_holds_expense(term) is False for term in inner) else None


def _admin(cell: Cell) -> Admin | None:
    if said := _first(_LABEL, _ADMIN, _own_texts(cell)):
        return cast(Admin, said)
    above, below = _neighbours(cell)
    if _holds_expense(cell):
        return "included"
    if any(_is_expense(other) for other in below if other.percent == cell.percent):
        return "excluded"
    if _holds_expense(cell) is None and any(
        _is_expense(other) for other in above if other.row.parents == cell.row.parents
    ):
        return "included"
    return None


def _gets_interest_later(cell: Cell) -> bool:
    return any(_ROW["interest"].search(read_label(other.row.label).full) for other in _neighbours(cell)[1])


def _admin_by_report(proposal: Proposal, stated: set[str], has_load: bool) -> Admin | None:
    itemized = any(c.cell and _holds_expense(c.cell) is False for c in proposal.candidates)
    if itemized or (("apart" if has_load else "excluded") in stated and "included" not in stated):
        return "excluded"
    return "included" if "included" in stated and not proposal.best.field.startswith("rollforward") else None
