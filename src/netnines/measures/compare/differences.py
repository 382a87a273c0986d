"""What differs between two studies, element by element."""

import math
from collections import defaultdict, deque
from collections.abc import Callable, Hashable, Iterator
from typing import TYPE_CHECKING, Any, cast

from netnines.model.collector import collector_paused
from netnines.model.errors import some
from netnines.model.failure import HOURS_PER_YEAR, Failure
from netnines.model.network import Group, Link, Network, Node
from netnines.model.remarks import Remark, warning
from netnines.model.system import Study
from netnines.model.text import option
from netnines.results.compare import Difference
from netnines.services.service import Service
from netnines.study.bundles import member_risks
from netnines.study.edits.demands import is_of_demand
from netnines.study.what_if.factors import Factors

if TYPE_CHECKING:
    from netnines.services.traffic import Demands

_SAME = 1e-9  # a converted file holds the same figures in another form
_Element = Link | Node | Group
_READ_ONLY_BY = {
    "traffic": ("demands", ("capacity", "capacity_back", "metric", "metric_back", "latency_ms")),
    "customers": ("source", ("customers",)),
}
"""For a service, the keyword that chooses it and the columns that no other reads."""


@collector_paused()
def counterparts(before: Study, after: Study) -> dict[int, int]:
    """The number that each element has after, by its number before.

    Links pair off by their ends before their ids, as ids may follow the order of rows.
    """
    old, new = dict(enumerate(_elements(before))), dict(enumerate(_elements(after)))
    keys: list[Callable[[Any], Hashable]] = [
        lambda each: (each.table, each.id, _ends(each)),
        lambda each: (each.table, _ends(each) or each.id),
        lambda each: (each.table, each.id),
    ]
    # A new link is no stand-in for one that is down.
    old = {n: each for n, each in old.items() if not _is_gone(each, after)}
    found = {}
    for key in keys:
        waiting: dict[Hashable, deque[int]] = defaultdict(deque)
        for number, element in new.items():
            waiting[key(element)].append(number)
        for number, element in list(old.items()):
            if alike := waiting.get(key(element)):
                found[number] = alike.popleft()
                del old[number], new[found[number]]
    return found


def differences(
    before: Study, after: Study, paired: dict[int, int], factors: Factors
) -> list[Difference]:
    """``factors`` are those that the side after has and the other lacks, and are no difference."""
    old, new = _elements(before), _elements(after)
    members_down = {name for name in member_risks(before) if ("link", name) in after.down}
    found, idle = [], _idle_groups(before, after, members_down)
    for number, element in enumerate(old):
        name, kind = element.id, before.system.kind(number)
        if kind == "group" and name in members_down:
            found.append(Difference(name, "link", "down"))
        elif isinstance(element, Link) and not members_down.isdisjoint(element.groups):
            continue  # it only stood for a set of members
        elif (kind, name) in after.down and (kind, name) not in before.down:
            found.append(Difference(name, kind, "down"))
        elif _is_gone(element, after):  # on both sides
            continue
        elif (other := paired.get(number)) is None:
            if not (kind == "group" and name in idle):
                found.append(Difference(name, kind, "removed"))
        else:
            failures = before.system.failures[number], after.system.failures[other]
            cells = [{}, {}] if element == new[other] else [*map(_cells, (element, new[other]))]
            if factors.on(failures[0]) != failures[1]:
                expected = _failure_cells(factors.on(failures[0]))
                was, now = map(_failure_cells, failures)
                cells[0] |= {c: was[c] for c in now if not _is_same(expected[c], now[c])}
                cells[1] |= {c: now[c] for c in now if not _is_same(expected[c], now[c])}
            found += _changes(name, kind, *cells)
    kept = set(paired.values())
    found += [
        Difference(element.id, after.system.kind(number), "added")
        for number, element in enumerate(new)
        if number not in kept and not _is_gone(element, after)
    ]
    return sorted(found, key=lambda each: each.change == "changed")


def demand_differences(before: Service, after: Service) -> list[Difference]:
    """Demands pair off by their ids. There are none unless the service is traffic."""
    old, new = _demand_cells(before), _demand_cells(after)
    return [
        *(Difference(name, "demand", "removed") for name in old if name not in new),
        *(Difference(name, "demand", "added") for name in new if name not in old),
        *(x for name in old if name in new for x in _changes(name, "demand", old[name], new[name])),
    ]


def _demand_cells(service: Service) -> dict[str, dict[str, Any]]:
    if service.name != "traffic":
        return {}
    prepared, nodes = cast("Demands", service).prepared, service.study.network.nodes
    cells = {}
    for number, flow in enumerate(prepared.system.flows):
        allowed = prepared.targets.get(number)
        cells[prepared.demand_ids[number]] = {
            "ends": f"{nodes[flow.source].id} to {nodes[flow.target].id}",
            "amount": flow.amount,
            "unit": prepared.unit,
            "max_latency_ms": flow.max_latency_ms if flow.max_latency_ms < math.inf else None,
            "priority": prepared.priorities[flow.rank] if prepared.priorities else None,
            "sla_target": None if allowed is None else 1 - allowed,
        }
    return cells


def ignored_changes(changed: list[Difference], before: Service, after: Service) -> list[Remark]:
    """Warn where the sides differ in something that only another service reads."""
    said = []
    for service, (keyword, columns) in _READ_ONLY_BY.items():
        found = dict.fromkeys(f"the {x.column} of {x.id}" for x in changed if x.column in columns)
        old, new = before.study.network, after.study.network
        if service == "traffic" and _demands(old) != _demands(new):
            found["the demands"] = None
        if found and after.name != service:
            words = f"The figures are for the service {after.name}, which ignores the change in "
            words += f"{some(list(found), 3)}. To judge that, compare for the {service}, with "
            said.append(warning("change-ignored", words + option(keyword) + "."))
    return said


def _demands(network: Network) -> list[object]:
    edits = [each for each in network._demand_edits if is_of_demand(each)]
    return [*sorted(repr(each._replace(line=None)) for each in network.demands), *edits]


def _elements(study: Study) -> list[_Element]:
    return [*study.network.links, *study.network.nodes, *study.network.groups]


def _idle_groups(before: Study, after: Study, members_down: set[str]) -> set[str]:
    """Those that the side after lacks only because all their members are down."""
    down: set[str] = set()
    up: set[str] = set()
    members: list[Link | Node] = [*before.network.links, *before.network.nodes]
    for each in members:
        is_down = (each.table[:-1], each.id) in after.down
        (down if is_down or not members_down.isdisjoint(each.groups) else up).update(each.groups)
    return down - up


def _is_gone(element: _Element, after: Study) -> bool:
    return isinstance(element, Link) and ("link", element.id) in after.down


def _ends(element: _Element) -> tuple[str, ...]:
    if not isinstance(element, Link):
        return ()
    ends = element.source, element.target
    return ends if element.directed else tuple(sorted(ends))


def _cells(element: _Element) -> dict[str, Any]:
    cells = {name: value for name, value in element.extra if name != "status"}
    if isinstance(element, Link):
        cells |= {"ends": " to ".join(_ends(element)), "directed": element.directed}
        cells |= {"length_km": element.length_km, "cost": element.cost}
    if not isinstance(element, Group):
        cells["groups"] = tuple(sorted(set(element.groups) - set(cells.get("spans") or ())))
    return {k: "|".join(v) or None if isinstance(v, tuple) else v for k, v in cells.items()}


def _failure_cells(failure: Failure) -> dict[str, float | None]:
    frequency = failure.frequency
    return {
        "unavailability": failure.down,
        "failures_per_year": HOURS_PER_YEAR * frequency / failure.up if frequency else None,
        "mttr_hours": failure.down / frequency if frequency else None,
    }


def _changes(
    name: str, kind: str, old: dict[str, Any], new: dict[str, Any]
) -> Iterator[Difference]:
    for column in old | new:
        if not _is_same(old.get(column), new.get(column)):
            yield Difference(name, kind, "changed", column, old.get(column), new.get(column))


def _is_same(old: object, new: object) -> bool:
    if isinstance(old, float) and isinstance(new, float):
        return math.isclose(old, new, rel_tol=_SAME)
    return old == new
