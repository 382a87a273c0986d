"""What takes down a link of a Net2Plan design: its risk groups, and those of the links below it."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import product

from netnines.formats.assemble.directions import paired
from netnines.formats.files.text import DEEPEST_NESTING
from netnines.formats.readers.net2plan_design import Arc, Design, Layer, is_up, user_attributes
from netnines.formats.tabular.headers import match_headers
from netnines.formats.tabular.settings import Settings
from netnines.model.columns import FAILURE_COLUMNS, HOW_OFTEN_COLUMNS
from netnines.model.errors import InputError
from netnines.model.names import made_distinct

Way = frozenset[str]
"""The groups that must all be up. A link works while any of its ways does."""

_MOST_WAYS = 64
_NEVER_HOURS = 1e30  # Net2Plan writes the largest double for 'never'


class Risks:
    """``groups`` has the records of the design's groups, and of lower links that are in none."""

    def __init__(self, design: Design, layer: Layer, settings: Settings) -> None:
        self._design, self._settings = design, settings
        self.groups: dict[str, dict[str, object]] = {}
        self.of_node: dict[str, list[str]] = defaultdict(list)
        self.dynamic: list[str] = []
        self.unrouted: set[str] = set()
        """The coupled links whose demand has no route, as far as they have been met."""
        self._of_arc: dict[str, list[str]] = defaultdict(list)
        self._read_groups()
        self.has_groups = bool(self.groups)
        self.pairs = {
            each.name: paired(each.arcs, _stated_pair, self._likeness) for each in design.layers
        }
        every = [pair for pairs in self.pairs.values() for pair in pairs]
        self._pair_of = {arc.id: pair for pair in every for arc in pair}
        names = (f"span {pair[0].source}-{pair[0].target}" for pair in every)
        ids = (pair[0].id for pair in every)
        self._span_names = dict(zip(ids, made_distinct(names, self.groups), strict=True))
        own = {arc.id for arc in layer.arcs}
        bundles = {arc.id for arc in design.bundle_of.values()}
        self.links = [pair for pair in self.pairs[layer.name] if pair[0].id not in bundles]
        """Those of the layer. A bundle is there as its members."""
        paths = (path for pair in self.links for arc in pair for path in design.paths_under(arc))
        under = {arc.id for path in paths for arc in path}
        members = {id for id, bundle in design.bundle_of.items() if bundle.id in under}
        self._carrying = (design.arcs.keys() - own) | under | members
        self._ways: dict[str, list[Way]] = {}
        self._by_length: set[str] = set()
        """The groups that stand for links with no failure data."""

    def _read_groups(self) -> None:
        design = self._design
        found = design.root.all("srg")
        names = made_distinct(
            each.attributes.get("name", "").replace("|", "/").strip()
            or f"SRG {each.required('id', design.file)}"
            for each in found
        )
        for name, group in zip(names, found, strict=True):
            if group.attributes.get("isDynamic") == "true":
                self.dynamic.append(name)
                continue
            up, down = (design.number(group, f"meanTimeTo{n}InHours") for n in ("Fail", "Repair"))
            data = {"mtbf_hours": up, "mttr_hours": down}
            never = up > _NEVER_HOURS or not down
            self.groups[name] = {"id": name, **({"availability": 1} if never else data)}
            for id in group.attributes.get("nodes", "").split():
                self.of_node[design.node(id, group)].append(name)
            for id in group.attributes.get("links", "").split():
                if id not in design.arcs:
                    raise design.unknown("link", id, group)
                self._of_arc[id].append(name)

    def _likeness(self, arc: Arc) -> object:
        """The two directions of a link share their groups, and the nodes that they pass."""
        paths = self._design.paths_under(arc)
        passed = frozenset(end for path in paths for a in path for end in (a.source, a.target))
        return frozenset(self._of_arc[arc.id]), passed, arc.km

    def own_groups(self, pair: tuple[Arc, ...]) -> Way:
        bundles = (self._design.bundle_of.get(arc.id, arc) for arc in pair)
        return frozenset(name for arc in (*pair, *bundles) for name in self._of_arc[arc.id])

    def is_routed(self, pair: tuple[Arc, ...]) -> bool:
        return any(self._design.carriers.get(arc.id) in self._design.routes for arc in pair)

    def ways(self, pair: tuple[Arc, ...], depth: int = 0) -> list[Way]:
        """Empty if the link is down in the design. Both of its directions must work."""
        if pair[0].id not in self._ways:
            if depth > DEEPEST_NESTING:
                raise self._error(pair[0], "is carried by itself", "Check the coupling of layers")
            needs = [[self.own_groups(pair)], *(self._routed(arc, depth) for arc in pair)]
            if any(arc.id in self._carrying for arc in pair):
                needs.append([self._as_span(pair)])
            self._ways[pair[0].id] = self._all_of(needs, pair[0])
        return self._ways[pair[0].id]

    def failure_data(self, pair: tuple[Arc, ...]) -> dict[str, object]:
        """The link's attributes that say how it fails, if they say how often."""
        attributes = user_attributes(*(arc.element for arc in pair))
        keys = list(attributes)
        matches = match_headers("links", keys, self._settings, with_ends=False)
        if matches.keys().isdisjoint(HOW_OFTEN_COLUMNS):
            return {}
        found = (keys[each.position] for name in FAILURE_COLUMNS for each in matches.get(name, ()))
        return {key: attributes[key] for key in found}

    def fails_by_length(self, pair: tuple[Arc, ...]) -> bool:
        """Whether the link, or one that carries it, has neither failure data nor a group."""
        uncovered = (not way or way & self._by_length for way in self.ways(pair))
        return not self.failure_data(pair) and any(uncovered)

    def span_name(self, pair: tuple[Arc, ...]) -> str:
        return self._span_names[pair[0].id]

    def _as_span(self, pair: tuple[Arc, ...]) -> Way:
        """The failures of a link that carries others are a group, which they all share."""
        name, data = self.span_name(pair), self.failure_data(pair)
        if not data:
            if self.own_groups(pair) or self.is_routed(pair):
                return frozenset()
            if not any(arc.km for arc in pair):
                remedy = "Give it a length, or put it in a shared-risk group"
                raise self._error(pair[0], "has no length and no failure data", remedy)
            self._by_length.add(name)
        self.groups[name] = {"id": name, "length_km": max(arc.km for arc in pair), **data}
        return frozenset([name])

    def _routed(self, arc: Arc, depth: int) -> list[Way]:
        design = self._design
        if not is_up(arc.element) or not is_up(design.bundle_of.get(arc.id, arc).element):
            return []
        if design.carriers.get(arc.id) not in design.routes:
            if arc.id in design.carriers:
                self.unrouted.add(f"{arc.source} to {arc.target}")
            return [frozenset()]
        found = []
        for path in design.paths_under(arc):
            passed = [each.source for each in path[1:]]
            if all(is_up(design.nodes[name]) for name in passed):
                needs = [self.ways(self._pair_of[each.id], depth + 1) for each in path]
                sites = frozenset(group for name in passed for group in self.of_node[name])
                found += self._all_of([*needs, [sites]], arc)
        return found

    def _all_of(self, needs: Iterable[list[Way]], arc: Arc) -> list[Way]:
        """The least sets of groups that give one way from each list."""
        found: list[Way] = [frozenset()]
        for ways in needs:
            unions = dict.fromkeys(one | other for one, other in product(found, ways))
            found = []
            for way in sorted(unions, key=len):
                if not any(each <= way for each in found):
                    found.append(way)
                if len(found) > _MOST_WAYS:
                    cause = f"has more than {_MOST_WAYS} routes through the layers below"
                    raise self._error(arc, cause, "Read the lower layer itself")
        return found

    def _error(self, arc: Arc, fault: str, remedy: str) -> InputError:
        cause = f"the link from {arc.source} to {arc.target} {fault}"
        return InputError(cause, remedy, self._design.file, arc.element.line)


def _stated_pair(arc: Arc) -> object:
    return frozenset([arc.id, arc.element.attributes.get("bidirectionalPairId")])
