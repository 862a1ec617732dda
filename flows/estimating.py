"""State and national estimates from a workspace: adjust, standardize, then scale up to the population."""

from dataclasses import dataclass

from sqlmodel import Session

from actuarial.errors import InputError
from actuarial.estimates.areas import AreaYear
from actuarial.estimates.calendar_years import calendar_rate, sample_years
from actuarial.estimates.measures import measures
from actuarial.estimates.population import Population
from actuarial.estimates.scaling import scale_up
from actuarial.wording import spans
from db.histories import reported_histories
from db.series import by_area_and_year
from flows.settings import Settings
from flows.standard import standard_for
from identity.registry import all_plans


@dataclass(slots=True)
class Estimate:
    method: str
    rows: list[tuple[AreaYear, dict[str, float]]]  # each with its measures
    notes: list[str]

    @property
    def years(self) -> set[int]:
        return {row.year for row, _ in self.rows}

    def warnings(self, area: str | None = None) -> list[str]:
        """A sentence for each state, or the one given, whose sample is lopsided in some year."""
        lopsided: dict[str, list[AreaYear]] = {}
        for row, _ in self.rows:
            if row.lopsided and area in (None, row.area):
                lopsided.setdefault(row.area, []).append(row)
        return [
            f"{state}'s sample is lopsided in {spans({row.year for row in rows})}, so its liability and"
            f" funded ratio may be far off: in {rows[0].year} it has {rows[0].balance}."
            for state, rows in lopsided.items()
        ]


def estimate(session: Session, settings: Settings) -> Estimate:
    standard, population = standard_for(session, settings), _population(session)
    part_of = {plan.id: plan.part_of for plan in all_plans(session) if plan.part_of}
    sample = (year for history in reported_histories(session) for year in sample_years(history, standard))
    scaled = scale_up(sample, population, part_of, by_beneficiaries=standard.scales_by_beneficiaries)
    if not scaled.rows:
        raise InputError(
            "No plan has both a liability and a count of active members."
            " Read reports with `pensionpanel run`, or load `pensionpanel import ppd FILE`."
        )
    rows = [(row, measures(row, population, calendar_rate(standard, row.year))) for row in scaled.rows]
    return Estimate(standard.method, rows, scaled.notes)


def _population(session: Session) -> Population:
    census = by_area_and_year(session, "census")
    published = {cell for series in census.values() for cell in series}
    for measure, series in by_area_and_year(session, "census_units").items():
        census.setdefault(measure, {}).update(
            {cell: n for cell, n in series.items() if cell not in published}
        )
    population = Population(census, by_area_and_year(session, "bea"))
    if not population.states:
        raise InputError(
            "Estimates are scaled by Census membership. Load it with `pensionpanel import census FILE`."
        )
    return population
