"""Brings a second reader's answers into the analysis of a report."""

from collections import defaultdict
from collections.abc import Sequence

from actuarial.fields import FIELDS
from actuarial.wording import counted, spans
from actuarial.years import closing_date
from extractors.advice import Answer
from extractors.analysis import Analysis
from extractors.choose.proposals import Slot
from extractors.choose.verdicts import Verdict
from extractors.outline.roster import COMBINED
from extractors.pdf import Pdf
from extractors.second_reader.judge.claims import Claim, Standing
from extractors.second_reader.judge.contests import Contest
from extractors.second_reader.judge.dates import months_between
from extractors.second_reader.judge.evidence import Trust
from extractors.second_reader.judge.placing import Placed, place
from extractors.second_reader.judge.plans import is_telling
from extractors.second_reader.judge.qualifiers import Qualifiers
from extractors.second_reader.judge.report_pages import ReportPages
from extractors.second_reader.judge.weighing import weigh
from extractors.tables.model import Table
from extractors.vocabulary.loading import compiled, read

_FEWEST_TO_PASS_OVER = 3  # answers
_DIGITS = 4  # significant ones; rounder amounts repeat by chance or by budget
_FAR = 0.02  # of an amount; a restatement is nearer


def judge_answers(answers: Sequence[Answer], pdf: Pdf, analysis: Analysis) -> None:
    """Changes the verdicts, and may add plans to the outline."""
    pages = ReportPages(pdf, analysis, max(answer.date for answer in answers))
    placed = place(answers, pages)
    orders = compiled(read("key_words.toml")["orders"]["text"])
    ordering = [page.number for page in analysis.overview.pages if orders.search(page.flat)]
    analysis.notices += _notices(placed, ordering)
    by_plan: dict[str, list[Claim]] = defaultdict(list)
    for claim in placed.claims:
        by_plan[claim.candidate.plan].append(claim)
    disputes = [claim for claim in placed.claims if claim.standing == Standing.DISPUTED]
    trust = Trust.NONE if ordering else Trust.LITTLE if placed.is_careless else Trust.USUAL
    qualifiers = Qualifiers(analysis.overview)
    for plan in dict.fromkeys((*analysis.verdicts, *by_plan)):
        contests = _contests(analysis.verdicts.get(plan, {}), by_plan[plan], disputes)
        _note_tables_passed_over(contests, placed.claims)
        for contest in contests.values() if trust is Trust.USUAL else ():
            _note_a_repeat(contest, placed.claims)
            for side in contest.sides:
                qualifiers.settle(side.proposal.best, side.proposal.candidates, side.claims)
        analysis.verdicts[plan] = weigh(contests, trust=trust)


def _contests(
    verdicts: dict[Slot, Verdict], claims: list[Claim], disputes: list[Claim]
) -> dict[Slot, Contest]:
    by_slot: dict[Slot, list[Claim]] = {slot: [] for slot in verdicts}
    exact = {(claim.candidate.field, claim.candidate.date) for claim in claims}
    # June 30 and July 1 are one moment, unless the reader has a figure for each.
    twins = {(name, closing_date(day)): day for name, day in verdicts if (name, day) not in exact}
    for claim in claims:
        own = claim.candidate
        if (own.field, own.date) not in verdicts:
            own.date = twins.get((own.field, closing_date(own.date)), own.date)
        by_slot.setdefault((own.field, own.date), []).append(claim)
    contests = {slot: Contest.of(verdicts.get(slot), own) for slot, own in by_slot.items()}
    for slot, verdict in verdicts.items():
        against = (claim for claim in disputes if _disputes(claim, verdict))
        contests[slot].dispute = max(against, key=lambda claim: claim.is_one_of_many, default=None)
    return contests


def _disputes(claim: Claim, verdict: Verdict) -> bool:
    """It reads the figure's own cell otherwise; or all of the only table that prints it."""
    printings = verdict.winner.candidates
    if FIELDS[printings[0].field].unit not in ("dollars", "count"):
        return False
    if any(twin.field == claim.candidate.field and twin in printings for twin in claim.twins):
        return True
    owners = {twin.plan for twin in claim.twins if not twin.rejected} or {claim.candidate.plan}
    return claim.is_one_of_many and all(one in claim.mates and one.plan in owners for one in printings)


def _note_a_repeat(contest: Contest, claims: list[Claim]) -> None:
    """As where a note is headed by a later year than the schedule that prints the same amounts."""
    own = contest.built_in
    if own is None or own.claims:
        return
    best = own.proposal.best
    if not (best.is_money and is_telling(best) and len(f"{abs(best.amount):.0f}".rstrip("0")) >= _DIGITS):
        return
    for claim in claims:
        other = claim.candidate
        is_same = (other.field, other.amount) == (best.field, best.amount) and other.table is not best.table
        is_elsewhere = other.plan != best.plan or abs(months_between(other.date, best.date)) > 1
        is_sure = claim.standing == Standing.CONFIRMED and COMBINED not in (other.plan, best.plan)
        if is_same and is_elsewhere and is_sure:
            contest.dispute, contest.is_repeated = claim, True


def _note_tables_passed_over(contests: dict[Slot, Contest], claims: list[Claim]) -> None:
    """As where the built-in reader has taken a health plan's schedule, which adds up as well as any."""
    by_table: dict[Table, list[Contest]] = defaultdict(list)
    for contest in contests.values():
        if (own := contest.built_in) and own.proposal.best.is_money:
            for table in {one.table for one in own.proposal.candidates if one.table}:
                by_table[table].append(contest)
    used = {claim.candidate.table for claim in claims if claim.standing != Standing.DISPUTED}
    passed = {
        table
        for table, own in by_table.items()
        if table not in used
        and not any(contest.sides[0].claims for contest in own)
        and sum(map(_is_far_from_an_answer, own)) >= _FEWEST_TO_PASS_OVER
    }
    for contest in {contest for table in passed for contest in by_table[table]}:
        contest.is_passed_over = all(one.table in passed for one in contest.sides[0].proposal.candidates)


def _is_far_from_an_answer(contest: Contest) -> bool:
    own = contest.sides[0]
    amounts = (rival.proposal.amount for rival in contest.rivals(own))
    return any(abs(amount - own.proposal.amount) > _FAR * abs(amount) for amount in amounts)


def _notices(placed: Placed, ordering: list[int]) -> list[str]:
    notices = [
        f"{counted(len(answers), 'answer')} of the second reader's, on "
        f"{'pages' if len(pages := {answer.page for answer in answers}) > 1 else 'page'} {spans(pages)}, "
        f"set aside: {reason}."
        for reason, answers in placed.set_aside.items()
        if answers
    ]
    if ordering:
        notices.append(
            "These pages seem to give orders to a language model, so the second reader's answers count as no "
            f"evidence: {spans(ordering)}."
        )
    return notices
