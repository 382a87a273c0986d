"""The search over layouts: which links are built, and where each runs. Modules are sized inside.

A new link or a move changes the routing, and may do harm, so no layout is judged by another. A
greedy walk finds a good one. Then, if time allows, all are tried from the cheapest up.
"""

import heapq
import itertools
import math
import time
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from netnines.model.budget import Budget, seconds_since
from netnines.planning.upgrade.catalogue import Plan
from netnines.planning.upgrade.moves import promising_moves
from netnines.planning.upgrade.offers import TIE, Aim, Found, Judge, Offer
from netnines.planning.upgrade.sizing import Sizing
from netnines.study.layers.ways import Way

_FEW_LAYOUTS = 32
_MOST_LAYOUTS = 20_000
_MOST_MOVES = 400
_HOPELESS = 3  # times the time that is left
_STEP_SHARE = 1 / 15


class _Step(NamedTuple):
    """A layout on the walk: its best offer, or else the most that modules could make of it."""

    layout: Plan
    offer: Offer
    is_accepted: bool


class Layouts:
    """Answers one aim after another, and keeps what it learns of each layout."""

    def __init__(self, judge: Judge) -> None:
        self.judge, self._catalogue = judge, judge.catalogue
        self._sizings: dict[Plan, Sizing] = {}
        self._proposed: dict[Plan, list[tuple[str, Way]]] = {}
        self._found: dict[Plan, Found] = {}
        self._best: Offer | None = None
        self._aim = Aim()
        self._seconds = 0.0  # spent on the layouts that were tried
        self._step_seconds = 0.0

    def sizing(self, layout: Plan) -> Sizing:
        layout = layout._replace(modules=frozenset())
        if layout not in self._sizings:
            self._sizings[layout] = Sizing(self.judge, layout)
        return self._sizings[layout]

    @property
    def offers(self) -> list[Offer]:
        """All that were tried, for any aim."""
        return [offer for sizing in self._sizings.values() for offer in sizing.offers]

    def most_available(self) -> Offer | None:
        """Of the layouts that were tried, the best with modules for any load."""
        offers = filter(None, (each.unlimited for each in self._sizings.values()))
        return min(offers, key=lambda offer: (offer.down.upper, offer.cost), default=None)

    def best(self, aim: Aim, budget: Budget) -> Found:
        self._aim, self._best, self._found, self._seconds = aim, None, {}, 0.0
        count = math.prod(len(each) + 1 for each in self._choices)
        if count > _FEW_LAYOUTS or self._moves is None:
            self._search(budget.share(0.7 if self._catalogue.modules else 0.9))
        bound = self._try_all(budget.share(1 if count == 1 else 0.7))
        if self._best and len(self._found) > 1 and self._catalogue.modules:
            self._try(self._best.plan._replace(modules=frozenset()), budget)  # with more time
        if self._moves is None:  # some moves were never tried
            bound = min(bound, self._least_score(self._catalogue.move_cost or 0.0))
        bound = min([bound, aim.score(self._best), *(each.bound for each in self._found.values())])
        return Found(self._best, bound)

    def _try(self, layout: Plan, budget: Budget, rival: Offer | None = None) -> Found:
        started, known = time.monotonic(), self._found.get(layout)
        if known and known.is_proved(self._aim):
            return known
        found = self.sizing(layout).best(self._aim, rival, budget)
        self._found[layout] = found._replace(bound=max(found.bound, known.bound if known else 0))
        self._best = self._aim.best(self._best, found.offer)
        self._seconds += seconds_since(started)
        budget.report(f"{len(self._found):,} layouts tried")
        return found

    def _least_score(self, cost: float) -> float:
        """Of plans about which nothing is known but that they cost so much."""
        if self._aim.most_down is not None:
            return cost
        return 0.0 if self._aim.affords(cost) else math.inf

    def _could_win(self, layout: Plan) -> bool:
        least = self._least_score(self._catalogue.cost_of(layout))
        return least < self._aim.score(self._best) * (1 - TIE)

    def _try_all(self, budget: Budget) -> float:
        """Gives the least score of the layouts that are left untried."""
        promising = itertools.takewhile(self._could_win, self._cheapest_first())
        waiting: list[Plan] = []
        listing = budget.share(0.1)
        for layout in promising:
            waiting.append(layout)
            if len(waiting) == _MOST_LAYOUTS or listing.expired():
                break
        unlisted = next(promising, None)
        for done, layout in enumerate(waiting):
            left = len(waiting) - done
            if not self._could_win(layout):
                return math.inf
            if layout in self._found:
                continue
            needed = self._seconds / max(len(self._found), 1) * left
            is_hopeless = left > _FEW_LAYOUTS and needed > _HOPELESS * budget.remaining
            # With a target, the first plan that reaches it shortens the list.
            if done and (budget.expired() or (is_hopeless and done > _FEW_LAYOUTS)):
                return self._least_score(self._catalogue.cost_of(layout))
            share = max(1 / left, 0.5) if self.judge.is_small else max(1 / left, _STEP_SHARE)
            self._try(layout, budget.share(share), self._best)
        return (
            math.inf if unlisted is None else self._least_score(self._catalogue.cost_of(unlisted))
        )

    @cached_property
    def _moves(self) -> dict[str, list[Way]] | None:
        """Every other way of each link; None if they are too many to list."""
        catalogue, moves = self._catalogue, dict[str, list[Way]]()
        if catalogue.ways is None or catalogue.move_cost is None:
            return moves
        for name, link in catalogue.links.items():
            ways = catalogue.ways.every(link)
            if ways is None or len(ways) + sum(map(len, moves.values())) > _MOST_MOVES:
                return None
            moves[name] = [way for way in ways if set(way) != set(catalogue.way_of[name])]
        return moves

    @cached_property
    def _choices(self) -> list[list[Plan]]:
        """For each link about which there is a choice, what can be done with it."""
        choices = []
        for link in self._catalogue.links:
            built = [Plan(frozenset([link]))] if link in self._catalogue.link_costs else []
            start = built[0] if built else Plan()
            moved = [start.with_way(link, way) for way in (self._moves or {}).get(link, [])]
            choices.append(built + moved)
        return [each for each in choices if each]

    def _cheapest_first(self) -> Iterator[Plan]:
        """Each layout is followed by its cheapest extension, and by the next one of its parent."""
        order = itertools.count()
        waiting: list[tuple[float, int, int, Plan, Iterator[tuple[float, int, Plan]]]] = []

        def offer_next(extensions: Iterator[tuple[float, int, Plan]]) -> None:
            for cost, place, layout in itertools.islice(extensions, 1):
                heapq.heappush(waiting, (cost, next(order), place, layout, extensions))

        offer_next(iter([(0.0, 0, Plan())]))
        while waiting:
            _, _, first, layout, siblings = heapq.heappop(waiting)
            yield layout
            offer_next(siblings)
            extended = [
                (Plan(layout.links | choice.links, layout.moves | choice.moves), place + 1)
                for place in range(first, len(self._choices))
                for choice in self._choices[place]
            ]
            priced = [(self._catalogue.cost_of(plan), place, plan) for plan, place in extended]
            offer_next(iter(sorted(priced, key=lambda each: each[0])))

    def _search(self, budget: Budget) -> None:
        """Walk from today's network. Then undo each step, and walk on without it."""
        self._step_seconds = _STEP_SHARE * budget.remaining
        end = self._walk(Plan(), budget)
        if not end.is_accepted and self._catalogue.link_costs:
            end = self._walk(self._thinned(budget), budget)
        undone: set[str] = set()
        while left := sorted(_changed_links(end.layout) - undone):
            undone.add(left[0])
            other = self._walk(end.layout.without(left[0]), budget, barred=left[0])
            end = min(end, other, key=self._standing)

    def _thinned(self, budget: Budget) -> Plan:
        """All the candidates, less those that do least for their cost, to within the budget."""
        layout, cost_of = Plan(frozenset(self._catalogue.link_costs)), self._catalogue.cost_of

        def down(plan: Plan) -> float:
            return (
                self.sizing(plan)
                .with_all_modules(Aim(), budget.at_most(self._step_seconds))
                .down.upper
            )

        def harm_for_saving(smaller: Plan) -> float:
            if budget.expired():
                return math.inf
            return (down(smaller) - down(layout)) / max(cost_of(layout) - cost_of(smaller), TIE)

        while not self._aim.affords(cost_of(layout)):
            layout = min(map(layout.without, sorted(layout.links)), key=harm_for_saving)
        return layout

    def _walk(self, layout: Plan, budget: Budget, barred: str | None = None) -> _Step:
        here = self._step(layout, budget)
        while not budget.expired():
            steps = [
                self._step(other, budget)
                for other in self._neighbours(here, barred, budget)
                if self._could_win(other) and not budget.expired()
            ]
            better = [step for step in steps if self._standing(step) < self._standing(here)]
            if not better:
                break
            worth = [self._worth(here, step) for step in better]
            here = better[worth.index(max(worth))]
        return here

    def _step(self, layout: Plan, budget: Budget) -> _Step:
        found = self._found.get(layout) or self._try(layout, budget.at_most(self._step_seconds))
        offer = found.offer or self.sizing(layout).unlimited or Offer(math.inf, layout)
        return _Step(layout, offer, found.offer is not None)

    def _standing(self, step: _Step) -> tuple[bool, int, float]:
        """The less, the better."""
        if step.is_accepted:
            return False, 0, self._aim.score(step.offer)
        return True, len(step.offer.missed), step.offer.down.upper

    def _worth(self, here: _Step, step: _Step) -> float:
        """What a step to a better layout gains, for its cost."""
        most_down = self._aim.most_down
        if here.is_accepted and most_down is not None:
            return -step.offer.cost
        before = here.offer.down.upper
        after = step.offer.down.upper
        if most_down is not None:  # to pass the target is worth no more than to reach it
            after = most_down if step.is_accepted else max(after, most_down)
        paid = self._catalogue.cost_of(step.layout) - self._catalogue.cost_of(here.layout)
        return (before - after) / max(paid, TIE)

    def _neighbours(self, here: _Step, barred: str | None, budget: Budget) -> Iterator[Plan]:
        layout, catalogue = here.layout, self._catalogue
        saves_money = here.is_accepted and self._aim.most_down is not None
        yield from map(
            layout.without, sorted(_changed_links(layout) if saves_money else layout.links)
        )
        for link in catalogue.link_costs:
            if link not in layout.links and link != barred:
                yield layout._replace(links=layout.links | {link})
        for link, way in catalogue.detours.items():
            if link not in dict(layout.moves) and link != barred:
                built = layout.links | ({link} & catalogue.link_costs.keys())
                back = layout._replace(links=built).with_way(link, way)
                yield back
                # The detour is only the shortest, and may mend nothing.
                yield from (
                    back.with_way(*x) for x in self._promising(back, budget) if x[0] == link
                )
        if catalogue.move_cost is not None:
            moves = self._promising(here.offer.plan, budget)
            yield from (layout.with_way(*move) for move in moves if move[0] != barred)

    def _promising(self, plan: Plan, budget: Budget) -> list[tuple[str, Way]]:
        if plan not in self._proposed:
            self._proposed[plan] = promising_moves(self._catalogue, plan, budget.share(0.5))
        return self._proposed[plan]


def _changed_links(layout: Plan) -> set[str]:
    return {*layout.links, *(link for link, _ in layout.moves)}
