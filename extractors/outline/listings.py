"""Rows of words, as in "Valuation date | July 1, 2021 | July 1, 2022", under columns that name plans."""

from collections.abc import Iterator, Sequence
from itertools import takewhile

from extractors.outline.passages import Passage
from extractors.outline.plan_names import PlanNames
from extractors.tables.lines import phrases_of
from extractors.tables.model import Line, Phrase

_REACH = 30  # lines between a row and its headings


def listed_up_to(passage: Passage, passages: Sequence[Passage]) -> list[Line]:
    """A wrapped label may look like a heading, so a list goes back to the last paragraph of its page."""
    above = [one for one in passages if one.page == passage.page and one.line <= passage.line]
    listed = [*takewhile(lambda one: one.kind != "paragraph", reversed(above))]
    return [line for one in reversed(listed) for line in one.lines]


def values_by_plan(
    lines: Sequence[Line], at: int, names: PlanNames
) -> Iterator[tuple[Phrase, tuple[str, ...]]]:
    """The phrases after a line's label, each with the plans that head its column."""
    values = phrases_of([word for word in lines[at].words if not word.raised])
    heads = _heads(lines, at, values, names) if len(values) > 1 else {}
    # Where a label is centred beside its values, their lines have none.
    if len(set(heads.values()) - {()}) < len(values):
        values = values[1:]
        heads = _heads(lines, at, values, names) if len(values) > 1 else {}
    for value in values:
        yield value, heads.get(value, ())


def _spanned(heads: dict[Phrase, tuple[str, ...]], stack: Sequence[Line]) -> dict[Phrase, tuple[str, ...]]:
    """Each plan's name may stand over a run of columns, such as its tiers."""
    named = {at: plans for at, plans in enumerate(heads.values()) if plans}
    each, rest = divmod(len(heads), len(named))
    is_even = not rest and [at // each for at in named] == list(range(len(named)))
    if not (is_even and any(len(line.phrases) == len(named) for line in stack)):
        return heads
    return {value: list(named.values())[at // each] for at, value in enumerate(heads)}


def _heads(
    lines: Sequence[Line], at: int, values: list[Phrase], names: PlanNames
) -> dict[Phrase, tuple[str, ...]]:
    """The nearest one to three lines whose words, stacked over the values, name a different plan for each."""
    for last in range(at - 1, max(at - _REACH, -1), -1):
        if lines[last].entries or len(lines[last].phrases) < 2:
            continue
        stacks = (lines[max(last + 1 - height, 0) : last + 1] for height in (1, 2, 3))
        heads = max((_stacked(stack, values, names) for stack in stacks), key=_count_of_plans)
        if _count_of_plans(heads) > 1:
            return _spanned(heads, lines[max(last - 2, 0) : last + 1])
    return {}


def _stacked(lines: Sequence[Line], values: list[Phrase], names: PlanNames) -> dict[Phrase, tuple[str, ...]]:
    return {value: names.in_heading(text) for value, text in headings_over(lines, values).items()}


def headings_over(lines: Sequence[Line], values: list[Phrase]) -> dict[Phrase, str]:
    over: dict[Phrase, list[str]] = {value: [] for value in values}
    for phrase in (phrase for line in lines for phrase in _over_values(line, values)):
        over[min(values, key=lambda value: _distance(phrase, value))].append(phrase.text)
    return {value: " ".join(texts) for value, texts in over.items()}


def _over_values(line: Line, values: list[Phrase]) -> list[Phrase]:
    """In wide cells, a centred heading may end before its short value starts."""
    is_one_each = len(line.phrases) == len(values) > 1
    reach = max((values[1].x1 - values[0].x1) / 2, 15) if is_one_each else 15
    return [phrase for phrase in line.phrases if phrase.x1 > values[0].x0 - reach]


def _count_of_plans(heads: dict[Phrase, tuple[str, ...]]) -> int:
    return len(set(heads.values()) - {()})


def _distance(one: Phrase, other: Phrase) -> float:
    return min(abs(one.middle - other.middle), abs(one.x0 - other.x0), abs(one.x1 - other.x1))
