"""What the methods assume about a plan. The defaults are the papers'; users may replace any of them."""

from dataclasses import dataclass

from actuarial.errors import UsageError
from actuarial.records import Band

YOUNGEST_AGE = 15
LAST_WORKING_AGE = 75
OLDEST_AGE = 120

ByAge = tuple[tuple[int, float], ...]  # (age, value), ascending
ByEntryAge = tuple[tuple[int, ByAge], ...]  # (entry age, its table), ascending


def _check(owner: object, limits: dict[str, tuple[float, float]]) -> None:
    for name, (lowest, highest) in limits.items():
        value = getattr(owner, name)
        if not lowest <= value <= highest:
            raise UsageError(f"{name} is {value:g}, but must be from {lowest:g} to {highest:g}.")


@dataclass(frozen=True, slots=True)
class Worker:
    """The representative worker of `lenze-2009`. The defaults are the paper's base case, in section VI."""

    age: int = 45
    hire_age: int = 27
    retirement_age: int = 57
    starting_salary: float = 25_000
    salary_growth: float = 0.04
    discount_rate: float = 0.08
    multiplier: float = 0.02
    final_average_years: int = 5  # 0 is final pay; the length of the career or more is a career average
    female: bool = False

    def __post_init__(self) -> None:
        _check(
            self,
            {
                "retirement_age": (40, 70),
                "hire_age": (YOUNGEST_AGE, self.retirement_age - 1),
                "age": (self.hire_age + 1, self.retirement_age),
                "starting_salary": (1, 1e7),
                "salary_growth": (0.001, 0.15),
                "discount_rate": (0, 0.25),
                "multiplier": (0.001, 0.1),
                "final_average_years": (0, 55),
            },
        )


@dataclass(frozen=True, slots=True)
class Assumptions:
    # The typical plan of `bea-2013`: Lenze (2013), Table 3.
    multiplier: float = 0.02
    final_average_years: int = 3
    retirement_age: int = 65
    retirement_rate: float = 1.0  # the share of vested members from that age on who retire each year
    vesting_years: int = 5
    disability_vesting_years: int = 10
    cola: float = 0.025
    married_share: float = 0.8
    survivor_share: float = 0.5
    productivity_growth: float = 0.01
    standard_real_rate: float = 0.025
    # The paper's worked factor (Table 4) rests on 4.9%, though its footnote 9 says 4.4%.
    plan_real_rate: float = 0.049
    plan_inflation: float = 0.0  # for all plans; 0 leaves it to follow each plan's rate

    # Tables and distributions of `bea-2013`. An empty one stands for the shipped default.
    termination: ByEntryAge = ()
    disability: ByAge = ()
    merit: ByAge = ()
    employee_mortality: ByAge = ()
    annuitant_mortality: ByAge = ()
    disabled_mortality: ByAge = ()
    actives: tuple[Band, ...] = ()
    retirees: tuple[Band, ...] = ()

    worker: Worker = Worker()

    # The methods that change the rate only. Rassier (2014) gives no values for the first three.
    average_retirement_age: int = 60
    years_in_retirement: int = 20
    years_to_retirement: int = 25
    duration: float = 15

    @property
    def last_age(self) -> int:
        """By which everyone has retired."""
        return self.retirement_age if self.retirement_rate == 1 else LAST_WORKING_AGE

    def __post_init__(self) -> None:
        _check(
            self,
            {
                "multiplier": (0.001, 0.1),
                "final_average_years": (1, 55),
                "retirement_age": (45, 70),
                "retirement_rate": (0.01, 1),
                "vesting_years": (0, 30),
                "disability_vesting_years": (0, 30),
                "cola": (0, 0.1),
                "married_share": (0, 1),
                "survivor_share": (0, 1),
                "productivity_growth": (-0.02, 0.05),
                "standard_real_rate": (-0.02, 0.1),
                "plan_real_rate": (-0.02, 0.1),
                "plan_inflation": (0, 0.1),
                "average_retirement_age": (45, 70),
                "years_in_retirement": (2, 60),
                "years_to_retirement": (1, 60),
                "duration": (1, 40),
            },
        )
