"""The plans in a government's notes that pay no pensions, though their schedules look the same."""

from collections.abc import Sequence

from extractors.outline.model import Outline
from extractors.outline.passages import Passage
from extractors.outline.plan_names import NOT_PENSIONS, OWN, WEAK, Other, PlanNames, Words
from extractors.outline.schedules import Schedule
from extractors.propose.other_benefits import HEALTH
from extractors.survey.short_names import titles_in
from extractors.vocabulary.contexts import is_group, is_health, says
from extractors.vocabulary.loading import patterns

_TOPIC, _TYPES = patterns("outline.toml", "topic"), patterns("outline.toml", "types")
_REASONS = {"health": HEALTH, "death": "its plan pays only death or disability benefits"}


def find_other_plans(passages: Sequence[Passage], names: PlanNames) -> dict[Words, Other]:
    """By their names, or by the sentence that introduces them."""
    found: dict[Words, Other] = {}
    for passage in passages:
        for sentence in passage.sentences if passage.kind != "table" else ():
            titles = [*titles_in(sentence)]
            is_one_plan = bool(titles) and set(titles) <= set(names.with_nicknames(titles[0]))
            for title in titles:
                if kind := _by_name(title, names) or (is_one_plan and _by_description(title, sentence)):
                    for words in map(names.words, names.with_nicknames(title)):
                        if words - WEAK and words != OWN and _is_telling(words, title, names):
                            found.setdefault(words - WEAK, kind)
    return found


def _is_telling(words: Words, title: str, names: PlanNames) -> bool:
    """ "The Police Plan" may be the short name of a health plan in one note, and of a pension in another."""
    if is_group(" ".join(sorted(words))) or (says("other_fund", title) and words.isdisjoint(NOT_PENSIONS)):
        return False
    return not words < names.words(title) or not words.isdisjoint(NOT_PENSIONS)


def _by_name(title: str, names: PlanNames) -> Other | None:
    # A health subsidy paid in cash is accounted for as a pension.
    if _TOPIC["pension_name"].search(title.lower()) or "subsidy" in title.lower():
        return None
    is_of_risks = not names.words(title).isdisjoint(("death", "disability", "burial", "incapacity"))
    return (
        "health"
        if is_health(title) and _TOPIC["health_name"].search(title.lower())
        else "death"
        if is_of_risks
        else None
    )


def _by_description(title: str, sentence: str) -> Other | None:
    said = sentence.lower()
    introduces = "defined benefit" in said or any(pattern.search(said) for pattern in _TYPES.values())
    if not introduces or _TOPIC["pension_name"].search(said.replace("than pension", "")) or "subsidy" in said:
        return None
    if _TOPIC["health"].search(said) or "medical" in said:
        return "health"
    return "death" if _TOPIC["death_only"].search(said) else None


def rule_out_other_plans(outline: Outline) -> None:
    """A schedule is theirs by its own headings, by its stretch, or by repeating the balances of another."""
    for schedule in outline.schedules:
        if kind := _kind_of(schedule, outline):
            schedule.rejected = _REASONS[kind]
    for tie in outline.ties:
        for known, other in ((tie.one, tie.other), (tie.other, tie.one)):
            is_unnamed = not outline.names.name_in(other.name) and not other.is_total
            if tie.is_firm and known.rejected == _REASONS["death"] and is_unnamed:
                other.rejected = known.rejected


def _kind_of(schedule: Schedule, outline: Outline) -> Other | None:
    names, stretch = outline.names, outline.stretch_of(schedule)
    if kind := next(filter(None, map(names.other_in, (schedule.heads, *schedule.table.subtitles))), None):
        return kind
    # Its rows may say "pension" all the same, having been copied from a pension's schedule.
    titled = filter(None, map(names.other_in, schedule.table.titles[:4]))
    if schedule.has_changes and not names.name_in(schedule.name) and (kind := next(titled, None)):
        return kind
    if stretch.topic == "death":
        return None if names.name_in(schedule.heads) else "death"
    said = (names.acronyms.get(schedule.name, schedule.name), *(row.label for row in schedule.table.rows))
    heads = (one.cell.column.heading for one in schedule.candidates if one.cell)
    speaks_of_pensions = _TOPIC["pension"].search(" ".join((*said, *heads)).lower())
    if stretch.topic == "health" and not speaks_of_pensions and schedule.kind != "statement":
        return "health"
    if schedule.kind != "funding":
        return None
    # A schedule of funding progress looks the same for both. GASB 68 ended it for pensions.
    is_named = names.name_in(schedule.name) or _is_on_a_plans_page(schedule, outline)
    is_plain = names.name_in(schedule.name) and not _TOPIC["health_name"].search(
        outline.overview.pages[schedule.table.page - 1].flat
    )
    is_unsure = (stretch.topic != "pension" or not is_named) and not is_plain and _has_gasb_68(outline)
    return "health" if stretch.topic == "health" or is_unsure else None


def _is_on_a_plans_page(schedule: Schedule, outline: Outline) -> bool:
    page = schedule.table.page
    above = (one for one in outline.passages if one.page == page and one.line < schedule.line)
    return not _TOPIC["health"].search(outline.overview.pages[page - 1].flat) and any(
        one.kind == "heading" and outline.names.name_in(one.text) for one in above
    )


def _has_gasb_68(outline: Outline) -> bool:
    return any(one.kind == "liability" and one.is_full for one in outline.schedules) or any(
        stretch.is_share and "net pension liab" in outline.overview.pages[stretch.page - 1].flat
        for stretch in outline.stretches
    )
