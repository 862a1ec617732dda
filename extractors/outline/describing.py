"""The outline in words, for `inspect`."""

from collections.abc import Iterator
from itertools import groupby

from extractors.outline.model import Outline, Plan, Stretch
from extractors.outline.roster import COMBINED

_TYPES = {"single": "single-employer", "agent": "agent", "cost_sharing": "cost-sharing"}
_TOPICS = {
    "pension": "pensions",
    "health": "health benefits",
    "death": "death or disability benefits",
    "other": "other matters",
}
_SCALES = {1.0: "in dollars", 1e3: "in thousands", 1e6: "in millions", 1e9: "in billions"}


def describe(outline: Outline, page: int | None = None) -> list[str]:
    """With a `page`, only that page's stretches."""
    overview = outline.overview
    kind = "a government's annual report" if overview.sponsor else overview.kind.replace("_", " ")
    lines = [f"{overview.name or 'Unnamed'}: {kind}."]
    if overview.calendar:
        lines[0] += f" Valuation date {overview.calendar.valuation}, year end {overview.calendar.year_end}."
    numbers = {key: at for at, key in enumerate((key for key in outline.plans if key != COMBINED), 1)}
    lines += [f"Plan {at}: {'; '.join(_of_plan(outline.plans[key]))}" for key, at in numbers.items()]
    stretches = [one for one in outline.stretches if page in (None, one.page)]
    for words, run in groupby(stretches, lambda one: ", ".join(_of_stretch(one, outline, numbers))):
        first, *rest = run
        until = f" to page {rest[-1].page}" if rest and rest[-1].page > first.page else ""
        lines.append(f"Page {first.page}, line {first.line + 1}{until}: {words}")
    return lines


def _of_plan(plan: Plan) -> Iterator[str]:
    yield plan.name + (f" ({', '.join(plan.short_names)})" if plan.short_names else "")
    if not plan.pays_pensions:
        yield "pays no pensions"
    if plan.type:
        yield _TYPES[plan.type]
    if plan.measured:
        yield f"measured {plan.measured}"
    if plan.valued:
        yield f"valued {plan.valued}"


def _of_stretch(stretch: Stretch, outline: Outline, numbers: dict[str, int]) -> Iterator[str]:
    yield _TOPICS[stretch.topic]
    if stretch.topic != "pension":
        return
    plans = [key for key in stretch.plans if key in numbers]
    if plans:
        yield f"{'plans' if len(plans) > 1 else 'plan'} {' and '.join(str(numbers[key]) for key in plans)}"
    if stretch.is_share:
        yield "one employer's share"
    if len(plans) == 1 and outline.overview.sponsor and (measured := outline.plans[plans[0]].measured):
        yield f"measured {measured}"
    if stretch.valued and outline.overview.sponsor:
        yield f"valuation of {stretch.valued}"
    if stretch.scale:
        yield _SCALES[stretch.scale]
