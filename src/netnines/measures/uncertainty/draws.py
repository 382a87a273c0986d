"""Random failure data, drawn alike for several services."""

from collections.abc import Iterable, Sequence
from functools import cache
from statistics import NormalDist

import numpy as np
from numpy.typing import NDArray

from netnines.model.doubt import Factor
from netnines.services.service import Service
from netnines.study.elements.doubts import doubts_of
from netnines.study.what_if.factors import Factors

Floats = NDArray[np.float64]
DRAWS = 4000
_MOST_SHARED = 200
_LATTICE_STEPS = (1 / DRAWS, (5**0.5 - 1) / 2, 2**0.5)


@cache
def _normal_quantiles() -> Floats:
    return np.array([NormalDist().inv_cdf((each + 0.5) / DRAWS) for each in range(DRAWS)])


class Terms:
    """A service's doubts as arrays with one entry a term, in the order of the elements."""

    def __init__(self, service: Service, numbers: dict[Factor, int]) -> None:
        doubts, failures = doubts_of(service.study), service.failures
        rows = [
            (element, numbers.setdefault(factor, len(numbers)), rate, repair)
            for element, name in enumerate(service.ids)
            if failures[element].up and failures[element].down
            for factor, rate, repair in doubts.get((service.kind(element) + "s", name), ())
        ]
        table = np.array(rows, float).reshape(-1, 4).T
        self.element, self.factor = table[:2].astype(np.int64)
        self.powers = table[2:]
        """On the rate, and on the repair time."""
        self.service = service
        self.down = np.array([each.down if each.up else 0.0 for each in failures])


class Draws:
    """The logarithms of all factors in each draw.

    A factor that is asked for is kept for all draws. The others are drawn only for the few draws
    that are solved, so the memory does not grow with the network.
    """

    def __init__(self, services: Iterable[Service], seed: int) -> None:
        numbers: dict[Factor, int] = {}
        self.terms = [Terms(service, numbers) for service in services]
        self.factors = list(numbers)
        self.kept: dict[int, Floats] = {}
        self._seed, self._random = seed, np.random.default_rng(seed)
        self._steps = iter(_LATTICE_STEPS)
        self._spread = np.array([each.spread for each in self.factors])
        self._law = np.array([each.law for each in self.factors])

    def of_factor(self, number: int) -> Floats:
        if number not in self.kept:
            if self._law[number] == "lognormal":
                logs = self._spread[number] * _normal_quantiles()[self._next_order()]
            else:
                logs = self._drawn(np.full(DRAWS, number), self._random)
            self.kept[number] = logs
        return self.kept[number]

    def of_element(self, terms: Terms, element: int) -> Floats:
        """The logarithms of the factors on its rate and on its repair time."""
        logs = np.zeros((2, DRAWS))
        for at in range(*np.searchsorted(terms.element, [element, element + 1])):
            logs += np.outer(terms.powers[:, at], self.of_factor(int(terms.factor[at])))
        return logs

    def on_average(self, terms: Terms) -> Floats:
        """The same for all elements, by the factors that bear on most of their downtime."""
        shares = terms.down[terms.element] / (terms.down.sum() or 1)
        powers = np.array([np.bincount(terms.factor, each * shares) for each in terms.powers])
        sizes = abs(powers).sum(axis=0) * self._spread[: powers.shape[1]]
        logs = np.zeros((2, DRAWS))
        for number in np.argsort(-sizes)[: min(_MOST_SHARED, np.count_nonzero(sizes))].tolist():
            logs += np.outer(powers[:, number], self.of_factor(number))
        return logs

    def services_in(self, draw: int) -> Sequence[Service]:
        logs = self._drawn(np.arange(len(self.factors)), np.random.default_rng([self._seed, draw]))
        logs[list(self.kept)] = [each[draw] for each in self.kept.values()]
        return [_changed(terms, logs) for terms in self.terms]

    def _next_order(self) -> NDArray[np.int64]:
        """The first few factors form a lattice, which steadies the percentiles."""
        if (step := next(self._steps, None)) is None:
            return self._random.permutation(DRAWS)
        return np.argsort(np.argsort((np.arange(DRAWS) * step + self._random.random()) % 1))

    def _drawn(self, numbers: NDArray[np.int64], random: np.random.Generator) -> Floats:
        spread, law = self._spread[numbers], self._law[numbers]
        gamma = np.log(np.maximum(random.gamma(spread**-2, spread**2), 1e-12))
        normal = spread * random.standard_normal(len(numbers))
        by_gamma = np.where(law == "gamma", gamma, -gamma)
        return np.asarray(np.where(law == "lognormal", normal, by_gamma))


def _changed(terms: Terms, logs: Floats) -> Service:
    elements, failures = np.unique(terms.element), terms.service.failures
    sums = (np.bincount(terms.element, each * logs[terms.factor]) for each in terms.powers)
    factors = map(Factors, *(np.exp(each[elements]).tolist() for each in sums))
    changes, batteries = {}, terms.service.batteries
    for at, each in zip(elements.tolist(), factors, strict=True):
        hours, failure = batteries.get(at) or (0.0, failures[at])
        changes[at] = each.on(failure).behind_battery(hours) if hours else each.on(failure)
    return terms.service.with_failures(changes)
