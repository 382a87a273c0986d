"""``capacity`` takes the routes' capacities on trust. This says so where the links have theirs."""

from collections import Counter
from collections.abc import Collection, Iterable

from netnines.model.errors import counted, some
from netnines.model.network import Network
from netnines.model.remarks import Remark, assumption, warning
from netnines.model.stated import both_ways, number_and_unit
from netnines.model.units import BIT_RATE_NAMES, BITS_IN

_ELSEWHERE = "netnines traffic routes demands within the links' capacities"


def link_capacity_remarks(
    network: Network, routes: Iterable[tuple[float, Collection[int]]], unit: float | None
) -> list[Remark]:
    """``routes`` are capacities, in ``unit`` bits a second if that is known, and elements."""
    carried: Counter[int] = Counter()
    for amount, elements in routes:
        carried.update(dict.fromkeys(elements, amount))
    short, any_stated = [], False
    for number, link in enumerate(network.links):
        if not carried[number] or (stated := link.get("capacity")) is None:
            continue
        any_stated = True
        value = both_ways(stated, link.source, link.target)[0]
        size, name = number_and_unit(value) or (0.0, None)
        scale = BITS_IN[name] / unit if name and unit else 1.0
        if carried[number] > size * scale * (1 + 1e-9):
            shown = f"{value:g}" if isinstance(value, float) else str(value)[:40]
            amount_text = f"{carried[number]:g} {BIT_RATE_NAMES.get(unit or 0, '')}".strip()
            short.append(f"{link.id} ({amount_text} on {shown})")
    if short:
        said = (
            f"The links' capacities are not counted, and the routes may add up to more than that "
            f"of {counted(len(short), 'link')}: {some(short)}. The figures are then too good; "
            f"{_ELSEWHERE}."
        )
        return [warning("routes-exceed-links", said, network.file)]
    said = f"The links' own capacities are not counted; {_ELSEWHERE}."
    return [assumption("link-capacities-not-counted", said, network.file)] if any_stated else []
