"""Whether a service-level agreement will be missed: the downtime of one period."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cache, partial
from typing import Annotated, Any, Unpack

from netnines.engine.sla import _sla
from netnines.engine.sla.figures import Contract, Figures
from netnines.engine.sla.services import Services
from netnines.engine.sla.simulation import Question, simulate
from netnines.measures.sla.fields import can_sign_all, exceedance, missed_above, period_fields
from netnines.measures.sla.whole_network import network_percentiles
from netnines.measures.uncertainty.function import without_ranges
from netnines.model.errors import InputError, counted, some
from netnines.model.network import Network
from netnines.model.options import checks
from netnines.model.options.contract import ContractOptions, period_hours
from netnines.model.options.declaration import Option, public
from netnines.model.options.limits import start_budget
from netnines.model.options.services import ServiceOptions
from netnines.model.options.shared import ClusterOptions, Probability, probability
from netnines.model.remarks import Remark, assumption, warning
from netnines.model.supply import Supply
from netnines.model.system import Study
from netnines.model.text import aside, option
from netnines.model.typed import as_share
from netnines.results.quantity import worst_first
from netnines.results.requirement import Requirement
from netnines.results.sla import SiteSla, Sla
from netnines.results.sla_wording import period_name
from netnines.services.choice import read_inputs, service_for
from netnines.services.service import Service

_MOST_FAULTS_A_PERIOD = 1e6
_FEWEST_LOGGED_REPAIRS = 20  # fewer show nothing of the tail
_SPREADS = {
    "exponential": "are exponential about their mean",
    "lognormal": f"are lognormal about their mean, with a sigma of {_sla.LOGNORMAL_SIGMA:g}",
    "fixed": "always equal their mean",
    "log": "spread about their mean as those of the outage log do",
}


class _Options(ContractOptions, ServiceOptions, ClusterOptions, total=False):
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
    With ``routes``, the service is one demand's need.
    Periods are simulated from the steady state, with outages forced and weighed, so the cost
    grows with the failures in a period and hardly with how rare a miss is.

    >>> import networkx as nx
    >>> link = nx.Graph([("a", "b", {"mtbf_hours": 8760, "mttr_hours": 4})])
    >>> result = sla(link, target="99.9%", period="year", tolerance=0.02)
    >>> round(result.miss_probability, 2), result.guarantee
    (0.16, 'statistical')
    """
    network, asked = read_inputs(network, options, "sla")
    if options.get("target") is None:
        options["target"] = options.get("require")
    target = options.get("target")
    with start_budget(options) as budget:
        service = service_for(network, asked, counts_devices=True)
        study, question = service.study, service.fields
        contract = _contract(options, study)
        options["repair_shape"] = contract.repair_shape
        services, supply = _simulated(service, contract)
        customers = service.customers_by_site
        _require_repair_times(service, contract.period)
        targets = _targets(study, supply, customers, options)
        allowances = {each: missed_above(each, contract.period) for each in {*targets.values()}}
        questions = [Question(site, allowances[each]) for site, each in targets.items()]
        percentiles = network_percentiles(service, contract, budget.share(0.1))
        outcome = simulate(services, questions, contract, budget)
        figures = dict(zip(targets, outcome.figures, strict=True))
        nodes, whole, sites = study.network.nodes, figures.get(None), None
        if customers:
            by_site = {site: each for site, each in figures.items() if site is not None}
            counts = [customers[site] for site in by_site]
            whole = whole or Figures.averaged([*by_site.values()], counts, contract)
            fields = cache(partial(period_fields, contract))  # sites not reached share theirs
            sites = [
                SiteSla(
                    id=nodes[site].id,
                    customers=count,
                    **fields(each, targets[site]),
                )
                for (site, each), count in zip(by_site.items(), counts, strict=True)
            ]
            sites.sort(key=lambda site: worst_first(site.miss_probability))
        assert whole is not None
        is_exact = all(each.mean.lower == each.mean.upper for each in outcome.figures)
        own = period_fields(contract, whole, target)
        if sites and None not in figures:
            own["can_sign"] = can_sign_all(sites)
        result = Sla(
            **own,
            service=service.name,
            _subject=service.subject,
            network=question["network"],
            terminals=service.terminals,
            sources=question.get("sources"),
            affecting=question.get("affecting"),
            period=str(options["period"]),
            period_hours=contract.period,
            repair_shape=contract.repair_shape,
            risk=contract.risk,
            simulated_periods=outcome.periods,
            exceedance=exceedance(whole.curve, min(allowances.values())),
            sites=sites,
            network_percentiles_minutes=percentiles,
            requirement=_verdict(figures, contract, options),
            guarantee="exact" if is_exact else "statistical",
            **budget.outcome(outcome.converged),
            remarks=[*service.remarks, *_remarks(service, supply is None, targets, options)],
        )
        return replace(
            result, remarks=[*result.remarks, *_above_long_run(result), *without_ranges(study)]
        )


def has_site_targets(network: Network) -> bool:
    return any(node.extra and node.get("sla_target") is not None for node in network.nodes)


def _simulated(service: Service, contract: Contract) -> tuple[Services, Supply | None]:
    study = service.study
    if study.devices:
        from netnines.engine.sla.switched import SwitchedServices
        from netnines.services.switched import Switched

        assert isinstance(service, Switched)
        return SwitchedServices(service.switching, study.batteries), service.plain.as_graph()[1]
    system, supply = service.as_graph()
    if service.name != "routes":
        return Services(system, supply, study.batteries), supply
    if study.batteries and contract.repair_shape != "exponential":
        cause = "over fixed routes, batteries are counted only for exponential repair times"
        raise InputError(cause, "Leave out " + option("repair_shape"), study.network.file)
    return Services(system, supply), supply


def _contract(options: Mapping[str, Any], study: Study) -> Contract:
    period = period_hours(options["period"])
    credits = [
        (missed_above(below, period), float(share))
        for below, share in options.get("credit", {}).items()
    ]
    risk, required = float(as_share(options["risk"]) or 0), options.get("require")
    most = None if required is None else missed_above(required, period)
    lengths = study.learnt.repair_lengths if study.learnt and not study.batteries else []
    usual = "log" if len(lengths) >= _FEWEST_LOGGED_REPAIRS else "exponential"
    if (shape := options.get("repair_shape", usual)) == "log" and not lengths:
        cause = option("repair_shape", shape) + " needs a log with repairs, and no batteries"
        raise InputError(
            cause, "Give " + option("outages", "FILE") + ", or another shape", code="missing-input"
        )
    return Contract(period, shape, credits, risk, most, lengths if shape == "log" else ())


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


def _require_repair_times(service: Service, period: float) -> None:
    study, elements = service.study, list(service.relevant)
    failures, ids = [service.failures[e] for e in elements], [service.ids[e] for e in elements]
    if bare := [name for name, each in zip(ids, failures, strict=True) if each.frequency is None]:
        raise InputError(
            f"there is no repair time for {counted(len(bare), 'element')} ({some(bare, 3)}), "
            "and one period's downtime depends on how long outages last",
            "Give " + option("repair_hours") + ", or a column mttr_hours",
            study.network.file,
            code="no-repair-time",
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
    study: Study, supply: Supply | None, customers: Mapping[int, float], options: Mapping[str, Any]
) -> dict[int | None, object]:
    """The target of each site that has one, and under None that of the service as a whole."""
    common, nodes = options.get("target"), study.network.nodes
    is_whole = supply is None or supply.affecting is not None
    # The whole comes first, so that a limit leaves out sites and not the headline.
    targets: dict[int | None, object] = {None: common} if is_whole else {}
    for site in customers:
        own = nodes[site].get("sla_target")
        if own is not None or common is not None:
            targets[site] = common if own is None else own
    if common is None and (
        is_whole or not any(customers.get(site) for site in targets if site is not None)
    ):
        remedy = "Give the availability that is promised, such as " + option("target", "99.95%")
        raise InputError("no target is given", remedy, code="no-target")
    return targets


def _above_long_run(result: Sla) -> Iterator[Remark]:
    if any(each.is_above_long_run for each in (result, *(result.sites or ()))):
        said = "A best target is above the long-run availability. That rests on outages being "
        said += "rarer than the risk: when one comes, the target is missed"
        yield assumption("target-above-long-run", said + aside("risk"))


def _remarks(
    service: Service,
    is_about_terminals: bool,
    targets: Mapping[int | None, object],
    options: Mapping[str, Any],
) -> Iterator[Remark]:
    network, customers = service.study.network, service.customers_by_site
    yield from service.structure_remarks()
    if is_about_terminals and has_site_targets(network):
        said = "The sites' own targets (sla_target) are not used. Give " + option("source", "NAME")
        yield warning("site-targets-not-used", said + " to judge each site against its own.")
    served = (site for site, count in sorted(customers.items()) if count)
    if without := [network.nodes[site].id for site in served if site not in targets]:
        cause = (
            f"There is no sla_target for {counted(len(without), 'site')} ({some(without, 3)}), "
            "and so no figures. Fill it in, or give "
        )
        yield warning("site-without-target", cause + option("target") + " for all such sites.")
    devices = service.study.devices
    if devices and any(each.success < 1 for each in devices.standby.values()):
        only = "Here a standby link may fail to close only after a single fault, not after several."
        yield assumption("standby-after-one-fault", only)
    shape, period = _SPREADS[options["repair_shape"]], period_name(options["period"])
    hours = period_hours(options["period"])
    yield assumption("repair-shape", f"Repair times {shape} (" + option("repair_shape") + ").")
    length = f"A {period} is {hours:,g} hours, and may begin during a repair ("
    yield assumption("period", length + option("period") + ").")
    if options.get("require") is not None:
        percent = 100 * float(as_share(options["risk"]) or 0)
        rule = f" is met if the chance that a {period} falls below it is at most {percent:.6g}% ("
        yield assumption("required-at-risk", option("require") + rule + option("risk") + ").")
