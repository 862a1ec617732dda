"""Imported rows that look wrong. Their figures are flagged, and so stay out of the panel until reviewed."""

from collections.abc import Iterable, Iterator, Mapping

from actuarial.fields import FIELDS, display
from importers.records import ImportedFigure

Year = Mapping[str, ImportedFigure]
Finding = tuple[tuple[str, ...], str, str]  # the fields in doubt, a code and a sentence

_NEVER_THE_SAME = (
    ("accrued_liability", "actuarial_assets", "unfunded_liability", "funded_ratio", "retired_liability"),
    ("market_assets", "benefit_payments", "member_contributions", "employer_contributions"),
    ("total_pension_liability", "net_pension_liability"),
)
_MOVE_SLOWLY = ("accrued_liability", "actuarial_assets", "market_assets", "covered_payroll", "active_members")
_SPIKE = 4  # times the neighbouring years
_LARGEST = {"dollars": 5e12, "count": 2e7, "fraction": 3}  # several times the largest plan's
_YEARLY = (
    "total_normal_cost", "employer_normal_cost", "expected_member_contributions", "member_contributions",
    "employer_contributions", "benefit_payments", "admin_expenses", "covered_payroll", "valuation_payroll",
)  # fmt: skip
_RANGES = {
    "discount_rate": (0.02, 0.12),
    "gasb_discount_rate": (0.01, 0.12),
    "inflation_rate": (0, 0.1),
    "wage_growth_rate": (0, 0.15),
    "funded_ratio": (0, 3),
    "total_normal_cost_rate": (0, 1),
    "employer_normal_cost_rate": (-0.2, 1),
    "member_contribution_rate": (0, 0.3),
}


def flag_typed(figures: Iterable[ImportedFigure]) -> list[str]:
    """For one plan's own values, which may rightly repeat the year before's, or have two dates in a year."""
    layers: list[dict[int, dict[str, ImportedFigure]]] = []
    for figure in figures:
        free = next((years for years in layers if figure.field not in years.get(figure.year, ())), None)
        if free is None:
            layers.append(free := {})
        free.setdefault(figure.year, {})[figure.field] = figure
    return [line for years in layers for line in flag_suspects(years, may_repeat=True)]


def flag_suspects(years: Mapping[int, Year], *, may_repeat: bool = False) -> list[str]:
    """For one plan. Returns a line for each finding."""
    lines = []
    for year, figures in years.items():
        before, after = years.get(year - 1, {}), years.get(year + 1, {})
        findings = (
            *_carried_forward(figures, {} if may_repeat else before),
            *_spikes(figures, before, after),
            *_impossible(figures),
        )
        for fields, code, sentence in findings:
            for field in fields:
                figures[field].flags.append(f"{code}: {sentence}")
            lines.append(f"{year} (row {figures[fields[0]].row}): {sentence}")
    return lines


def _number(figures: Year, field: str) -> float:
    value = figures[field].value if field in figures else 0
    return 0 if isinstance(value, str) else value


def _carried_forward(figures: Year, before: Year) -> Iterator[Finding]:
    for group in _NEVER_THE_SAME:
        same = tuple(field for field in group if _number(figures, field) == _number(before, field) != 0)
        if group[0] in same:
            if (
                group is _NEVER_THE_SAME[0]
                and _number(figures, "covered_payroll") == _number(before, "covered_payroll") != 0
            ):
                same += ("covered_payroll",)
            yield (
                same,
                "carried_forward",
                f"The year before's {', '.join(same)} were carried forward unchanged.",
            )


def _spikes(figures: Year, before: Year, after: Year) -> Iterator[Finding]:
    for field in _MOVE_SLOWLY:
        value, (low, high) = _number(figures, field), sorted((_number(before, field), _number(after, field)))
        if value > 0 and 0 < high < 2 * low and not low / _SPIKE < value < high * _SPIKE:
            sentence = (
                f"{field} is {display(field, value)}, far from the years on both sides: a typing error?"
            )
            yield (field,), "typing_error", sentence


def _impossible(figures: Year) -> Iterator[Finding]:
    for field in figures:
        value = _number(figures, field)
        largest = _LARGEST.get(FIELDS[field].unit, 1e4) / (10 if field in _YEARLY else 1)
        low, high = _RANGES.get(field, (-largest if FIELDS[field].signed else 0, largest))
        if not low <= value <= high:
            shown = display(field, value) if abs(value) < 1e15 else f"{value:g}"
            yield (field,), "impossible", f"{field} cannot be {shown}."
    liability, payroll = _number(figures, "accrued_liability"), _number(figures, "covered_payroll")
    if 0 < liability * 1.001 < _number(figures, "retired_liability"):
        yield ("retired_liability",), "impossible", "retired_liability is more than the whole liability."
    for field in ("total_normal_cost", "employer_normal_cost", "expected_member_contributions"):
        if 0 < liability < 4 * _number(figures, field) and payroll < _number(figures, field):
            yield (field,), "impossible", f"{field} is more than the payroll."
