"""What a route over a member of a bundle needs besides, where the bundle has ``min_links``."""

from collections.abc import Sequence

from netnines.model.failure import Failure
from netnines.model.network import Network
from netnines.model.remarks import Remark, assumption
from netnines.model.routing import Element
from netnines.model.system import Study
from netnines.study.bundles import LinkBundle, at_least, bundles_of, short_of_members
from netnines.study.routing.catalogue import Catalogue
from netnines.study.what_if.down import NEVER_UP


def add_other_members(
    routes: Sequence[set[int]], catalogue: Catalogue, study: Study, whole: Network
) -> list[Remark]:
    """Add to each route's elements. A bundle that no list of elements can express is refused."""
    bundles = bundles_of(study.network, whole, only_with_minimum=True)
    failures = study.system.failures
    in_service = [
        each._replace(members=[link for link in each.members if failures[link].up])
        for each in bundles
    ]
    remarks = short_of_members(in_service, study.network.file)
    used = set[int]().union(*routes)
    for bundle, (_, alive, _) in zip(bundles, in_service, strict=True):
        if used.isdisjoint(bundle.members):
            continue
        if len(alive) == bundle.min_links:
            needs = catalogue.with_supplies(alive)
        else:
            others = _enough_others(bundle, alive, used, study)
            needs = {catalogue.add(Element(f"others of {bundle.name}", "element", others))}
        for route in routes:
            if not route.isdisjoint(bundle.members):
                route |= needs
        said = f"A route over bundle {bundle.name} needs {bundle.min_links} of its members up."
        remarks.append(assumption("min-links", said))
    return remarks


def _enough_others(
    bundle: LinkBundle, alive: Sequence[int], used: set[int], study: Study
) -> Failure:
    """Of the members beside the one that is used, as one element that fails by itself."""
    if len(alive) < bundle.min_links:
        return NEVER_UP
    system = study.system
    ridden, *more = used.intersection(bundle.members)
    others = [link for link in alive if link != ridden]
    if more or not all(set(system.groups_of[x]) <= set(system.groups_of[ridden]) for x in others):
        cause = "which is not counted for routes over several of its members, or where those "
        cause += "have shared risks of their own"
        raise bundle.refused(cause, "List the bundle as one link", study.network)
    return at_least(bundle.min_links - 1, [system.failures[link] for link in others])
