"""Actual contributions, required contributions and pay, by two-stage least squares.

Mitchell and Smith (1994), equations 4 to 6, in their units: dollars a worker, and percentage points.
"""

from collections.abc import Mapping, Sequence
from statistics import fmean
from typing import Any, NamedTuple

from actuarial.errors import InputError, UsageError

# Each with its endogenous and its exogenous regressors.
EQUATIONS = {
    "ACT": (("REQ",), ("STOCK", "UNEMPD", "UNION")),
    "REQ": (("AVEPAY",), ("BEN", "STOCK", "WDOT", "ROR")),
    "AVEPAY": (("REQ", "ACT"), ("WA", "UNION", "UNEMPD")),
}
INSTRUMENTS = ("STOCK", "UNEMPD", "UNION", "BEN", "WDOT", "ROR", "WA")
VARIABLES = (*EQUATIONS, *INSTRUMENTS)
FEWEST_OBSERVATIONS = 2 * (len(INSTRUMENTS) + 1)


class Equation(NamedTuple):
    dependent: str
    observations: int
    coefficients: dict[str, float]
    standard_errors: dict[str, float]
    r_squared: float
    sargan: float  # the test of overidentification
    sargan_degrees: int
    sargan_p: float


def unemployment_change(rates: Mapping[int, float], year: int) -> float | None:
    """The average of the last two years less that of the five before them."""
    if any(earlier not in rates for earlier in range(year - 6, year + 1)):
        return None
    return fmean((rates[year - 1], rates[year])) - fmean(
        rates[earlier] for earlier in range(year - 6, year - 1)
    )


def fit_funding_model(observations: Sequence[Mapping[str, Any]]) -> list[Equation]:
    """Each observation has all of VARIABLES. If one `plan_id` recurs, errors are clustered by plan."""
    try:
        from linearmodels.iv import IV2SLS
    except ImportError:
        raise UsageError("The model needs the `econometrics` extra: pip install '.[econometrics]'") from None
    data = _checked(observations)
    clustered = "plan_id" in data and data["plan_id"].duplicated().any()
    errors: dict[str, Any] = {"cov_type": "unadjusted"}
    if clustered:
        errors = {"cov_type": "clustered", "clusters": data["plan_id"].astype("category").cat.codes}
    equations = []
    for name, (endogenous, exogenous) in EQUATIONS.items():
        excluded = [instrument for instrument in INSTRUMENTS if instrument not in exogenous]
        try:
            model = IV2SLS(data[name], data[["const", *exogenous]], data[list(endogenous)], data[excluded])
            fit: Any = model.fit(debiased=True, **errors)
        except ValueError as error:
            raise InputError(f"The {name} equation cannot be estimated: {error}") from None
        test = fit.sargan
        estimates = fit.params.to_dict(), fit.std_errors.to_dict()
        equations.append(
            Equation(
                name, len(data), *estimates, float(fit.rsquared), float(test.stat), test.df, float(test.pval)
            )
        )
    return equations


def _checked(observations: Sequence[Mapping[str, Any]]) -> Any:
    import pandas as pd

    if len(observations) < FEWEST_OBSERVATIONS:
        raise InputError(
            f"The model needs at least {FEWEST_OBSERVATIONS} complete observations, and has"
            f" {len(observations)}."
        )
    data = pd.DataFrame(observations)
    for name in VARIABLES:
        if name not in data or data[name].isna().any():
            raise InputError(f"{name} is missing from some observations.")
        if data[name].nunique() == 1:
            raise InputError(f"{name} is the same in every observation, so its effect cannot be estimated.")
    return data.assign(const=1.0)
