"""Whether one site or spur holds most of the downtime of "every node is connected"."""

import math

from netnines.graphs.traversal import adjacency
from netnines.model.system import Study
from netnines.model.text import Text, option
from netnines.results.quantity import Quantity


def spur_notes(study: Study, unavailability: Quantity) -> list[Text]:
    """A sentence that points to the customers' figures, if so. Time is linear."""
    system, failures = study.system, study.system.failures
    count = system.node_count
    if count < 3 or len(system.terminals) < count or not 0 < unavailability.upper < 1:
        return []
    around = adjacency(count, system.ends)
    # By node: the chance that it, or a site that hangs from it, is cut off; and how many those are.
    down = [failure.down for failure in failures[system.link_count : system.first_group]]
    sizes, degrees = [1] * count, [len(links) for links in around]
    worst = max(
        (_either(down[node], math.prod(failures[link].down for _, link in links)), -1, node)
        for node, links in enumerate(around)
    )
    leaves = [node for node in range(count) if degrees[node] == 1]
    for node in leaves:
        degrees[node] = 0
        for parent, link in around[node]:
            if degrees[parent] and 2 * sizes[node] <= count:
                chance = _either(failures[link].down, down[node])
                worst = max(worst, (chance, -sizes[node], node))
                down[parent] = _either(down[parent], chance)
                sizes[parent] += sizes[node]
                degrees[parent] -= 1
                if degrees[parent] == 1:
                    leaves.append(parent)
    share, size, name = worst[0] / unavailability.upper, -worst[1], study.network.nodes[worst[2]].id
    if share <= 0.5:
        return []
    which = f"One site, {name}," if size == 1 else f"One spur of {size:,} sites, from {name} on,"
    return [
        f"{which} is cut off for {math.floor(100 * min(share, 1.0))}% of this downtime. For what "
        "the average customer sees, name the nodes that feed the sites with "
        + option("source")
        + "."
    ]


def _either(a: float, b: float) -> float:
    return a + (1 - a) * b
