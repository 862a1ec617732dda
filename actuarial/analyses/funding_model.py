"""Actual contributions, required contributions and pay, by two-stage least squares.

Mitchell and Smith (1994), equations 4 to 6, in their units: dollars a worker, and percentage points.
"""

from collections.abc import Collection, Mapping, Sequence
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

# Their Table 2, on 42 plans: each coefficient with its standard error.
PUBLISHED = {
    "ACT": {"REQ": (0.94, 0.13), "STOCK": (12.99, 6.05), "UNEMPD": (-119.84, 83.67), "UNION": (-11.06, 5.00)},
    "REQ": {
        "AVEPAY": (0.24, 0.04),
        "BEN": (710.49, 442.06),
        "STOCK": (-13.20, 7.13),
        "WDOT": (427.02, 104.83),
        "ROR": (-423.19, 281.90),
    },
    "AVEPAY": {
        "REQ": (3.17, 2.01),
        "ACT": (-3.52, 2.54),
        "WA": (0.93, 0.37),
        "UNION": (74.46, 35.79),
        "UNEMPD": (763.30, 581.56),
    },
}


class Equation(NamedTuple):
    dependent: str
    observations: int
    coefficients: dict[str, float]
    standard_errors: dict[str, float]
    r_squared: float
    sargan: float | None  # the test of overidentification; None with no instrument to spare
    sargan_degrees: int
    sargan_p: float | None


def unemployment_change(rates: Mapping[int, float], year: int) -> float | None:
    """The average of the last two years less that of the five before them."""
    if any(earlier not in rates for earlier in range(year - 6, year + 1)):
        return None
    return fmean((rates[year - 1], rates[year])) - fmean(
        rates[earlier] for earlier in range(year - 6, year - 1)
    )


def fit_funding_model(
    observations: Sequence[Mapping[str, Any]], without: Collection[str] = ()
) -> list[Equation]:
    """Each observation has all of VARIABLES, but for the INSTRUMENTS named in `without`.

    An equation left with too few instruments is not fitted. If one `plan_id` recurs, errors are clustered
    by plan.
    """
    if unknown := set(without) - set(INSTRUMENTS):
        raise UsageError(f"Only {', '.join(INSTRUMENTS)} can be left out, not {', '.join(sorted(unknown))}.")
    try:
        from linearmodels.iv import IV2SLS
    except ImportError:
        raise UsageError("The model needs the `econometrics` extra: pip install '.[econometrics]'") from None
    data = _checked(observations, [name for name in VARIABLES if name not in without])
    clustered = "plan_id" in data and data["plan_id"].duplicated().any()
    errors: dict[str, Any] = {"cov_type": "unadjusted"}
    if clustered:
        errors = {"cov_type": "clustered", "clusters": data["plan_id"].astype("category").cat.codes}
    equations = []
    for name, (endogenous, regressors) in EQUATIONS.items():
        exogenous = [regressor for regressor in regressors if regressor not in without]
        excluded = [instrument for instrument in INSTRUMENTS if instrument not in (*regressors, *without)]
        spare = len(excluded) - len(endogenous)
        if spare < 0:
            continue
        try:
            model = IV2SLS(data[name], data[["const", *exogenous]], data[list(endogenous)], data[excluded])
            fit: Any = model.fit(debiased=True, **errors)
        except ValueError as error:
            raise InputError(f"The {name} equation cannot be estimated: {error}") from None
        test = (float(fit.sargan.stat), spare, float(fit.sargan.pval)) if spare else (None, 0, None)
        estimates = fit.params.to_dict(), fit.std_errors.to_dict()
        equations.append(Equation(name, len(data), *estimates, float(fit.rsquared), *test))
    return equations


def _checked(observations: Sequence[Mapping[str, Any]], variables: list[str]) -> Any:
    import pandas as pd

    if len(observations) < FEWEST_OBSERVATIONS:
        raise InputError(
            f"The model needs at least {FEWEST_OBSERVATIONS} complete observations, and has"
            f" {len(observations)}."
        )
    data = pd.DataFrame(observations)
    for name in variables:
        if name not in data or data[name].isna().any():
            raise InputError(f"{name} is missing from some observations.")
        if data[name].nunique() == 1:
            raise InputError(f"{name} is the same in every observation, so its effect cannot be estimated.")
    return data.assign(const=1.0)
