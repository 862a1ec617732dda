"""From answers to claims: each at its soundest place on its page, with its plan and its findings."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

from extractors.advice import Answer
from extractors.faults import spared
from extractors.second_reader.judge.by_table import compare_within_tables
from extractors.second_reader.judge.claims import Claim, Standing
from extractors.second_reader.judge.dates import judge_date, months_between
from extractors.second_reader.judge.labels import judge_field
from extractors.second_reader.judge.mending_plans import choose_again, join_split_plans, part_merged_plans
from extractors.second_reader.judge.mending_tables import redate_schedules, rescale_tables
from extractors.second_reader.judge.owners import confirm_shared_rates, judge_kind, judge_plan
from extractors.second_reader.judge.patterns import is_careless, note_patterns
from extractors.second_reader.judge.plan_names import ReadersNames
from extractors.second_reader.judge.plans import Match, match_plans
from extractors.second_reader.judge.report_pages import ReportPages
from extractors.second_reader.judge.scales import judge_scale

NOT_ON_PAGE = "the page does not print their text and value"
NO_SUCH_PLAN = "the report does not name their plan"
WRONG_SCALE = "the report does not support their scale"
REFUTED = "the report shows the figure to be something else"


@dataclass(slots=True)
class Placed:
    claims: list[Claim] = field(default_factory=list)
    set_aside: dict[str, list[Answer]] = field(default_factory=lambda: defaultdict(list))  # by reason
    is_careless: bool = False


def place(answers: Sequence[Answer], pages: ReportPages) -> Placed:
    placed, analysis = Placed(), pages.analysis
    places: dict[Answer, list[Claim]] = {}
    for answer in answers:
        with spared(answer.page, analysis.notices):
            places[answer] = pages.claims(answer)
        if not places.get(answer):
            places.pop(answer, None)
            placed.set_aside[NOT_ON_PAGE].append(answer)
    names = ReadersNames(sorted({answer.plan for answer in places}), pages.outline)
    by_name: dict[str, list[Claim]] = defaultdict(list)
    for answer, claims in places.items():
        for claim in claims:
            claim.named = names.heading_of(claim.candidate)
        by_name[answer.plan].append(max(claims, key=lambda claim: claim.named == answer.plan))
    matches = match_plans(by_name, names, analysis)
    placed.set_aside[NO_SUCH_PLAN] = [answer for answer in places if answer.plan not in matches]
    places = {answer: claims for answer, claims in places.items() if answer.plan in matches}
    _judge_all(placed, places, matches, pages)
    if not placed.is_careless:
        part_merged_plans(by_name, matches, names, analysis)
        join_split_plans(by_name, matches, names, analysis)
        _judge_all(placed, places, matches, pages)
        if mended := redate_schedules(placed.claims, pages) | rescale_tables(placed.claims, pages):
            choose_again(mended, analysis)
            _judge_all(placed, places, matches, pages)
    if not placed.is_careless:  # among many slips, some are alike by chance
        note_patterns(placed.claims)
    _set_aside_the_refuted(placed, pages)
    return placed


def _judge_all(
    placed: Placed, places: dict[Answer, list[Claim]], matches: dict[str, Match], pages: ReportPages
) -> None:
    for answer, claims in list(places.items()):
        del places[answer]
        with spared(answer.page, pages.analysis.notices):  # a fault costs one answer, not all
            for claim in claims:
                _judge(claim, matches, pages)
            places[answer] = claims
    placed.claims = [max(claims, key=lambda claim: claim.rank) for claims in places.values()]
    confirm_shared_rates(placed.claims, pages)
    compare_within_tables(placed.claims, set(filter(_is_read_alike, placed.claims)))
    placed.is_careless = is_careless(placed.claims, placed.set_aside[NOT_ON_PAGE])


def _judge(claim: Claim, matches: dict[str, Match], pages: ReportPages) -> None:
    match = matches[claim.answer.plan]
    claim.candidate.plan, claim.is_of_a_firm_plan = match.key, match.is_firm
    claim.is_outvoted = False
    claim.findings = {
        "field": claim.findings.get("field") or judge_field(claim),
        "date": judge_date(claim, pages),
        "plan": judge_plan(claim, matches, pages),
        "scale": judge_scale(claim, pages),
        "kind": judge_kind(claim, match, pages),
    }


def _is_read_alike(claim: Claim) -> bool:
    own = claim.candidate
    return claim.is_of_a_firm_plan and any(
        (twin.plan, twin.field, twin.rejected) == (own.plan, own.field, "")
        and not months_between(twin.date, own.date)
        and twin.agrees_with(own)
        for twin in claim.twins
    )


def _set_aside_the_refuted(placed: Placed, pages: ReportPages) -> None:
    """Other answers that the page speaks against go to an analyst, since the page may have been misread."""
    borne_out = {
        candidate
        for verdicts in pages.analysis.verdicts.values()
        for verdict in verdicts.values()
        if verdict.winner.identities and not verdict.flags
        for candidate in verdict.winner.candidates
    }
    latest = max(pages.calendar.year_end, pages.calendar.valuation)
    kept = []
    for claim in placed.claims:
        is_ahead = months_between(latest, claim.candidate.date) > 0 and "date" in claim.unconfirmed
        if claim.findings["scale"].standing == Standing.DENIED:
            placed.set_aside[WRONG_SCALE].append(claim.answer)
        elif claim.standing == Standing.DENIED and (is_ahead or not borne_out.isdisjoint(claim.twins)):
            placed.set_aside[REFUTED].append(claim.answer)
        else:
            kept.append(claim)
    placed.claims = kept
