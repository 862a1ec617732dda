"""Which of the names in a government's notes are no plans: systems that run plans, and passing mentions."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import permutations, product

from extractors.outline.descriptions import listed_plans
from extractors.outline.drafts import Draft, have_own_notes
from extractors.outline.model import Outline
from extractors.outline.passages import Passage
from extractors.outline.plan_names import OWN, WEAK, PlanNames
from extractors.survey.names import tokens
from extractors.vocabulary.loading import patterns

_TOPIC, _TYPES = patterns("outline.toml", "topic"), patterns("outline.toml", "types")
_SYSTEM = re.compile(r"(?i)\b(?:system|association)\b")
_FEWEST_MENTIONS = 3


def without_systems(drafts: Sequence[Draft], outline: Outline) -> list[Draft]:
    """The plans among the drafts. The names of the others come to mean their plans, or nothing."""
    names = outline.names
    together = Counter(pair for passage in outline.passages for pair in _named_together(passage, names))
    for sentence, name in listed_plans(outline.passages):
        runners = (key for one in names.in_prose(sentence) for key in one.plans)
        together.update(product(runners, names.in_heading(name)))
    plans: list[Draft] = []
    parts_of: dict[Draft, list[Draft]] = {}
    for whole in drafts:
        parts = [] if whole.books else [one for one in drafts if _is_part(one, whole, together, outline)]
        if whole.is_agent and not (parts or whole.books):
            # It has an account for each employer, and nothing else describes those.
            parts = [
                one
                for one in drafts
                if not (one.is_typed or one.system) and any(s.has_changes for s in one.books)
            ]
        for part in parts:
            part.system = whole
        with_books = [one for one in drafts if one.books and not one.system]
        if parts:
            parts += [whole] * (len(parts) == 1 and _heads_own_schedule(whole, outline))
        elif not whole.books and with_books and _is_all_own_plans(whole, outline):
            parts = with_books  # "the City's Pension Plan" is all of them
        elif whole.books or _has_own_note(whole, outline) or not any(one.books for one in drafts):
            plans.append(whole)
            continue
        if whole in parts:
            plans.append(whole)
        parts_of[whole] = parts
    plans += [
        part for parts in parts_of.values() for part in parts if part not in plans and not parts_of.get(part)
    ]
    plans = list(dict.fromkeys(plans))
    for whole, parts in parts_of.items():
        inner = (one for part in parts for one in ([part] if part in plans else parts_of[part]))
        if keys := tuple(one.key for one in inner if one in plans):
            names.stand_for(whole.key, keys)
        elif whole not in plans:
            names.remove(whole.key)
    return plans


def _is_all_own_plans(whole: Draft, outline: Outline) -> bool:
    """It has no name but the government's, and no column of its own beside the other plans'."""
    words = outline.names.words
    columns = (one for one in outline.schedules if one.is_beside_others and not one.is_total)
    return OWN in map(words, whole.names) and not any(
        one.kind == "statement" and one.heads in whole.names for one in columns
    )


def _is_part(part: Draft, whole: Draft, together: Counter[tuple[str, ...]], outline: Outline) -> bool:
    """The whole's name is in the part's, stands over its schedules, or is said to run it."""
    names = outline.names
    is_apart = whole.is_cost_sharing and any(schedule.has_changes for schedule in part.books)
    is_apart |= have_own_notes(part, whole) and not any(map(_SYSTEM.search, whole.names))
    if part is whole or part.system or whole.system is part or is_apart:
        return False
    own = {names.words(name) - WEAK for name in whole.names} - {frozenset()}
    within = (names.words(name) - WEAK for name in part.names)
    if any(words < fuller and "survivor" not in fuller - words for fuller in within for words in own):
        return True
    is_governments = any(tokens(name) & tokens(outline.overview.name) for name in part.names)
    if is_governments or not any(map(_SYSTEM.search, whole.names)) or any(map(_SYSTEM.search, part.names)):
        return False
    stands_under = any(outline.stretch_of(one).plans == (whole.key,) for one in part.books)
    return (stands_under or together[whole.key, part.key] > 0) and _mentions(
        whole, outline
    ) >= _FEWEST_MENTIONS


def _mentions(draft: Draft, outline: Outline) -> int:
    said = {*draft.names, *outline.names.short_names(draft.key)}
    return sum(passage.text.count(name) for passage in outline.passages for name in said)


def _named_together(passage: Passage, names: PlanNames) -> Iterator[tuple[str, ...]]:
    """In one heading, or in a sentence that says that one runs the other."""
    if passage.kind == "heading" and " and " not in passage.lower.replace("police and fire", ""):
        yield from permutations(names.in_heading(passage.text), 2)
    for sentence in passage.sentences if passage.kind == "paragraph" else ():
        if _TOPIC["runs"].search(sentence):
            yield from permutations({key for one in names.in_prose(sentence) for key in one.plans}, 2)


def _heads_own_schedule(whole: Draft, outline: Outline) -> bool:
    """The system's name alone heads a ten-year schedule, so it is also the name of its main plan."""
    pages = {one.page for one in outline.passages if one.kind == "heading" and "schedule of" in one.lower}
    pages = {page for page in pages if "payroll" in outline.overview.pages[page - 1].flat}
    named: dict[int, set[str]] = {page: set() for page in pages}
    for passage in outline.passages:
        if passage.page in pages and passage.kind == "heading":
            named[passage.page] |= set(outline.names.in_heading(passage.text))
    return {whole.key} in named.values()


def _has_own_note(draft: Draft, outline: Outline) -> bool:
    """A plan without a schedule is a cost-sharing one, or has a heading and is of a stated type."""
    own = [one for one in outline.passages if outline.at(one.page, one.line).plans == (draft.key,)]
    if draft.is_cost_sharing or any(outline.at(one.page, one.line).is_share for one in own):
        draft.is_cost_sharing = True
        return True
    is_typed = draft.is_typed or any(pattern.search(one.lower) for one in own for pattern in _TYPES.values())
    has_figures = any(
        outline.stretch_of(one).plans == (draft.key,) for one in outline.schedules if one.is_full
    )
    return (is_typed and has_figures) or (
        is_typed
        and any(one.kind == "heading" and draft.key in outline.names.in_heading(one.text) for one in own)
    )
