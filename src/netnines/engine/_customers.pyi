"""The sweep's rules for customers, and the loops over trees; cpp/customers has the details."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from netnines.engine._sweep import Diagram, Graph, Plan, Settings

def random_customer_plan(
    graph: Graph, link_order: Sequence[int], customers: Sequence[float], /
) -> Plan: ...
def cut_off_count_plan(
    graph: Graph, link_order: Sequence[int], customers: Sequence[int], threshold: int, /
) -> Plan: ...
def likeliest_cuts(
    diagram: Diagram, count: int, least: float, settings: Settings, /
) -> tuple[list[list[int]], bool]: ...

class OutageSizes:
    @property
    def customers(self) -> list[float]: ...
    @property
    def chances(self) -> list[float]: ...
    @property
    def slopes(self) -> list[float]: ...

class ServedSitesPlan(Plan):
    def __init__(self, graph: Graph, link_order: Sequence[int], /) -> None: ...
    def outage_sizes(
        self,
        diagram: Diagram,
        customers: Sequence[float],
        frequencies: Sequence[float],
        most_cells: float,
        settings: Settings,
        /,
    ) -> OutageSizes | None: ...

class AccessNetwork:
    def __init__(
        self,
        sources: Sequence[int],
        arcs: Sequence[tuple[int, int, int]],
        parents: Sequence[int],
        customers: Sequence[float],
        usable: Sequence[bool],
        /,
    ) -> None: ...

class FailingElements:
    def __init__(
        self,
        chances: Sequence[tuple[float, float]],
        parts: Sequence[Sequence[int]],
        tree_losses: Sequence[float],
        /,
    ) -> None: ...

class ScenarioBounds:
    @property
    def down(self) -> float: ...
    @property
    def unknown(self) -> float: ...
    @property
    def lower(self) -> list[float]: ...
    @property
    def upper(self) -> list[float]: ...
    @property
    def cuts(self) -> list[list[int]]: ...
    @property
    def omitted(self) -> float: ...
    @property
    def scenarios(self) -> int: ...
    @property
    def finished(self) -> bool: ...

def likely_scenarios(
    network: AccessNetwork,
    elements: FailingElements,
    threshold: float,
    cutoff: float,
    coarser: float,
    most: int,
    settings: Settings,
    /,
) -> ScenarioBounds: ...
def losses_of_all_sets(
    network: AccessNetwork, elements: Sequence[Sequence[int]], /
) -> list[float]: ...
def splitting_shares(
    network: AccessNetwork,
    elements: FailingElements,
    threshold: float,
    levels: Sequence[float],
    batches: int,
    seed: int,
    settings: Settings,
    /,
) -> list[float]: ...
def take_off_leaves(
    ends: NDArray[np.int64],
    kept: NDArray[np.bool_],
    order: NDArray[np.int64],
    links: NDArray[np.int64],
    /,
) -> int: ...
def accumulate(
    nodes: NDArray[np.int64],
    parents: NDArray[np.int64],
    factors: NDArray[np.float64],
    values: NDArray[np.float64],
    down: bool,
    /,
) -> None: ...
