"""Refusing impossible inputs by name."""

from actuarial.discount import percent
from actuarial.errors import InputError


def check_share(name: str, value: float, lowest: float = 0.0, highest: float = 1.0) -> None:
    if not lowest <= value <= highest:
        raise InputError(
            f"{name} is {percent(value)}, but must be from {percent(lowest)} to {percent(highest)}."
        )


def check_positive(**amounts: float) -> None:
    for name, value in amounts.items():
        if not value > 0:
            raise InputError(f"{name} is {value:g}, but must be above zero.")


def check_not_negative(**amounts: float) -> None:
    for name, value in amounts.items():
        if value < 0:
            raise InputError(f"{name} is {value:g}, but cannot be negative.")
