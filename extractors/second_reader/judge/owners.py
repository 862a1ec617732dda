"""Whether a figure is the plan's that an answer gives it to, and a pension plan's own result at all."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

from actuarial.fields import FIELDS
from extractors.inherit.system_owners import assign_owners
from extractors.outline.model import Plan
from extractors.outline.roster import COMBINED, MAIN
from extractors.propose.candidate import Candidate
from extractors.propose.other_benefits import HEALTH
from extractors.propose.screening import NO_PLAN, PART, SHARE, TOTAL, screen
from extractors.propose.surroundings import TableText
from extractors.second_reader.judge.claims import CONFIRMED, OPEN, Claim, Finding, Standing
from extractors.second_reader.judge.plans import Match
from extractors.second_reader.judge.report_pages import ReportPages
from extractors.survey.names import DESIGNATOR
from extractors.vocabulary.contexts import says

# The built-in reader rules these out for want of a plan or a scale, which an answer may supply.
_NO_OBJECTION = (NO_PLAN, "its column is not", "its row is not", "it is out of proportion")
_BY_THE_OUTLINE = (PART, SHARE, TOTAL, HEALTH)  # unless the cell's own headings say it
_SHARED_UNITS = ("fraction", "category")  # one printing may serve several plans


def judge_plan(claim: Claim, matches: Mapping[str, Match], pages: ReportPages) -> Finding:
    own, match = claim.candidate, matches[claim.answer.plan]
    named = matches[claim.named].key if claim.named and claim.named in matches else None
    owners, is_sure = _owners(claim, pages)
    if own.plan in owners:
        is_crossed = named not in (None, own.plan)
        return CONFIRMED if match.is_firm and not is_crossed else OPEN
    if named == own.plan:
        if owners and is_sure:
            return Finding(Standing.DISPUTED, _given_to(owners, pages))
        return CONFIRMED if match.is_firm else OPEN
    is_shared = FIELDS[own.field].unit in _SHARED_UNITS
    if named is not None and not is_shared:
        return Finding(Standing.DENIED, f"its heading names the {claim.named}")
    if owners and not is_shared:
        is_denied = is_sure and not match.is_new
        return Finding(Standing.DENIED if is_denied else Standing.DISPUTED, _given_to(owners, pages))
    is_only_plan = len(pages.outline.plans) == 1 and not pages.overview.sponsor
    return CONFIRMED if is_only_plan and match.is_firm else OPEN


def confirm_shared_rates(claims: Sequence[Claim], pages: ReportPages) -> None:
    """A rate that the reader gives to every plan of its stretch of pages, and not to some only."""
    by_printing: dict[tuple[str, int], list[Claim]] = defaultdict(list)
    for claim in claims:
        if FIELDS[claim.candidate.field].unit in _SHARED_UNITS and claim.is_of_a_firm_plan:
            by_printing[claim.candidate.field, id(claim.candidate.words[0])].append(claim)
    for group in by_printing.values():
        plans = set(pages.outline.at(group[0].candidate.page, group[0].candidate.line).plans)
        if len(plans) > 1 and plans == {claim.candidate.plan for claim in group}:
            for claim in group:
                if claim.findings["plan"] == OPEN and claim.named is None:
                    claim.findings["plan"] = CONFIRMED


def _given_to(owners: set[str], pages: ReportPages) -> str:
    return f"the built-in reader gives it to the {pages.outline.plans[min(owners)].name}"


def _owners(claim: Claim, pages: ReportPages) -> tuple[set[str], bool]:
    """The plans whose it is by the outline, and whether the report says so in as many words."""
    own, outline = claim.candidate, pages.outline
    for read in (claim.twins, [mate for mate in claim.mates if _is_in_line_with(own, mate)], claim.mates):
        owned = [one for one in read if not one.rejected and one.plan in outline.plans]
        owners = {one.plan for one in owned} - ({COMBINED} - {own.plan})
        if owners and (read is claim.twins or len(owners) == 1):
            is_guess = all(one.doubts and not one.plan_is_stated for one in owned)
            if read is claim.mates and any(mate.rejected for mate in read):
                break  # its table has other columns than that plan's
            return (set() if is_guess and len(owners) > 1 else owners), not is_guess
    if not pages.overview.sponsor:
        placed = _placed(own, pages)
        owners = {one.plan for one in placed if one.plan_is_stated or len(placed) > 1}
        return (owners - {COMBINED}) & outline.plans.keys(), True
    stretch = outline.at(own.page, own.line)
    is_near = stretch.topic == "pension" and stretch.page == own.page and stretch.named_on >= own.page - 1
    return (set(stretch.plans) if is_near and len(stretch.plans) == 1 else set()), False


def _is_in_line_with(own: Candidate, mate: Candidate) -> bool:
    assert own.cell and mate.cell
    if own.by_column:
        return mate.cell.row is own.cell.row
    return mate.cell.column is own.cell.column and mate.cell.row.sections[-1:] == own.cell.row.sections[-1:]


def _placed(own: Candidate, pages: ReportPages) -> list[Candidate]:
    """As the built-in reader would place it in a plan's own report: once for each plan that it holds for."""
    copy = replace(own, plan="", plan_is_stated=False, doubts=[])
    # On a copy of the outline, since a plan that is given no candidate is dropped from it.
    outline = replace(pages.outline, plans={MAIN: Plan(pages.overview.name)} | pages.outline.plans)
    return assign_owners([copy], outline) or [copy]


def judge_kind(claim: Claim, match: Match, pages: ReportPages) -> Finding:
    """It is screened as any candidate is."""
    own, overview = claim.candidate, pages.overview
    plan = pages.outline.plans[own.plan]
    if overview.pages[own.page - 1].subject != "pension" or not plan.pays_pensions:
        return Finding(Standing.DENIED, "it is not from the valuation or accounts of a pension plan")
    twins = [twin for twin in claim.twins if twin.field == own.field]
    if any(not twin.rejected for twin in twins):
        return CONFIRMED
    reason = twins[0].rejected if twins else _why_not(claim, pages)
    if reason == PART and match.has_assets and claim.named == claim.answer.plan and not _is_of_a_tier(own):
        return CONFIRMED
    if reason and not reason.startswith(_NO_OBJECTION):
        is_printed = reason not in _BY_THE_OUTLINE or _screened(own, pages) in (HEALTH, SHARE)
        return Finding(Standing.DENIED if is_printed else Standing.DISPUTED, reason)
    may_be_share = overview.sponsor and own.is_money and _may_be_a_share(own, plan, pages)
    return OPEN if may_be_share and all(mate.rejected or mate.doubts for mate in claim.mates) else CONFIRMED


def _is_of_a_tier(own: Candidate) -> bool:
    return any(says("tier", text) and not DESIGNATOR.search(text) for text in own.scopes[:4])


def _may_be_a_share(own: Candidate, plan: Plan, pages: ReportPages) -> bool:
    """An employer gives its own payroll and contributions without calling them a share."""
    text = pages.text(own.page)
    if "proportionate share" in text:
        return True
    is_pooled = plan.type == "cost_sharing" or (plan.type is None and "contractually required" in text)
    in_statement = own.table is not None and TableText(own.table).has("net position|net asset")
    return is_pooled and not in_statement


def _screened(own: Candidate, pages: ReportPages) -> str:
    copy = replace(own, doubts=[]) if pages.overview.sponsor else _placed(own, pages)[0]
    part = copy.rejected
    screen(copy, pages.text(own.page))
    return copy.rejected or part


def _why_not(claim: Claim, pages: ReportPages) -> str:
    own = claim.candidate
    stretch = pages.outline.at(own.page, own.line)
    if pages.overview.sponsor and stretch.page == own.page and stretch.topic == "health":
        return HEALTH
    alike = (mate for mate in claim.mates if FIELDS[mate.field].unit == FIELDS[own.field].unit)
    beside = {mate.rejected for mate in alike if _is_in_line_with(own, mate)}
    return _screened(own, pages) or (beside.pop() if len(beside) == 1 else "")
