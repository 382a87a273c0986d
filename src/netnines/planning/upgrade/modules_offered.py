"""The module that each link can have, from its columns and the option."""

import math
from collections.abc import Mapping
from typing import Any

from netnines.formats.tabular.stated import stated_value
from netnines.model.columns import COLUMNS
from netnines.model.stated import Stated
from netnines.model.text import option
from netnines.planning.upgrade.catalogue import Module
from netnines.study.traffic.amounts import Amount, Fault, amount_of, in_unit
from netnines.study.traffic.prepare import TrafficStudy

_MOST_MODULES = 10**8


def modules_offered(prepared: TrafficStudy, options: Mapping[str, Any]) -> dict[str, Module]:
    """By the links' ids. A link that could carry all the traffic by itself has no use for any."""
    network, unit = prepared.study.network, prepared.unit
    usual_size, usual_cost = None, None
    if (given := options.get("module")) is not None:
        stated = stated_value(given[0], COLUMNS["links"]["module_capacity"])
        usual_size, usual_cost = _size(stated, unit, Fault(option("module"))), given[1]
    peak = prepared.loads[0].factor * sum(flow.amount for flow in prepared.system.flows)
    modules = {}
    for number, link in enumerate(network.links):
        fault = Fault(f"link {link.id}", network.file, link.line)
        stated, cost = link.get("module_capacity"), link.get("module_cost")
        size = usual_size if stated is None else _size(stated, unit, fault)
        cost = usual_cost if cost is None else cost
        if size is None and cost is None:
            continue
        if size is None or cost is None:
            lacking = "module_cost" if cost is None else "module_capacity"
            remedy = "Fill it in, or give " + option("module", "CAPACITY=COST")
            code = "missing-cost" if cost is None else "bad-module"
            raise fault(f"its {lacking} is missing", remedy + " for the links with none", code)
        installed = prepared.ways[2 * number][0], prepared.ways[2 * number + 1][0]
        most = math.ceil(max(peak - min(installed), 0) / size)
        if most > _MOST_MODULES:
            cause = f"a module of {size:g} is too small for traffic of {peak:g}"
            raise fault(cause, "Check the units", "bad-module")
        modules[link.id] = Module(size, cost, installed, most)
    return modules


def _size(stated: Stated, unit: str | None, fault: Fault) -> float:
    size: Amount = amount_of(stated, "module_capacity", fault)
    if not size.number:
        remedy = "Give the capacity that one module adds, or none for a link that cannot grow"
        raise fault("a module of 0 adds nothing", remedy, "bad-module")
    if bool(size.unit) != bool(unit):
        cause = f"the units do not agree: the module is {size}, but the capacities and amounts "
        cause += f"are in {unit}" if unit else "have none"
        raise fault(cause, "Give them all a unit, such as 100G, or none", "mixed-units")
    return in_unit(size, unit)
