"""From a value back through its rules to the printed figures."""

from collections.abc import Iterator
from dataclasses import dataclass

from actuarial.records import PlanHistory, Ref, Value


@dataclass(frozen=True, slots=True)
class Trail:
    ref: Ref
    value: Value | None  # None where the plan has no such value
    inputs: tuple["Trail", ...] = ()
    repeated: bool = False  # its steps and inputs stand earlier in the trail

    def walk(self) -> Iterator["Trail"]:
        """Each value once, inputs before what is made of them."""
        if not self.repeated:
            for earlier in self.inputs:
                yield from earlier.walk()
            yield self


def trail(history: PlanHistory, ref: Ref, seen: set[Ref] | None = None) -> Trail:
    """The tree behind a value. Share `seen` between calls to have each step appear only once in all."""
    seen = set() if seen is None else seen
    year = history.years.get(ref.year)
    value = year.values.get(ref.field) if year else None
    if value is None or ref in seen:
        return Trail(ref, value, repeated=value is not None)
    seen.add(ref)
    inputs = dict.fromkeys(used for step in value.steps for used in step.inputs if used != ref)
    return Trail(ref, value, tuple(trail(history, used, seen) for used in inputs))


def doubted_fields(history: PlanHistory, year: int, only: str | None = None) -> set[str]:
    """The year's values that fail a check, or `only` that one, and those that are worked out from them."""
    failed = {
        Ref(other.year, name)
        for other in history.years.values()
        for doubt in other.doubts
        if only in (None, doubt.code)
        for name in (doubt.field, *doubt.also)
    }
    if not failed:
        return set()
    verdicts = dict.fromkeys(failed, True)

    def is_doubted(ref: Ref) -> bool:
        if ref not in verdicts:
            verdicts[ref] = False
            value = history.years[ref.year].values.get(ref.field) if ref.year in history.years else None
            steps = value.steps if value else ()
            verdicts[ref] = any(is_doubted(used) for step in steps for used in step.inputs)
        return verdicts[ref]

    return {name for name in history.years[year].values if is_doubted(Ref(year, name))}
