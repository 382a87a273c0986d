"""Single points of failure that the layout hides, as their spare is never up."""

from collections.abc import Callable, Mapping
from dataclasses import replace

from netnines.engine.reduce.link_needs import links_never_up
from netnines.model.system import System
from netnines.services.service import SinglePoints

_Found = tuple[Mapping[int, float | None], bool]


def beside_dead_links(
    found: _Found, system: System, find: Callable[[System], _Found]
) -> tuple[SinglePoints, bool]:
    """The single points ``found``, and those that ``find`` gives without the links never up."""
    if not (dead := links_never_up(system)):
        return dict(found[0]), found[1]
    kept = [element for element in range(len(system.failures)) if element not in dead]
    links = kept[: system.link_count - len(dead)]
    live = replace(
        system,
        ends=tuple(system.ends[link] for link in links),
        directed=tuple(system.directed[link] for link in links),
        failures=tuple(system.failures[element] for element in kept),
        groups_of=tuple(tuple(group - len(dead) for group in system.groups_of[e]) for e in kept),
    )
    more, complete = find(live)
    points = {**found[0], **{kept[element]: lost for element, lost in more.items()}}
    return dict(sorted(points.items())), complete and found[1]
