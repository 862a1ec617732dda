"""The plans of a system's own report, and which of them a heading names."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field

from extractors.outline.plan_names import PLURAL
from extractors.survey.names import DESIGNATOR, initials_of, names_in, tidy, tokens, without_state
from extractors.survey.overview import Overview
from extractors.tables.model import Table
from extractors.text.dates import without_dates
from extractors.text.labels import plain
from extractors.vocabulary.contexts import is_group, is_health, says

MAIN = ""  # the key of the plan or system that the report is named for
COMBINED = "*"  # the key of a system's plans taken together
ENDS_AS_PLAN = re.compile(r"(?i)[\w’'] (?:plan|fund|system|program)$")
# "Actuarial Value of Assets (Teachers)", "Summary of Results - Teachers"
_ASIDE = re.compile(r"(?i)(?:\w \(|(?:summary|results?|valuation)\b.* [-–—] )([^()]+)\)?$")
# "Schedule of Changes in the Judges Employers' Net Pension Liability"
_OF_EMPLOYERS = re.compile(
    r"(?i)^schedules? of (?:changes in )?(?:the )?(.+?) employer(?:s|['’])* (?:net|contrib)"
)
# "Teachers', Judges', and State Patrol Retirement Plans"
_LISTS_PLANS = re.compile(r"(?i)\w['’]?, .*\band\b.* (?:plans|systems|funds)$")
INITIALS = re.compile(r"(?!DROP)[A-Z]{2,6}[PSF](?:-[A-Z]{2,4})?")  # of a plan, system or fund
_CAPITALS = re.compile(r"\b[A-Z][A-Z&]{1,7}\b")
Words = frozenset[str]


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
        is_plan = bool(ENDS_AS_PLAN.search(heading) or INITIALS.fullmatch(heading))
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
        lower = re.sub(r"(?<=\w-) ", "", text.lower())  # a name may wrap at its hyphen
        if proved := self._proved.get(lower):
            return proved
        within = [
            one
            for name, one in self._proved.items()
            if one.is_proper and re.search(rf"\b{re.escape(name)}\b", lower)
        ]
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
