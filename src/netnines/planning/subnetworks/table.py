"""The public function, and the passes over its table."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Annotated, Any, Unpack

import numpy as np
from numpy.typing import NDArray

from netnines.engine.reduce.component import edges_of
from netnines.engine.reduce.split import failing_nodes_of
from netnines.engine.sweep.run import settings_for
from netnines.formats.sources import as_network
from netnines.model.budget import Budget, OutOfBudget
from netnines.model.errors import InputError
from netnines.model.failure import Failure
from netnines.model.options import checks
from netnines.model.options.declaration import Option, public
from netnines.model.options.limits import start_budget
from netnines.model.options.shared import Options
from netnines.model.system import System
from netnines.model.text import option
from netnines.planning import _design
from netnines.planning.subnetworks.factmem import Tally, factmem, most_stored
from netnines.results.result import Result
from netnines.study.bundles import refuse_minimums
from netnines.study.prepare import prepare, require_terminals_if_directed

_METHODS = ("in-place", "factmem")
_BYTES_A_STORED_NETWORK = 250


class Subnetworks(np.ndarray[Any, np.dtype[np.float64]]):
    """A NumPy array that also tells how it was made. The three counts are factmem's."""

    links: Sequence[str] = ()
    """The id of the link that each bit of an index stands for, from bit 0."""
    assumptions: Sequence[str] = ()
    warnings: Sequence[str] = ()
    unread_columns: Sequence[str] = ()
    networks_built: int | None = None
    networks_stored: int | None = None
    networks_held: int | None = None
    """The most that were stored at one time."""
    stopped_by: str | None = None
    """'interrupt' if it was cancelled."""

    def __array_wrap__(self, array: Any, *_: Any) -> Any:
        return np.asarray(array)[()]  # what is computed from it is a plain array or number

    def __repr__(self) -> str:
        return repr(np.asarray(self))


@public
def subnetworks(
    network: Any,
    *,
    method: Annotated[
        str, Option(f"{', '.join(_METHODS)}.", check=checks.one_of(_METHODS))
    ] = "in-place",
    **options: Unpack[Options],
) -> Subnetworks:
    """The exact unavailability of all 2^m subnetworks of a network.

    The index is the bit mask of the links kept: bit i for link i. Terminals, directions, failing
    nodes and shared-risk groups count as they do in ``analyze``. It takes 8 * 2^m bytes and
    m * 2^(m-1) multiply-adds, and one more pass for each group or node that can fail. There is no
    partial answer: a limit raises InputError, Ctrl-C raises KeyboardInterrupt, and after ``cancel``
    every entry is NaN and ``stopped_by`` is 'interrupt'.

    The recurrence is from Koide, Shinmori and Ishii, "An efficient method to compute the
    all-terminal reliability of all subnetworks" (in Japanese). ``method="factmem"`` runs it as
    they do, far more slowly, and counts the networks that it builds and stores.

    >>> import networkx as nx
    >>> subnetworks(nx.cycle_graph(3), link_availability=0.9).round(3).tolist()
    [1.0, 1.0, 1.0, 0.19, 1.0, 0.19, 0.19, 0.028]
    >>> subnetworks(nx.cycle_graph(3), link_availability=0.9, method="factmem").networks_built
    18
    """
    network = as_network(network, options)
    with start_budget(options) as budget:
        study = prepare(network, options)
        refuse_minimums(study, "subnetworks")
        require_terminals_if_directed(study, options)
        try:
            table, tally = every_subnetwork(study.system, budget, method)
            result = table.view(Subnetworks)
        except OutOfBudget:
            if not budget.interrupted:
                cause = "The time limit came before the last subnetwork"
                raise InputError(cause, "Raise " + option("time_limit")) from None
            if not ((cancel := options.get("cancel")) and cancel.is_set()):
                raise KeyboardInterrupt from None
            result = np.broadcast_to(np.nan, 1 << study.system.link_count).view(Subnetworks)
            result.stopped_by, tally = "interrupt", None
    result.links = [link.id for link in study.network.links]
    said = Result(guarantee="exact", converged=True, seconds=0.0, remarks=list(study.remarks))
    result.assumptions, result.warnings = said.assumptions, said.warnings
    result.unread_columns = said.unread_columns
    if tally:
        result.networks_built, result.networks_stored = tally.built, tally.stored
        result.networks_held = tally.held
    return result


def every_subnetwork(
    system: System, budget: Budget, method: str = "in-place"
) -> tuple[NDArray[np.float64], Tally | None]:
    count = system.link_count
    needed = 8 << count
    if method == "factmem":
        needed = 2 * needed + _BYTES_A_STORED_NETWORK * most_stored(count)
    if needed > budget.memory_bytes:
        raise _too_large(count, needed, f"the limit is {_size(budget.memory_bytes)}")
    try:
        table = np.empty(1 << count)
    except MemoryError:
        raise _too_large(count, needed, "the system grants less") from None

    chances = [_summing_to_one(failure) for failure in system.failures[:count]]
    tally = None
    if method == "factmem":
        # Links that never fail leave the table as it starts.
        _factor_links(table, system, [(1.0, 0.0)] * count, budget)
        table, tally = factmem(table, chances, budget)
    else:
        _factor_links(table, system, chances, budget)
    _factor_risks(table, system, budget)
    return table, tally


def _summing_to_one(failure: Failure) -> tuple[float, float]:
    """Keeps the smaller chance's digits, so that a set that cannot work stays at exactly 1."""
    if failure.down <= failure.up:
        return 1 - failure.down, failure.down
    return failure.up, 1 - failure.up


def _factor_links(
    table: NDArray[np.float64], system: System, chances: list[tuple[float, float]], budget: Budget
) -> None:
    nodes = [*system.terminals, *(node for ends in system.ends for node in ends)]
    number = {node: index for index, node in enumerate(dict.fromkeys(nodes))}
    arcs = [(number[u], number[v], link) for link, (u, v) in enumerate(system.ends)]
    arcs += [(v, u, link) for u, v, link in reversed(arcs) if not system.directed[link]]
    terminals = range(len(system.terminals))
    if not _design.factor_links(table, len(number), arcs, terminals, chances, settings_for(budget)):
        raise OutOfBudget


def _factor_risks(table: NDArray[np.float64], system: System, budget: Budget) -> None:
    """A group or a node fails by taking links away, unless it takes a terminal with it."""
    failing_nodes = failing_nodes_of(system)
    links_of: dict[int, int] = {}
    for link, (u, v, _, groups) in enumerate(edges_of(system)):
        for risk in (*groups, *(failing_nodes[end] for end in (u, v) if end in failing_nodes)):
            links_of[risk] = links_of.get(risk, 0) | 1 << link
    vital = system.terminal_elements
    risks = [
        (links, *_summing_to_one(system.failures[risk]))
        for risk, links in links_of.items()
        if risk not in vital
    ]
    if not _design.factor_risks(table, risks, settings_for(budget)):
        raise OutOfBudget

    up, down = 1.0, 0.0
    for element in sorted(vital):
        failure = system.failures[element]
        up, down = up * failure.up, down + up * failure.down
    if down:
        up, down = _summing_to_one(Failure(up, down))
        table *= up
        table += down


def _too_large(count: int, needed: int, limit: str) -> InputError:
    return InputError(
        f"The 2^{count} subnetworks of {count:,} links need {_size(needed)} of memory, and {limit}",
        "Raise "
        + option("memory_limit")
        + " or give fewer links; design takes a network of any size",
    )


def _size(count: int) -> str:
    for power, unit in enumerate(("MB", "GB", "TB", "PB"), start=2):
        if count < 1024 ** (power + 1):
            return f"{count / 1024**power:.4g} {unit}"
    return f"{Decimal(count):.1e} bytes"
