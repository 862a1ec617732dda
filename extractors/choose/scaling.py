"""Settles the scale of each table by the figures that it shares with others, and by the plan's size."""

from collections import Counter, defaultdict
from datetime import date
from statistics import median

from actuarial.years import closing_date
from extractors.propose.candidate import Candidate
from extractors.propose.dating import is_flow
from extractors.tables.footing import foots
from extractors.vocabulary.loading import read
from extractors.vocabulary.wordings import Fit

_SHARES: dict[str, list[float]] = read("schedules.toml")["share_of_size"]
_SIZED_BY = (
    ("accrued_liability", "total_pension_liability"),
    ("actuarial_assets", "market_assets"),
    ("solvency_retirees",),
)
_GROWTH = 1.09  # a year, at the most, over a long run of years
_GUESSED = "scale_guessed: its table does not say that it is in {}; the plan's size suggests so."
_DECLARED = "scale_unsure: the report says that its amounts are in {}, but this table looks to be in dollars."
_MISCAPTIONED = "scale_unsure: its table is said to be in {}, but page {} gives its figures as a thousandth."
_TINY = "scale_unsure: its table states no scale, and in dollars the plan would be very small."
_LEAST_PER_MEMBER = 2000  # dollars of liability
_SMALL_PLAN = 2e6  # dollars; a government that reports in thousands hardly has a smaller one
_NAMES = {1.0: "dollars", 1e3: "thousands", 1e6: "millions", 1e9: "billions"}

_Slots = dict[tuple[str, date], list[Candidate]]


def settle_scales(candidates: list[Candidate]) -> None:
    """For the candidates of one plan."""
    money = [candidate for candidate in candidates if candidate.is_money and not candidate.rejected]
    blocks: dict[tuple[int, float], list[Candidate]] = defaultdict(list)
    slots: _Slots = defaultdict(list)
    for candidate in money:
        blocks[id(candidate.table or candidate), candidate.scale].append(candidate)
        slots[candidate.field, closing_date(candidate.date)].append(candidate)
    for block in blocks.values():
        _lower_if_miscaptioned(block, slots)
    for block in blocks.values():
        votes = Counter(
            scale
            for candidate in block
            for scale in {
                _scale_that_agrees(candidate, other)
                for other in slots[candidate.field, closing_date(candidate.date)]
                if other.table is not candidate.table
            }
            if scale
        )
        if votes:
            _rescale(block, votes.most_common(1)[0][0])
    _take_usual_scale(money, candidates)
    size = _size(money)
    for block in blocks.values() if size else ():
        _fit_to_size(block, *size)  # type: ignore[misc]


def _lower_if_miscaptioned(block: list[Candidate], slots: _Slots) -> None:
    """Of two tables that claim one scale, that with three more digits has a stray caption."""
    scale = block[0].scale
    if scale == 1 or not block[0].scale_is_stated:
        return
    shorter = [
        other
        for one in block
        for other in slots[one.field, closing_date(one.date)]
        if other.table is not one.table and other.scale_is_stated and other.scale == scale
        if abs(other.amount) >= 100 * other.rounding
        and abs(one.amount / 1000 - other.amount) <= other.rounding
    ]
    for one in block if len(shorter) > 1 else ():
        one.scale = scale / 1000
        one.doubts.append(_MISCAPTIONED.format(_NAMES[scale], shorter[0].page))


def _take_usual_scale(money: list[Candidate], candidates: list[Candidate]) -> None:
    """Where no table of a plan states a scale, the report's own holds if the plan is too small without it."""
    in_tables = [one for one in money if one.cell]
    size = _size(in_tables)
    if size is None or any(
        one.scale_is_stated and one.field in _SIZED_BY[0] + _SIZED_BY[1] for one in in_tables
    ):
        return
    unstated = [one for one in money if not one.scale_is_stated and (one.cell or one.usual_scale)]
    counts = [
        one.amount
        for one in candidates
        if one.field in ("active_members", "retired_members") and not one.rejected
    ]
    too_small = size[0] < _LEAST_PER_MEMBER * max(counts) if counts else size[0] < _SMALL_PLAN
    for one in unstated:
        if one.usual_scale and one.usual_scale > 1 and too_small:
            one.scale = one.usual_scale
        elif one.usual_scale and one.usual_scale > 1 and not counts:
            one.doubts.append(_DECLARED.format(_NAMES[one.usual_scale]))
        elif too_small and counts and size[0] < max(counts) * _LEAST_PER_MEMBER / 2:
            one.scale = 1e3
            one.doubts.append(_GUESSED.format(_NAMES[1e3]))
        elif size[0] < _SMALL_PLAN / 4 and not counts:
            one.doubts.append(_TINY)


def _scale_that_agrees(candidate: Candidate, other: Candidate) -> float | None:
    """The figure with more digits is the surer guide."""
    printed = candidate.amount / candidate.scale
    if abs(printed) < 100 * candidate.step:
        return None
    for scale in _NAMES:
        if abs(printed * scale - other.amount) <= candidate.step * scale + other.rounding:
            if scale == candidate.scale:
                return scale if other.scale_is_stated or other.scale > 1 else None
            too_large = candidate.scale_is_stated and abs(candidate.amount) > 5e11
            return (
                scale
                if scale > candidate.scale or (other.scale_is_stated and other.scale > scale) or too_large
                else None
            )
    return None


def _rescale(block: list[Candidate], scale: float) -> None:
    for candidate in block:
        candidate.scale, candidate.scale_is_stated = scale, True


def _size(money: list[Candidate]) -> tuple[float, int] | None:
    """The plan's liability, or else its assets, and the year of that."""
    for fields in _SIZED_BY:
        sized = [c for c in money if c.field in fields and c.fit >= Fit.LIKELY and c.amount > 0]
        if sized:
            year = max(candidate.date.year for candidate in sized)
            recent = [candidate for candidate in sized if candidate.date.year >= year - 1]
            firm = [candidate for candidate in recent if candidate.scale_is_stated or candidate.amount > 2e6]
            return median(
                sorted(candidate.amount for candidate in firm or recent)[len(firm or recent) // 3 :]
            ), year
    return None


def _fits(candidate: Candidate, scale: float, size: float, year: int) -> bool:
    low, high = _SHARES.get(candidate.field, (0, 8))
    share = abs(candidate.amount / candidate.scale * scale) / size
    shrinks = 1 if candidate.field in ("accrued_liability", "total_pension_liability") else 2
    return share <= high and (
        share >= low / _GROWTH ** (shrinks * max(year - candidate.date.year, 0))
        or (not share and low < 0.001)
    )


def _fit_to_size(block: list[Candidate], size: float, year: int) -> None:
    own = block[0].scale
    fitting = {
        scale: sum(_fits(c, scale, size, year) for c in block if c.field in _SHARES)
        for scale in (own, *_NAMES)
    }
    best = max(fitting, key=fitting.__getitem__)
    is_clear = fitting[best] >= 2 and fitting[own] <= fitting[best] / 3
    for candidate in block:
        if is_clear and candidate.cell:
            candidate.scale = best
            candidate.doubts += [_GUESSED.format(_NAMES[best])] * (best != candidate.usual_scale)
        # Beside its liability, a young plan's costs are large and an unfunded plan's assets are small.
        is_borne_out = (
            fitting[candidate.scale] >= 2
            and candidate.cell
            and candidate.fit >= Fit.LIKELY
            and foots(candidate.cell)
        )
        may_be_odd = is_flow(candidate.field) or (
            candidate.field == "market_assets" and candidate.amount < size
        )
        is_closed = _is_last_of_payroll(candidate, block, size)
        if not (_fits(candidate, candidate.scale, size, year) or (is_borne_out and may_be_odd) or is_closed):
            candidate.rejected = "it is out of proportion to the plan's size"


def _is_last_of_payroll(candidate: Candidate, block: list[Candidate], size: float) -> bool:
    """A closed plan's payroll dwindles. In one row with the plan's liability, it has that one's scale."""
    if candidate.field != "covered_payroll" or not candidate.cell or candidate.amount > size:
        return False
    beside = (one for one in block if one.cell and one.cell.row is candidate.cell.row)
    return any(one.field == "accrued_liability" and size / 2 < one.amount < 2 * size for one in beside)
