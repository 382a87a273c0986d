"""What each candidate link and each planned span costs, all in one unit."""

import math
import re
from collections.abc import Sequence
from typing import NamedTuple

from netnines.formats.tabular.columns_read import ColumnRead
from netnines.model.errors import InputError, counted, some
from netnines.model.network import Link
from netnines.model.remarks import Remark, assumption, warning
from netnines.model.units import MONEY
from netnines.planning.upgrade.catalogue import Catalogue

_SIGNS = {"$": "usd", "€": "eur", "£": "gbp", "¥": "jpy"}


class ForSale(NamedTuple):
    """``km`` is a length that is known, not one that was made up for the link to fail by."""

    noun: str
    link: Link
    km: float | None
    file: str | None
    is_suggested: bool = False


def costs_of(
    items: Sequence[ForSale], needs_one_unit: bool, beside_money: bool, remarks: list[Remark]
) -> tuple[list[float], str | None]:
    """Each one's cost, else its length, else 1; and their unit, unless it is the user's.

    ``beside_money`` tells that modules or moves have costs too.
    """
    by_length = [each for each in items if each.link.cost is None and each.km is not None]
    by_count = [each for each in items if each.link.cost is None and each.km is None]
    unit = None
    for lacking, cost, name in ((by_length, "its length in km", "km"), (by_count, "1", "links")):
        own = [each for each in lacking if not each.is_suggested]
        if lacking and len(lacking) == len(items) and not beside_money:
            said = f"No candidate has a cost, so each costs {cost}."
            remarks.append(assumption("no-costs", said))
            unit = name
        elif own and needs_one_unit:
            first = own[0]
            cause = f"{first.noun} {first.link.id} can be bought but has no cost"
            if len(own) > 1:
                cause += f", like {counted(len(own) - 1, 'other')}"
            remedy = (
                f"To take {cost} would mix units: fill in the column cost, with 0 if it is free"
            )
            raise InputError(cause, remedy, first.file, first.link.line, "missing-cost")
        elif lacking:
            ids = [each.link.id for each in lacking]
            words = (
                f"Costs mix units: {counted(len(ids), 'candidate')} with no cost "
                f"({some(ids, 3)}) each cost {cost}. Fill in the cost column."
            )
            remarks.append(warning("mixed-cost-units", words, lacking[0].file))
    costs = [next(x for x in (each.link.cost, each.km, 1.0) if x is not None) for each in items]
    if math.isinf(sum(costs)):
        raise InputError("the costs are too large to add up", "Use a larger unit", items[0].file)
    return costs, unit


def require_one_currency(read: Sequence[ColumnRead], catalogue: Catalogue) -> None:
    """Costs are added as they stand, so their columns' headers must not name different units."""
    is_used = {
        ("links", "cost"): catalogue.link_costs,
        ("links", "module_cost"): catalogue.modules,
        ("over.links", "cost"): catalogue.span_costs,
    }
    named: dict[str, ColumnRead] = {}
    for column in read:
        if is_used.get((column.table, column.field or "")):
            words = (_SIGNS.get(x, x) for x in re.findall(r"[a-z]+|\W", column.header.lower()))
            named |= {word: column for word in words if word in MONEY}
    if len(named) > 1:
        first, second, *_ = named.values()
        cause = f"the costs mix units: {first.header!r} and {second.header!r}"
        raise InputError(cause, "Give them all in one", second.file, code="mixed-units")
