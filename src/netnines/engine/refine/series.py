"""Problems whose quantity is an unavailability, alone and in series."""

from abc import abstractmethod
from collections.abc import Callable, Iterable, Sequence
from functools import reduce
from itertools import takewhile

from netnines.engine.refine.loop import Interval, Problem, refine
from netnines.model.budget import Budget
from netnines.results.quantity import ALWAYS_UP, UNKNOWN, Bounds, quotient

_MOMENT_SECONDS = 1.0
_LEAST_GAP = 1e-90  # the kernel's searches take a smaller chance for 0


def in_series(parts: Iterable[Bounds], first: Bounds = ALWAYS_UP) -> Bounds:
    return reduce(Bounds.in_series, parts, first)


class Unavailability(Problem):
    """A problem that keeps its best answer in ``bounds``."""

    bounds = UNKNOWN

    def intervals(self) -> Sequence[Interval]:
        return [Interval(self.bounds.down, self.bounds.unknown)]


class Differentiable(Unavailability):
    """An unavailability that depends on independent elements, each with a chance up and down."""

    chances: Sequence[tuple[float, float]]

    @abstractmethod
    def importance(self, budget: Budget) -> list[tuple[float, float]]:
        """Bounds on each element's Birnbaum importance."""


class Series(Unavailability):
    """Independent parts that must all be up, with ``settled``. Each step goes to the loosest."""

    def __init__(self, parts: Sequence[Unavailability], settled: Bounds = ALWAYS_UP) -> None:
        self.bounds = settled.in_series(UNKNOWN)
        self._open, self._settled = parts, settled
        self._loosest: Unavailability | None = None

    def intervals(self) -> Sequence[Interval]:
        return [Interval(self.bounds.rarer, self.bounds.unknown)]

    def step(self, budget: Budget, gap: float) -> None:
        parts = self._open
        if self._loosest is None:
            for part in takewhile(lambda _: not budget.overdue(), parts):
                part.step(budget, gap / len(parts) if self._settled.down else 0)
        elif self.bounds.is_rarely_up:  # the chances multiply, so each part needs its own digits
            share = gap / (self.bounds.up + self.bounds.unknown) / len(parts)
            rivals = sum(_doubt_of_up(part) > share for part in parts)
            most_up = self._loosest.bounds.up + self._loosest.bounds.unknown
            self._loosest.step(budget.share(1 / max(rivals, 1)), share * most_up)
        else:
            rivals = sum(part.bounds.unknown > gap / len(parts) for part in parts)
            others = max(self.bounds.unknown - self._loosest.bounds.unknown, 0.0)
            own_gap = max(gap - others, gap / len(parts))
            self._loosest.step(budget.share(1 / max(rivals, 1)), own_gap)
        self._settled = in_series([part.bounds for part in parts if part.exhausted], self._settled)
        self._open = parts = [part for part in parts if not part.exhausted]
        self.bounds = in_series([part.bounds for part in parts], self._settled)
        doubt = _doubt_of_up if self.bounds.is_rarely_up else lambda part: part.bounds.unknown
        self._loosest = max(parts, key=doubt, default=None)
        # A part that can get no tighter may hold nearly all the doubt.
        self.exhausted = (
            self._loosest is None
            or self._loosest.bounds.unknown * len(parts) < self._settled.unknown / 100
        )


def _doubt_of_up(part: Unavailability) -> float:
    return quotient(part.bounds.unknown, part.bounds.up + part.bounds.unknown)


class Importance(Series):
    """Sweeps in series. ``birnbaum`` ends with bounds on the importance of each one's elements."""

    finishing_share = 0.25

    def __init__(self, sweeps: Sequence[Differentiable], settled: Bounds = ALWAYS_UP) -> None:
        super().__init__(sweeps, settled)
        self._sweeps = sweeps
        self.birnbaum = [[(0.0, 1.0)] * len(each.chances) for each in sweeps]

    def finish(self, budget: Budget) -> None:
        for known, sweeps in zip(self.birnbaum, self._sweeps, strict=True):
            if not budget.overdue():
                pairs = zip(sweeps.importance(budget), known, strict=True)
                known[:] = [
                    new if new[1] - new[0] <= old[1] - old[0] else old for new, old in pairs
                ]


def refine_series(
    parts: Sequence[Differentiable],
    budget: Budget,
    importance: bool,
    settled: Bounds = ALWAYS_UP,
    allowed_gap: Callable[[float], float] | None = None,
) -> tuple[Bounds, list[list[tuple[float, float]]]]:
    """The bounds on the parts in series and, with ``importance``, on each one's importances."""
    problem = (Importance if importance else Series)(parts, settled)

    def usual_gap(lower: float) -> float:
        # An availability is never negligible: it is the answer. But it gets only a moment.
        if problem.bounds.is_rarely_up and budget.tolerance and budget.elapsed < _MOMENT_SECONDS:
            return max(budget.tolerance * lower, _LEAST_GAP)
        return budget.allowed_gap(lower)

    refine(problem, budget, allowed_gap or usual_gap)
    return problem.bounds, problem.birnbaum if isinstance(problem, Importance) else []
