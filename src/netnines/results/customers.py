"""What a result adds when sources are named."""

from collections.abc import Sequence
from dataclasses import dataclass

from netnines.model.errors import some
from netnines.results.quantity import Quantity
from netnines.results.result import Result
from netnines.results.wording import amount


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


def customers(count: float) -> str:
    return f"{amount(count)} customer{'' if count == 1 else 's'}"


def any_of(sources: Sequence[str]) -> str:
    return f"any of {some(sources)}" if len(sources) > 1 else some(sources)
