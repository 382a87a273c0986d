"""Remarks that several services and measures share."""

from operator import itemgetter

from netnines.graphs.traversal import connected_components
from netnines.model.budget import Budget
from netnines.model.errors import counted, some
from netnines.model.remarks import Remark, assumption, warning
from netnines.model.system import Study
from netnines.model.text import Words, fix, option

RAISE_LIMITS = "Raise " + option("time_limit") + " or " + option("memory_limit")

_MOST_PARTS_NAMED = 5
_MEND_TABLE = "Add the links that are missing, or check the spelling of their ends"


def separate_parts(study: Study) -> list[list[str]]:
    """The network's connected parts, largest first, if the terminals lie in more than one."""
    parts = connected_components(study.system.node_count, study.system.ends)
    if len(parts) < 2:
        return []
    terminals = set(study.system.terminals)
    if sum(not terminals.isdisjoint(part) for part in parts) < 2:
        return []
    return [[study.network.nodes[node].id for node in part] for part in parts]


def disconnection_notes(
    study: Study, parts: list[list[str]], has_named_terminals: bool
) -> list[Remark]:
    if not parts:
        return []
    if study.is_parted:  # the user means it, and the what-if names the sites
        said = "With that down, the nodes that must be connected never are. For who suffers, give "
        words = said + option("source") + ", or see netnines compare."
        return [assumption("parted-by-what-if", words)]
    named = [
        f"{counted(len(part), 'node')} ({some(part, 3)})" for part in parts[:_MOST_PARTS_NAMED]
    ]
    if len(parts) > _MOST_PARTS_NAMED:
        named.append(f"and {len(parts) - _MOST_PARTS_NAMED:,} more")
    listed = (
        f"The network is disconnected even with every link up. It has {len(parts):,} parts: "
        f"{'; '.join(named)}."
    )
    gaps = [each for each in study.remarks if each.code == "map-in-parts"]
    said = "Some of the nodes are never connected to the others. "
    said += "Close the map's gaps first, or add the links that are missing" if gaps else _MEND_TABLE
    # Named terminals that lie in several parts cannot all be in the largest.
    otherwise: Words = "keep only the largest part with " + fix(largest_part=True)
    if has_named_terminals:
        otherwise = "name terminals of one part with " + option("terminals")
    return [
        *gaps,
        warning("disconnected", f"{said}; or else " + otherwise + ".", study.network.file),
        assumption("separate-parts", listed),
    ]


def lone_terminal_notes(study: Study) -> list[Remark]:
    if len(study.system.terminals) > 1 or study.system.node_count == 1:
        return []
    said = "With one terminal no link matters. Add another " + option("terminals")
    return [warning("one-terminal", said + ", or see netnines sites.")]


def missing_rate_notes(study: Study) -> list[Remark]:
    """Why there is no frequency, where some of the data would have given one."""
    failures = study.system.failures
    if not any(map(itemgetter(2), failures)) or study.system.has_rates:
        return []
    if not any(failure.frequency for failure in failures):
        return []
    ids = study.element_ids
    bare = [ids[element] for element, each in enumerate(failures) if each.frequency is None]
    said = "Outages are not counted, because there is a probability but no repair time for "
    return [no_repair_time(f"{said}{some(bare, 3)}.")]


def no_repair_time(cause: str) -> Remark:
    words = f"{cause} Give mttr_hours or " + option("repair_hours") + "."
    return assumption("outages-not-counted", words)


def cluster_notes(what: str, budget: Budget) -> list[Remark]:
    if budget.cluster is None:
        return []
    said = f"{what} are counted on this machine alone; " + option("cluster") + " is not used."
    return [assumption("cluster-not-used", said)]
