"""The options that ``traffic`` shares with its section of the report."""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Annotated, Any, TypedDict

from netnines.model.errors import InputError
from netnines.model.options import checks
from netnines.model.options.declaration import Option
from netnines.model.text import option

ROUTINGS = ("shortest", "optimal")
DEMANDS = Option("A table of source, target and amount, or a square matrix.", "FILE", typed_as=str)
HOURS_A_DAY = 24
_HOURS_ROUNDING = 1e-6


def _hours_by_factor(keyword: str, value: Any) -> dict[float, float]:
    """From 'FACTOR=HOURS', a list of those, or a dict. The hours of equal factors add up."""
    entries: Iterable[Any] = value.items() if isinstance(value, Mapping) else value
    if isinstance(value, str) or not isinstance(value, Iterable):
        entries = [value]
    found: dict[float, float] = {}
    for entry in entries:
        try:
            factor, hours = entry.split("=") if isinstance(entry, str) else entry
            factor, hours = checks.positive(keyword, factor), checks.positive(keyword, hours)
        except (InputError, TypeError, ValueError):
            remedy = "Give a factor and its hours a day, both above 0, such as 0.5=16"
            raise checks.refused(keyword, entry, remedy) from None
        found[factor] = found.get(factor, 0.0) + hours
    if found and abs((total := math.fsum(found.values())) - HOURS_A_DAY) > _HOURS_ROUNDING:
        raise InputError(
            "the hours of " + option(keyword) + f" add up to {total:.10g}, not to 24",
            "Give each part of the day once, such as 1=8 and 0.5=16",
            code="bad-option",
        )
    return found


class RoutingOptions(TypedDict, total=False):
    routing: Annotated[
        str,
        Option(
            "shortest: by least metric, split equally (ECMP); optimal: whatever carries the most.",
            "NAME",
            checks.one_of(ROUTINGS),
            ROUTINGS[0],
        ),
    ]
    growth: Annotated[
        float, Option("Multiply every demand by this.", "FACTOR", checks.factor, 1.0, typed_as=str)
    ]
    link_capacity: Annotated[
        float | str | None,
        Option("For links with none: such as 100, 10G or unlimited.", "AMOUNT", typed_as=str),
    ]
    load: Annotated[
        Mapping[float, float] | Sequence[str] | str | None,
        Option(
            "Demands are this multiple for so many hours a day. Repeat it for all 24.",
            "FACTOR=HOURS",
            _hours_by_factor,
            typed_as=list[str],
        ),
    ]
    delivered: Annotated[
        bool, Option("Judge the share of the traffic that arrives, not that every demand is met.")
    ]
