"""Long lists, a page at a time."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self, TypeVar

T = TypeVar("T")


@dataclass(frozen=True, slots=True)
class Paging:
    total: int
    number: int
    last: int
    size: int

    @classmethod
    def of(cls, total: int, number: int, size: int = 50) -> Self:
        last = max(1, math.ceil(total / size))
        return cls(total, min(number, last), last, size)

    @property
    def first(self) -> int:
        return (self.number - 1) * self.size

    def cut(self, rows: Sequence[T]) -> Sequence[T]:
        return rows[self.first : self.first + self.size]
