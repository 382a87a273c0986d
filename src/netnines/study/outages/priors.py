"""What is known of each element before the log is read."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from netnines.model.failure import HOURS_PER_YEAR, FailureData
from netnines.model.network import Element, Link, Network, Node, elements_in
from netnines.study.elements.failure_data import Resolver, own_km, says_how_often
from netnines.study.elements.lengths import with_lengths
from netnines.study.elements.riders import rides


class Prior(NamedTuple):
    """Elements with the same ``table``, ``basis`` and ``name`` are one pool."""

    table: str
    basis: str
    """'stated'; 'error factor'; 'length', which may be unknown; 'none'; 'never up'; 'together'."""
    name: str
    """Its class."""
    rate: float | None = None
    """An hour. Where only a probability is stated, ``odds`` over the repair time gives it."""
    odds: float = 0.0
    repair_hours: float | None = None
    km: float | None = None
    error_factor: float = 1.0


def priors_of(network: Network, options: Mapping[str, Any]) -> list[Prior]:
    resolver = Resolver(options)
    elements: Sequence[Element] = elements_in(with_lengths(network, False, []))
    return [_prior(element, resolver) for element in elements]


def _prior(element: Element, resolver: Resolver) -> Prior:
    extra, data = dict(element.extra), element.failure or FailureData()
    table, name, repair = element.table, extra.get("class") or "", data.mttr_hours
    if not says_how_often(data):
        defaults = {"links": resolver.link_default, "nodes": resolver.node_default}
        data = defaults.get(table) or data
    error_factor = extra.get("error_factor")
    if says_how_often(data):
        up, down, rate = data.availability, data.unavailability, data.failures_per_hour
        if up == 0 or down == 0 or rate == 0:
            return Prior(table, "never up" if up == 0 else "none", name, repair_hours=repair)
        odds = down / up if up and down else 0.0
        if repair is None and rate and odds:
            repair = odds / rate
        basis = "error factor" if error_factor else "stated"
        return Prior(table, basis, name, rate, odds, repair, None, error_factor or 1.0)
    if isinstance(element, Node) or (isinstance(element, Link) and rides(element)):
        return Prior(table, "none", name, repair_hours=repair)
    km = own_km(element)
    if error_factor and km:
        rate = km / resolver.cut_km / HOURS_PER_YEAR
        return Prior(table, "error factor", name, rate, 0.0, repair, None, error_factor)
    return Prior(table, "length", name, repair_hours=repair, km=km)
