"""Graph searches in the kernel; cpp/graphs has the details."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

def connected_components(
    node_count: int, ends: Sequence[tuple[int, int]], /
) -> list[list[int]]: ...
def blocks_from(
    root: int, node_count: int, ends: Sequence[tuple[int, int]], /
) -> list[tuple[int, list[int], list[int]]]: ...
def lost_at_each_step(
    up_times: NDArray[np.int32], weights: NDArray[np.int64], lost: NDArray[np.int64], /
) -> None: ...
