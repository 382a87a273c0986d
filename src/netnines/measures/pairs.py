"""The unavailability between every two sites."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import Any, Unpack

import numpy as np
from numpy.typing import NDArray

from netnines.engine.connectivity.all_pairs import exact_pairs
from netnines.engine.connectivity.sites import cut_off_chances
from netnines.engine.parallel.executor import executor_for, map_within
from netnines.formats.sources import as_network
from netnines.measures.require import until_decided
from netnines.model.budget import Budget
from netnines.model.bulk import records_of
from netnines.model.collector import collector_paused
from netnines.model.errors import InputError
from netnines.model.failure import MINUTES_PER_YEAR
from netnines.model.options.declaration import public
from netnines.model.options.limits import start_budget
from netnines.model.options.shared import ClusterOptions
from netnines.model.options.what_if import RequireOption
from netnines.model.remarks import assumption
from netnines.model.system import Study, System
from netnines.model.text import option
from netnines.results.measures import NetworkSize
from netnines.results.pairs import Pair, Pairs
from netnines.results.quantity import Quantity
from netnines.study.prepare import prepare

_BYTES_A_PAIR = 500
_SECONDS_A_PAIR = 2.5e-6  # to list and write one of which nothing is known
_SECONDS_A_KNOWN_PAIR = 12e-6
_SPARE_SECONDS = 2.0

_Table = NDArray[np.float64]


class _Options(RequireOption, ClusterOptions):
    pass


@public
def pairs(network: Any, **options: Unpack[_Options]) -> Pairs:
    """For every two nodes, or every two of ``terminals``, the chance that they are not connected.

    With directed links each pair comes in both orders. The cost is at most that of ``sites`` for
    each node, and far less on a narrow network.

    >>> import networkx as nx
    >>> worst = pairs(nx.path_graph("abc"), link_availability=0.9).pairs[0]
    >>> worst.source, worst.target, round(worst.unavailability.value, 3)
    ('a', 'c', 0.19)
    """
    network = as_network(network, options)
    with start_budget(options) as budget:
        # Only a pair's own two ends are perfect; they still fail on the way between others.
        study = prepare(network, {**options, "perfect_terminals": False})
        return until_decided(partial(_pairs, study, options), options, budget, _each_pair)


def _each_pair(result: Pairs) -> list[Quantity]:
    return [pair.unavailability for pair in result.pairs]


def _pairs(study: Study, options: Mapping[str, Any], budget: Budget) -> Pairs:
    perfect = bool(options.get("perfect_terminals"))
    system, nodes = study.system, study.network.nodes
    if options.get("terminals") is not None and len(system.terminals) < 2:
        remedy = "Name two or more, or use sites with " + option("source") + " for one against all"
        raise InputError("one terminal makes no pair", remedy)
    lower, upper = _all_pairs(system, perfect, budget)
    names = [nodes[node].id for node in system.terminals]
    notes = (
        [assumption("perfect-terminals", "The two ends of a pair do not fail themselves.")]
        if perfect
        else []
    )
    return Pairs(
        network=NetworkSize(system.node_count, system.link_count),
        pairs=_rows(names, lower, upper, any(system.directed)),
        guarantee="exact" if np.array_equal(lower, upper) else "certified",
        **budget.outcome(not _too_wide(lower, upper, budget).any()),
        remarks=[*study.remarks, *notes],
    )


def _all_pairs(system: System, perfect: bool, budget: Budget) -> tuple[_Table, _Table]:
    """The lower and the upper bounds, from each terminal to each."""
    ends, directed = system.terminals, any(system.directed)
    budget = _less_the_rows(len(ends) * (len(ends) - 1) // (1 if directed else 2), budget)
    if (exact := exact_pairs(system, perfect, budget)) is not None:
        return exact, exact
    lower, upper = np.zeros((len(ends), len(ends))), 1 - np.eye(len(ends))
    work = partial(_from_source, system, perfect)
    with executor_for(budget) as executor:
        # Each source gets a share of the time; what the easy ones leave goes to the hard ones.
        for _ in range(2):
            wide = _too_wide(lower, upper, budget)
            sources = np.flatnonzero((wide if directed else np.triu(wide)).any(axis=1)).tolist()
            for done, (source, row) in enumerate(map_within(executor, budget, work, sources), 1):
                budget.report(f"{done} of {len(sources)} sites")
                least = np.maximum(lower[source], row[0])
                lower[source], upper[source] = (
                    least,
                    np.clip(row[1], least, np.maximum(least, upper[source])),
                )
                lower[source, source] = upper[source, source] = 0
                if not directed:
                    lower[:, source], upper[:, source] = lower[source], upper[source]
    return lower, upper


def _less_the_rows(count: int, budget: Budget) -> Budget:
    """The limits of the sweeps, which leave the time and memory that listing the pairs takes."""
    remedy = "Name the sites that matter with " + option("terminals") + ", or raise "
    if (size := count * _BYTES_A_PAIR) > budget.table_bytes:
        cause = f"The {count:,} pairs need about {size / 2**30:.2g}G of memory, besides the sweeps"
        raise InputError(cause, remedy + option("memory_limit"))
    seconds, left = count * _SECONDS_A_PAIR, max(budget.deadline - budget.started, 1e-9)
    if seconds > left + _SPARE_SECONDS:
        cause = f"Merely listing the {count:,} pairs takes about {seconds:.0f} seconds"
        raise InputError(cause, remedy + option("time_limit"))
    # A pair takes longer to find than to write, so half of the time is always enough to keep.
    share = max(1 - count * _SECONDS_A_KNOWN_PAIR / left, 0.5 * (1 - seconds / left), 0.1)
    return replace(budget.share(share), memory_bytes=budget.memory_bytes - size // 5)


def _too_wide(lower: _Table, upper: _Table, budget: Budget) -> NDArray[np.bool_]:
    negligible = budget.allowed_gap(0.0)
    return upper - lower > np.maximum(budget.tolerance * lower, negligible)


def _from_source(system: System, perfect: bool, place: int, budget: Budget) -> _Table:
    ends = system.terminals
    chances = cut_off_chances(system, [ends[place]], budget, perfect, ends).values()
    return np.array([(each.lower, each.upper) for each in chances]).T


@collector_paused()
def _rows(names: list[str], lower: _Table, upper: _Table, directed: bool) -> list[Pair]:
    """Worst first. Pairs with the same bounds share their quantities."""
    listed = ~np.eye(len(names), dtype=bool)
    sources, targets = np.nonzero(listed if directed else np.triu(listed))
    lower, upper = lower[sources, targets], upper[sources, targets]
    order = np.lexsort((-upper, -lower))
    lower, upper = lower[order], upper[order]
    is_new = (np.diff(lower, prepend=-1) != 0) | (np.diff(upper, prepend=-1) != 0)
    lower, upper, which = lower[is_new], upper[is_new], np.cumsum(is_new) - 1
    columns = {"value": lower + (upper - lower) / 2, "lower": lower, "upper": upper}

    def quantities(factor: float) -> list[Quantity]:
        scaled = {name: (factor * each).tolist() for name, each in columns.items()}
        return list(map(records_of(Quantity, len(lower), **scaled).__getitem__, which.tolist()))

    ids = np.array(names, dtype=object)
    return list(
        records_of(
            Pair,
            len(order),
            source=ids[sources[order]].tolist(),
            target=ids[targets[order]].tolist(),
            unavailability=quantities(1.0),
            downtime_minutes_per_year=quantities(MINUTES_PER_YEAR),
        )
    )
