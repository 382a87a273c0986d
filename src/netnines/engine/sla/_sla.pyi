from collections.abc import Callable, Sequence

LOGNORMAL_SIGMA: float

class Element:
    @property
    def rate(self) -> float: ...
    @property
    def mean(self) -> float: ...

def element(rate: float, repair_hours: float, shape: int, battery_hours: float, /) -> Element: ...

class Service:
    def __init__(
        self,
        weights: Sequence[float],
        links: Sequence[tuple[int, int, bool]],
        sources: Sequence[int],
        needed: float,
        parts_of: Sequence[Sequence[int]],
        /,
    ) -> None: ...
    def is_up(self, with_all_down: bool, /) -> bool: ...

class Model:
    def __init__(
        self,
        service: Service,
        elements: Sequence[Element],
        period: float,
        levels: Sequence[float],
        logged_repairs: Sequence[float],
        /,
    ) -> None: ...
    def likely_cuts(
        self, seed: int, expired: Callable[[], bool], /
    ) -> tuple[list[list[int]], float]: ...
    def simulate(
        self,
        cuts: Sequence[Sequence[int]],
        edges: Sequence[float],
        periods: int,
        seed: int,
        expired: Callable[[], bool],
        /,
    ) -> tuple[int, float, list[list[float]]]: ...
    def simulate_every_site(
        self, edges: Sequence[float], periods: int, seed: int, expired: Callable[[], bool], /
    ) -> tuple[int, list[list[float]]]: ...
