"""From the sample to the population, by active membership within each state. Lenze (2009), section V."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from actuarial.estimates.areas import AreaYear
from actuarial.estimates.balance import balance_of
from actuarial.estimates.calendar_years import Part, SampleYear
from actuarial.estimates.overlaps import twins, whole_or_parts, without_twins
from actuarial.estimates.population import NATION, Population
from actuarial.estimates.quantities import RETIRED_PARTS
from actuarial.estimates.slips import SLIP
from actuarial.wording import counted, spans

RAGGED = 0.25  # of the best year's coverage


@dataclass(slots=True)
class Estimates:
    rows: list[AreaYear]  # by area, the nation first, then by year
    notes: list[str]  # what was left out or stood in for, in sentences


def scale_up(
    sample: Iterable[SampleYear],
    population: Population,
    part_of: Mapping[str, str],
    *,
    by_beneficiaries: bool = False,
) -> Estimates:
    cells: dict[tuple[str, int], list[SampleYear]] = defaultdict(list)
    unweighted: dict[str, list[int]] = defaultdict(list)
    states, outside = set(population.states), set()
    slips: list[str] = []
    impossible: dict[str, list[int]] = defaultdict(list)
    for plan in sample:
        slips += [f"the {name} of {plan.plan_id} in {plan.year}" for name in plan.slips]
        if plan.impossible:
            impossible[plan.plan_id].append(plan.year)
        if plan.state not in states:
            outside.add(plan.state)
        elif plan.members is not None:
            cells[plan.state, plan.year].append(plan)
        elif "reported_liability" in plan.parts:
            unweighted[plan.plan_id].append(plan.year)
    pairs: dict[str, set[frozenset[str]]] = defaultdict(set)
    for (state, year), plans in cells.items():
        cells[state, year] = whole_or_parts(plans, part_of)
        pairs[state] |= twins(cells[state, year])

    years = {}
    for year in sorted({year for _, year in cells}):
        rows = [
            _state(
                state,
                year,
                without_twins(cells.get((state, year), []), pairs[state]),
                population,
                by_beneficiaries,
            )
            for state in population.states
        ]
        _share_out_nation(rows)
        years[year] = [_nation(year, rows), *rows]
    kept = _years_with_a_sample({year: rows[0] for year, rows in years.items()})
    rows = sorted(
        (row for year in kept for row in years[year]), key=lambda row: (row.area != NATION, row.area)
    )

    notes = [
        f"{' and '.join(sorted(pair))} have the same figures, so they count once."
        for state in sorted(pairs)
        for pair in sorted(pairs[state], key=sorted)
    ]
    if ragged := years.keys() - kept:
        notes.append(f"No estimates for {spans(ragged)}: too few plans have a usable liability.")
    if missing := {plan: lost for plan, found in unweighted.items() if (lost := kept.intersection(found))}:
        listed = "; ".join(f"{plan} in {spans(lost)}" for plan, lost in sorted(missing.items())[:5])
        notes.append(f"Left out for want of active_members: {counted(len(missing), 'plan')} ({listed}).")
    if impossible:
        listed = "; ".join(f"{plan} in {spans(set(found))}" for plan, found in sorted(impossible.items()))
        notes.append(f"Left out, as impossible: values in the doubted_fields of {listed}.")
    if slips:
        notes.append(f"Left out, as over {SLIP} times the plan's other years: {'; '.join(slips)}.")
    if outside:
        notes.append(
            f"Left out, as the Census data has no membership there: plans of {', '.join(sorted(outside))}."
        )
    if held := {row.year for row in rows if row.census_year != row.year}:
        notes.append(f"For {spans(held)}, membership is that of the nearest Census year.")
    return Estimates(rows, notes)


def _state(
    state: str, year: int, plans: list[SampleYear], population: Population, by_beneficiaries: bool
) -> AreaYear:
    """Each quantity is its sum over the plans that have it, times all members over those plans' members."""
    row = AreaYear(state, year, *population.members(state, year))
    having: dict[str, list[Part]] = defaultdict(list)
    members: dict[str, float] = defaultdict(float)
    for plan in plans:
        row.counts.update(plan.cola)
        row.counts["plans"] += "reported_liability" in plan.parts
        for name, part in plan.parts.items():
            having[name].append(part)
            members[name] += plan.members or 0
    for name, parts in having.items():
        if members[name] > 0:
            total = _sum(parts)
            row.parts[name] = Part(total.value * row.members / members[name], total.filled)
            row.sampled[name] = members[name]
    beneficiaries = population.beneficiaries(state, year)
    row.balance = balance_of(plans, row.members, beneficiaries)
    if by_beneficiaries and beneficiaries and row.balance:
        _scale_retirees(row, plans, beneficiaries)
    return row


def _scale_retirees(row: AreaYear, plans: list[SampleYear], beneficiaries: float) -> None:
    """Retirees' part of each liability becomes the sample's amount per beneficiary, times all of them."""
    for whole, name in RETIRED_PARTS.items():
        counted = [plan for plan in plans if plan.beneficiaries and name in plan.parts]
        if not counted or name not in row.parts:
            continue
        per_head = sum(p.parts[name].value for p in counted) / sum(p.beneficiaries or 0 for p in counted)
        before = row.parts[whole].value
        after = before - row.parts[name].value + per_head * beneficiaries
        row.parts[name] = row.parts[name]._replace(value=per_head * beneficiaries)
        row.parts[whole] = row.parts[whole]._replace(value=after)
        if whole == "reported_liability" and before:
            interest = row.parts["reported_interest"]
            row.parts["reported_interest"] = interest._replace(value=interest.value * after / before)


def _sum(parts: list[Part]) -> Part:
    size = sum(abs(part.value) for part in parts)
    filled = sum(abs(part.value) * part.filled for part in parts)
    return Part(sum(part.value for part in parts), filled / size if size else 0)


def _share_out_nation(rows: list[AreaYear]) -> None:
    """A state with no sample has the other states' amount per active member. Lenze (2013), footnote 5."""
    for name in {name for row in rows for name in row.parts}:
        known = [row for row in rows if name in row.parts]
        per_member = sum(row.parts[name].value for row in known) / sum(row.members for row in known)
        for row in rows:
            row.parts.setdefault(name, Part(per_member * row.members, 1))


def _nation(year: int, rows: list[AreaYear]) -> AreaYear:
    farthest = max((row.census_year for row in rows), key=lambda counted: abs(counted - year))
    nation = AreaYear(NATION, year, sum(row.members for row in rows), farthest)
    for name in rows[0].parts:
        nation.parts[name] = _sum([row.parts[name] for row in rows])
        nation.sampled[name] = sum(min(row.sampled.get(name, 0), row.members) for row in rows)
    nation.counts = sum((row.counts for row in rows), Counter())
    return nation


def _years_with_a_sample(nation: Mapping[int, AreaYear]) -> set[int]:
    """A few stray early or late years would pass for a national series, so they are left out."""
    shares = {year: row.sample_share("reported_liability") for year, row in nation.items()}
    best = max(shares.values(), default=0)
    return {year for year, share in shares.items() if share > 0 and share >= RAGGED * best}
