"""How far smoothed assets stray from market value. Norcross and Hardgrave (2011), Appendix 3."""

from collections.abc import Sequence
from typing import Any, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from actuarial.analyses.checks import check_positive, check_share
from actuarial.errors import InputError

Amount = TypeVar("Amount", float, NDArray[Any])
EXPECTED_RETURN, RECOGNIZED = 0.0825, 0.2  # New Jersey's rule
_MOST_DRAWS = 50_000_000


class Assets(NamedTuple):
    market: float
    actuarial: float
    gap: float  # actuarial less market, over actuarial


def smoothed_value(
    actuarial: Amount,
    market: Amount,
    expected_return: float = EXPECTED_RETURN,
    recognized: float = RECOGNIZED,
    cash_flow: float = 0,
) -> Amount:
    """Last year's `actuarial` value at its expected return, plus part of the gap to this year's `market`."""
    check_share("expected_return", expected_return, 0, 0.25)
    check_share("recognized", recognized)
    expected: Amount = actuarial * (1 + expected_return) + cash_flow
    smoothed: Amount = expected + recognized * (market - expected)
    return smoothed


def replay_returns(
    market: float,
    actuarial: float,
    returns: Sequence[float],
    cash_flows: Sequence[float] = (),
    expected_return: float = EXPECTED_RETURN,
    recognized: float = RECOGNIZED,
) -> list[Assets]:
    """The values at the end of each year.

    Cash flows are contributions less payments, and fall at the year's end.
    """
    check_positive(market=market, actuarial=actuarial)
    if cash_flows and len(cash_flows) != len(returns):
        raise InputError(f"There are {len(returns)} returns but {len(cash_flows)} cash flows.")
    years: list[Assets] = []
    for earned, flow in zip(returns, cash_flows or [0.0] * len(returns), strict=True):
        check_share("return", earned, -0.99, 1)
        market = market * (1 + earned) + flow
        actuarial = smoothed_value(actuarial, market, expected_return, recognized, flow)
        if min(market, actuarial) <= 0:
            raise InputError(f"The assets run out in year {len(years) + 1} of the replay.")
        years.append(Assets(market, actuarial, 1 - market / actuarial))
    return years


def simulate_gaps(
    mean_return: float,
    deviation: float = 0.103,
    years: int = 11,
    trials: int = 10_000,
    seed: int = 0,
    expected_return: float = EXPECTED_RETURN,
    recognized: float = RECOGNIZED,
    starting_gap: float = 0,
) -> NDArray[Any]:
    """The final gap in each trial, with returns drawn independently from a normal distribution."""
    check_share("mean_return", mean_return, -0.5, 0.5)
    check_share("deviation", deviation, 0, 0.5)
    check_share("starting_gap", starting_gap, -1, 0.9)
    check_positive(years=years, trials=trials)
    if years * trials > _MOST_DRAWS:
        raise InputError(f"years times trials is {years * trials:,}, past the limit of {_MOST_DRAWS:,}.")
    draw = np.random.default_rng(seed)
    actuarial: NDArray[Any] = np.ones(trials)
    market = actuarial * (1 - starting_gap)
    for _ in range(years):
        market = market * np.maximum(1 + draw.normal(mean_return, deviation, trials), 0.01)
        actuarial = smoothed_value(actuarial, market, expected_return, recognized)
    return np.asarray(1 - market / actuarial)
