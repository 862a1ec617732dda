"""What the queue's items have in common, and their order."""

import math
from collections.abc import Collection, Sequence
from enum import IntEnum
from typing import Any, TypedDict

from db.precedence import Place
from db.standing import Subject
from review.doubts import code_of
from review.subjects import key_of

Row = dict[str, Any]  # of the table QueueItem
ANY_YEAR = 9999  # for a report whose year is not known
# Steps of the order, each larger than all that the next can come to.
_A_TIER, _A_ROW, _A_YEAR = 10**8, 200_000, 20
_MOST_ROWS = 400
_WITHIN_A_ROW = 1e-3


class Tier(IntEnum):
    """What settling an item does. Any but the first makes it a question for now."""

    NOTHING = 0
    CHANGES_A_ROW = 1
    COMPLETES_A_ROW = 2
    COMPLETES_OWN_ROW = 3
    ADMITS_A_REPORT = 4


class Details(TypedDict, total=False):
    latest_year: int  # of the rows that wait on it
    completes: list[int]  # years that get a standardized result by it, alone or with other answers
    changes: list[int]  # years whose standardized results may move
    pages: list[int]  # of a gap, the likeliest first
    fields: list[str]  # that would each fill a gap
    leads: bool  # the row's other questions wait for its answer


def item_about(kind: str, place: Place, about: Subject, value: float | str | None, page: int | None) -> Row:
    return {
        "key": key_of(about),
        "kind": kind,
        "document": place.sha256,
        "section_id": place.id,
        "plan_id": place.plan_id,
        "year": about.closing.year,
        "field": about.field,
        "date": about.closing,
        "value": value,
        "page": page,
    }


def flag_columns(flags: Sequence[str]) -> Row:
    return {"flags": list(flags), "reasons": f" {' '.join(dict.fromkeys(map(code_of, flags)))} "}


def priority(tier: Tier, dollars: float, rows: int = 0, year: int = 0) -> float:
    """The first sorts lowest: by tier, the number of rows, the latest of them, then the dollars at stake."""
    effect = tier * _A_TIER + min(rows, _MOST_ROWS) * _A_ROW + year * _A_YEAR
    return -(effect + min(math.log10(1 + dollars), _A_YEAR - 1))


def tier_of(priority: float) -> Tier:
    return Tier(int(-priority // _A_TIER))


def effect_columns(
    dollars: float,
    completes: Collection[int] = (),
    changes: Collection[int] = (),
    *,
    own_size: float | None = None,
    details: Details | None = None,
) -> Row:
    """An item's place in the order. `own_size` is the plan's, if its report's own row waits on the item."""
    details = details or {}
    if not completes and not changes:
        return {"priority": priority(Tier.NOTHING, dollars), "details": details}
    details["latest_year"] = max([*completes, *changes])
    details["completes"], details["changes"] = sorted(completes), sorted(set(changes) - set(completes))
    if own_size is not None:  # by plan, so that one row's questions come one after another
        size = own_size + dollars * _WITHIN_A_ROW
        place = priority(Tier.COMPLETES_OWN_ROW, size, 0, details["latest_year"])
    else:
        tier = Tier.COMPLETES_A_ROW if completes else Tier.CHANGES_A_ROW
        place = priority(tier, dollars, len(completes or changes), details["latest_year"])
    return {"priority": place, "details": details}
