"""Every method behind one function."""

from functools import lru_cache

from actuarial.discount import check_rate
from actuarial.methods import BASIS_OF_COST_METHOD, Factors, bea_2013, bea_2018, lenze_2009, rate_only
from actuarial.methods.standard import Standard, choose


@lru_cache(maxsize=16384)
def factors(standard: Standard, cost_method: str, from_rate: float, to_rate: float) -> Factors:
    """What takes figures on `cost_method` at `from_rate` to the standard's basis at `to_rate`."""
    check_rate(from_rate, "plan's discount rate")
    check_rate(to_rate, "standard discount rate")
    from_basis = BASIS_OF_COST_METHOD[choose(cost_method, BASIS_OF_COST_METHOD, "cost method")]
    to_basis = standard.target_basis or from_basis
    assumed = standard.assumptions
    match standard.method:
        case "bea-2013":
            return bea_2013.factors(from_basis, to_basis, from_rate, to_rate, assumed)
        case "bea-2018":
            return bea_2018.factors(from_basis, to_basis, from_rate, to_rate, assumed)
        case "lenze-2009":
            return lenze_2009.factors(
                from_basis, to_basis, from_rate, to_rate, assumed.worker, standard.equation_7
            )
        case "pbgc-termination":
            return rate_only.pbgc_termination(from_rate, to_rate)
        case "pbgc-acm":
            return rate_only.pbgc_acm(from_rate, to_rate, assumed.average_retirement_age)
        case "uniform":
            return rate_only.uniform(
                from_rate, to_rate, assumed.years_in_retirement, assumed.years_to_retirement
            )
        case "ippolito":
            return rate_only.ippolito(from_rate, to_rate)
        case _:
            return rate_only.duration(from_rate, to_rate, assumed.duration)


def rate_factors(standard: Standard, cost_method: str, from_rate: float, to_rate: float) -> Factors:
    """The method's factors for the change of rate alone, staying on `cost_method`."""
    basis = BASIS_OF_COST_METHOD[cost_method] if standard.target_basis else None
    # Within one basis bea-2013 is the same model as bea-2018, with inflation held.
    method = "bea-2013" if standard.method == "bea-2018" else standard.method
    return factors(
        Standard(method, basis=basis, assumptions=standard.assumptions), cost_method, from_rate, to_rate
    )
