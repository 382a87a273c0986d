"""What the user types as an element's data, checked before it becomes an edit."""

import re
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from netnines.model.errors import InputError
from netnines.model.network import Link, Network
from netnines.study.traffic.amounts import Fault, amount_of

_GROUPED = re.compile(r"(?<![\d.,])[1-9]\d{0,2}(?:,\d{3})+(?![\d,])")


def ungrouped(typed: str) -> str:
    """The page prints commas between thousands, so it reads them so.

    >>> ungrouped("1,200.5 km"), ungrouped("0,999"), ungrouped("1,5")
    ('1200.5 km', '0,999', '1,5')
    """
    return _GROUPED.sub(lambda found: found[0].replace(",", ""), typed)


def check_capacity(link: Link, columns: Mapping[str, Any], network: Network) -> None:
    """Only traffic reads a capacity, and would then blame the file for it."""
    if "capacity" not in columns:
        return
    fault = Fault(f"link {link.id}")
    new = amount_of(link.get("capacity"), "capacity", fault, may_be_unlimited=True)
    units = set()
    for other in network.links:
        with suppress(InputError):
            if other.id != link.id and other.get("capacity") is not None:
                amount = amount_of(other.get("capacity"), "capacity", fault)
                units |= {amount.unit} if amount.number else set()
    if units and 0 < new.number < float("inf") and bool(new.unit) not in map(bool, units):
        if new.unit:
            raise fault("the other capacities have no unit", "Write a plain number")
        remedy = f"Write it as in {new.number:g} {min(map(str, units))}"
        raise fault("the other capacities have a unit", remedy)
