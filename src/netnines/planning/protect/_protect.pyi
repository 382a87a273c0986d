"""The kernel of cpp/protect."""

from collections.abc import Callable, Sequence

class Pair:
    @property
    def working(self) -> list[int]: ...
    @property
    def partner(self) -> list[int]: ...
    @property
    def least_latency(self) -> float: ...
    @property
    def optimal(self) -> bool: ...
    @property
    def out_of_memory(self) -> bool: ...

class Graph:
    def __init__(
        self,
        node_count: int,
        arcs: Sequence[tuple[int, int, float, Sequence[int]]],
        weights: Sequence[float],
        /,
    ) -> None: ...
    def best_pair(
        self,
        source: int,
        target: int,
        at_ends: Sequence[int],
        most_latency: float,
        most_bytes: int,
        should_stop: Callable[[], bool],
        /,
    ) -> Pair: ...
