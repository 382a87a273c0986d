"""Sentences that several measures add to their assumptions."""

from operator import itemgetter

from netnines.graphs.traversal import connected_components
from netnines.model.errors import counted, some
from netnines.model.remarks import WarningText
from netnines.model.spelling import flag
from netnines.model.system import Study

_MOST_PARTS_NAMED = 5


def separate_parts(study: Study) -> list[list[str]]:
    """The network's connected parts, largest first, if the terminals lie in more than one."""
    parts = connected_components(study.system.node_count, study.system.ends)
    if len(parts) < 2:
        return []
    terminals = set(study.system.terminals)
    if sum(not terminals.isdisjoint(part) for part in parts) < 2:
        return []
    return [[study.network.nodes[node].id for node in part] for part in parts]


def disconnection_notes(study: Study, parts: list[list[str]]) -> list[str]:
    if not parts:
        return []
    if study.is_parted:  # the user means it, and the what-if names the sites
        return [
            "With that down, the nodes that must be connected never are. For who suffers, give "
            f"{flag('source')}, or see netnines compare."
        ]
    named = [
        f"{counted(len(part), 'node')} ({some(part, 3)})" for part in parts[:_MOST_PARTS_NAMED]
    ]
    if len(parts) > _MOST_PARTS_NAMED:
        named.append(f"and {len(parts) - _MOST_PARTS_NAMED:,} more")
    return [
        WarningText(
            "Some of the nodes are never connected to the others. Add the links that are missing, "
            f"check the spelling of their ends, or give {flag('largest_part')}."
        ),
        f"The network is disconnected even with every link up. It has {len(parts):,} parts: "
        f"{'; '.join(named)}. {flag('largest_part')} keeps only the first.",
    ]


def lone_terminal_notes(study: Study) -> list[str]:
    if len(study.system.terminals) > 1 or study.system.node_count == 1:
        return []
    another = f"Add another {flag('terminals')}"
    return [WarningText(f"With one terminal no link matters. {another}, or see netnines sites.")]


def missing_rate_notes(study: Study) -> list[str]:
    """Why there is no frequency, where some of the data would have given one."""
    failures = study.system.failures
    if not any(map(itemgetter(2), failures)) or study.system.has_rates:
        return []
    if not any(failure.frequency for failure in failures):
        return []
    ids = study.element_ids
    bare = [ids[element] for element, each in enumerate(failures) if each.frequency is None]
    return [
        f"Outages are not counted, because there is a probability but no repair time for "
        f"{some(bare, 3)}. Give mttr_hours or {flag('repair_hours')}."
    ]
