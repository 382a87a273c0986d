from collections.abc import Callable, Sequence

class RiskGraph:
    customers: list[float]
    affecting: float
    def __init__(
        self,
        node_count: int,
        ends: Sequence[tuple[int, int]],
        directed: Sequence[bool],
        needs: Sequence[Sequence[int]],
        terminals: Sequence[int],
        keep_first: bool,
        /,
    ) -> None: ...

class Chances:
    def __init__(self, chances: Sequence[tuple[float, float]], least_guide: float, /) -> None: ...

class Found:
    def __len__(self) -> int: ...
    def __getitem__(self, index: int, /) -> list[int]: ...
    def single_points(self) -> list[int]: ...
    @property
    def likeliest_omitted(self) -> float: ...
    @property
    def scenarios(self) -> int: ...
    @property
    def stopped(self) -> bool: ...
    @property
    def short_of_memory(self) -> bool: ...

class Bounds:
    @property
    def up(self) -> float: ...
    @property
    def down(self) -> float: ...
    @property
    def unknown(self) -> float: ...
    @property
    def rounding(self) -> float: ...
    @property
    def birnbaum(self) -> list[tuple[float, float]]: ...

class SiteBounds:
    @property
    def stopped(self) -> bool: ...
    @property
    def chances(self) -> list[tuple[float, float]]: ...
    @property
    def outages(self) -> list[tuple[float, float]]: ...
    @property
    def mean(self) -> Bounds: ...

class MonteCarlo:
    def __init__(
        self, graph: RiskGraph, chances: Chances, single_points: Sequence[int], /
    ) -> None: ...
    def chance_of_a_failure(self) -> float: ...
    def draw(
        self, most: int, seed: int, threads: int, should_stop: Callable[[], bool], /
    ) -> tuple[int, int]: ...

def find_cuts(
    graph: RiskGraph,
    chances: Chances,
    single_points: Sequence[int],
    threshold: float,
    memory: int,
    threads: int,
    should_stop: Callable[[], bool],
    /,
) -> Found: ...
def bounds_for_all(
    found: Found, chances: Chances, threshold: float, should_stop: Callable[[], bool], /
) -> Bounds: ...
def bounds_for_sites(
    graph: RiskGraph,
    found: Found,
    chances: Chances,
    threshold: float,
    own: Sequence[int],
    weights: Sequence[float],
    frequencies: Sequence[float],
    memory: int,
    should_stop: Callable[[], bool],
    /,
) -> SiteBounds: ...
