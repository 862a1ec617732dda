"""The funds that a plan's own statements show beside it, such as sick leave or life insurance."""

from functools import cache, partial

from extractors.outline.roster import Roster
from extractors.propose.candidate import Candidate
from extractors.propose.other_benefits import WITH_HEALTH
from extractors.tables.model import Table
from extractors.text.dates import find_dates
from extractors.vocabulary.contexts import says


def rule_out_side_funds(candidates: list[Candidate], roster: Roster) -> None:
    """Beside a column for the defined benefit plan, another fund and the total with it are not the plan's."""
    of_table = cache(partial(_side_funds, roster=roster))
    for one in candidates:
        if one.cell and one.is_money and not (one.rejected or one.by_column):
            funds, own = of_table(one.cell.table), one.cell.column.heading.lower()
            if funds and (own in funds or own == "total"):
                one.rejected = WITH_HEALTH if own.startswith("total") else "it is of another fund"


def _side_funds(table: Table, roster: Roster) -> list[str]:
    heads = [column.heading.lower() for column in table.columns]
    if sum(text.startswith("defined benefit") for text in heads) != 1:
        return _beside_own_column(table, roster)
    return [
        text
        for text in heads
        if "fund" in text and "defined benefit" not in text and not roster.mention(text.title())
    ]


def _beside_own_column(table: Table, roster: Roster) -> list[str]:
    """The other columns of a statement in which the report's only plan has one under its own name."""
    heads = [column.heading for column in table.columns]
    named = [text for text in heads if (mention := roster.mention(text)) and mention.is_proper]
    is_own = len(named) == 1 and roster.telling(named[0]) == roster.telling(roster.overview.name)
    if roster.plans or not is_own or says("whole", named[0]) or named[0].lower().startswith("total"):
        return []
    return [text.lower() for text in heads if text not in named and not find_dates(text)]
