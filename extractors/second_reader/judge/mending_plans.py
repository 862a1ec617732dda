"""Mends the outline where the answers and the report's headings show two plans as one, or one as two."""

from collections import Counter
from collections.abc import Mapping, Sequence

from extractors.analysis import Analysis, choose_by_plan
from extractors.outline.roster import COMBINED, MAIN
from extractors.propose.candidate import Candidate
from extractors.second_reader.judge.claims import Claim
from extractors.second_reader.judge.plan_names import ReadersNames
from extractors.second_reader.judge.plans import Match, differ, is_named_by_its_headings, is_telling

_FEWEST_TO_JOIN = 3  # answers

Claims = Mapping[str, Sequence[Claim]]  # by the reader's name for their plan


def part_merged_plans(
    claims: Claims, matches: Mapping[str, Match], names: ReadersNames, analysis: Analysis
) -> None:
    """Figures under the name of a plan that the outline lacked go to it, and the choice is made again."""
    parted = {
        (name, matches[other].key): other
        for name, match in matches.items()
        if match.is_new and is_named_by_its_headings(name, claims[name])
        for other in matches
        if not matches[other].is_new and differ(claims[name], claims[other])
    }
    changed = set()
    for candidate in analysis.candidates if parted else ():
        name = names.heading_of(candidate)
        if name and (name, candidate.plan) in parted:
            changed |= {candidate.plan, matches[name].key}
            candidate.plan, candidate.plan_is_stated = matches[name].key, True
    for (_, key), name in parted.items():
        if key == MAIN and not names.is_of_the_system(name):  # it has the system's name, and is only one plan
            analysis.outline.plans[key].name = names.in_full(name)
    if changed:
        choose_again(changed, analysis)


def choose_again(plans: set[str], analysis: Analysis) -> None:
    """Earlier years' rates are worked out after the choice, from no candidate, and stay as they are."""
    candidates = set(analysis.candidates)
    chosen = choose_by_plan(analysis.candidates, analysis.overview)
    for plan in sorted(plans):
        before = analysis.verdicts.get(plan, {}).items()
        added = {slot: one for slot, one in before if _is_added(one.winner.best, candidates)}
        analysis.verdicts[plan] = added | chosen.get(plan, {})


def _is_added(best: Candidate, candidates: set[Candidate]) -> bool:
    return best not in candidates and not best.is_money


def join_split_plans(
    claims: Claims, matches: Mapping[str, Match], names: ReadersNames, analysis: Analysis
) -> None:
    """Where the outline has made two plans of one, the answers from the tables of both show that."""
    taken = {match.key for match in matches.values()} | {COMBINED}
    for key in [key for key in analysis.verdicts if key not in taken]:
        votes = Counter(
            name
            for name, own in claims.items()
            for claim in own
            if is_telling(claim.candidate)
            and any(one.plan == key and not one.rejected for one in claim.twins)
        )
        name = next(iter(votes)) if len(votes) == 1 and votes.total() >= _FEWEST_TO_JOIN else ""
        if name not in matches or not matches[name].is_firm or matches[name].is_new:
            continue
        kept, spare = analysis.verdicts.setdefault(matches[name].key, {}), analysis.verdicts[key]
        same = [
            kept[slot].winner.best.agrees_with(verdict.winner.best)
            for slot, verdict in spare.items()
            if slot in kept and is_telling(verdict.winner.best)
        ]
        if same.count(False) <= same.count(True) and (any(same) or names.likeness(name, key) > 0):
            analysis.verdicts[matches[name].key] = analysis.verdicts.pop(key) | kept
            for candidate in analysis.candidates:
                candidate.plan = matches[name].key if candidate.plan == key else candidate.plan
