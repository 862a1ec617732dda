"""The choices that define a standardized figure."""

import difflib
import hashlib
import re
from collections.abc import Collection
from dataclasses import asdict, dataclass, field

from actuarial.discount import BEA_SCHEDULE, SCHEDULES, Constant, Discount
from actuarial.errors import UsageError
from actuarial.methods import (
    ACCRUED_BENEFIT,
    BASES,
    DEFAULT_METHOD,
    ENTRY_AGE,
    METHODS,
    MODEL_METHODS,
    TYPICAL_PLAN_METHODS,
)
from actuarial.methods.assumptions import Assumptions
from actuarial.rules.ledger import Conventions

_OWN_RATES: dict[str, Discount] = {"lenze-2009": Constant(0.06), "bea-2018": SCHEDULES["bea-2023"]}


def choose(typed: str, choices: Collection[str], what: str) -> str:
    """The choice that `typed` names, whatever its case, spaces, hyphens or underscores."""
    spelled = {re.sub(r"[\s_-]+", "", choice): choice for choice in choices}
    key = re.sub(r"[\s_-]+", "", typed.lower())
    if key in spelled:
        return spelled[key]
    close = [name for name in spelled if name in difflib.get_close_matches(key, spelled)]
    # Of equally near choices, the first listed is the most usual.
    best = max(close, key=lambda name: difflib.SequenceMatcher(None, name, key).ratio(), default=None)
    near = f" Did you mean {spelled[best]}?" if best else ""
    raise UsageError(f"'{typed}' is not a {what}.{near} Choose from: {', '.join(choices)}.")


@dataclass(frozen=True, slots=True)
class Standard:
    method: str = DEFAULT_METHOD
    discount: Discount | None = None  # None: the method's own
    basis: str | None = None  # None: the method's own, or the plan's where only the rate changes
    equation_7: bool = False
    own_grid: bool = False
    own_duration: bool = False
    assumptions: Assumptions = field(default_factory=Assumptions)
    own_figures: bool = False

    def __post_init__(self) -> None:
        object.__setattr__(self, "method", choose(self.method, METHODS, "method"))
        if self.basis is not None:
            object.__setattr__(self, "basis", choose(self.basis, BASES, "basis"))
            if self.method not in MODEL_METHODS:
                raise UsageError(
                    f"{self.method} changes only the discount rate, so it takes no basis. "
                    f"Use one of {', '.join(MODEL_METHODS)}."
                )
        if self.equation_7 and self.method != "lenze-2009":
            raise UsageError(f"Equation 7 is an option of lenze-2009, not of {self.method}.")
        if self.own_grid and self.method not in TYPICAL_PLAN_METHODS:
            raise UsageError(f"A plan's own grid is used by bea-2013 and bea-2018, not by {self.method}.")

    @property
    def conventions(self) -> Conventions:
        """Whose adjustment rules apply, and whether the factor goes on total or on employer normal cost."""
        return "lenze-2009" if self.method == "lenze-2009" else "bea-2013"

    @property
    def discount_rule(self) -> Discount:
        return self.discount or _OWN_RATES.get(self.method, BEA_SCHEDULE)

    @property
    def target_basis(self) -> str | None:
        """None where each plan stays on its own cost method."""
        if self.method not in MODEL_METHODS:
            return None
        return self.basis or (ENTRY_AGE if self.method == "bea-2018" else ACCRUED_BENEFIT)

    @property
    def uses_nearby_years(self) -> bool:
        return self.own_grid or self.own_duration or self.own_figures

    @property
    def scales_by_beneficiaries(self) -> bool:
        """Whether estimates scale retirees' liability by beneficiaries, and not by active members."""
        return self.method == "bea-2018"

    def describe(self) -> dict[str, object]:
        """For the record of a run. Two standards that could give different figures differ here."""
        defaults = asdict(Assumptions())
        return {
            "method": self.method,
            "discount": str(self.discount_rule),
            "discount_sha256": hashlib.sha256(repr(self.discount_rule).encode()).hexdigest(),
            "basis": self.target_basis,
            "equation_7": self.equation_7,
            "own_grid": self.own_grid,
            "own_duration": self.own_duration,
            "own_figures": self.own_figures,
            "assumptions": {k: v for k, v in asdict(self.assumptions).items() if v != defaults[k]},
        }
