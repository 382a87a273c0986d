"""The planar dual of a network, and the chance that a network's working links hold a cycle."""

import threading
from collections.abc import Iterator
from concurrent.futures import CancelledError
from typing import Annotated, Any, Unpack

from netnines.engine.partitions.chance import SURE, Chance, ChanceLink
from netnines.engine.partitions.partition_tables import MOST_NEIGHBOURS, PartitionTables, Role
from netnines.formats.assemble.graph import is_networkx
from netnines.formats.sources import as_network
from netnines.graphs.biconnected import blocks_from
from netnines.graphs.faces import faces_beside
from netnines.graphs.traversal import connected_components
from netnines.methods.reduction import Steps, reduce_block
from netnines.model.budget import Budget, OutOfBudget
from netnines.model.errors import InputError, counted
from netnines.model.failure import Failure, FailureData
from netnines.model.network import Link, Node
from netnines.model.options import checks
from netnines.model.options.declaration import Option, public
from netnines.model.options.limits import start_budget
from netnines.model.options.shared import NetworkAndLimitOptions, NetworkOptions
from netnines.model.remarks import assumption
from netnines.model.system import Study, System
from netnines.model.text import fix
from netnines.results.dual import CycleProbability
from netnines.results.quantity import Bounds
from netnines.study.network import Network
from netnines.study.prepare import prepare


@public
def planar_dual(
    network: Any,
    *,
    cancel: Annotated[
        threading.Event | None,
        Option("Set it to give up, with a CancelledError.", check=checks.event, flags=()),
    ] = None,
    **options: Unpack[NetworkOptions],
) -> Network:
    """The dual of a connected planar Network or NetworkX graph: a node for each face.

    Each link is crossed by a dual link of the same id, which is up while it is down. So the
    network is disconnected exactly when the dual's working links hold a cycle (Hayashi's thesis,
    section 2.4). The dual of a bridge is a loop; a Network has none, so the loop passes through a
    node of its own and is closed by a perfect link. Takes linear time. There is no partial answer,
    so ``cancel`` raises ``concurrent.futures.CancelledError``.

    >>> import networkx as nx
    >>> planar_dual(nx.cubical_graph(), link_availability=0.9)
    <Network of 6 nodes and 12 links>
    """
    network = as_network(_without_loops(network), options)
    try:
        study, has_data = prepare(network, options), True
    except InputError:
        # A bare graph has a bare dual. Any other fault is met again here, or raised below.
        study, has_data = prepare(network, options, need_failure_data=False), False
        if any(link.failure for link in study.network.links):
            raise
    _require_links_alone(study, "planar_dual")
    system, file = study.system, study.network.file
    if len(parts := connected_components(system.node_count, system.ends)) > 1:
        cause = f"the network falls into {len(parts):,} parts, and a dual needs one"
        raise InputError(cause, "Give " + fix(largest_part=True), file, code="disconnected")
    budget = Budget()
    budget.events.cancel = cancel
    try:
        beside = faces_beside(system.ends, budget)
    except OutOfBudget:
        raise CancelledError from None
    if beside is None:
        remedy = "Use analyze, which takes any network"
        raise InputError("the network is not planar, so it has no dual", remedy, file)

    nodes = [Node(f"face {face + 1}") for face in range(max(map(max, beside), default=0) + 1)]
    taken = {link.id for link in study.network.links}
    links, closing = [], []
    for link, (left, right), failure in zip(
        study.network.links, beside, system.failures, strict=False
    ):
        source, target = nodes[left].id, nodes[right].id
        if left == right:
            target = f"loop {link.id}"
            while target in taken:
                target += "'"
            taken.add(target)
            nodes.append(Node(target))
            closing.append(Link(target, target, source, FailureData(1.0, 0.0)))
        links.append(Link(link.id, source, target, _opposite(failure) if has_data else None))
    remarks = study.remarks
    if closing:
        said = f"The dual has {counted(len(closing), 'loop')}, each closed by a perfect link."
        remarks += (assumption("dual-loops", said),)
    return Network(tuple(nodes), (*links, *closing), remarks=remarks)


@public
def cycle_probability(network: Any, **options: Unpack[NetworkAndLimitOptions]) -> CycleProbability:
    """The chance that the working links of a network hold a cycle.

    Exact, and in linear time for planar dual-CF graphs, by the reductions of Hayashi's thesis
    (section 2.5). Other graphs are solved if they are narrow, and refused otherwise.

    >>> import networkx as nx
    >>> dual = planar_dual(nx.cubical_graph(), link_availability=0.9)
    >>> round(cycle_probability(dual).probability.value, 12)  # the cube's unavailability
    0.009337111813
    """
    with start_budget(options) as budget:
        study = prepare(as_network(_without_loops(network), options), options)
        _require_links_alone(study, "cycle_probability")
        steps, forest = Steps(), SURE
        try:
            for links in _blocks(study.system):
                chance = reduce_block(links, True, steps, budget)
                forest = forest.both(chance or _by_wider_tables(links, steps, budget))
            bounds = forest.bounds
        except OutOfBudget:
            bounds = Bounds(0.0, forest.down.real, forest.up.real)
        return CycleProbability(
            probability=bounds.unavailability,
            complement=bounds.availability,
            details=steps.details,
            guarantee="certified" if bounds.unknown else "exact",
            **budget.outcome(not bounds.unknown),
            remarks=list(study.remarks),
        )


def _without_loops(network: Any) -> Any:
    """Lead each loop of a NetworkX graph through a new node, since reading would drop it."""
    if not is_networkx(network) or not any(node in network[node] for node in network):
        return network
    import networkx as nx

    graph: Any = nx.MultiDiGraph(network) if network.is_directed() else nx.MultiGraph(network)
    loops = list(nx.selfloop_edges(graph, keys=True, data=True))
    for number, (node, _, key, data) in enumerate(loops):
        middle = ("loop", node, number)
        graph.remove_edge(node, node, key)
        graph.add_node(middle, unavailability=0)
        graph.add_edges_from([(node, middle, data), (middle, node, {"unavailability": 0})])
    return graph


def _require_links_alone(study: Study, function: str) -> None:
    system, file = study.system, study.network.file
    if any(system.directed):
        cause = f"{function} does not take directed links"
        raise InputError(cause, "Give " + fix(undirected=True), file, code="directed-links")
    for element in range(system.link_count, len(system.failures)):
        if system.failures[element].down:
            raise InputError(
                f"{function} takes failures of links only, but {system.kind(element)} "
                f"{study.element_ids[element]!r} can fail",
                "Leave out its failure data, or use analyze",
                file,
            )


def _opposite(failure: Failure) -> FailureData:
    frequency = failure.frequency
    rate = frequency / failure.down if frequency is not None and failure.down else None
    return FailureData(failure.down, failure.up, rate)


def _blocks(system: System) -> Iterator[list[ChanceLink]]:
    """The links of each block that can hold a cycle."""
    # One more node, with a bridge to each part, lets a single search reach them all.
    root = system.node_count
    ends = [*system.ends, *((root, part[0]) for part in connected_components(root, system.ends))]
    for block in blocks_from(root, root + 1, ends):
        if len(block.links) > 1:
            yield [(*ends[link], Chance(*system.failures[link][:2])) for link in block.links]


def _by_wider_tables(links: list[ChanceLink], steps: Steps, budget: Budget) -> Chance:
    tables = PartitionTables(links, budget, cycles=True)
    steps.direct["wider table"] += len(tables.neighbours)
    if not tables.eliminate_fewest_first(dict.fromkeys(tables.neighbours, Role.OPTIONAL)):
        raise InputError(
            "cycle_probability needs a planar dual-CF network or a narrow one, but this one keeps "
            f"nodes with more than {MOST_NEIGHBOURS} neighbours as it is reduced",
            "If the network is planar, analyze(planar_dual(network)) gives the same number as "
            "its unavailability",
        )
    return tables.factor
