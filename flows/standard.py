"""The standard that the settings ask for."""

from functools import partial

from sqlmodel import Session

from actuarial.discount import parse_discount
from actuarial.standardize import Standard
from db.series import yields
from flows.settings import Settings
from importers.assumptions import load_assumptions


def standard_for(session: Session, settings: Settings) -> Standard:
    extra = {"assumptions": load_assumptions(settings.assumptions)} if settings.assumptions else {}
    return Standard(
        method=settings.method,
        discount=None if settings.rate is None else parse_discount(settings.rate, partial(yields, session)),
        basis=settings.basis,
        equation_7=settings.equation_7,
        own_grid=settings.own_grid,
        own_duration=settings.own_duration,
        own_figures=settings.own_figures,
        **extra,
    )
