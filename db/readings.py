"""One source's value for a plan, field and year, with its rank among the others."""

from typing import Any, Literal, NamedTuple

from actuarial.records import Value

State = Literal["reviewed", "accepted", "flagged", "rejected"]


class Reading(NamedTuple):
    rank: tuple[Any, ...]  # the lower wins
    state: State
    value: Value

    @property
    def usable(self) -> bool:
        return self.state in ("reviewed", "accepted")


Readings = dict[tuple[int, str], list[Reading]]  # by fiscal year and field, the winner first
