import numpy as np
from numpy.typing import NDArray

def label_components(
    tails: NDArray[np.int64], heads: NDArray[np.int64], labels: NDArray[np.int64], /
) -> int: ...
def depth_first(
    tails: NDArray[np.int64],
    heads: NDArray[np.int64],
    order: NDArray[np.int64],
    parents: NDArray[np.int64],
    hangs: NDArray[np.bool_],
    /,
) -> int: ...
