"""What a result adds when sources are named."""

from collections.abc import Sequence
from dataclasses import dataclass

from netnines.model.errors import some
from netnines.results.quantity import Quantity
from netnines.results.result import Result


@dataclass(frozen=True, kw_only=True)
class ForCustomers(Result):
    """A result that may be about customers. Without a source, these fields are None."""

    sources: list[str] | None = None
    customers: float | None = None
    """The number of those that count."""
    affecting: float | None = None
    """The figures are for outages that cut off at least so many; None for the average customer."""
    customer_minutes_per_year: Quantity | None = None
    """The downtime of all customers together, in outages of any size."""


def amount(count: float) -> str:
    """A number of customers, which may be any weight.

    >>> amount(8040.0), amount(0.1 + 0.2), amount(1234.56)
    ('8,040', '0.3', '1,234.56')
    """
    return f"{count:,.0f}" if 1e6 <= count < 1e15 else f"{count:,.6g}"


def customers(count: float) -> str:
    return f"{amount(count)} customer{'' if count == 1 else 's'}"


def any_of(sources: Sequence[str]) -> str:
    return f"any of {some(sources)}" if len(sources) > 1 else some(sources)
