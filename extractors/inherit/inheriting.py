"""Gives each candidate the plan, date and scale that the outline has for its place."""

from extractors.inherit.leads import follow_leads
from extractors.inherit.listed_rates import listed_rates
from extractors.inherit.shares import rule_out_shares
from extractors.inherit.sponsor_assumptions import date_assumptions, own_assumptions
from extractors.inherit.sponsor_dates import date_schedules
from extractors.inherit.sponsor_owners import own_schedules
from extractors.inherit.standing_methods import standing_methods
from extractors.inherit.system_owners import assign_owners
from extractors.outline.model import Outline
from extractors.propose.candidate import Candidate


def inherit(candidates: list[Candidate], outline: Outline) -> list[Candidate]:
    """Returns the candidates, with a copy for each plan of what the report states for several."""
    overview = outline.overview
    for candidate in candidates:
        candidate.usual_scale = outline.at(candidate.page, candidate.line).scale
    follow_leads(candidates, outline)
    if not (overview.sponsor and overview.calendar):
        return assign_owners(candidates, outline)
    own_schedules(outline)
    candidates = [*candidates, *listed_rates(outline, candidates, overview.calendar.year_end)]
    settled = [one for one in candidates if one.rejected or one.plan]
    stated = own_assumptions([one for one in candidates if not (one.rejected or one.plan)], outline)
    rule_out_shares(outline, stated)
    date_schedules(outline, overview.calendar.year_end)
    date_assumptions([*settled, *stated], outline, overview.calendar.year_end)
    return [*settled, *stated, *standing_methods([*settled, *stated], outline)]
