"""Which section of a report's old reading is which plan of its new one, whatever either calls it."""

from collections.abc import Collection, Iterable, Mapping

from rapidfuzz import fuzz, utils

Amounts = set[tuple[str, float]]  # by field, and with no date, as a new reading may date a whole table anew
_ALIKE_NAMES = 90  # out of 100


def amounts_of(figures: Iterable[tuple[str, float | None]]) -> Amounts:
    """Not rates, which the plans of one system share."""
    return {(field, number) for field, number in figures if number is not None and abs(number) > 1}


def pair_names(old: Mapping[str, Amounts], new: Mapping[str, Amounts]) -> dict[str, str]:
    """The old name of each new plan that has one: its own, else that of the section with its figures.

    Of a section that is now read as several plans, the plan with most of its figures is the heir.
    """
    if len(old) == len(new) == 1:
        return dict(zip(new, old, strict=True))
    paired = {name: name for name in new if name in old}
    for now in _left(new, paired):
        namesakes = [was for was in _left(old, paired.values()) if _own_name(was) == _own_name(now)]
        if len(namesakes) == 1:
            paired[now] = namesakes[0]
    fits = (
        (len(old[was] & new[now]), _likeness(was, now), now, was)
        for now in _left(new, paired)
        for was in _left(old, paired.values())
    )
    for shared, likeness, now, was in sorted(fits, reverse=True):
        has_its_figures = 2 * shared > min(len(old[was]), len(new[now]))
        if (
            now not in paired
            and was not in paired.values()
            and (has_its_figures or (shared and likeness >= _ALIKE_NAMES))
        ):
            paired[now] = was
    return paired


def _left(names: Iterable[str], taken: Collection[str]) -> list[str]:
    return [name for name in names if name not in taken]


def _own_name(name: str) -> str:
    """Without that of the system or government before it."""
    return utils.default_process(name.rpartition(": ")[2])


def _likeness(one: str, other: str) -> float:
    return fuzz.token_set_ratio(one, other, processor=utils.default_process)
