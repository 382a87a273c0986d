"""Whether a service-level agreement will be missed: the downtime of one period."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cache, partial
from typing import Annotated, Any, Unpack

from netnines.engine.sla import _sla
from netnines.engine.sla.figures import Contract, Figures
from netnines.engine.sla.services import Services
from netnines.engine.sla.simulation import Question, simulate
from netnines.formats.sources import as_network
from netnines.measures.notes import disconnection_notes, lone_terminal_notes, separate_parts
from netnines.measures.sla.fields import exceedance, missed_above, period_fields
from netnines.model.budget import start_budget
from netnines.model.errors import InputError, counted, some
from netnines.model.network import Network
from netnines.model.options import checks
from netnines.model.options.contract import PERIOD_HOURS, ContractOptions
from netnines.model.options.declaration import Option, public
from netnines.model.options.sections import CustomerOptions
from netnines.model.options.shared import ClusterOptions, Probability, probability
from netnines.model.remarks import WarningText
from netnines.model.spelling import flag, option
from netnines.model.supply import Supply
from netnines.model.system import Study
from netnines.model.typed import as_share
from netnines.results.measures import NetworkSize
from netnines.results.ranking import worst_first
from netnines.results.requirement import Requirement
from netnines.results.sla import SiteSla, Sla
from netnines.study.customers import prepare_service

_MOST_FAULTS_A_PERIOD = 1e6
_SPREADS = {
    "exponential": "are exponential about their mean",
    "lognormal": f"are lognormal about their mean, with a sigma of {_sla.LOGNORMAL_SIGMA:g}",
    "fixed": "always equal their mean",
}


class _Options(ContractOptions, CustomerOptions, ClusterOptions, total=False):
    tolerance: Annotated[
        float | None, Option("Relative width to stop at; 0.1 is ±5%.", "X", checks.finite, 0.1)
    ]
    require: Annotated[
        Probability,
        probability(
            "Status 1 unless this can be promised at the risk given. The default target too.",
            "AVAILABILITY",
        ),
    ]


@public
def sla(network: Any, **options: Unpack[_Options]) -> Sla:
    """The chance that one period's downtime is more than a target allows, and what that costs.

    With ``source``, each site is judged by itself, against its ``sla_target`` if it has one.
    Periods are simulated from the steady state, with outages forced and weighed, so the cost
    grows with the failures in a period and hardly with how rare a miss is.

    >>> import networkx as nx
    >>> link = nx.Graph([("a", "b", {"mtbf_hours": 8760, "mttr_hours": 4})])
    >>> result = sla(link, target="99.9%", period="year", tolerance=0.02)
    >>> round(result.miss_probability, 2), result.guarantee
    (0.16, 'statistical')
    """
    network = as_network(network, options)
    if options.get("target") is None:
        options["target"] = options.get("require")
    target, contract = options.get("target"), _contract(options)
    with start_budget(options) as budget:
        study, service = prepare_service(network, options)
        _require_repair_times(study, contract.period)
        targets = _targets(study, service, options)
        allowances = {each: missed_above(each, contract.period) for each in {*targets.values()}}
        questions = [Question(site, allowances[each]) for site, each in targets.items()]
        outcome = simulate(Services(study.system, service), questions, contract, budget)
        figures = dict(zip(targets, outcome.figures, strict=True))
        nodes, whole, sites = study.network.nodes, figures.get(None), None
        if service:
            by_site = {site: each for site, each in figures.items() if site is not None}
            customers = [service.customers[site] for site in by_site]
            whole = whole or Figures.averaged([*by_site.values()], customers, contract)
            fields = cache(partial(period_fields, contract))  # sites not reached share theirs
            sites = [
                SiteSla(
                    id=nodes[site].id,
                    customers=count,
                    **fields(each, targets[site]),
                )
                for (site, each), count in zip(by_site.items(), customers, strict=True)
            ]
            sites.sort(key=lambda site: worst_first(site.miss_probability))
        assert whole is not None
        named = [nodes[node].id for node in study.system.terminals]
        is_exact = all(each.mean.lower == each.mean.upper for each in outcome.figures)
        return Sla(
            **period_fields(contract, whole, target),
            network=NetworkSize(study.system.node_count, study.system.link_count),
            terminals=None if options.get("terminals") is None else named,
            sources=[nodes[node].id for node in service.sources] if service else None,
            affecting=service.affecting if service else None,
            period=options["period"],
            period_hours=contract.period,
            repair_shape=contract.repair_shape,
            risk=contract.risk,
            simulated_periods=outcome.periods,
            exceedance=exceedance(whole.curve, min(allowances.values())),
            sites=sites,
            requirement=_verdict(figures, contract, options),
            guarantee="exact" if is_exact else "statistical",
            **budget.outcome(outcome.converged),
            assumptions=[*study.remarks, *_remarks(study, service, targets, options)],
        )


def has_site_targets(network: Network) -> bool:
    return any(node.extra and node.get("sla_target") is not None for node in network.nodes)


def _contract(options: Mapping[str, Any]) -> Contract:
    period = PERIOD_HOURS[options["period"]]
    credits = [
        (missed_above(below, period), float(share))
        for below, share in options.get("credit", {}).items()
    ]
    risk, required = float(as_share(options["risk"]) or 0), options.get("require")
    most = None if required is None else missed_above(required, period)
    return Contract(period, options["repair_shape"], credits, risk, most)


def _verdict(
    figures: Mapping[int | None, Figures], contract: Contract, options: Mapping[str, Any]
) -> Requirement | None:
    """On the service as a whole where there is one, else on every site."""
    if contract.required is None or (share := as_share(options.get("require"))) is None:
        return None
    judged = [figures[None]] if None in figures else figures.values()
    chances = [each.curve.above(contract.required) for each in judged]
    met = all(each.upper <= contract.risk for each in chances)
    missed = any(each.lower > contract.risk for each in chances)
    return replace(Requirement.undecided(share), met=met, decided=met or missed)


def _require_repair_times(study: Study, period: float) -> None:
    failures, ids = study.system.failures, study.element_ids
    if bare := [name for name, each in zip(ids, failures, strict=True) if each.frequency is None]:
        raise InputError(
            f"there is no repair time for {counted(len(bare), 'element')} ({some(bare, 3)}), "
            "and one period's downtime depends on how long outages last",
            f"Give {option('repair_hours')}, or a column mttr_hours",
            study.network.file,
        )
    faults = [(f.rate or 0) * period + f.down / f.up if f.frequency else 0 for f in failures]
    if sum(faults) > _MOST_FAULTS_A_PERIOD:
        worst = ids[faults.index(max(faults))]
        raise InputError(
            f"a period has about {sum(faults):.2g} failures, too many to simulate",
            f"Check the units of the failure data, first those of {worst}",
            study.network.file,
        )


def _targets(
    study: Study, service: Supply | None, options: Mapping[str, Any]
) -> dict[int | None, object]:
    """The target of each site that has one, and under None that of the service as a whole."""
    common, nodes = options.get("target"), study.network.nodes
    is_whole = service is None or service.affecting is not None
    # The whole comes first, so that a limit leaves out sites and not the headline.
    targets: dict[int | None, object] = {None: common} if is_whole else {}
    if service:
        for site in study.system.terminals:
            own = nodes[site].get("sla_target")
            if own is not None or common is not None:
                targets[site] = common if own is None else own
        if not is_whole and any(site in targets for site in service.sites):
            return targets
    if common is None:
        remedy = f"Give the availability that is promised, such as {option('target', '99.95%')}"
        raise InputError("no target is given", remedy)
    return targets


def _remarks(
    study: Study,
    service: Supply | None,
    targets: Mapping[int | None, object],
    options: Mapping[str, Any],
) -> Iterator[str]:
    nodes = study.network.nodes
    if service is None:
        yield from disconnection_notes(study, separate_parts(study))
        yield from lone_terminal_notes(study)
        if has_site_targets(study.network):
            yield WarningText(
                f"The sites' own targets (sla_target) are not used. Give {flag('source', 'NAME')} "
                "to judge each site against its own."
            )
    elif without := [nodes[site].id for site in service.sites if site not in targets]:
        yield WarningText(
            f"There is no sla_target for {counted(len(without), 'site')} ({some(without, 3)}), "
            f"and so no figures. Fill it in, or give {flag('target')} for all such sites."
        )
    yield f"Repair times {_SPREADS[options['repair_shape']]} ({flag('repair_shape')})."
    period = options["period"]
    yield (
        f"A {period} is {PERIOD_HOURS[period]:,g} hours, and may begin during a repair "
        f"({flag('period')})."
    )
    if options.get("require") is not None:
        yield (
            f"{flag('require')} is met if the chance that a {period} falls below it is at most "
            f"{100 * float(as_share(options['risk']) or 0):.6g}% ({flag('risk')})."
        )
