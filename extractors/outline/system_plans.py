"""The plans of a report: those that it shows with assets or a pension liability of their own."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence

from extractors.outline.roster import ENDS_AS_PLAN, INITIALS, MAIN, Mention, Roster, Words
from extractors.propose.candidate import Candidate
from extractors.survey.names import names_in
from extractors.survey.overview import Overview
from extractors.tables.footing import terms_among
from extractors.tables.model import Table
from extractors.text.dates import find_dates
from extractors.vocabulary.contexts import is_group, says
from extractors.vocabulary.wordings import Fit

_OWN_BOOKS = ("market_assets", "total_pension_liability")
_FUNDING = ("actuarial_assets", "accrued_liability")
_LIABILITIES = ("accrued_liability", "total_pension_liability")

Books = set[tuple[str, int, str]]  # field, year and first digits, which are the same at any scale


def find_plans(overview: Overview, candidates: Sequence[Candidate]) -> Roster:
    roster = Roster(overview)
    for heading in list(_unknown_columns(roster, candidates)):
        roster.take_as_group(heading)
    own = roster.telling(overview.name)
    names, values = _books_by_name(roster, candidates)
    main_values = values.get(own, set())
    ranked = sorted(names, key=lambda words: (-any(m.is_proper for m in names[words]), -len(names[words])))
    # "State Employees" may be the report's own name cut short, unless other groups have books too.
    for words in sorted(ranked, key=lambda words: words < own and not names[words][0].is_proper):
        fields = {field for field, _, _ in values[words]}
        has_books = not fields.isdisjoint(_OWN_BOOKS) or fields.issuperset(_FUNDING)
        known = (main_values, *(values[plan.words] for plan in roster.plans.values()))
        if roster.is_main(words) or not has_books or any(_mostly_in(values[words], other) for other in known):
            continue
        proper = [mention.name for mention in names[words] if mention.is_proper]
        proper = proper or [name for name in overview.acronyms.values() if roster.telling(name) == words]
        name = Counter(proper or [mention.name for mention in names[words]]).most_common(1)[0][0]
        mention = Mention(words, name, bool(proper))
        key = roster.key_of(mention)
        # "Police Fund" may abridge "Consolidated Police Fund", but not where their figures differ.
        within = (
            [other for other in names if other < own]
            if key == MAIN
            else [roster.plans[key].words]
            if key
            else []
        )
        is_named = bool(proper or key) or any(word[0] == "#" for word in words)
        if key is None or (is_named and not all(_are_one(values[words], values[other]) for other in within)):
            roster.plans[name] = mention
    if _are_only_groups(roster, candidates):
        roster.plans.clear()
    if len(roster.plans) == 1 and not any(page.cover_name for page in overview.pages):
        (only,) = roster.plans.values()
        if not main_values or (own & roster.telling(only.name) and _are_one(values[only.words], main_values)):
            roster.plans.clear()  # one plan under two names
            roster.other_name = only
    if roster.plans:
        roster.learn_initials({text for one in candidates if one.cell for text in one.scopes})
    return roster


def _are_only_groups(roster: Roster, candidates: Sequence[Candidate]) -> bool:
    """A system may allot its assets to groups of members, but keep the history of the whole alone."""
    if not roster.plans or not names_in(roster.overview.name):
        return False
    years: dict[bool, set[int]] = defaultdict(set)
    for one in candidates:
        if one.field in (*_LIABILITIES, "solvency_retirees") and one.cell and not one.rejected:
            mentions = filter(None, map(roster.mention, one.scopes))
            is_own = any(roster.key_of(mention) for mention in mentions)
            if one.field in _LIABILITIES or not is_own:  # a solvency test may be shown by group too
                years[is_own].add(one.date.year)
    named = sum(
        plan.is_proper or "division" in plan.name.lower() or any(word[0] == "#" for word in plan.words)
        for plan in roster.plans.values()
    )
    are_groups = named < len(roster.plans) / 2 or _add_up_to_main(roster, candidates)
    return are_groups and len(years[True]) <= 2 and len(years[False]) > 4


def _add_up_to_main(roster: Roster, candidates: Sequence[Candidate]) -> bool:
    """A valuation that is named for one plan splits its liability, and each of these is a term of the sum."""
    if roster.overview.kind != "valuation" or roster.overview.name.endswith("s"):
        return False
    valued = [one for one in candidates if one.field == "accrued_liability" and one.cell and not one.rejected]
    valued = [one for one in valued if one.fit >= Fit.EXACT]
    latest = max((one.date for one in valued), default=None)
    keys: dict[float, set[str | None]] = defaultdict(set)
    for one in (one for one in valued if one.date == latest):
        mention = next(filter(None, map(roster.mention, one.scopes)), None)
        keys[one.amount].add(roster.key_of(mention) if mention else MAIN)
    whole = max(keys, default=0)
    parts = terms_among(whole, [amount for amount in keys if amount < whole])
    return MAIN in keys[whole] and set(roster.plans) <= {key for part in parts for key in keys[part]}


def _unknown_columns(roster: Roster, candidates: Iterable[Candidate]) -> Iterator[str]:
    """However it is headed, a liability that adds up with those of named groups to a total is a group's."""
    for one in candidates:
        is_sized = one.field in (*_LIABILITIES, "market_assets") and not (one.rejected or one.by_column)
        if not (is_sized and one.cell and (heading := one.cell.column.heading)) or find_dates(heading):
            continue
        mention = roster.mention(heading)
        is_plan = ENDS_AS_PLAN.search(heading) and not heading.lower().startswith(("total", "all "))
        is_plan = is_plan or (not mention and bool(INITIALS.fullmatch(heading)))
        if (mention and mention.words) or not (
            is_plan or (roster.telling(heading) and one.field in _LIABILITIES)
        ):
            continue
        beside = [cell for cell in one.cell.row.cells if cell.column.above == one.cell.column.above]
        for cells in (one.cell.row.cells, beside):
            for total in (cells[0], cells[-1]):
                parts = [cell for cell in cells if cell is not total]
                adds_up = abs(sum(part.number for part in parts) - total.number) <= len(parts) * total.step
                is_total = total is not one.cell and adds_up and says("whole", total.column.core)
                if is_total and len(parts) > 1 and any(roster.mention(part.column.heading) for part in parts):
                    yield heading


def _books_by_name(
    roster: Roster, candidates: Iterable[Candidate]
) -> tuple[dict[Words, list[Mention]], dict[Words, Books]]:
    """The assets and liabilities that the report prints under each name."""
    own = roster.telling(roster.overview.name)
    names: dict[Words, list[Mention]] = defaultdict(list)
    values: dict[Words, Books] = defaultdict(set)
    for candidate in candidates:
        if (
            candidate.rejected
            or not candidate.cell
            or candidate.fit is Fit.LOOSE
            or candidate.field not in (*_OWN_BOOKS, *_FUNDING)
        ):
            continue
        mention = next(filter(None, map(roster.mention, candidate.scopes)), None)
        if mention is None or roster.is_main(mention.words):  # a system's name heads all its plans' reports
            mention = roster.mention(roster.overview.pages[candidate.page - 1].cover_name or "") or mention
        if mention and _is_group_of_titled_plan(mention, candidate.cell.table, roster):
            continue
        if mention and (mention.is_proper or candidate.field in _OWN_BOOKS):
            words = own if roster.is_main(mention.words) else roster.beyond_own(mention.words)
            names[words].append(mention)
            values[words].add((candidate.field, candidate.date.year, f"{candidate.printed:.0f}"[:5]))
    return dict(names), dict(values)


def _is_group_of_titled_plan(mention: Mention, table: Table, roster: Roster) -> bool:
    """Such as "State" and "Municipal" beside their total, under the name of one of a system's plans."""
    titled = roster.plan_in_title(table)
    is_plans = titled is not None and not roster.is_main(titled.words)
    has_total = any(says("whole", column.core) for column in table.columns)
    return is_plans and has_total and not mention.is_proper and is_group(mention.name)


def _mostly_in(these: Books, those: Books) -> bool:
    return len(these & those) > len(these) / 2


def _are_one(these: Books, those: Books) -> bool:
    """They share a figure, or never give the same field for the same year."""
    pairs = [(a[2], b[2]) for a in these for b in those if a[:2] == b[:2]]
    return not pairs or any(a[:3] == b[:3] for a, b in pairs)
