"""The app's words for codes and figures."""

from collections.abc import Iterable

from actuarial.fields import FIELDS, PRINTED_FIELDS, Field, display
from actuarial.methods import METHODS
from actuarial.methods.standard import Standard
from review.subjects import in_words

_REASONS = {
    "restated": "Reports disagree",
    "differs_from_import": "Differs from imported data",
    "jump": "Jump between years",
    "reads_differently": "Reads differently now",
    "doubtful_plan": "Plan in doubt",
    "plan_renamed": "Plan named otherwise now",
    "overruled": "Overruled under another year or plan",
    "unread_pages": "Pages not read",
    "nothing_read": "No figures read",
    "fact_needed": "Needs a fact",
    "shares_do_not_sum": "Members' and employers' shares do not sum",
    "parts_do_not_sum": "Parts do not sum to the liability",
    "impossible_ratio": "Implausible beside payroll",
    "payroll_is_not_the_base": "May be a rate of another payroll",
    "sources_disagree": "Normal costs disagree",
    "does_not_roll_forward": "Does not roll forward",
    "rate_contradicts_interest": "Rate does not match the interest cost",
    "not_usable": "Not usable as read",
    "readers_disagree": "The two readers disagree",
    "second_reader_only": "Read by the second reader only",
    "answer_contradicted": "The report speaks against the second reader",
    "unconfirmed": "Not cross-checked",
    "conflict": "Report prints two figures",
    "several_in_table": "Several such figures in the table",
    "does_not_add_up": "Does not foot",
    "look_alike": "May be a health or pre-change figure",
    "fragment": "May be part of a split number",
    "rounded": "Printed only as a round figure",
    "scale_guessed": "Scale not stated",
    "scale_unsure": "Scale in doubt",
    "date_unsure": "Date not stated",
    "accounting_rate": "May be the GASB rate",
    "plan_not_named": "Plan not stated",
    "plan_not_described": "May be no pension plan",
    "several_rates": "Several rates in the sentence",
    "employers_share": "May be one employer's share",
    "implausible": "Implausible size",
    "part_of_plan": "May be a tier or group only",
}
# Rules whose own names mean little to an actuary, such as the paper's numbered methods.
_RULES = {
    "method_1_schedule_of_changes": "Normal cost from the schedule of changes in the liability",
    "method_1a_member_amount": "Members' share, as the valuation expected",
    "method_1b_member_rate": "Members' share, by their contribution rate",
    "method_1c_present_values": "Members' share, by present values",
    "method_1d_actual_contributions": "Members' share, as actually contributed",
    "method_2a_last_years_rate": "Prior valuation's normal cost rate × payroll",
    "method_2b_balance_sheet": "Normal cost rate from present values",
    "method_2c_published_rate": "This valuation's normal cost rate × payroll",
    "method_2c_published_amount": "Normal cost in dollars, as published",
    "method_3_residual": "Normal cost implied by the liability's roll-forward",
    "active_remainder": "Total less retirees' liability",
    "move_interest": "Interest adjusted for timing",
    "same_basis": "Same method and rate as its source",
}
EFFECTS = {
    "missing": "Held out of the panel",
    "in_panel": "In the panel now",
    "differs": "Another source is used",
}
KINDS = {
    "valuation": "Valuation",
    "annual_report": "Annual report",
    "gasb": "GASB report",
    "other": "Other report",
}
ORIGINS = {
    "reported": "as reported",
    "reviewed": "reviewed",
    "imported": "imported",
    "derived": "worked out",
    "filled": "filled in",
}
SOURCES = {
    "standard": "Standardized",
    "derived": "Adjusted",
    "valuation": "Funding valuation",
    "solvency": "Solvency test",
    "statements": "Financial statements and GASB",
}
FIELD_GROUPS: dict[str, list[Field]] = {
    title: fields
    for source, title in SOURCES.items()
    if (fields := [field for field in PRINTED_FIELDS.values() if field.source == source])
}
_MAGNITUDES = ((1e12, "trillion", "T"), (1e9, "billion", "B"), (1e6, "million", "M"), (1e3, "thousand", "K"))


def reason_label(code: str) -> str:
    return _REASONS.get(code) or in_words(code)


def rule_label(rule: str) -> str:
    return f"Restated by {rule}" if rule in METHODS else _RULES.get(rule) or in_words(rule)


def listed(labels: Iterable[str]) -> str:
    """Labels within a sentence, where initials keep their capitals."""
    return ", ".join(label if label[:2].isupper() else label[:1].lower() + label[1:] for label in labels)


def basis_in_words(standard: Standard) -> str:
    basis = standard.target_basis
    method = f"the {basis.replace('_', ' ')} basis" if basis else "the plan's own cost method"
    return f"{method}, discounted at {standard.discount_rule}"


def figure(value: float | str | None, field: str) -> str:
    """Such as $1,234,567 or 7.25%."""
    shown = display(field, value)
    if FIELDS[field].unit == "dollars" and isinstance(value, float | int):
        return f"−${shown[1:]}" if shown.startswith("-") else f"${shown}"
    return shown


def rounded(value: float | str | None, field: str, *, short: bool = False) -> str:
    """Such as $1.23 billion, or $1.23B; a misplaced scale is easier to see this way."""
    if FIELDS[field].unit == "dollars" and isinstance(value, float | int):
        size = float(f"{abs(value):.3g}")
        for unit, word, letter in _MAGNITUDES:
            if size >= unit:
                return f"{'−' * (value < 0)}${size / unit:g}{letter if short else ' ' + word}"
    return figure(value, field)


def brief(value: float | str, field: str) -> str:
    """For a table of many years: amounts in millions, so that a column lines up."""
    if FIELDS[field].unit == "dollars" and not isinstance(value, str):
        return f"{'−' * (value < 0)}${abs(value) / 1e6:,.{1 if abs(value) >= 1e6 or not value else 3}f}M"
    return figure(value, field)
