"""Imported figures that belong to no plan. Where two files give the same one, the later import wins."""

from collections import defaultdict
from datetime import date

from sqlmodel import Session, col, func, select

from db.tables.documents import Document
from db.tables.observations import SeriesValue


def stored_values(
    session: Session, dataset: str, measure: str | None = None
) -> list[tuple[str, str, date, float]]:
    columns = col(SeriesValue.measure), col(SeriesValue.area), col(SeriesValue.date), col(SeriesValue.number)
    query = select(*columns).join(Document).where(SeriesValue.dataset == dataset)
    if measure:
        query = query.where(func.lower(SeriesValue.measure) == measure.lower())
    return list(session.exec(query.order_by(col(Document.import_number), col(SeriesValue.id))))


def yields(session: Session, name: str) -> dict[date, float]:
    return {day: number for _, _, day, number in stored_values(session, "yields", name)}


def by_area_and_year(session: Session, dataset: str) -> dict[str, dict[tuple[str, int], float]]:
    """By measure."""
    series: dict[str, dict[tuple[str, int], float]] = defaultdict(dict)
    for measure, area, day, number in stored_values(session, dataset):
        series[measure][area, day.year] = number
    return dict(series)
