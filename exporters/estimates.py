"""The estimates: one row for each area and calendar year."""

from collections.abc import Iterable

from actuarial.estimates.areas import AreaYear
from actuarial.estimates.measures import MEASURES
from actuarial.estimates.quantities import HEADLINE
from tabular.table import Cell, Column, Table

_SHORT = dict(
    zip(HEADLINE, ("reported_liability", "reported_cost", "standard_liability", "standard_cost"), strict=True)
)
_OTHERS = [name for name in MEASURES if name not in HEADLINE]


def _measure(name: str) -> Column:
    label, unit, _ = MEASURES[name]
    return Column(name, "integer" if unit == "count" else "number", label, f"{label}.", unit)


_COLUMNS = (
    Column("area", "string", "Area", "A state's postal code, or US."),
    Column(
        "year", "integer", "Calendar year", "Stocks are of December 31, and flows of the year to that day."
    ),
    *map(_measure, HEADLINE),
    Column("standard_method", "string", "Method", "The standardization method."),
    Column("coverage", "string", "Coverage", "sample; thin_sample, under 25% of members; or no_sample."),
    Column("sample_plans", "integer", "Plans in the sample", "Plans with a liability in the year."),
    *(
        Column(f"{short}_{kind}", "number", f"{MEASURES[name].label}: {kind}", meaning, "fraction")
        for name, short in _SHORT.items()
        for kind, meaning in (
            ("sampled", "Active members of the plans behind it, over the Census count. It can pass 1."),
            ("filled", "The share that rests on stand-ins. It is 1 for a state with no sample."),
        )
    ),
    *map(_measure, _OTHERS),
    Column(
        "beneficiaries_sampled",
        "number",
        "Beneficiaries sampled",
        "Beneficiaries of the plans with a liability, over the Census count.",
        "fraction",
    ),
    Column(
        "sample_balance",
        "string",
        "Balance of the sample",
        "lopsided, if its shares of active members and of beneficiaries differ by over a third; or balanced.",
    ),
)


def estimates_table(method: str, rows: Iterable[tuple[AreaYear, dict[str, float]]]) -> Table:
    return Table("estimates", _COLUMNS, [_row(method, *row) for row in rows], key=("area", "year"))


def _row(method: str, row: AreaYear, figures: dict[str, float]) -> list[Cell]:
    shares = (
        round(share, 4) if name in row.parts else None
        for name in HEADLINE
        for share in (row.sample_share(name), row.parts[name].filled if name in row.parts else 0)
    )
    return [
        row.area,
        row.year,
        *(_rounded(name, figures.get(name)) for name in HEADLINE),
        method,
        row.coverage,
        row.counts["plans"],
        *shares,
        *(_rounded(name, figures.get(name)) for name in _OTHERS),
        round(row.balance.beneficiaries, 4) if row.balance else None,
        ("lopsided" if row.lopsided else "balanced") if row.balance else None,
    ]


def _rounded(name: str, value: float | None) -> Cell:
    unit = MEASURES[name].unit
    return (
        None
        if value is None
        else round(value)
        if unit == "count"
        else round(float(value), 6 * (unit == "fraction"))
    )
