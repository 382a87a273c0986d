"""What runs on a worker. Work travels as bytes, because Dask rebuilds containers that it sees."""

import pickle
import threading
from dataclasses import replace

from netnines.model.budget import Budget
from netnines.model.version import __version__

_USABLE_MEMORY = 0.7  # Dask pauses a worker at 80% of its limit
_REMEMBERED_BATCHES = 4096

# For each batch of tasks, a budget whose events they all share.
_batches: dict[str, Budget] = {}
_lock = threading.Lock()


def run_task(version: str, batch: str, whole_worker: bool, payload: bytes) -> bytes:
    """Returns the outcome, the error that the work raised, and whether memory ran short."""
    from distributed import get_worker

    if version != __version__:  # it joined after the workers were checked
        raise RuntimeError(f"a worker has netnines {__version__}, not {version}")
    work, item, budget = pickle.loads(payload)
    worker = get_worker()
    threads = worker.state.nthreads if whole_worker else 1
    memory = budget.memory_bytes
    if worker.memory_manager.memory_limit:
        memory = min(memory, int(_USABLE_MEMORY * worker.memory_manager.memory_limit))
    budget = replace(
        budget,
        threads=threads,
        memory_bytes=memory * threads // worker.state.nthreads,
        events=_shared_by(batch).events,
    )
    outcome = error = None
    try:
        outcome = work(item, budget)
    except Exception as raised:
        error = raised
    return pickle.dumps((outcome, error, budget.events.out_of_memory))


def stop_batch(batch: str) -> None:
    """Make a batch's tasks return their best so far, also those that have yet to start."""
    _shared_by(batch).events.interrupted = True


def _shared_by(batch: str) -> Budget:
    with _lock:
        if len(_batches) > _REMEMBERED_BATCHES:
            del _batches[next(iter(_batches))]
        _batches[batch] = _batches.pop(batch) if batch in _batches else Budget()
        return _batches[batch]
