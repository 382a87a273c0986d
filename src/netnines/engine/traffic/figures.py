"""What the scenario search has proved, and which of those bounds a question needs narrow."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields
from typing import Any

import numpy as np

from netnines.engine.customers.intervals import Intervals, Numbers
from netnines.engine.refine.loop import Interval
from netnines.engine.traffic.router import Tally
from netnines.model.demands import TrafficSystem
from netnines.results.quantity import UNKNOWN, Bounds, Quantity
from netnines.results.requirement import is_decided

_NOISE = 1e-12  # of two sums that cancel


@dataclass(frozen=True)
class Figures:
    """Shares are of all the traffic. The *measure* is ``unmet``, or ``dropped`` if delivered."""

    unmet: Bounds
    """On the chance that some demand is not met."""
    loss: Quantity
    """The mean share in unmet demands."""
    dropped: Quantity
    """The mean share that does not arrive."""
    frequency: Quantity
    """The measure's outages an hour."""
    demands: Intervals
    ranks_down: Intervals
    ranks_dropped: Intervals
    saved: Intervals
    """By risk, how much less the measure would be if it never failed; only where asked for."""

    @classmethod
    def unknown(cls, system: TrafficSystem) -> "Figures":
        def shares(count: int) -> Intervals:
            return Intervals(np.zeros(count), np.ones(count))

        most = sum(risk.failure.frequency or 0 for risk in system.risks)
        down, ranks = _chances_down(system), shares(system.rank_count)
        share, frequency = Quantity.between(0, 1), Quantity.between(0, most)
        demands = shares(len(system.flows))
        return cls(UNKNOWN, share, share, frequency, demands, ranks, ranks, Intervals(-down, down))

    def with_pass(self, tally: Tally, system: TrafficSystem, importance: bool) -> "Figures":
        """A pass that was cut short may know less than the one before, so both count."""
        unmet = Bounds(tally.up, tally.down, tally.down_open).intersect(self.unmet)
        most = unmet.unavailability.upper
        loss = _narrowed(self.loss, tally.loss, tally.loss_open, most)
        dropped = _narrowed(self.dropped, tally.dropped, tally.dropped_open, loss.upper)
        # Repairs lead into a state as often as failures lead out of it, whichever those are.
        failure_rate = sum((each.frequency or 0) / each.up for _, each, _ in system.risks)
        untried = min(tally.repairs_untried, failure_rate * dropped.upper)
        # What no priority is known to lose may be any one's.
        unplaced = min(tally.dropped_when_open + tally.dropped_open, tally.demands_open)

        def chances(known: Intervals, sums: Numbers, width: float) -> Intervals:
            lower, upper = np.minimum(sums, 1), np.minimum(sums + width, 1)
            if tally.demands_open:
                return _both(known, lower, np.minimum(upper, most))
            return Intervals(lower, upper)

        return Figures(
            unmet,
            loss,
            dropped,
            _narrowed(self.frequency, tally.frequency, tally.frequency_open + untried, math.inf),
            chances(self.demands, tally.demands, tally.demands_open),
            chances(self.ranks_down, tally.ranks_down, tally.demands_open),
            chances(self.ranks_dropped, tally.ranks_dropped, unplaced),
            self._saved(tally, system) if importance else self.saved,
        )

    def _saved(self, tally: Tally, system: TrafficSystem) -> Intervals:
        """An undecided state with a risk down may add its chance, or take it away."""
        net = tally.harm - tally.help
        net[abs(net) <= _NOISE * tally.harm] = 0
        doubt = tally.harm_open + _chances_down(system) * tally.demands_open
        return _both(self.saved, net - doubt, net + doubt) if doubt.any() else Intervals(net, net)

    def measure(self, delivered: bool) -> Bounds:
        if not delivered:
            return self.unmet
        least, most = min(self.dropped.lower, 1.0), min(self.dropped.upper, 1.0)
        return Bounds(max(1 - most, self.unmet.up), least, most - least)


def mean_of(figures: Sequence[Figures], weights: Sequence[float]) -> Figures:
    """The weights add up to 1."""

    def mean(values: Sequence[Any]) -> Any:
        if isinstance(values[0], Bounds):
            return Bounds(*map(mean, zip(*values, strict=True)))
        if isinstance(values[0], Quantity | Intervals):
            lower, upper = mean([x.lower for x in values]), mean([x.upper for x in values])
            kind = Quantity.between if isinstance(values[0], Quantity) else Intervals
            return kind(lower, upper)
        return sum(weight * value for weight, value in zip(weights, values, strict=True))

    if len(figures) == 1:
        return figures[0]
    return Figures(*(mean([getattr(x, each.name) for x in figures]) for each in fields(Figures)))


@dataclass(frozen=True)
class Goal:
    """What a search is for."""

    delivered: bool = False
    importance: bool = False
    targets: Mapping[int, float] = field(default_factory=dict)
    """By demand, an unavailability that its bounds should come to lie on one side of."""
    allowed: float | None = None
    """The same for the measure. With it, nothing else is wanted."""
    is_shown: bool = False
    """Whether the estimate and the single demands' figures are shown, and so are worth time."""

    @property
    def needs_demands(self) -> bool:
        return self.is_shown and not self.delivered

    def intervals(self, found: Figures, every_figure: bool) -> list[Interval]:
        measure = found.measure(self.delivered)
        wanted = [Interval(measure.down, measure.unknown)]
        if self.allowed is not None:
            return [] if is_decided(measure.unavailability, self.allowed) else wanted
        figures = [
            found.demands[number]
            for number, allowed in self.targets.items()
            if not is_decided(found.demands[number], allowed)
        ]
        if self.importance:  # each share of the downtime, to within the tolerance
            widest = np.max(found.saved.upper - found.saved.lower, initial=0.0)
            wanted.append(Interval(measure.down, float(widest)))
        if every_figure:
            figures += [found.loss, found.dropped, found.frequency]
            if found.demands.lower.any():
                figures.append(found.demands[found.demands.lower.argmin()])
            if self.importance:
                figures += map(abs, found.saved)
        return wanted + [Interval(each.lower, each.upper - each.lower) for each in figures]


def _chances_down(system: TrafficSystem) -> Numbers:
    return np.array([risk.failure.down for risk in system.risks], float)


def _both(known: Intervals, lower: Numbers, upper: Numbers) -> Intervals:
    return Intervals(np.maximum(lower, known.lower), np.minimum(upper, known.upper))


def _narrowed(known: Quantity, lower: float, width: float, most: float) -> Quantity:
    found = Quantity.between(lower, lower + width).intersect(Quantity.between(0, most))
    return found.intersect(known) if width else found
