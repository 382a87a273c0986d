"""Both layers, as rows for ``convert`` to write."""

from collections.abc import Mapping, Set
from dataclasses import replace
from typing import Any, NamedTuple

from netnines.model.failure import Failure
from netnines.model.names import listed
from netnines.model.network import Element, Group, Link, Network, Node, elements_in
from netnines.study.elements.failure_data import Resolver, overridden, own_km, tells_of_failures
from netnines.study.elements.index import ElementIndex
from netnines.study.elements.riders import spans_of
from netnines.study.elements.status import as_built
from netnines.study.layers.flatten import Risks, as_lower_layer
from netnines.study.what_if.down import NEVER_UP, takes_down
from netnines.study.what_if.factors import Factors

Rows = list[tuple[Element, Failure | None]]


class Layers(NamedTuple):
    upper: Rows
    lower: Rows
    risks: dict[tuple[str, str], str]
    """The group that each element below is in results, by its table and id."""


def as_two_layers(
    whole: Network,
    flat: Rows,
    down: Set[tuple[str, str]],
    options: Mapping[str, Any],
    has_data: bool,
) -> Layers:
    """The ``flat`` rows without the groups that came from below, and the whole layer below."""
    assert whole.below is not None
    options = overridden(whole.options, options)
    lower, _ = as_lower_layer(whole.below, options, [], has_data)
    if options.get("include_planned"):
        lower = as_built(lower)
    id_of = Risks(whole, lower).id_of
    risks: dict[tuple[str, str], str] = {(x.table, x.id): id_of(x) for x in elements_in(lower)}
    # The study's own figures go first: an outage log or the layer above may have set them.
    known = {each.id: failure for each, failure in flat if isinstance(each, Group)}
    known |= {name: NEVER_UP for kind, name in down if kind == "group"}
    known |= dict.fromkeys(_other_spans_down(whole, lower, down, options), NEVER_UP)
    resolver, factors = Resolver(options), Factors.of(options)

    def failure_of(element: Element) -> Failure | None:
        failure = resolver.resolve(element.failure)
        if not failure and not isinstance(element, Node) and (km := own_km(element)) is not None:
            failure = resolver.by_length(km, element.failure)
        return known.get(id_of(element)) or (failure and factors.on(failure))

    only_below = {*risks.values()} - {each.id for each in whole.groups if tells_of_failures(each)}
    stated = {link.id: link for link in whole.links}
    upper: Rows = [
        (_as_stated(each, stated.get(each.id)) if isinstance(each, Link) else each, failure)
        for each, failure in flat
        if not (isinstance(each, Group) and each.id in only_below)
    ]
    return Layers(upper, [(each, failure_of(each)) for each in elements_in(lower)], risks)


def _as_stated(link: Link, stated: Link | None) -> Link:
    """In its own groups alone. Its stated spans may list a spur twice, and guessed ones stay."""
    extra = dict(link.extra)
    if stated and spans_of(stated):
        extra["spans"] = spans_of(stated)
    return replace(link, groups=stated.groups if stated else (), extra=tuple(extra.items()))


def _other_spans_down(
    whole: Network, lower: Network, down: Set[tuple[str, str]], options: Mapping[str, Any]
) -> list[str]:
    """Those taken down by what is no group: an idle span, or a site below that never fails."""
    above, below = ElementIndex(whole), ElementIndex(lower)
    given = map(str, listed(options.get("down")))
    names = [name.removeprefix("group:") for name in given if not above.matching(name)]
    unseen = [name for name in names if not any(name == each for _, each in down)]
    found = [below.elements[at] for name in unseen for at in below.matching(name)[:1]]
    return [span.id for span in lower.links if any(takes_down(each, span) for each in found)]
