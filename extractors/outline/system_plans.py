"""The plans of a report: those that it shows with assets or a pension liability of their own."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field

from extractors.outline.plan_names import PLURAL
from extractors.propose.candidate import Candidate
from extractors.survey.names import DESIGNATOR, initials_of, names_in, tidy, tokens, without_state
from extractors.survey.overview import Overview
from extractors.tables.footing import terms_among
from extractors.tables.model import Table
from extractors.text.dates import find_dates, without_dates
from extractors.text.labels import plain
from extractors.vocabulary.contexts import is_group, is_health, says
from extractors.vocabulary.wordings import Fit

MAIN = ""  # the key of the plan or system that the report is named for
COMBINED = "*"  # the key of a system's plans taken together

_OWN_BOOKS = ("market_assets", "total_pension_liability")
_FUNDING = ("actuarial_assets", "accrued_liability")
_LIABILITIES = ("accrued_liability", "total_pension_liability")
_ENDS_AS_PLAN = re.compile(r"(?i)\w (?:plan|fund|system|program)$")
# "Actuarial Value of Assets (Teachers)", "Summary of Results - Teachers"
_ASIDE = re.compile(r"(?i)(?:\w \(|(?:summary|results?|valuation)\b.* [-–—] )([^()]+)\)?$")
# "Schedule of Changes in the Judges Employers' Net Pension Liability"
_OF_EMPLOYERS = re.compile(
    r"(?i)^schedules? of (?:changes in )?(?:the )?(.+?) employer(?:s|['’])* (?:net|contrib)"
)
# "Teachers', Judges', and State Patrol Retirement Plans"
_LISTS_PLANS = re.compile(r"(?i)\w['’]?, .*\band\b.* (?:plans|systems|funds)$")
_CAPITALS = re.compile(r"\b[A-Z][A-Z&]{1,7}\b")

Words = frozenset[str]
Books = set[tuple[str, int, str]]  # field, year and first digits, which are the same at any scale


@dataclass(slots=True)
class Mention:
    words: frozenset[str]  # those that tell it from the report's other plans
    name: str
    is_proper: bool  # a plan's name or acronym, not just a group of members


@dataclass(slots=True)
class Roster:
    overview: Overview
    plans: dict[str, Mention] = field(default_factory=dict)  # by key; MAIN is among them only beside others
    other_name: Mention | None = None  # of the main plan
    _proved: dict[str, Mention] = field(default_factory=dict)  # headings that a sum shows to be names
    _mentions: dict[str, Mention | None] = field(default_factory=dict)

    def mention(self, text: str) -> Mention | None:
        """The one plan or group that a heading names."""
        if text not in self._mentions:
            self._mentions[text] = self._read(text)
        return self._mentions[text]

    def plan_in_title(self, table: Table) -> Mention | None:
        """By its proper name, in the nearest title."""
        titled = self.mention(table.titles[0]) if table.titles else None
        return titled if titled and titled.is_proper else None

    def take_as_group(self, heading: str) -> None:
        words = self.telling(heading)
        is_plan = bool(_ENDS_AS_PLAN.search(heading))
        self._proved[heading.lower()] = Mention(
            words or frozenset(plain(heading).split()[:1]), tidy(heading), is_plan
        )
        self._mentions.clear()

    def learn_initials(self, headings: Iterable[str]) -> None:
        """A table may be headed by a plan's initials, though the report never spells them out."""
        spelled = [(initials_of(name), name) for name in (self.overview.name, *self.plans) if names_in(name)]
        for short in {word for text in headings for word in _CAPITALS.findall(text) if len(word) > 2}:
            names = [name for initials, name in spelled if short in initials]
            if len(names) == 1:
                self.overview.acronyms.setdefault(short, names[0])
        self._mentions.clear()

    def _read(self, text: str) -> Mention | None:
        if proved := self._proved.get(text.lower()):
            return proved
        within = [one for name, one in self._proved.items() if one.is_proper and name in text.lower()]
        if len(within) == 1 and not PLURAL.search(text):
            return within[0]
        if _LISTS_PLANS.search(text) and len(names_in(text)) == 1:
            return None
        acronyms = self.overview.acronyms
        names = [*names_in(text), *(acronyms[word] for word in _CAPITALS.findall(text) if word in acronyms)]
        named = {
            self.telling(name): name
            for name in reversed(names)
            if not (is_health(name) or says("other_fund", name))
        }
        if len(named) > 1:
            named = {words: name for words, name in named.items() if not self.is_main(words)}
        if len(marks := {found[1]: found[0] for found in DESIGNATOR.finditer(text)}) == 1 and len(named) < 2:
            ((mark, said),) = marks.items()
            words, name = next(((w, n) for w, n in named.items() if not self.is_main(w)), (frozenset(), ""))
            return Mention(
                words | {f"#{mark.lower()}"},
                f"{tidy(name)} {said.title().removesuffix(mark.title())}{mark}".strip(),
                bool(name),
            )
        bare = " ".join(re.sub(r"\(.*?\)|[*:]", " ", without_dates(text)).split())
        if len(named) == 1:
            words, name = named.popitem()
            tail = re.split(r" [-–—] (?=[A-Z]{3})", bare)[-1]  # "Schedule of Changes - KERS Hazardous"
            short, _, group = tail.partition(" ")
            if short in acronyms and is_group(group) and tokens(group) - words:
                if self.is_main(words):
                    return Mention(self.telling(group), group.strip(" -–"), False)
                return Mention(words | tokens(group), f"{tidy(name)}, {group.strip(' -–')}", False)
            return Mention(words, tidy(name), True)
        if not named and is_group(bare):
            return Mention(self.telling(bare), tidy(bare.upper()) if bare.isupper() else bare, False)
        if not named and (employers := _OF_EMPLOYERS.search(text)) and is_group(employers[1]):
            group = employers[1]
            return Mention(self.telling(group), group.title() if group.isupper() else group, False)
        aside = _ASIDE.search(text)
        if not named and aside and is_group(aside[1]) and not says("government", aside[1]):
            return Mention(self.telling(aside[1]), tidy(aside[1]), False)
        return None

    def telling(self, name: str) -> frozenset[str]:
        return without_state(tokens(name), self.overview.state) - _place_of(self.overview.name)

    def beyond_own(self, words: Words) -> Words:
        """Without the report's own name, but "state" still tells State Police from Police and Fire."""
        own = self.telling(self.overview.name)
        return words - own if own < words and own != {"state"} else words

    def is_main(self, words: frozenset[str]) -> bool:
        is_other_name = (
            self.other_name is not None and words - self.telling(self.overview.name) == self.other_name.words
        )
        return not words or is_other_name or words == self.telling(self.overview.name)

    def key_of(self, mention: Mention) -> str | None:
        """None for a group that is only part of a plan, or a plan that the report merely refers to."""
        if self.is_main(mention.words):
            return MAIN
        own = self.telling(self.overview.name)
        words = self.beyond_own(mention.words)
        for related in (frozenset.__eq__, frozenset.__lt__, frozenset.__gt__):
            keys = [key for key, plan in self.plans.items() if key != MAIN and related(words, plan.words)]
            if len(keys) == 1 and (
                related is frozenset.__eq__
                or mention.is_proper
                or (related is frozenset.__lt__ and len(words ^ self.plans[keys[0]].words) < 2)
            ):
                return keys[0]
        return MAIN if mention.words < own and (mention.is_proper or not self.plans) else None


def _place_of(name: str) -> frozenset[str]:
    """ "Mockford" from "City of Mockford Retirement Systems"."""
    place = re.match(
        r"(?:city|town|village|county|borough|township) of (.*?)(?= (?:pension|retirement|defined)\b|$)",
        name.lower(),
    )
    return frozenset(word for word in tokens(place[1]) if not is_group(word)) if place else frozenset()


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
        is_plan = _ENDS_AS_PLAN.search(heading) and not heading.lower().startswith(("total", "all "))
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
