"""How one report names its plans: in full, by acronym, by their members, or as "Plan A"."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Literal, NamedTuple

from actuarial.states import STATES
from extractors.outline.run_in import nicknames_under_titles
from extractors.survey.names import DESIGNATOR, names_in
from extractors.survey.short_names import RUN, acronyms_defined, nicknames_in
from extractors.text.dates import without_dates
from extractors.text.labels import plain
from extractors.vocabulary.contexts import is_group, is_health, says
from extractors.vocabulary.loading import patterns, read

Words = frozenset[str]
Other = Literal["health", "death"]

_LISTS = read("outline.toml")["names"]
_HEADING_WORDS, _GOVERNMENTS, WEAK, ESSENTIAL, NOT_PENSIONS = (
    frozenset(_LISTS[name].split())
    for name in ("heading_words", "governments", "weak", "essential", "not_pensions")
)
_TOPIC = patterns("outline.toml", "topic")
OWN: Words = frozenset(("own",))  # "City of Mockford Retirement Plan" has no telling word but the city's
_PLAN_NOUN = re.compile(
    r"\b(?:plans?|systems?|funds?|pensions?|programs?|associations?|trust|pool)\b", re.IGNORECASE
)
_ACRONYM = re.compile(r"\b(?:Cal|[A-Z])[A-Z&]{1,7}\b(?![’'][a-rt-zA-Z])")
_LISTED_NAME = re.compile(r"[A-Z][\w’']*(?: [A-Z][\w’']*)*")
_NAMES_WITH_ONE_NOUN = re.compile(
    rf"the ((?:{_LISTED_NAME.pattern}, )+{_LISTED_NAME.pattern},? and {_LISTED_NAME.pattern})"
    r" (Division|Plan|Fund)s"
)
PLURAL = re.compile(r"(?i)\b(?:plans|systems|funds|programs)\b")
_NEXT_NAME = re.compile(
    r"(?:(?<=Plan)|(?<=Fund)|(?<=System)),? and the |(?:(?<=Plan)|(?<=Fund)), (?:the )?"
    r"|(?<=[A-Z]{3})(?:,? and|,) (?=[A-Z]{3})|(?:(?<=Town Employees)|(?<=City Employees))(?:,| and) "
)
_OWN_STAFF = re.compile(
    r"primary government"
    r"|(?:(?:city|town|village|county) )?employee(?: retirement| pension| system| plan| fund)?"
)
_STAFF_OF_GOVERNMENT = re.compile(r"(?i)(?:city|town|village|county) employees[’']?")
_INITIALS = re.compile(
    r"(?![A-Z]+[B-DF-HJ-NT-Z]ERS$)(?:[A-Z]{2,5}(?:RS|RP|PF|RF)|[EJLT]RS)"
)  # not spelled out
_MEMBERS = re.compile(r"\bfor (?:the )?([a-z][a-z’'-]+(?: [a-z][a-z’'-]+)?)")
_CLAUSE_PART = re.compile(
    r"(?i)\b(?:police(?: officers|men)? and fire(?:fighters|men)"
    r"|[a-z-]+ (?<!and )(?:employees|officers|members)|firefighters|firemen|policemen)\b"
)
_SUPPLEMENTAL = re.compile(r"(?<!required )supplemental (?:retirement|pension|plan)")
_PARTS = re.compile(r"\s[-–—]+\s?|[–—:;()]|, |\. ")
_NOT_NAMES = re.compile(
    r"general (?:information|description|fund)|^\W*note \S+|^\(?\w[.)] |\b\w\w?\)", re.IGNORECASE
)


class Mention(NamedTuple):
    start: int
    end: int
    plans: tuple[str, ...]
    is_of_members: bool  # "for police officers" may be no more than a group within a plan


class PlanNames:
    def __init__(self, issuer: str, state: str | None, texts: Sequence[str]) -> None:
        """`issuer` is the government, whose name tells none of its plans apart."""
        self._place = frozenset(plain(issuer).split()) - _HEADING_WORDS
        in_state = re.escape(STATES[state]) if state else "$^"
        town = re.escape(issuer.rpartition(" of ")[2])
        self._with_state = re.compile(rf"({town}),? {in_state}", re.IGNORECASE) if issuer else None
        self._code = state
        self._state = STATES[state].lower() if state else None
        self.acronyms = acronyms_defined(texts)
        self.nicknames = nicknames_under_titles(texts) | nicknames_in(texts)
        kinds = {short.split()[0].lower() for short in self.nicknames} & _GOVERNMENTS
        # A merged government may have both a "City Plan" and a "County Plan".
        self._telling_kinds = kinds if len(kinds) > 1 else set()
        self.others: dict[Words, Other] = {}  # the plans that pay no pensions
        self.headed: set[Words] = set()  # of the headings that open the description of a plan
        self.by_employer = False  # its schedules are headed by employers, whose accounts are its plans
        self._same: dict[str, str] = _LISTS["same"]
        self._bare_name: str | None = None
        self._words: dict[str, Words] = {}
        self._aliases: dict[Words, str] = {}
        self._in_full: dict[str, str] = {}  # two plans' names may differ only by "Fund" and "Trust"
        self._parts: dict[str, tuple[str, ...]] = {}
        self._found: dict[str, tuple[str, ...]] = {}

    def add(self, key: str, names: Iterable[str]) -> None:
        for name in names:
            if self.words(name):
                self._in_full.setdefault(self.spelled(name), key)
            initials = "".join(word[0] for word in name.split() if word[0].isupper())
            for words in filter(
                None, (self.words(name), self.words(initials) if len(initials) > 2 else None)
            ):
                self._aliases.setdefault(words, key)
        self._found.clear()

    def take_as_own(self, name: str) -> None:
        """A name without a telling word that the report's figures show to be its main plan's."""
        self._bare_name = plain(name)
        self._words.clear()
        self._found.clear()

    def tell_apart(self, words: set[str]) -> None:
        """Words that mean the same in other reports."""
        self._same = {word: usual for word, usual in self._same.items() if word not in words}
        self._words.clear()
        self._found.clear()

    def spelled(self, name: str) -> str:
        text = plain(self._without_state(self.acronyms.get(name, name))).replace(self._state or "$", "")
        return " ".join(text.split()).removeprefix("the ")

    def remove(self, key: str) -> None:
        self._in_full = {name: own for name, own in self._in_full.items() if own != key}
        self._aliases = {words: own for words, own in self._aliases.items() if own != key}
        self._found.clear()

    def stand_for(self, whole: str, parts: tuple[str, ...]) -> None:
        """A system's name, as over its "Safety Plan" and "Miscellaneous Plan", means all of its plans.

        If it is among its own parts, it is also the name of its main plan, and alone means that.
        """
        self._parts[whole] = parts
        self._found.clear()

    def main_among(self, keys: tuple[str, ...]) -> tuple[str, ...]:
        """A note on a system that is also its main plan is about that plan, until it names another."""
        whole = next((key for key in keys if set(keys) == set(self._parts.get(key, ()))), None)
        return keys if whole is None else (whole,)

    def short_names(self, key: str) -> list[str]:
        return [short for short in (*self.acronyms, *self.nicknames) if self.match(short) == (key,)]

    def with_nicknames(self, name: str) -> list[str]:
        """Both the full name and the short, whichever is given."""
        words = self.words(name)
        pairs = (pair for pair in self.nicknames.items() if words and words in map(self.words, pair))
        return [*dict.fromkeys((name, *(one for pair in pairs for one in pair if self.words(one))))]

    def other_in(self, heading: str) -> Other | None:
        """The kind of plan that a heading names, if it is one that pays no pensions."""
        parts = (heading, *_parts_of(heading)) if self.others else ()
        parts = tuple(part for part in parts if not _TOPIC["pension_name"].search(part.lower()))
        return next(filter(None, (self.others.get(self.words(part) - WEAK) for part in parts)), None)

    def words(self, text: str) -> Words:
        """Those that may tell one plan from another."""
        if text not in self._words:
            self._words[text] = frozenset(self._in_order(text))
        return self._words[text]

    def _in_order(self, text: str) -> list[str]:
        text = self._without_state(text)
        if text.strip(" .,").lower() == self._state:
            return []
        if plain(without_dates(text)).removeprefix("the ") == self._bare_name:
            return list(OWN)
        is_of_one_kind = not self._telling_kinds.isdisjoint(text.lower().split())
        if (_OWN_STAFF.fullmatch(plain(without_dates(text))) and not is_of_one_kind) or (
            self.by_employer and _TOPIC["own_employer"].fullmatch(text.lower())
        ):
            return list(OWN)
        marks = [f"#{found[1].lower()}" for found in DESIGNATOR.finditer(text)]
        text = _ACRONYM.sub(lambda short: self.acronyms.get(short[0], short[0]), _NOT_NAMES.sub(" ", text))
        joined = re.sub(r"\b(non|public(?= employee)) ", r"\1", plain(without_dates(text)))
        said = [self._same.get(word, word) for word in joined.split() if word.isalpha()]
        dropped = (_HEADING_WORDS | _GOVERNMENTS | self._place) - self._telling_kinds
        dropped -= {"supplemental"} if _SUPPLEMENTAL.search(joined) else set()
        kept = [word for word in said if len(word) > 1 and word not in dropped and not _is_numeral(word)]
        in_state = (self._state or "").split()
        kept = [word for word in kept if word not in in_state] if set(kept) - WEAK - set(in_state) else kept
        if marks or set(kept) - {"employee"}:
            return [*kept, *marks]
        is_owned = kept or not (self._place | _GOVERNMENTS).isdisjoint(said)
        is_owned = is_owned and not PLURAL.search(text)
        return list(OWN) if is_owned and (names_in(text) or _is_bare_plan(said)) else []

    def _without_state(self, text: str) -> str:
        text = text.removeprefix(f"{self._code} ") if self._code else text
        return self._with_state.sub(r"\1", text) if self._with_state else text

    def name_in(self, heading: str) -> str:
        """The part of a heading that is worded as a plan's name, whether or not that plan is known."""
        if _TOPIC["not_a_plan"].search(heading.lower()):
            return ""
        if self.by_employer and is_employer(heading) and self.words(heading):
            return heading.rstrip(":")
        names = [name for name in names_in(heading) if self.words(name)]
        for part in _parts_of(heading):
            if not any(name in part for name in names) and self._is_name(part):
                names.append(part)
        return ", ".join(
            name for name in names if not (is_health(name) or says("other_fund", name) or self.other_in(name))
        )

    def _is_name(self, part: str) -> bool:
        words, last = self.words(part), part.split()[-1]
        if not words or len(part.split()) > 9 or not part[0].isupper():
            return False
        if words in self.headed or part in self.nicknames or _STAFF_OF_GOVERNMENT.fullmatch(part):
            return True
        if _INITIALS.fullmatch(part) and part not in self.acronyms:
            return True
        if part in self.acronyms:
            return bool(_PLAN_NOUN.search(self.acronyms[part])) or is_group(self.acronyms[part])
        last = (
            re.split(r" for | of ", part)[0].split()[-1] if re.search("Plan (?:for|of) [A-Z]", part) else last
        )
        is_marked = DESIGNATOR.search(part) or (
            last.lower() in ("plan", "fund", "system", "pension", "pool", "association")
        )
        first, _, rest = part.partition(" ")
        return bool(is_marked) or is_group(rest if first in self.acronyms else part)

    def runs_in(self, sentence: str) -> list[str]:
        return RUN.findall(sentence)

    def acronyms_in(self, text: str) -> list[str]:
        return [short for short in _ACRONYM.findall(text) if short in self.acronyms]

    def in_heading(self, text: str) -> tuple[str, ...]:
        if text not in self._found:
            found = self.match(text)
            if not found:
                parts = dict.fromkeys((*names_in(text), *_parts_of(text)))
                found = tuple(dict.fromkeys(key for part in parts for key in self.match(part)))
            plans = self._narrowed(tuple(key for key in found if len(self._parts.get(key, ())) < 2))
            is_run_by = len(plans) == 1 and " of " in text and " and " not in text
            self._found[text] = plans if is_run_by else self._narrowed(found)
        return self._found[text]

    def in_prose(self, text: str) -> list[Mention]:
        mentions = []
        for run in RUN.finditer(_NEXT_NAME.sub(lambda joint: ";".ljust(len(joint[0])), text)):
            if plans := self.in_heading(run[0]):
                is_plan = _PLAN_NOUN.search(run[0]) or _ACRONYM.search(run[0]) or DESIGNATOR.search(run[0])
                mentions.append(Mention(*run.span(), plans, not is_plan))
        mentions += [one for one in self._in_lists(text) if not any(one.plans == m.plans for m in mentions)]
        for members in _MEMBERS.finditer(text):
            group = next((part for part in (members[1], members[1].split()[0]) if is_group(part)), "")
            if plans := self.in_heading(group):
                mentions.append(Mention(members.start(1), members.start(1) + len(group), plans, True))
        # A system that is named beside one of its plans only runs it.
        alone = {one.plans[0] for one in mentions if len(one.plans) == 1 and not one.is_of_members}
        systems = {parts for parts in self._parts.values() if len(parts) > 1 and not alone.isdisjoint(parts)}
        return sorted(one for one in mentions if one.plans not in systems)

    def _in_lists(self, text: str) -> Iterator[Mention]:
        """As in "the State, School and Judicial Divisions", where one noun serves several names."""
        for listed in _NAMES_WITH_ONE_NOUN.finditer(text):
            for item in _LISTED_NAME.finditer(text, *listed.span(1)):
                if len(plans := self.in_heading(f"{item[0]} {listed[2]}")) == 1:
                    yield Mention(*item.span(), plans, False)

    def groups_in(self, text: str) -> list[Mention]:
        """Members in lower case, as in "police officers and firefighters contribute"."""
        said = (one for one in _CLAUSE_PART.finditer(text) if is_group(one[0]))
        found = (Mention(*one.span(), self.in_heading(one[0]), True) for one in said)
        return [one for one in found if len(one.plans) == 1 or " and " in text[one.start : one.end]]

    def match(self, text: str) -> tuple[str, ...]:
        """The plan of that name; else the plans whose names make it up; else the one that it abridges."""
        words = self.words(text)
        if words and (key := self._in_full.get(self.spelled(text))):
            return (key,)
        if not words or words in self._aliases:
            return (self._aliases[words],) if words else ()
        strong = words - WEAK
        if same := {key for alias, key in self._aliases.items() if strong and alias - WEAK == strong}:
            return tuple(same) if len(same) == 1 else ()
        inside = [alias for alias in self._aliases if alias - WEAK and alias - WEAK < strong]
        inside = [alias for alias in inside if not any(alias - WEAK < other - WEAK for other in inside)]
        if inside and strong <= frozenset().union(*inside):
            order = self._in_order(text)
            inside.sort(key=lambda alias: max(map(order.index, alias - WEAK)))
            return tuple(dict.fromkeys(self._aliases[alias] for alias in inside))
        fuller = {
            key
            for alias, key in self._aliases.items()
            if (strong or words) < alias and ((alias - words).isdisjoint(ESSENTIAL) or words == {"volunteer"})
        }
        fuller = set(self._narrowed(tuple(fuller))) if len(fuller) > 1 else fuller
        return tuple(fuller) if len(fuller) == 1 else ()

    def _narrowed(self, keys: tuple[str, ...]) -> tuple[str, ...]:
        """A system beside one of its plans means that plan; alone, it means them all."""
        plans: list[str] = []
        for key in keys:
            parts = self._parts.get(key, (key,))
            if key not in self._parts or set(keys).isdisjoint(set(parts) - {key}):
                plans += [key] if key in parts else parts
        return tuple(dict.fromkeys(plans))


def is_employer(heading: str) -> bool:
    return any(_TOPIC[name].fullmatch(heading.lower()) for name in ("own_employer", "other_employer"))


def _parts_of(heading: str) -> list[str]:
    return [part for piece in _PARTS.split(without_dates(heading)) if (part := piece.strip(' -*,.“”"'))]


def _is_numeral(word: str) -> bool:
    return not word.strip("ivx")


def _is_bare_plan(words: list[str]) -> bool:
    return len(words) == 2 + (words[:1] == ["the"]) and words[-1] == "plan"
