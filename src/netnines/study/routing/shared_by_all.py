"""Routes that look diverse, and are not."""

from collections import Counter
from collections.abc import Mapping, Sequence

from netnines.model.errors import some
from netnines.model.remarks import Remark, warning
from netnines.study.routing.catalogue import Catalogue

_MOST_NAMED = 5


def shared_by_all(
    routes: Mapping[str, Sequence[set[int]]], catalogue: Catalogue, file: str | None
) -> list[Remark]:
    """A warning for what takes down all of a demand's routes, besides their common ends."""
    found = []
    for demand, own in routes.items():
        if len(own) < 2:
            continue
        ends = set.intersection(*(_ends(each, catalogue) for each in own))
        common = set.intersection(*own) - catalogue.with_supplies(ends)
        elements = [catalogue.elements[number] for number in sorted(common)]
        if names := [f"{each.kind} {each.id}" for each in elements if each.failure.down]:
            whose = f" of {demand}" if demand else ""
            found.append(f"all {len(own):,} routes{whose} need {some(names, _MOST_NAMED)}")
    if not found:
        return []
    more = len(found) - _MOST_NAMED
    said = "; ".join(found[:_MOST_NAMED]) + (f"; and so for {more:,} more" if more > 0 else "")
    said = f"One failure can take down a whole demand: {said}. "
    return [warning("routes-share-element", said + "netnines protect finds diverse paths.", file)]


def _ends(route: set[int], catalogue: Catalogue) -> set[int]:
    return {node for node, count in Counter(catalogue.nodes_on(route)).items() if count == 1}
