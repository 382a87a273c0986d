"""The kernels of cpp/design. Each fills ``table``, and returns False if a limit came first."""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray

from netnines.engine._sweep import Diagram, Settings

def factor_links(
    table: NDArray[np.float64],
    node_count: int,
    arcs: Sequence[tuple[int, int, int]],
    terminals: Sequence[int],
    chances: Sequence[tuple[float, float]],
    settings: Settings,
    /,
) -> bool: ...
def factor_risks(
    table: NDArray[np.float64], risks: Sequence[tuple[int, float, float]], settings: Settings, /
) -> bool: ...
def evaluate_choices(
    table: NDArray[np.float64], diagram: Diagram, switches: Sequence[int], settings: Settings, /
) -> bool: ...
def route_each(
    table: NDArray[np.float64],
    node_count: int,
    arcs: Sequence[tuple[int, int, float, float, float]],
    demands: Sequence[tuple[int, int, float, float]],
    risks: Sequence[Sequence[int]],
    bundles: Sequence[tuple[Sequence[int], int]],
    scenarios: Sequence[Sequence[int]],
    stop: Callable[[], bool],
    /,
) -> bool: ...
