"""What the notes say of each plan: its type, its measurement date and its latest valuation."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from datetime import date
from typing import TypeVar, cast

from actuarial.years import closing_date
from extractors.outline.listings import listed_up_to, values_by_plan
from extractors.outline.model import Outline, Plan, PlanType
from extractors.outline.passages import Passage
from extractors.outline.stretches import is_of_type, without_exceptions
from extractors.survey.calendar import measurement_dates_in, valuation_dates_in
from extractors.text.dates import years_later
from extractors.vocabulary.loading import patterns

_Said = TypeVar("_Said")
_TYPES = patterns("outline.toml", "types")
_LOOKS_BACK = re.compile(
    r"(?<!salary )(?<!pay )(?:in|de)crease"
    r"|(?:prior|previous|last) (?:year|measurement)|lowered|reduc(?:ed|tion)|changed|raised"
)
_AT_YEAR_END = re.compile(
    r"(?:rolled forward to|measured (?:as of|at)|measurement date is)(?: the)?(?: \S+['’]s?)? "
    r"(?:reporting date|(?:fiscal )?year[- ]end\b)"
)
_A_YEAR_EARLIER = re.compile(
    r"(?:determined|measured|measurement date,? which is) (?:as of )?the "
    r"(?:end of the )?(?:prior|previous|preceding) (?:fiscal )?year"
)
_OF_ALL = re.compile(
    r"\b(?:both|all)(?: of the)? (?:\S+ ){0,2}(?:plans|systems|funds)\b|\beach (?:\S+ )?plan\b"
    r"|\bpension liabilities (?:were|are) measured"
)
_OF_SEVERAL = re.compile(r"\b(?:plans|liabilities|systems|funds|each)\b")
_OF_A_TYPE = re.compile(r"\bthe (?:single|multiple)[- ]employer (?:\w+ ){0,3}plans\b")
_IS_A = re.compile(r" is an? (?:single|cost|agent)")
_OF_SHARE = re.compile(r"\b(?:shares?|proportion(?:ate)?)\b")
_ON_THAT_DATE = re.compile(r"valuations? (?:\w+ )?as of (?:that|the same)(?: same)? date")
_OLDEST_MEASUREMENT = (
    460  # days before the year's end; GASB 68 allows a year, but a unit's year may end sooner
)
_NAMED, _ALONE, _WITH_OTHERS, _UNSAID = range(4)  # how surely a statement is about a plan


def read_traits(outline: Outline, passages: Sequence[Passage], year_end: date) -> None:
    types: dict[str, list[tuple[int, str]]] = defaultdict(list)
    measured: dict[str, list[tuple[int, date]]] = defaultdict(list)
    valued: dict[str, list[tuple[int, date]]] = defaultdict(list)
    lagging: set[str] = set()
    stray: list[date] = []  # measurement dates of which nothing says whose they are
    of_shares: list[date] = []
    for text, sureness, plans in _statements(outline, passages):
        said = [name for name, pattern in _TYPES.items() if pattern.search(text)]
        ends = [closing_date(day) for day in measurement_dates_in(text) if not _LOOKS_BACK.search(text)]
        ends += [year_end] * bool(_AT_YEAR_END.search(text) and not ends)
        lagging |= set(plans) if _A_YEAR_EARLIER.search(text) else set()
        ends = [day for day in ends if 0 <= (year_end - day).days < _OLDEST_MEASUREMENT]
        valuations = [
            day for day in valuation_dates_in(text) if closing_date(day) <= year_end and " will " not in text
        ]
        valuations += ends if _ON_THAT_DATE.search(text) else []
        if len({(day.month, day.day) for day in ends}) > 1:
            ends = []  # of several plans, and it is not known which is whose
        if sureness == _UNSAID and _OF_SHARE.search(text):
            of_shares, ends = of_shares + ends, []
        elif sureness == _UNSAID and not _OF_SEVERAL.search(text):
            stray, ends = stray + ends, []
        for key in plans:
            is_alone = len(plans) == 1 and (sureness == _NAMED or not _OF_A_TYPE.search(text))
            of_type = sureness if is_alone else max(sureness, _WITH_OTHERS)
            types[key] += [(of_type, said[0])] if len(said) == 1 else []
            measured[key] += [(sureness, day) for day in ends]
            valued[key] += [(max(sureness, _WITH_OTHERS), day) for day in valuations]
    for key, kind in _types_by_heading(outline, passages):
        types[key].append((_WITH_OTHERS, kind))
    claimed = {day for said in measured.values() for sureness, day in said if sureness < _UNSAID}
    stray = [day for day in stray if day == year_end or day not in claimed | set(of_shares)]
    kinds = {
        name
        for name, pattern in _TYPES.items()
        for one in passages
        if _is_of_pensions(one, outline) and pattern.search(one.lower)
    }
    for key, plan in outline.plans.items():
        if surest := _surest(types[key]):
            plan.type = cast(PlanType, Counter(surest).most_common(1)[0][0])
        elif kinds == {"cost_sharing"} and not any(
            one.has_changes for one in outline.schedules if one.plan == key
        ):
            plan.type = "cost_sharing"  # the notes know of no other kind
        unowned = stray + of_shares * (plan.type == "cost_sharing")
        plan.measured = _measurement(measured[key] + [(_UNSAID, day) for day in unowned])
        plan.valued = max(_surest(valued[key]), default=None)
    _measure_by_statement(outline, year_end)
    _measure_by_system(list(outline.plans.values()))
    for plan in map(outline.plans.__getitem__, lagging):
        plan.measured = plan.measured or years_later(year_end, -1)


def _types_by_heading(outline: Outline, passages: Sequence[Passage]) -> Iterator[tuple[str, str]]:
    """A heading that states a type holds for the plans that are headed after it, in the same note."""
    kind = None
    for passage in passages:
        if not _is_of_pensions(passage, outline):
            kind = None
        elif passage.kind == "heading" and not passage.is_running:
            plans = outline.names.in_heading(passage.text)
            if said := [name for name, pattern in _TYPES.items() if pattern.search(passage.lower)]:
                kind = said[0] if is_of_type(passage.lower) and not plans else None
            elif kind and len(plans) == 1 and passage.precedes == "paragraph":
                yield plans[0], kind


def _measure_by_system(plans: Sequence[Plan]) -> None:
    """The plans of one system are valued and measured together."""
    for plan in plans:
        alike = {one.measured for one in plans if (one.valued, one.type) == (plan.valued, plan.type)} - {None}
        if not plan.measured and plan.valued and plan.type == "cost_sharing" and len(alike) == 1:
            (plan.measured,) = alike


def _is_of_pensions(passage: Passage, outline: Outline) -> bool:
    return outline.at(passage.page, passage.line).topic == "pension"


def _measure_by_statement(outline: Outline, year_end: date) -> None:
    """The trusts' net positions add up to that of the government's statement, so they are of its date."""
    latest: dict[str, float] = {}
    for schedule in outline.schedules:
        assets = [one for one in schedule.candidates if one.field == "market_assets" and one.date == year_end]
        if assets and schedule.kind == "liability" and schedule.plan:
            latest[schedule.plan] = abs(assets[-1].amount)
    undated = [key for key in latest if not outline.plans[key].measured]
    stated = (one for each in outline.schedules if each.kind == "statement" for one in each.candidates)
    totals = {one.amount for one in stated if one.field == "market_assets" and one.date == year_end}
    for keys in (undated, list(latest)):
        if any(abs(sum(latest[key] for key in keys) - total) <= 1e-5 * total for total in totals):
            for key in undated:
                outline.plans[key].measured = year_end


def _surest(said: list[tuple[int, _Said]]) -> list[_Said]:
    best = min((sureness for sureness, _ in said), default=0)
    return [value for sureness, value in said if sureness == best]


def _measurement(said: list[tuple[int, date]]) -> date | None:
    """The latest, for notes recall earlier ones; on the day of the year that the surest statements give."""
    days = Counter((day.month, day.day) for day in _surest(said))
    own = _surest([(max(sureness, _ALONE), day) for sureness, day in said])
    usual = days.most_common(1)[0][0] if days else None
    return max((day for day in own if (day.month, day.day) == usual), default=None)


def _statements(outline: Outline, passages: Sequence[Passage]) -> Iterator[tuple[str, int, Sequence[str]]]:
    """Each sentence, heading or row about pensions in lower case, with the plans that it may be about."""
    everyone = list(outline.plans)
    for passage in passages:
        stretch = outline.at(passage.page, passage.line)
        if stretch.topic != "pension":
            continue
        around = stretch.plans or everyone
        sureness = _ALONE if len(around) == 1 else _WITH_OTHERS if stretch.plans else _UNSAID
        if passage.kind == "table":
            lines = listed_up_to(passage, passages)
            for at, line in enumerate(passage.lines, len(lines) - len(passage.lines)):
                label = line.phrases[0].text.lower() if line.phrases else ""
                if "measure" in label or "valuation" in label or "type" in label:
                    values = list(values_by_plan(lines, at, outline.names))
                    for value, plans in values:
                        yield f"{label} {value.text.lower()}", _NAMED if plans else sureness, plans or around
                    yield from [(label, sureness, around)] * (not values)
            continue
        for sentence in passage.sentences:
            lower = sentence.lower()
            if any(
                cue in lower
                for cue in ("measure", "determined", "valuation", "employer", "cost", "agent", "roll")
            ):
                mentions = [
                    one
                    for one in outline.names.in_prose(without_exceptions(sentence))
                    if not one.is_of_members
                ]
                if mentions and mentions[0].start < 25 and _IS_A.match(sentence, mentions[0].end):
                    mentions = mentions[:1]  # it names the others in passing
                named = [key for mention in mentions for key in mention.plans]
                yield lower, _NAMED if named else sureness, named or around
                if not named and stretch.plans and _OF_ALL.search(lower):
                    kinds = {outline.plans[key].type for key in around}
                    yield (
                        lower,
                        _UNSAID,
                        [key for key in everyone if "both" not in lower or outline.plans[key].type in kinds],
                    )
