"""Which plan of the outline each of the readers' plans is, by name and by the figures that both give it."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from actuarial.fields import FIELDS
from actuarial.years import closing_date
from extractors.analysis import Analysis
from extractors.outline.model import Plan
from extractors.outline.roster import COMBINED, MAIN
from extractors.propose.candidate import Candidate
from extractors.second_reader.judge.claims import Claim
from extractors.second_reader.judge.plan_names import ReadersNames

_SAME_NAME, _LIKE_NAME = 0.7, 0.5
_Figure = tuple[str, float | str]  # a field and the digits printed, whatever their date and scale


@dataclass(frozen=True, slots=True)
class Match:
    key: str
    is_new: bool = False  # the outline did not know it
    is_firm: bool = True  # its name does not speak against it
    has_assets: bool = False  # under its own name, which a group of members within a plan has not


def match_plans(
    claims: Mapping[str, Sequence[Claim]], names: ReadersNames, analysis: Analysis
) -> dict[str, Match]:
    """By the reader's name. Plans that the outline lacks are added to it; invented ones get no match."""
    outline = analysis.outline
    theirs: dict[str, set[_Figure]] = defaultdict(set)
    for candidate in analysis.candidates:
        if not candidate.rejected and is_telling(candidate):
            theirs[candidate.plan].add((candidate.field, candidate.printed))
    ours = {
        name: {(one.candidate.field, one.candidate.printed) for one in own if is_telling(one.candidate)}
        for name, own in claims.items()
    }
    pairs = [(name, key) for name in claims for key in outline.plans]
    shared = {(name, key): len(ours[name] & theirs[key]) for name, key in pairs}
    alike = {(name, key): names.likeness(name, key) for name, key in pairs}

    def is_named_otherwise(name: str, key: str) -> bool:
        rivals = (alike[pair] for pair in pairs if (pair[0] == name) != (pair[1] == key))
        return alike[name, key] < _LIKE_NAME and max(rivals, default=0) >= _SAME_NAME

    def sureness(name: str, key: str) -> int:
        figures, likeness = shared[name, key], alike[name, key]
        if figures and likeness >= _SAME_NAME and (key != COMBINED or not shared[name, MAIN]):
            return 4
        if figures > (not likeness) and figures == max(shared[name, other] for other in outline.plans):
            is_misowned = is_named_otherwise(name, key) and is_named_by_its_headings(name, claims[name])
            return 0 if is_misowned or (key == COMBINED and not names.is_of_the_system(name)) else 3
        if likeness >= _LIKE_NAME and key != COMBINED:
            return 2
        return int(
            len(outline.plans) == 1 and not (outline.overview.sponsor and (theirs[key] or len(claims) > 1))
        )

    matches: dict[str, Match] = {}
    members: dict[str, list[str]] = defaultdict(list)
    ranked = {pair: (sureness(*pair), alike[pair] + min(shared[pair], 20) / 20) for pair in pairs}
    for name, key in sorted(pairs, key=lambda pair: (*ranked[pair], len(claims[pair[0]])), reverse=True):
        if name in matches or not ranked[name, key][0]:
            continue
        # A second name for one plan, as from another request or reader, must not give it other figures.
        aliases = [other for other in members[key] if shared[name, key] or names.are_alike(name, other)]
        if aliases == members[key] and not any(differ(claims[name], claims[other]) for other in aliases):
            is_firm = names.is_printed(name) and not is_named_otherwise(name, key)
            matches[name] = Match(key, is_firm=is_firm or alike[name, key] >= _LIKE_NAME)
            members[key].append(name)
    for name in sorted(claims.keys() - matches.keys(), key=lambda name: (-len(claims[name]), name)):
        twin = next((other for other in matches if names.are_alike(name, other)), None)
        if twin and not differ(claims[name], claims[twin]):
            matches[name] = matches[twin]
        elif names.is_printed(name):
            matches[name] = Match(_add_plan(name, names, analysis), is_new=True)
    return {
        name: replace(match, has_assets=_has_assets(name, claims[name])) for name, match in matches.items()
    }


def _has_assets(name: str, claims: Sequence[Claim]) -> bool:
    return any(
        one.candidate.field in ("market_assets", "actuarial_assets") and one.named == name for one in claims
    )


def is_telling(candidate: Candidate) -> bool:
    """Plans share rates, and often their staff and payroll; small numbers meet by chance."""
    is_amount = FIELDS[candidate.field].unit in ("dollars", "count") and "payroll" not in candidate.field
    return is_amount and abs(float(candidate.printed)) >= 100 * candidate.step > 0


def is_named_by_its_headings(name: str, claims: Sequence[Claim]) -> bool:
    named = Counter(claim.named for claim in claims if claim.named)
    return named[name] > max(named.total() / 2, 1)


def differ(some: Sequence[Claim], others: Sequence[Claim]) -> bool:
    """Of the figures that both give for one field and date, more differ than there are amounts alike."""
    known = {(one.candidate.field, closing_date(one.candidate.date)): one.candidate for one in others}
    both = [
        (own, other)
        for own in (claim.candidate for claim in some)
        if (other := known.get((own.field, closing_date(own.date))))
    ]
    same = [own for own, other in both if own.agrees_with(other)]
    return len(both) - len(same) > sum(map(is_telling, same))


def _add_plan(name: str, names: ReadersNames, analysis: Analysis) -> str:
    key, system = f"answered:{name}", None if names.is_of_state(name) else analysis.overview.name or None
    analysis.outline.plans[key] = Plan(names.in_full(name), system, pays_pensions=names.pays_pensions(name))
    return key
