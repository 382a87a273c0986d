"""The public function."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Annotated, Any, Unpack

from netnines.formats.tabular.columns_read import columns_read
from netnines.measures.uncertainty.function import for_figures, is_wanted, with_uncertain_savings
from netnines.model.budget import Budget
from netnines.model.errors import InputError, counted
from netnines.model.failure import MINUTES_PER_YEAR
from netnines.model.options.declaration import Option, public
from netnines.model.options.limits import start_budget
from netnines.model.options.outages import UncertaintyOption
from netnines.model.options.sections import GoalOptions
from netnines.model.options.services import ServiceOptions
from netnines.model.options.shared import ClusterOptions, Probability, probability
from netnines.model.remarks import assumption
from netnines.model.text import option
from netnines.model.typed import as_share
from netnines.planning.design.candidates import Candidates, candidates_of
from netnines.planning.design.costs import require_one_currency
from netnines.planning.design.sets_of_links import advise_on_links
from netnines.planning.upgrade import shopping
from netnines.planning.upgrade.advice import Advice, advise
from netnines.planning.upgrade.catalogue import Catalogue
from netnines.planning.upgrade.layouts import Layouts
from netnines.planning.upgrade.offers import Judge, Offer
from netnines.results.design import Design, Point
from netnines.results.quantity import Bounds, Quantity, guarantee_of
from netnines.results.requirement import Requirement
from netnines.services.choice import read_inputs
from netnines.study.record.call import current_call
from netnines.study.record.study import Study

_SUGGESTING_SHARE = 0.2
_EXPLAINING_SECONDS = 3.0
_SCENARIO = "advised"


class _Options(GoalOptions, UncertaintyOption, ServiceOptions, ClusterOptions, total=False):
    require: Annotated[
        Probability,
        probability("Status 1 unless a set that is advised is shown to reach it.", "AVAILABILITY"),
    ]
    save_as: Annotated[
        Any,
        Option(
            "Write a study in which the advice is the scenario 'advised'.", "STUDY", typed_as=str
        ),
    ]


@public
def design(network: Any, **options: Unpack[_Options]) -> Design:
    """The front of cost against unavailability.

    Links marked ``candidate`` are optional and the rest exist; with no such marks all are optional.
    ``suggest`` proposes so many candidates from the coordinates and the weak cuts. ``budget`` picks
    the best point that costs no more, and ``target_availability`` the cheapest that reaches it.
    With ``source`` the unavailability is the average customer's, or that of ``affecting``.
    With ``demands`` it is that of ``traffic``, and ``module`` offers capacity on the links. With
    ``over``, a planned span is paid for once, and ``reroute`` lets links move to other spans.

    Proving the front takes time that doubles with each candidate past about 16. Where it would not
    end within the time limit, or with ``search``, the front is searched for and ``optimal`` is
    False. Either way each point's bounds are true. The question is from Koide, Shinmori and Ishii,
    "An efficient method to compute the all-terminal reliability of all subnetworks" (in Japanese).

    >>> import networkx as nx
    >>> graph = nx.path_graph("abc")
    >>> graph.add_edge("a", "c", candidate=True, cost=5)
    >>> result = design(graph, link_availability=0.9)
    >>> [(point.cost, point.links, round(point.unavailability.value, 6)) for point in result.front]
    [(0.0, [], 0.19), (5.0, ['a-c'], 0.028)]
    >>> result.optimal
    True
    """
    money, share = options.get("budget"), as_share(options.get("target_availability"))
    target = None if share is None else float(share)
    study = _study_to_save(options)
    with columns_read() as columns:
        network, asked = read_inputs(network, options, "design")
    with start_budget(options) as whole:
        candidates = candidates_of(network, asked, whole.share(_SUGGESTING_SHARE))
        require_one_currency(columns, candidates.catalogue)
        limits = for_figures(candidates.service, options, whole)
        layouts = Layouts(Judge(candidates.catalogue, candidates.service))
        if candidates.are_only_links:
            advice = advise_on_links(candidates, money, target, bool(options.get("search")), limits)
        else:
            most_down = None if share is None else Requirement.undecided(share).unavailability
            advice = advise(layouts, money, most_down, limits)
        result = _result(candidates, advice, money is not None or target is not None, limits)
        explained = _explained(layouts, advice, limits.share(0.8).at_most(_EXPLAINING_SECONDS))
        advised = [advice.pick] if advice.pick else advice.front if result.front else []
        result = replace(
            result,
            **explained,
            requirement=_verdict(options.get("require"), advised, advice.optimal),
            seconds=limits.elapsed,
            _budget=money,
            _target=target,
        )
        if is_wanted(candidates.service, options):
            plans = (offer.plan for offer in (advice.existing, *advised))
            existing, *built = map(candidates.catalogue.service_with, plans)
            result = with_uncertain_savings(result, existing, built, options, whole)
    if study and advice.pick:
        edits = candidates.catalogue.edits(advice.pick.plan)
        study.with_scenario(_SCENARIO, edits=edits).save(options["save_as"])
    elif study:
        said = "No plan is advised, so " + option("save_as") + " wrote nothing."
        result = replace(result, remarks=[*result.remarks, assumption("nothing-saved", said)])
    return result


def _study_to_save(options: Mapping[str, Any]) -> Study | None:
    """What would stop the saving is refused before the work."""
    if options.get("save_as") is None:
        return None
    if options.get("budget") is None and options.get("target_availability") is None:
        remedy = "Give " + option("budget") + " or " + option("target_availability")
        raise InputError(
            option("save_as") + " needs one plan to save", remedy, code="missing-input"
        )
    study = current_call().as_study()
    study._check_saving(options["save_as"])
    return study


def _result(candidates: Candidates, advice: Advice, is_picking: bool, limits: Budget) -> Design:
    service, catalogue = candidates.service, candidates.catalogue
    fields = service.fields
    customers = fields.get("customers") if fields.get("affecting") is None else None

    def point(offer: Offer) -> Point:
        minutes = offer.down.scaled(MINUTES_PER_YEAR)
        saved = Quantity.exactly(0.0)
        if any(offer.plan):
            saved = _saved(advice.existing.bounds, offer.bounds, candidates.are_only_links)
            saved = saved.scaled(MINUTES_PER_YEAR)
        return Point(
            cost=offer.cost,
            **shopping.contents(catalogue, offer.plan),
            unavailability=offer.down,
            availability=offer.bounds.availability,
            downtime_minutes_per_year=minutes,
            minutes_saved_per_year=saved,
            customer_minutes_per_year=minutes.scaled(customers) if customers else None,
            customer_minutes_saved_per_year=saved.scaled(customers) if customers else None,
        )

    today = point(advice.existing)
    others = [offer for offer in advice.front if is_picking and offer != advice.pick]
    front = [offer for offer in advice.front if not is_picking or offer == advice.pick]
    return Design(
        front=list(map(point, front)),
        _edits=[catalogue.edits(offer.plan) for offer in front],
        optimal=advice.optimal,
        alternatives=list(map(point, others)),
        existing=today,
        **fields,
        customer_minutes_per_year=today.customer_minutes_per_year,
        candidates=candidates.links,
        cost_unit=candidates.cost_unit,
        least_cost=advice.least_cost,
        single_failures=advice.single_failures and point(advice.single_failures),
        capacity_unit=catalogue.unit,
        _offered="" if candidates.are_only_links else _offered(catalogue),
        _links_exist=candidates.all_optional and catalogue.ways is not None,
        _missed_targets=advice.missed,
        terminals=service.terminals,
        guarantee=guarantee_of(offer.down for offer in [advice.existing, *advice.front]),
        **limits.outcome(advice.converged),
        remarks=candidates.remarks,
    )


def _explained(layouts: Layouts, advice: Advice, budget: Budget) -> dict[str, Any]:
    """Why each item is bought, or why nothing will do, as fields of the result."""
    if advice.pick:
        return {"purchases": shopping.purchases(layouts, advice.pick.plan, budget)}
    if best := advice.most_available:
        obstacles = shopping.obstacles(layouts.judge.catalogue, best.plan, budget)
        return {"best_possible": best.bounds.availability, "obstacles": obstacles}
    return {}


def _offered(catalogue: Catalogue) -> str:
    offers = []
    if catalogue.modules:
        offers.append(f"modules on {counted(len(catalogue.modules), 'link')}")
    if catalogue.link_costs:
        offers.append(counted(len(catalogue.link_costs), "new link"))
    if catalogue.move_cost is not None:
        offers.append("moves")
    return ", ".join(offers)


def _verdict(required: object, advised: list[Offer], optimal: bool) -> Requirement | None:
    """One set that reaches it is enough. That none does takes a proof."""
    if (share := as_share(required)) is None:
        return None
    asked = Requirement.undecided(share)
    each = [asked.judged([offer.down]) for offer in advised]
    met = any(each)
    return replace(asked, met=met, decided=met or (optimal and all(x.decided for x in each)))


def _saved(before: Bounds, after: Bounds, never_harms: bool) -> Quantity:
    # Subtract on the side whose numbers are small.
    if before.down <= after.up:
        larger, smaller = before.unavailability, after.unavailability
    else:
        larger, smaller = after.availability, before.availability
    least, most = larger.lower - smaller.upper, larger.upper - smaller.lower
    return Quantity.between(max(least, 0.0) if never_harms else least, most)
