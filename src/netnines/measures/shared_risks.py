"""What each shared risk takes down, and the links that seem diverse and are not."""

from collections.abc import Iterable, Sequence
from typing import Any

from netnines.engine.refine.series import in_series
from netnines.model.bulk import column_of, records_of
from netnines.model.collector import collector_paused
from netnines.model.failure import Failure
from netnines.model.network import Group
from netnines.model.system import Study
from netnines.results.importance import WeakPoint
from netnines.results.quantity import Bounds
from netnines.results.weakpoints import NotDiverse, SharedRisk, SinglePoint
from netnines.study.bundles import member_risks


@collector_paused()
def shared_risk_fields(
    study: Study, ranked: Sequence[WeakPoint], single: Iterable[SinglePoint]
) -> dict[str, Any]:
    """Both lists in the order of the ``ranked`` weak points, with ``single`` points first."""
    network, system = study.network, study.system
    number = {group.id: at for at, group in enumerate(network.groups, system.first_group)}
    members = member_risks(study)
    if not number:
        return {"shared_risks": [], "not_diverse": []}
    order = dict.fromkeys([*(point.id for point in ranked if point.kind == "group"), *number])
    groups = {group.id: group for group in network.groups}
    risks = dict(zip(order, _without_members([groups[name] for name in order]), strict=True))
    for link in network.links:
        for name in link.groups:
            risks[name].links.append(link.id)
    for node in network.nodes:
        for name in node.groups:
            risks[name].nodes.append(node.id)
    sharing: dict[tuple[str, ...], list[str]] = {}
    for risk in risks.values():
        if len(risk.links) > 1 and risk.id not in members and system.failures[number[risk.id]].down:
            sharing.setdefault(tuple(risk.links), []).append(risk.id)
    alone = {number.get(point.id) for point in single if point.kind == "group"}
    elements = [[number[name] for name in names] for names in sharing.values()]
    not_diverse = records_of(
        NotDiverse,
        len(sharing),
        links=map(list, sharing),
        risks=sharing.values(),
        probability=[_any_down(system.failures, each) for each in elements],
        single_point=[not alone.isdisjoint(each) for each in elements],
    )
    not_diverse.sort(key=lambda each: not each.single_point)
    return {"shared_risks": list(risks.values()), "not_diverse": not_diverse}


def _any_down(failures: Sequence[Failure], elements: list[int]) -> float:
    if len(elements) == 1:
        return failures[elements[0]].down
    return in_series(Bounds(*failures[each][:2]) for each in elements).down


def _without_members(groups: list[Group]) -> list[SharedRisk]:
    return records_of(
        SharedRisk,
        len(groups),
        id=column_of(groups, "id"),
        links=[[] for _ in groups],
        nodes=[[] for _ in groups],
        length_km=[each.get("length_km") if each.extra else None for each in groups],
        ends=[None if x.route is None else x.route[[0, -1], ::-1].tolist() for x in groups],
    )
