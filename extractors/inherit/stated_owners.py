"""Whose a rate or method is, in a sentence or a list that may speak of several plans."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import accumulate, pairwise

from actuarial.fields import FIELDS
from extractors.outline.listings import listed_up_to, values_by_plan
from extractors.outline.model import Outline
from extractors.outline.plan_names import Mention
from extractors.pdf.words import Word
from extractors.propose.candidate import Candidate
from extractors.propose.screening import UNNAMED
from extractors.text.figures import parse_stated
from extractors.vocabulary.statements import methods_in

Plans = tuple[str, ...]

_RATE = re.compile(r"(?<![\d.])(\d{1,2}(?:\.\d+)?) ?(?:%|percent\b)")
# What may stand between two plans' rates of one kind.
_OTHER_MATTER = re.compile(
    r"salary incr|inflation|including|net of|previous|prior|from|point|lower|higher|bond"
    r"|\b(?:19|20)\d\d\b(?!, and [a-z])"
)
_OF_EMPLOYER = re.compile(
    r"of which|employer|\b(?:city|county|town\w*|village|borough|state|district)\b.{0,30}contribut|match"
)
_EXCEPTED = "its sentence makes an exception of it"
_A_RATE = r"(?P<rate>\d\.\d+) ?(?:%|percent)"
_EXCEPTIONS = [
    re.compile(rf"[\d.]+ ?(?:%|percent){form}")
    for form in (
        # "6.5% (5.75% for the Fire Plan)", or "6.5%, except 5.75% for the Fire Plan"
        rf"(?: \(|,? \(?(?:except|but)(?: for)? ){_A_RATE} (?P<plans>for [^().;]+)",
        # "7% for all plans except the Fire Plan, which used 3.87%"
        rf"[^%]{{0,40}}?(?:except|other than|with the exception of|all but) (?P<plans>[^%(,]+)"
        rf"(?:[^%]*?{_A_RATE})?",
    )
]
_LEADS_TO_PLAN = re.compile(
    r"^(?:[ ,]|per (?:year|annum)|of (?:\w+['’]? ){1,4})*\(?(?:for|in|under|to) ?(?:[\w’']+ ){0,4}$|^ ?\($"
)


def by_named_plan(candidate: Candidate, outline: Outline) -> list[tuple[Candidate, Plans]]:
    """The candidate, and one more for each further rate that its sentence gives to another plan."""
    if listed := list(in_columns(candidate, outline)):
        return listed
    words = candidate.stated_in
    if not words:
        return [(candidate, ())]
    text = " ".join(word.text for word in words)
    starts = [0, *accumulate(len(word.text) + 1 for word in words)]
    own = starts[next(at for at, word in enumerate(words) if word is candidate.words[0])]

    def place_of(found: re.Match[str], group: int | str = 0) -> list[Word]:
        first, end = found.span(group)
        return [word for word, at in zip(words, starts, strict=False) if first - len(word.text) < at < end]

    for other in filter(None, (pattern.match(text, own) for pattern in _EXCEPTIONS)):
        if excepted := _plans(outline.names.in_prose(other["plans"])):
            usual = (candidate, _plans(outline.names.in_prose(text[: other.start("plans")])))
            if not other["rate"]:
                return [(_copy(candidate, rejected=_EXCEPTED), excepted), usual]
            printed, step = parse_stated(other["rate"], "fraction")
            return [
                (_copy(candidate, printed=printed, step=step, words=place_of(other, "rate")), excepted),
                usual,
            ]
    values = _run_of_values(candidate.field, text, own)
    rates = [found for found, _ in values]
    for rate in rates:  # "Unit Credit for the Police Plan" is no name
        text = text[: rate.start()] + rate[0].lower() + text[rate.end() :]
    mentions = outline.names.in_prose(text)
    if candidate.field == "member_contribution_rate" and all(one.is_of_members for one in mentions):
        mentions = max(mentions, outline.names.groups_in(text), key=lambda some: len(_plans(some)))
    if len(values) > 1 and (owners := _pair(text, rates, mentions)):
        return [
            (_copy(candidate, printed=printed, step=step, words=place_of(rate)), plans)
            for (rate, (printed, step)), plans in zip(values, owners, strict=True)
        ]
    is_parallel = len(rates) > 1 and not _OF_EMPLOYER.search(
        text[rates[0].end() : rates[1].end() + 30].lower()
    )
    if is_parallel and len({printed for _, (printed, _) in values}) > 1:
        candidate.doubts.append("several_rates: its sentence gives more than one. Check whose this is.")
    named = [one for one in mentions if not one.is_of_members] or [
        one for one in mentions if not _are_members_here(text[one.start : one.end], candidate, outline)
    ]
    return [(candidate, tuple(dict.fromkeys(key for one in named for key in one.plans)))]


def heed_exceptions(candidates: Sequence[Candidate]) -> None:
    """A rate that one sentence denies to a plan may still head a table of all the plans."""
    for denied in [one for one in candidates if one.rejected == _EXCEPTED]:
        for one in candidates:
            if (one.plan, one.field) == (denied.plan, denied.field) and one.agrees_with(denied):
                one.doubts.append(UNNAMED)


def _are_members_here(members: str, candidate: Candidate, outline: Outline) -> bool:
    """In the note on one of two teachers' plans, "teachers" are that plan's. "Employees" are any plan's."""
    if members.lower() == "employees":
        return True
    plans = outline.at(candidate.page, candidate.line).plans
    return len(plans) == 1 and outline.names.words(members) < outline.names.words(
        outline.plans[plans[0]].name
    )


def _copy(candidate: Candidate, **changes: object) -> Candidate:
    return replace(candidate, doubts=[*candidate.doubts], checks=[], **changes)  # type: ignore[arg-type]


def for_each(candidate: Candidate, plans: Sequence[str]) -> list[Candidate]:
    return [_copy(candidate, plan=plan) for plan in plans]


def _run_of_values(
    field: str, text: str, start: int
) -> list[tuple[re.Match[str], tuple[float | str, float]]]:
    """The sentence's values of one kind from `start` on, each with the unit of its last digit."""
    if field == "cost_method":
        return [(found, (method, 0.0)) for found, method in methods_in(text.lower()) if found.end() > start]
    rates = _run_of_rates(text, start) if FIELDS[field].unit == "fraction" else []
    return [(rate, parse_stated(rate[1], "fraction")) for rate in rates]


def _run_of_rates(text: str, start: int) -> list[re.Match[str]]:
    rates: list[re.Match[str]] = []
    for rate in _RATE.finditer(text, start):
        between = text[rates[-1].end() : rate.start()].lower() if rates else ""
        after = text[rate.end() : rate.end() + 25].lower()
        if rates and (_OTHER_MATTER.search(between) or between.endswith("(") or "inflation" in after):
            break
        rates.append(rate)
    return rates


def _pair(text: str, rates: list[re.Match[str]], mentions: list[Mention]) -> list[Plans] | None:
    """As in "7% for A and 6% for B", "A is 7% and B is 6%", or "A and B are 7% and 6%, respectively"."""
    ends = [*(rate.start() for rate in rates[1:]), len(text)]
    after = [
        [one for one in mentions if rate.end() <= one.start < end]
        for rate, end in zip(rates, ends, strict=True)
    ]
    before = [one for one in mentions if one.end <= rates[0].start()]
    if all(after) and _LEADS_TO_PLAN.match(text[rates[0].end() : after[0][0].start]):
        return [_plans(named) for named in (*after[:-1], _up_to_next_clause(after[-1], text))]
    if before and all(after[:-1]):
        return [
            tuple(key for key in _plans(before) if not any(key in _plans(later) for later in after[:-1])),
            *map(_plans, after[:-1]),
        ]
    for named in (after[-1], before):
        if "respective" in text and not any(after[:-1]) and len(plans := _plans(named)) == len(rates):
            return [(plan,) for plan in plans]
    return None


def _up_to_next_clause(mentions: list[Mention], text: str) -> list[Mention]:
    is_apart = (len(text[one.end : other.start].split()) > 3 for one, other in pairwise(mentions))
    return mentions[: next((at for at, apart in enumerate(is_apart, 1) if apart), len(mentions))]


def _plans(mentions: Sequence[Mention]) -> Plans:
    return tuple(dict.fromkeys(key for one in mentions for key in one.plans))


def in_columns(candidate: Candidate, outline: Outline) -> Iterator[tuple[Candidate, Plans]]:
    """A list of assumptions may have a column for each plan."""
    passage = outline.passage_at(candidate.page, candidate.line)
    if passage is None or passage.kind != "table":
        return
    lines = listed_up_to(passage, outline.passages)
    at = len(lines) - len(passage.lines) + candidate.line - passage.line
    for value, plans in values_by_plan(lines, at, outline.names) if at < len(lines) else ():
        if plans and candidate.words[0] in value.words:
            yield candidate, plans
