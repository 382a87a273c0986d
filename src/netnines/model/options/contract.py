"""The terms of a service-level agreement, as options of ``sla`` and of the report."""

import re
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from typing import Annotated, Any, TypedDict

from netnines.model.errors import InputError
from netnines.model.failure import HOURS_PER_YEAR
from netnines.model.options import checks
from netnines.model.options.declaration import Option
from netnines.model.options.shared import Probability, probability
from netnines.model.text import option
from netnines.model.typed import as_share

PERIOD_HOURS = {
    "week": 7 * 24.0,
    "month": HOURS_PER_YEAR / 12,
    "quarter": HOURS_PER_YEAR / 4,
    "year": HOURS_PER_YEAR,
}
_DAYS = re.compile(r"(\d{1,5}(?:\.\d+)?) ?(?:d|days?)?", re.IGNORECASE)
REPAIR_SHAPES = ("exponential", "lognormal", "fixed", "log")  # in the order of the kernel's Shape


def period_hours(period: str) -> float:
    """Of a period as its check gives it."""
    return PERIOD_HOURS.get(period) or 24 * float(period.split()[0])


def _period(keyword: str, value: object) -> str:
    """A period's name, or a number of days as in '30 days'."""
    text = str(value).strip()
    if text in PERIOD_HOURS:
        return text
    if (found := _DAYS.fullmatch(text)) and (days := float(found[1])) >= 1:
        return "1 day" if days == 1 else f"{days:.12g} days"
    remedy = f"Give {', '.join(PERIOD_HOURS)}, or 1 or more days, as in 30d"
    raise checks.refused(keyword, value, remedy)


def _credits(keyword: str, given: Any) -> dict[Decimal, Decimal]:
    """The share of the fee that is owed below each availability."""
    if isinstance(given, Mapping):
        given = [f"{below}={share}" for below, share in given.items()]
    shares: dict[Decimal, Decimal] = {}
    for text in given if isinstance(given, Iterable) and not isinstance(given, str) else [given]:
        left, _, right = str(text).partition("=")
        below, share = as_share(left), as_share(right)
        if below is not None and below > 1 and "%" not in left:
            below = as_share(f"{left}%")
            if share == 1 and "%" not in right:
                raise checks.refused(keyword, text, "Write the share as 1% or as 100%")
        if below is None or share is None or not (0 <= below <= 1 and 0 <= share <= 1):
            remedy = "Give an availability and the share of the fee owed below it, as in 99.9=10%"
            raise checks.refused(keyword, text, remedy)
        if shares.setdefault(below, share) != share:
            raise InputError(option(keyword) + f" has two shares for {left}", "Give one")
    rising = [shares[below] for below in sorted(shares, reverse=True)]
    if rising != sorted(rising):
        raise InputError(
            option(keyword) + " owes less for a lower availability than for a higher one",
            "Give the whole share that is owed at each level: shares are not added up",
        )
    return shares


def _risk(keyword: str, value: object) -> object:
    if as_share(checks.probability(keyword, value)) in (0, 1):
        raise checks.refused(keyword, value, "Give a chance between 0 and 1, such as 5%")
    return value


class ContractOptions(TypedDict, total=False):
    target: Annotated[
        Probability, probability("The availability promised for each period.", "AVAILABILITY")
    ]
    period: Annotated[
        str | float,
        Option(
            f"What the target is measured over: {', '.join(PERIOD_HOURS)}, or days, as in 30d.",
            "NAME",
            _period,
            "month",
            typed_as=str,
        ),
    ]
    repair_shape: Annotated[
        str | None,
        Option(
            f"How repair times spread about their mean: {', '.join(REPAIR_SHAPES)}.",
            "NAME",
            checks.one_of(REPAIR_SHAPES),
            otherwise="exponential; log if an outage log has 20 repairs",
        ),
    ]
    credit: Annotated[
        Sequence[str] | Mapping[Any, Any] | str | None,
        Option(
            "Below that availability, that share of the fee is owed, as in 99.9=10%.",
            "AVAILABILITY=SHARE",
            _credits,
            typed_as=list[str],
        ),
    ]
    risk: Annotated[
        Probability,
        Option(
            "The chance of a miss at which to give the best target.", "P", _risk, "5%", typed_as=str
        ),
    ]
