"""Whose each candidate is: one plan's, a group's within a plan, or several plans' together."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import replace
from itertools import pairwise

from actuarial.fields import FIELDS
from actuarial.years import closing_date
from extractors.inherit.group_sums import settle_parts
from extractors.inherit.side_funds import rule_out_side_funds
from extractors.inherit.stated_owners import by_named_plan, for_each, heed_exceptions, in_columns
from extractors.outline.model import Outline
from extractors.outline.roster import COMBINED, MAIN, Roster
from extractors.propose.candidate import Candidate
from extractors.propose.screening import NO_PLAN, PART, UNNAMED
from extractors.survey.names import DESIGNATOR, names_in
from extractors.tables.model import Table
from extractors.vocabulary.contexts import says
from extractors.vocabulary.wordings import Fit


def assign_owners(candidates: list[Candidate], outline: Outline) -> list[Candidate]:
    """Returns the candidates, with a copy for each plan of what the report states for all of them."""
    roster = outline.roster
    if _is_of_a_system(roster):
        candidates = [copy for candidate in candidates for copy in _as_stated(candidate, outline)]
    heads_all = _is_of_a_system(roster) and _name_heads_other_plans(candidates, roster)
    rule_out_side_funds(candidates, roster)
    for candidate in candidates:
        if not candidate.plan_is_stated:
            _read_scopes(candidate, roster, heads_all)
    if not roster.plans:
        settle_parts(candidates)
        return candidates
    main_is_a_plan = _main_is_a_plan(candidates, roster)
    for candidate in candidates:
        if candidate.plan == MAIN and candidate.plan_is_stated and not main_is_a_plan:
            candidate.plan_is_stated = False
    unnamed = [
        candidate for candidate in candidates if not candidate.plan_is_stated and not candidate.rejected
    ]
    _link_by_value(unnamed, [one for one in candidates if one.plan_is_stated], roster)
    everyone = [*roster.plans, *([MAIN] if main_is_a_plan else [])]
    _doubt_rival_methods([one for one in unnamed if one.field == "cost_method" and not one.plan_is_stated])
    copies = []
    claimed = {(one.field, id(one.words[0])) for one in candidates if one.plan_is_stated}
    for candidate in unnamed:
        if (candidate.field, id(candidate.words[0])) in claimed and not candidate.plan_is_stated:
            candidate.rejected = "it is read as one plan's already"
        elif not candidate.plan_is_stated:
            copies += _guess(candidate, outline, everyone)
    heed_exceptions([*candidates, *copies])
    if not any(one.plan == MAIN and not one.rejected for one in (*candidates, *copies)):
        del outline.plans[MAIN]  # it is only the system's name
    return candidates + copies


def _doubt_rival_methods(methods: list[Candidate]) -> None:
    """Where a system's report has two and does not say whose, the commoner need not be every plan's."""
    if len({one.printed for one in methods if one.fit >= Fit.EXACT}) > 1:
        for one in methods:
            if one.fit < Fit.DECISIVE or DESIGNATOR.search(" ".join(word.text for word in one.stated_in)):
                one.doubts.append(UNNAMED)


def _as_stated(candidate: Candidate, outline: Outline) -> list[Candidate]:
    """A sentence or a list may give each of several plans its own rate."""
    if candidate.cell or candidate.rejected:
        return [candidate]
    found = by_named_plan(candidate, outline)
    is_listed = any(in_columns(candidate, outline)) or (candidate.needs_owner and found[0][1])
    is_listed = is_listed or (candidate.field.endswith("discount_rate") and len(found[0][1]) > 2)
    if len(found) == 1 and not is_listed:
        return [candidate]
    copies = [copy for one, plans in found for copy in for_each(one, plans)]
    for copy in copies:
        copy.plan_is_stated = True
    return copies


def _read_scopes(candidate: Candidate, roster: Roster, heads_all: bool) -> None:
    if candidate.needs_owner and not candidate.cell:
        candidate.rejected = NO_PLAN
        return
    page = roster.overview.pages[candidate.page - 1]
    table = candidate.table
    wrapped = _wrapped_titles(table) if _is_of_a_system(roster) else ()
    far = (*table.titles, table.intro, *table.page_titles, *wrapped) if table else candidate.scopes
    in_total = False
    if table and (key := _group_of_titled_plan(candidate, table, roster)):
        candidate.plan, candidate.plan_is_stated = key, True
        return
    for at, text in enumerate((*candidate.scopes, *wrapped)):
        mention = roster.mention(text)
        key = roster.key_of(mention) if mention else None
        if candidate.needs_owner and not at and (key is None or (key == MAIN and not roster.plans)):
            candidate.rejected = "its row is not that of a plan"
            return
        is_sum = key == MAIN and text not in far and text.lower().startswith("total")
        if table and is_sum and roster.plans and _has_plans_side_by_side(table, roster):
            candidate.plan, candidate.plan_is_stated = COMBINED, True
            return
        if key is not None and (roster.plans or (mention and mention.is_proper)):
            if key == MAIN and text in far and page.cover_name:
                continue
            candidate.plan = key
            # A system's name heads pages about all its plans.
            candidate.plan_is_stated = key != MAIN or text not in far or not heads_all
            return
        if table and says("whole", text):
            if text not in far and _has_plans_side_by_side(table, roster):
                candidate.plan, candidate.plan_is_stated = COMBINED, True
                return
            in_total = True
        elif (
            table
            and not in_total
            and _is_part(candidate, text, mention is not None and key is None and not mention.is_proper)
        ):
            candidate.rejected = candidate.rejected or PART
    if roster.plans and not _is_of_a_system(roster):
        mention = roster.mention(page.cover_name or "")
        key = roster.key_of(mention) if mention else MAIN
        candidate.plan, candidate.plan_is_stated = key or MAIN, key is not None


def _group_of_titled_plan(candidate: Candidate, table: Table, roster: Roster) -> str | None:
    """A title names the system, and each column one of its two plans, as "Hazardous" does."""
    group = roster.mention(candidate.scopes[0]) if roster.plans and candidate.scopes else None
    titled = roster.plan_in_title(table)
    if not (group and titled) or group.is_proper:
        return None
    words = roster.beyond_own(group.words | titled.words)
    return next((key for key, plan in roster.plans.items() if plan.words == words), None)


def _wrapped_titles(table: Table | None) -> tuple[str, ...]:
    """A plan's name may run over two lines."""
    return (
        tuple(f"{upper} {lower}" for lower, upper in pairwise((*table.titles, *table.page_titles[:3])))
        if table
        else ()
    )


def _is_part(candidate: Candidate, text: str, is_group: bool) -> bool:
    cell = candidate.cell
    assert cell
    close = (
        cell.row.label,
        cell.column.core,
        cell.column.heading,
        *cell.row.parents,
        *cell.row.sections[:1],
        cell.table.stub,
        *cell.table.titles[:3],
    )
    if text not in (*close, *cell.column.above[:1]):
        return False
    return is_group or (says("tier", text) and len(text.split()) < 14 and text != cell.table.stub)


def _is_of_a_system(roster: Roster) -> bool:
    """Not a bundle of reports, each with its own cover."""
    return bool(roster.plans) and not any(page.cover_name for page in roster.overview.pages)


def _name_heads_other_plans(candidates: list[Candidate], roster: Roster) -> bool:
    """As against a report in which each plan's pages carry that plan's name alone."""
    others = 0
    for candidate in candidates:
        if (table := candidate.table) and candidate.is_money:
            keys = {roster.key_of(mention) for mention in map(roster.mention, candidate.scopes) if mention}
            titled = {
                roster.key_of(mention)
                for mention in map(roster.mention, (*table.titles, *table.page_titles))
                if mention
            }
            if MAIN in titled and keys - {MAIN, None}:
                return True
            others += bool(titled - {MAIN, None})
    return not others


def _has_plans_side_by_side(table: Table, roster: Roster) -> bool:
    texts = {text for column in table.columns for text in (column.core, column.heading, *column.above[:1])}
    texts |= {*(row.label for row in table.rows), *table.rows[-1].sections}
    keys = {roster.key_of(mention) for mention in map(roster.mention, texts) if mention}
    return len(keys - {None}) > 1


def _main_is_a_plan(candidates: Iterable[Candidate], roster: Roster) -> bool:
    """The report's name may be that of its largest plan, or only of the system."""
    named = [
        c
        for c in candidates
        if c.plan == MAIN and c.plan_is_stated and c.cell and c.is_money and not c.rejected
    ]
    has_totals = any(candidate.plan == COMBINED for candidate in candidates)
    if len(roster.plans) > 1 and not names_in(roster.overview.name):
        return False  # it is the government that issues the report
    return len(named) >= 3 or not (has_totals or len(roster.plans) > 1)


def _link_by_value(unnamed: list[Candidate], named: list[Candidate], roster: Roster) -> None:
    """A table, or a column beside other plans', that repeats one plan's figures is that plan's."""
    known = defaultdict(list)
    for candidate in named:
        if (
            candidate.cell
            and FIELDS[candidate.field].unit in ("dollars", "count")
            and abs(candidate.amount) > 99 * candidate.scale
        ):
            known[candidate.field, closing_date(candidate.date)].append(candidate)
    tables = {one.cell.table for one in unnamed if one.cell}
    shared = {table for table in tables if _has_plans_side_by_side(table, roster)}
    blocks = defaultdict(list)
    for candidate in unnamed:
        if candidate.cell:
            is_apart = not candidate.by_column and candidate.cell.table in shared
            blocks[id(candidate.cell.column if is_apart else candidate.table)].append(candidate)
    for block in blocks.values():
        votes = Counter(
            plan
            for candidate in block
            for plan in {
                other.plan
                for other in known[candidate.field, closing_date(candidate.date)]
                if other.agrees_with(candidate)
            }
        )
        if len(votes) == 1:
            for candidate in block:
                candidate.plan, candidate.plan_is_stated = next(iter(votes)), True


def _guess(candidate: Candidate, outline: Outline, everyone: list[str]) -> list[Candidate]:
    roster, stretch = outline.roster, outline.at(candidate.page, candidate.line)
    if len(stretch.plans) == 1 and stretch.named_on == candidate.page and candidate.plan != COMBINED:
        candidate.plan, candidate.plan_is_stated = stretch.plans[0], True
        return []
    heading = roster.mention(roster.overview.pages[candidate.page - 1].last_heading or "")
    key = roster.key_of(heading) if heading else None
    if key and not candidate.cell:
        candidate.plan = key
        return []
    is_assumption = candidate.field.endswith(
        ("discount_rate", "inflation_rate", "growth_rate", "cost_method")
    )
    if is_assumption:
        candidate.plan = COMBINED
        return [
            replace(
                candidate, plan=plan, fit=min(candidate.fit, Fit.EXACT), doubts=[*candidate.doubts], checks=[]
            )
            for plan in everyone
        ]
    if MAIN in everyone:
        candidate.plan = MAIN
        candidate.doubts.append(UNNAMED)
    else:
        candidate.plan = COMBINED
    return []
