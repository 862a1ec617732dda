"""Whether a figure is a term of a sum that its own table prints."""

from functools import lru_cache
from itertools import accumulate, combinations, takewhile

from extractors.tables.model import Cell, Column, Row

_LONGEST = 16  # terms


def foots(cell: Cell) -> bool:
    return any(cell is total or cell in terms for total, terms in sums_in(cell.column))


def terms_of(cell: Cell) -> list[Cell]:
    """The figures above it that add up to it, if any do."""
    return next((terms for total, terms in sums_in(cell.column) if total is cell), [])


def ends_in_subtotal(row: Row) -> bool:
    """An older statement lists items in an inner column, and sets their sum beside the last of them."""
    if len(row.cells) != 2 or row.cells[0].percent:
        return False
    item, outer = row.cells
    above = item.column.cells[: item.column.cells.index(item)]
    alone = [*takewhile(lambda cell: len(cell.row.cells) == 1, reversed(above))]
    sums = accumulate((cell.number for cell in alone), initial=item.number)
    return abs(outer.number) > 100 * outer.step and outer.number != item.number and outer.number in sums


@lru_cache(256)
def sums_in(column: Column) -> list[tuple[Cell, list[Cell]]]:
    """Each total with its terms. A subtotal stands for its own terms in later sums."""
    sums = []
    open_terms: dict[bool, list[Cell]] = {True: [], False: []}
    for cell in column.cells:
        run = open_terms[cell.percent]
        for start in range(len(run) - 2, max(len(run) - _LONGEST, 0) - 1, -1) if cell.number else ():
            if _gives(run[start:], cell):
                sums.append((cell, run[start:]))
                del run[start:]
                break
        run.append(cell)
    return sums


def _gives(terms: list[Cell], total: Cell) -> bool:
    numbers = [term.entry.figure.number for term in terms]
    whole, wanted = sum(numbers), total.number
    # It may also be the first less the rest, or all less the second.
    gap = min(abs(whole - wanted), abs(2 * numbers[0] - whole - wanted), abs(whole - 2 * numbers[1] - wanted))
    if gap > 5 * total.step or sum(map(bool, numbers)) < 2:
        return False
    digits = abs(total.number) / total.step
    is_named = "total" in total.row.label.lower()
    if digits < 100 and not is_named:  # small figures add up by chance
        return False
    slack = (
        total.step * (1.01 if digits > 5000 or (is_named and total.percent) else 0.01) * (1 + len(terms) // 5)
    )
    return gap <= slack


def terms_among(total: float, amounts: list[float]) -> tuple[float, ...]:
    """The fewest that add up to the total. It must have enough digits for that to be no chance."""
    pool = sorted({amount for amount in amounts if 0 < amount < total}, reverse=True)[:9]
    step = max(
        10.0**zeros
        for zeros in range(7)
        if not any(amount % 10**zeros for amount in (total // 1, *(one // 1 for one in pool)))
    )
    runs = (run for count in range(2, len(pool) + 1) for run in combinations(pool, count))
    return (
        next((run for run in runs if abs(sum(run) - total) <= len(run) * step / 2), ())
        if total > 1e4 * step
        else ()
    )
