"""Columns that each have a service cost are of different plans, however little their names tell."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import combinations

from extractors.outline.plan_names import OWN, PLURAL, PlanNames
from extractors.outline.roster import ENDS_AS_PLAN
from extractors.propose.candidate import Candidate
from extractors.tables.model import Table
from extractors.text.dates import without_dates
from extractors.text.labels import plain


def learn_from_columns(candidates: Iterable[Candidate], names: PlanNames) -> None:
    for heads in _names_over_service_costs(candidates):
        told = set(map(names.words, heads))
        bare = [text for text in heads if not (names.words(text) or PLURAL.search(text))]
        if len(bare) == 1 < len(told) and OWN not in told and not bare[0].lower().startswith("total"):
            names.take_as_own(bare[0])  # such as "Retirement and Relief System"
        for one, other in combinations(sorted(heads), 2):
            if names.words(one) and names.words(one) == names.words(other):  # "Firemen" and "Firefighters"
                names.tell_apart(set(plain(one).split()) ^ set(plain(other).split()))


def _names_over_service_costs(candidates: Iterable[Candidate]) -> list[set[str]]:
    heads: dict[Table, set[str]] = defaultdict(set)
    for one in candidates:
        if one.cell and one.field == "service_cost" and not (one.rejected or one.by_column):
            column = one.cell.column
            parts = [without_dates(text).strip() for text in (column.heading, *column.above[:2])]
            name = " ".join(filter(None, reversed(parts)))
            if ENDS_AS_PLAN.search(name):
                heads[one.cell.table].add(name)
    return list(heads.values())
