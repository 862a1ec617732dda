"""Walks a report's passages, keeping track of whose they are and what they are about."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date

from extractors.outline.model import Stretch, Topic
from extractors.outline.passages import Passage, line_text
from extractors.outline.plan_names import PLURAL, Mention, PlanNames
from extractors.outline.topics import topic_of_heading, up_to_next_schedule
from extractors.survey.calendar import valuation_dates_in
from extractors.survey.short_names import titles_in
from extractors.text.dates import DATE, find_dates
from extractors.text.labels import plain
from extractors.text.scales import find_scale
from extractors.vocabulary.loading import patterns

_TOPIC, _TYPES = patterns("outline.toml", "topic"), patterns("outline.toml", "types")
_PART_OF_REPORT = re.compile(
    r"^note ([\divx]+|[a-z])\b(?! to)|^required supplement|required supplement(?=\w+ information$)"
    r"|^statistical section"
)
_CONTINUED = re.compile(r"continued|concluded|cont['’]d")
_VALUATION_DATE = re.compile(r"(?:actuarial )?valuation date\W*(?:[a-z]+\.? \d|\d|.{0,70} as of)")
_LIST_ITEM = re.compile(r"\(?[a-z][.)] |[•▪·]")
_EXCEPTED = re.compile(r"\b(?:except|other than|excluding|all but|not covered)\b[^.]*|\b[Uu]nlike [^,.]*")
_CLOSED = re.compile(r"\bclosed\b|hired (?:before|prior)")


@dataclass(slots=True)
class _Place:
    section: tuple[str, ...] = ()  # the plans that the last heading or defining sentence named
    caption: tuple[str, ...] = ()  # one of them, or of their system, named over a table
    topic: Topic = "other"
    is_other_plans: bool = False  # a plan that pays no pensions was named last
    paused: tuple[str, ...] = ()  # the section that a heading about other matters broke into
    named_on: int = 0
    title: str = ""  # the last heading that named one plan, in plain words
    titled: tuple[str, ...] = ()  # and that plan
    titled_at: tuple[int, int] = (0, 0)  # and its page and line
    part: str = ""  # the note, or the part of the report
    valued: date | None = None
    listed_on: int = 0  # the page whose list of assumptions has a line for that date
    scale: float | None = None


def walk(passages: Sequence[Passage], names: PlanNames, topic: Topic, scale: float | None) -> list[Stretch]:
    """`topic` and `scale` are those of the report as a whole."""
    stretches: list[Stretch] = []
    place = _Place(topic=topic)
    was: tuple[str, ...] = ()  # the plans that were named last
    for at, passage in enumerate(passages):
        before = passages[at - 1] if at else passage
        lead = next((one for one in passages[max(at - 3, 0) : at][::-1] if one.kind != "heading"), before)
        if passage.page > before.page + 1:
            place = _Place(topic=topic)
        if passage.page != before.page:
            place.scale = None
        ahead = passages[at + 1 : at + 9]
        if passage.precedes == "table":
            ahead = up_to_next_schedule([one for one in ahead if one.page == passage.page])
        was, had_section = place.section or was, bool(place.section)
        if passage.kind == "heading" or passage.is_running or _heads_page(passage):
            _at_heading(place, passage, ahead, names, topic)
        elif passage.kind == "paragraph":
            _at_paragraph(place, passage, names)
        else:
            _at_table(place, passage, names)
        if place.paused and place.topic == "pension":
            place.section, place.paused = place.section or place.paused, ()
        _follow_valuation(place, passage, was, had_section)
        is_share = any(
            _TOPIC["share"].search(one.lower) for one in (passage, before, lead) if one.page == passage.page
        )
        stretch = Stretch(
            passage.page,
            passage.line,
            place.caption or place.section,
            place.topic,
            is_share,
            place.valued,
            place.scale or scale,
            place.named_on,
        )
        if not stretches or replace(stretches[-1], line=passage.line) != stretch:
            stretches.append(stretch)
    return stretches


def _heads_page(passage: Passage) -> bool:
    """The government's name at the left and the part of the report at the right look like a row."""
    return passage.line == 0 and len(passage.lines) == 1 and bool(_PART_OF_REPORT.search(passage.lower))


def _follow_valuation(place: _Place, passage: Passage, was: tuple[str, ...], had_section: bool) -> None:
    """A sentence names the valuation for the list under it; a line of a list, for the rest of its page."""
    is_prose = passage.kind == "paragraph" and len(passage.lines) > 2 and passage.text.count(": ") < 2
    has_turned = was and set(was).isdisjoint(place.section) and (place.section or had_section)
    if (is_prose and place.listed_on != passage.page) or has_turned:
        place.valued, place.listed_on = None, 0
    listed = [text for line in passage.lines if _VALUATION_DATE.match(text := line_text(line).lower())]
    if days := {when.date for text in listed for when in find_dates(text) if when.date}:
        place.valued, place.listed_on = days.pop() if len(days) == 1 else None, passage.page
    elif place.listed_on != passage.page:
        place.valued = max(valuation_dates_in(passage.lower), default=place.valued)


def _name(place: _Place, plans: tuple[str, ...], page: int, *, over_table: bool = False) -> None:
    is_one_of_them = set(plans) < set(place.section) or not place.section
    if over_table and is_one_of_them:
        place.caption = plans
    else:
        place.section, place.caption = plans, ()
    place.named_on = page


def _name_other(place: _Place, kind: Topic) -> None:
    place.section, place.caption, place.topic, place.is_other_plans = (), (), kind, True
    place.paused = ()


def _at_heading(
    place: _Place, heading: Passage, ahead: Sequence[Passage], names: PlanNames, usual: Topic
) -> None:
    text, plans = heading.lower, names.in_heading(heading.text)
    if heading.is_running and heading.line < 4:
        place.scale = find_scale(text) or place.scale
    if (part := _PART_OF_REPORT.search(text)) and part[0] != place.part:
        place.section, place.caption, place.part, place.topic = (), (), part[0], usual
        place.is_other_plans = False
    elif any(titles_in(heading.text.title())) and (other := names.other_in(heading.text)):
        _name_other(place, other)
        return
    elif _CONTINUED.search(text) and (
        part or set(place.caption or place.section) <= set(plans or place.section)
    ):
        place.named_on = heading.page if plans == (place.caption or place.section) else place.named_on
        if place.topic != "other" or not _TOPIC["pension"].search(text):
            return
    if place.is_other_plans and (names.name_in(heading.text) or (plans and heading.follows != "table")):
        place.topic, place.is_other_plans = "pension", False
    elif place.topic == "death":
        return
    topic = topic_of_heading(heading, bool(plans), ahead, place.topic)
    if topic != "pension":
        if topic != place.topic and heading.precedes != "table":
            is_aside = _LIST_ITEM.match(heading.text) and not part
            place.section, place.caption, place.paused = (
                (),
                (),
                (place.section or place.paused) if is_aside else (),
            )
    elif plans:
        place.title, place.titled = (plain(text), plans) if len(plans) == 1 else ("", ())
        place.titled_at = heading.page, heading.line - heading.is_run_in
        _name(place, plans, heading.page, over_table=heading.precedes == "table" or text.endswith(":"))
    elif _opens_unknown_plan(heading, ahead, names):
        place.section, place.caption = (), ()
    elif (len(place.section) > 1 or is_of_type(text)) and any(one.search(text) for one in _TYPES.values()):
        place.section, place.caption = (), ()  # the notes turn to plans of another type
    elif not (heading.is_running or _is_within_table(heading, place) or _TOPIC["goes_on"].search(text)):
        place.caption = ()
    place.topic = topic


def is_of_type(heading: str) -> bool:
    """Such as "Single-employer defined benefit plans", over the descriptions of those."""
    return bool(PLURAL.search(heading)) and sum(bool(one.search(heading)) for one in _TYPES.values()) == 1


def _opens_unknown_plan(heading: Passage, ahead: Sequence[Passage], names: PlanNames) -> bool:
    """What follows is not of the plan before, though the outline has no plan of this name."""
    after = " ".join(one.lower for one in ahead[:2])
    return bool(names.name_in(heading.text)) and any(pattern.search(after) for pattern in _TYPES.values())


def _is_within_table(heading: Passage, place: _Place) -> bool:
    """A table's later titles, and the headings among its rows, do not end its caption."""
    return heading.follows != "paragraph" and heading.precedes == "table" and place.named_on == heading.page


def _at_paragraph(place: _Place, paragraph: Passage, names: PlanNames) -> None:
    text = paragraph.lower
    defines = any(pattern.search(text) for pattern in _TYPES.values())
    titles = [*titles_in(paragraph.text)] if defines or place.is_other_plans else []
    if titles and all(map(names.other_in, titles)):
        _name_other(place, names.other_in(titles[0]) or "other")
        return
    if place.topic == "death" and any(map(names.name_in, titles[:1])):
        place.topic, place.is_other_plans = "pension", False
    _follow_topic(place, text)
    savings = _TOPIC["savings"].search(text[:250])
    if savings and "defined benefit" not in text and "liabilit" not in text:
        # A closed plan's note says where newer staff go.
        is_aside = _CLOSED.search(text) and names.in_prose(paragraph.text[: savings.start()])
        place.topic = place.topic if is_aside else "other"
    if place.topic != "pension":
        return
    if len(place.section) > 1 and paragraph.follows == "table" and not _TOPIC["goes_on"].match(text):
        place.caption = ()
    found = names.in_prose(without_exceptions(paragraph.text))
    found = [_as_titled(one, paragraph.text, place) for one in found]
    mentions = [one for one in found if not one.is_of_members] or [
        one for one in found if defines and one.start < 25
    ]
    plans = tuple(dict.fromkeys(plan for mention in mentions for plan in mention.plans))
    plans = names.main_among(plans)
    if not plans:
        if defines and titles and paragraph.text.find(titles[0]) < 5 and names.name_in(titles[0]):
            place.section, place.caption = (), ()  # it introduces a plan that the outline lacks
        return
    opens = mentions[0].start < 25 and len(mentions[0].plans) == 1
    is_titled = (
        place.titled
        and place.titled == place.section
        and place.titled_at == (paragraph.page, paragraph.line - 1)
    )
    # "An agent plan, affiliated with the Association" is still the plan of the heading.
    is_own = (
        _TYPES["single"].search(text) or _TYPES["agent"].search(text, 0, mentions[0].start)
    ) and not opens
    if defines and is_titled and (plans[:1] == place.titled or is_own):
        return  # under its own heading, it names others only in passing
    if len(plans) > 1 and (defines or "liabilit" in text) and not (opens and defines):
        if not set(plans) <= set(place.section):
            _name(place, plans, paragraph.page)
        place.caption = ()
    elif defines or (opens and len(plans) == 1):
        _name(place, mentions[0].plans if len(plans) > 1 else plans, paragraph.page, over_table=not defines)
    elif len(plans) == 1 and text.endswith(":"):
        _name(place, plans, paragraph.page, over_table=True)


def without_exceptions(text: str) -> str:
    """The plans that it names only to set them apart are blanked out, so that places do not shift."""
    return _EXCEPTED.sub(lambda aside: " " * len(aside[0]), text)


def _as_titled(mention: Mention, text: str, place: _Place) -> Mention:
    """Under "Employees' Retirement System of Ohio", "the Employees' Retirement System" is that plan."""
    said = plain(text[mention.start : mention.end]).removeprefix("the ").removesuffix(" plan")
    is_short = len(mention.plans) > 1 and place.titled == place.section and f"{said} of " in place.title
    return mention._replace(plans=place.titled) if is_short else mention


def _follow_topic(place: _Place, text: str) -> None:
    if _TOPIC["pension_only"].search(text):
        # A plan of death benefits is accounted for in the words of pensions.
        is_alone = not _TOPIC["health_only"].search(text) or "employer defined benefit pension" in text
        if is_alone and place.topic != "death":
            place.topic, place.is_other_plans = "pension", False
    elif _TOPIC["health_only"].search(text) and "pension" not in text:
        place.topic = "health"


def _at_table(place: _Place, table: Passage, names: PlanNames) -> None:
    _follow_topic(place, _first_block(table))
    heads = [phrase.text for line in table.lines[:4] if not line.entries for phrase in line.phrases]
    if place.topic == "death" and any(map(names.name_in, heads)):
        place.topic, place.is_other_plans = "pension", False
    plans = tuple(dict.fromkeys(plan for text in heads for plan in names.in_heading(text)))
    # A stock sentence on health costs may stand in the note on pensions. Only a heading ends that note.
    is_resumed = place.topic == "health" and len(plans) > 1 and set(place.section) & set(plans)
    if is_resumed and not _TOPIC["health_name"].search(table.lower):
        place.topic = "pension"
    if len(plans) > 1 and place.topic == "pension":
        if not set(plans) <= set(place.section):
            _name(place, plans, table.page)
        place.caption = ()


def _first_block(table: Passage) -> str:
    """Under the years of the pension plans, a schedule may go on with those of the health plans."""
    dated = [at for at, line in enumerate(table.lines) if line.entries and DATE.match(line.text)]
    later = (at for at, line in enumerate(table.lines) if dated[1:] and at > dated[1] and not line.entries)
    end = next(later, None)
    return table.lower if end is None else " ".join(map(line_text, table.lines[:end])).lower()
