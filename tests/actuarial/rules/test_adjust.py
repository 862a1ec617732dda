import copy
import math
import random

import pytest

from actuarial.errors import UsageError
from actuarial.fields import COST_METHODS, FIELDS, PRINTED_FIELDS
from actuarial.plan_facts import FACT_TYPES
from actuarial.rules import CONVENTIONS, adjust
from actuarial.trail import Ref, trail
from tests.actuarial.rules.plans import fact, plan, printed

ADJUSTED = [name for name in FIELDS if name.startswith("adjusted_")]
TYPED = {"yes_no": ["yes", "no"], "fraction": ["0%", "2%"], "dollars": ["10"], "number": ["12"]}


def patchy_plan(seed):
    """Any figure may be absent, zero or out of proportion."""
    draw = random.Random(seed)

    def figure(field):
        if field.unit == "category":
            return draw.choice(COST_METHODS if field.name == "cost_method" else field.choices)
        sizes = (
            [0.0, 0.05, 0.08, 0.08, 0.12] if field.unit == "fraction" else [0.0, 60.0, 120.0, 1000.0, 9000.0]
        )
        qualifiers = {
            "admin": draw.choice([None, "included", "excluded"]),
            "timing": draw.choice([None, "beginning", "end"]),
        }
        return printed(draw.choice(sizes) * (draw.choice([1, -1]) if field.signed else 1), **qualifiers)

    density = draw.choice([0.2, 0.5, 0.9])
    years = {
        year: {name: figure(field) for name, field in PRINTED_FIELDS.items() if draw.random() < density}
        for year in draw.sample(range(2000, 2010), 7)
    }
    kinds = draw.sample(list(FACT_TYPES.values()), draw.choice([0, 0, 4]))
    return plan(years, *(fact(kind.name, draw.choice(kind.choices or TYPED[kind.kind])) for kind in kinds))


@pytest.mark.parametrize("conventions", CONVENTIONS)
def test_what_holds_for_any_history(conventions):
    for seed in range(120):
        history = patchy_plan(seed)
        untouched = copy.deepcopy(history) if seed < 10 else history
        result = adjust(history, conventions)
        assert history == untouched
        assert adjust(result, conventions) == result
        for number, year in result.years.items():
            if number in history.years:
                assert history.years[number].values.items() <= year.values.items()
            for name in ADJUSTED:
                assert (name in year.values) != (name in year.missing), (seed, number, name)
                if name in year.values:
                    check_trail(result, Ref(number, name))


def check_trail(history, ref):
    parts = list(trail(history, ref).walk())
    value = parts[-1].value
    assert all(part.value is not None for part in parts)
    assert any(part.value.origin == "reported" for part in parts)
    assert value.value == value.steps[-1].after
    assert isinstance(value.value, str) or math.isfinite(value.value)
    assert value.origin == "filled" or all(part.value.origin != "filled" for part in parts)
    assert len({step.rule for step in value.steps}) == len(value.steps)


def test_unknown_conventions_are_refused():
    with pytest.raises(UsageError, match="bea-2013"):
        adjust(patchy_plan(1), "bea")
