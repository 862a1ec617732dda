"""Which rows are already held in another plan's row, so that no member is summed twice."""

from collections.abc import Collection, Mapping

Row = tuple[str, int]  # a plan's id and a fiscal year
Wholes = Mapping[Row, str]


def wholes_of(rows: Collection[Row], part_of: Mapping[str, str]) -> dict[Row, str]:
    """For each row of a part, the nearest plan above it that has a row of the same year."""
    found = {}
    for plan_id, year in rows:
        above = (whole for whole in _plans_above(plan_id, part_of) if (whole, year) in rows)
        if whole := next(above, None):
            found[plan_id, year] = whole
    return found


def _plans_above(plan_id: str, part_of: Mapping[str, str]) -> list[str]:
    chain = [plan_id]
    while (whole := part_of.get(chain[-1])) and whole not in chain:
        chain.append(whole)
    # Of plans that are said to be parts of each other, none is known to be the whole.
    return [] if whole == plan_id else chain[1:]
