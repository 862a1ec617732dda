"""Tells a reader's slips from a difference of reading that runs through its answers.

A sum proves digits, not a plan, a date or a scale, so the built-in reader may have a whole schedule wrong.
"""

from collections import defaultdict
from collections.abc import Hashable, Sequence

from extractors.advice import Answer
from extractors.second_reader.judge.by_table import READINGS
from extractors.second_reader.judge.claims import Aspect, Claim, Standing

_FEWEST = 2  # answers that differ in the same way
_FEWEST_BORNE_OUT = 3  # elsewhere, for a reader to have earned a hearing
_MOST_SLIPS = 0.06  # of a careful reader's answers


def is_careless(claims: Sequence[Claim], not_on_page: Sequence[Answer]) -> bool:
    """By the slips that do not depend on the built-in reader being right.

    A column that we misread fails in every year, so a field that a page does not bear out counts once.
    """
    mislabelled = (one.answer for one in claims if one.findings["field"].standing == Standing.DENIED)
    slips = len({(answer.page, answer.field) for answer in (*not_on_page, *mislabelled)})
    slips += sum(claim.is_outvoted for claim in claims)
    return slips > max(2, _MOST_SLIPS * (len(claims) + len(not_on_page)))


def note_patterns(claims: Sequence[Claim]) -> None:
    """Makes a dispute of objections that are alike, where the reader's record has earned it a hearing."""
    for aspect in READINGS:
        for group in alike(claims, aspect, Standing.DISPUTED):
            is_unsettled = all(claim.findings[aspect].standing == Standing.DISPUTED for claim in group)
            # A scale that the report does not print stays refused, however often it is given.
            may_be_right = aspect != "scale" or group[0].candidate.scale == 1
            if is_unsettled or (may_be_right and _has_a_record(aspect, group, claims)):
                for claim in group:
                    claim.findings[aspect] = claim.findings[aspect]._replace(standing=Standing.DISPUTED)
                    claim.is_one_of_many = True


def alike(claims: Sequence[Claim], aspect: Aspect, at_most: Standing) -> list[list[Claim]]:
    """The groups of a plan's unconfirmed answers that read their tables in one way: no stray slips."""
    groups: dict[Hashable, list[Claim]] = defaultdict(list)
    for claim in claims:
        if claim.findings[aspect].standing <= at_most and not claim.is_outvoted:
            groups[claim.candidate.plan, READINGS[aspect](claim)].append(claim)
    return [
        group
        for group in groups.values()
        if len(group) >= _FEWEST
        and (len({claim.candidate.table for claim in group}) < len(group) or _is_most(group, claims))
    ]


def _is_most(group: Sequence[Claim], claims: Sequence[Claim]) -> bool:
    return len(group) * 2 > sum(claim.candidate.plan == group[0].candidate.plan for claim in claims)


def _has_a_record(aspect: Aspect, group: Sequence[Claim], claims: Sequence[Claim]) -> bool:
    """A reader that is wrong throughout is borne out nowhere."""
    telling = [one for one in claims if one.candidate.is_money and one.candidate.amount and one not in group]
    borne_out = sum(claim.findings[aspect].standing == Standing.CONFIRMED for claim in telling)
    denied = sum(claim.findings[aspect].standing == Standing.DENIED for claim in telling)
    return len(group) > _FEWEST and borne_out >= max(_FEWEST_BORNE_OUT, denied / 2)
