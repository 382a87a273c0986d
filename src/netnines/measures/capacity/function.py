"""The public function: checks its arguments, and shares the time among the demands."""

from collections.abc import Sequence
from functools import partial
from typing import Annotated, Any, Unpack

from netnines.measures.capacity.evaluator import Evaluator
from netnines.measures.capacity.needs import Approach
from netnines.measures.capacity.standard import classes_with_targets
from netnines.measures.require import until_decided
from netnines.measures.uncertainty.function import for_figures, with_uncertainty
from netnines.model.budget import Budget
from netnines.model.options import checks
from netnines.model.options.declaration import Option, public
from netnines.model.options.limits import start_budget
from netnines.model.options.outages import UncertaintyOption
from netnines.model.options.sections import RouteOptions, StandardOptions
from netnines.model.options.shared import NetworkAndLimitOptions, PerfectTerminalOption, TableSource
from netnines.model.options.single import ListPathSets, MaxPathSets
from netnines.model.options.what_if import RequireOption
from netnines.model.remarks import Remark, assumption
from netnines.model.routing import CAPACITY_METHODS, Demand, FailureClass
from netnines.model.text import option
from netnines.results.capacity import Capacity, DemandService, Service
from netnines.services.routes import Routes, no_need
from netnines.study.routing.routes import read_routing


class _Options(
    RequireOption,
    UncertaintyOption,
    StandardOptions,
    RouteOptions,
    PerfectTerminalOption,
    NetworkAndLimitOptions,
):
    pass


@public
def capacity(
    routes: TableSource,
    *,
    network: Annotated[
        Any, Option("The network that the routes cross.", "FILE", typed_as=str)
    ] = None,
    path_sets: ListPathSets = False,
    max_path_sets: MaxPathSets = 10_000,
    method: Annotated[
        str, Option(f"{', '.join(CAPACITY_METHODS)}.", "NAME", checks.one_of(CAPACITY_METHODS))
    ] = "auto",
    **options: Unpack[_Options],
) -> Capacity:
    """How likely, and how often, the routes that are whole carry less than a service needs.

    ``routes`` and ``elements`` are paths, open files, DataFrames or lists of dicts; ``network`` is
    what ``read`` takes.

    ``need`` is a capacity, a text such as ``"25%"``, or a dict of them by demand.
    ``classes`` are dicts such as ``{"id": "gold", "below": "50%", "target": 1e-4}``. Without a need
    or classes, the result holds the whole ``distribution``.

    The cost grows with the number of likely ways in which the unfinished routes can be cut. The
    model is that of Masahiro Hayashi's thesis on the reliability of communication networks
    (通信網信頼性評価法に関する研究), chapter 3.

    >>> elements = [{"id": name, "availability": 0.9} for name in "ab"]
    >>> routes = [{"capacity": 0.1, "elements": ["a"]}, {"capacity": 0.2, "elements": ["b"]}]
    >>> round(capacity(routes, elements=elements, need=0.3).availability.value, 12)
    0.81
    >>> [level.capacity for level in capacity(routes, elements=elements).distribution]
    [0.3, 0.2, 0.1, 0.0]
    """
    with start_budget(options) as budget:
        routing = read_routing(routes, options.get("elements"), network, options)
        service, notes = Routes.over(routing, options), list(routing.remarks)
        targets = classes_with_targets(options, notes)
        if service.demands[0].need is None:
            if "require" in options or path_sets:
                raise no_need("require" if "require" in options else "path_sets")
            if options.get("uncertainty"):
                raise no_need("uncertainty")
            if method == CAPACITY_METHODS[-1] and not targets:
                raise no_need("method", method)
        approach = Approach(method, bool(path_sets), max_path_sets)
        ask = partial(_capacity, service, targets, approach, notes)
        if service.demands[0].need is None:
            return ask(budget)
        limits = for_figures(service, options, budget)
        result = until_decided(ask, options, limits, ends_early=False)
        return with_uncertainty(result, service, options, budget)


def _capacity(
    routes: Routes,
    targets: list[FailureClass],
    approach: Approach,
    said: Sequence[Remark],
    budget: Budget,
) -> Capacity:
    demands, evaluator = routes.demands, Evaluator(routes, targets, approach)
    alone = _each_alone(evaluator, demands, budget.share(0.5)) if len(demands) > 1 else []
    together = evaluator.service(demands, budget, explain=True)
    services = alone or [together]
    notes = [*said, *routes.structure_remarks(), *routes.rate_remarks(), *evaluator.notes]
    if any(service.path_sets_complete is False for service in (together, *alone)):
        limit = f" is {approach.max_path_sets:,}, and the search is limited in proportion."
        words = "A list of path sets is cut short by a limit: " + option("max_path_sets") + limit
        notes.append(assumption("list-cut-short", words))
    return Capacity(
        service=routes.name,
        **vars(together),
        elements=evaluator.weak_points,
        demands=[
            DemandService(id=each.id, **vars(service))
            for each, service in zip(demands, services, strict=True)
            if each.id is not None
        ],
        guarantee="exact" if evaluator.exact else "certified",
        **budget.outcome(evaluator.converged, "method" if evaluator.method_fell_short else None),
        remarks=notes,
    )


def _each_alone(evaluator: Evaluator, demands: Sequence[Demand], budget: Budget) -> list[Service]:
    # The small ones go first, and leave their time to the large.
    waiting = sorted(range(len(demands)), key=lambda number: -len(demands[number].routes))
    services: dict[int, Service] = {}
    while waiting:
        limits = budget.share(min(3 / (len(waiting) + 2) + 0.01, 1))
        number = waiting.pop()
        budget.report(f"demand {len(services) + 1:,} of {len(demands):,}")
        services[number] = evaluator.service([demands[number]], limits)
    return [services[number] for number in range(len(demands))]
