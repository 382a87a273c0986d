"""The public function."""

from dataclasses import fields
from typing import Any, Unpack

from netnines.measures.analyze import analysis_of
from netnines.measures.fit.check import checked
from netnines.measures.fit.tables import cause_rows, element_rows, storm_rows, together_rows
from netnines.measures.uncertainty.function import with_uncertainty
from netnines.model.errors import InputError
from netnines.model.options.declaration import public
from netnines.model.options.limits import start_budget
from netnines.model.options.outages import UncertaintyOption
from netnines.model.options.services import ServiceOptions
from netnines.model.options.shared import ClusterOptions
from netnines.model.outages import DAY, spelled
from netnines.model.text import option
from netnines.results.fit import Fit, Tickets
from netnines.results.plausible import SixMeasures
from netnines.services.choice import read_inputs, service_for
from netnines.study.outages.learn import Learnt
from netnines.study.outages.storms import storm_days


class _Options(UncertaintyOption, ServiceOptions, ClusterOptions):
    pass


@public
def fit(network: Any, **options: Unpack[_Options]) -> Fit:
    """Failure rates and repair times from the log in ``outages``, and a check of the model.

    Elements of one class inform each other, so one with no outage is not perfect. Sets that fail
    together become shared risks. ``observed`` is what the log cost the service, and ``predicted``
    what the model gives. Apart from that prediction, the time is about linear in the log.

    >>> import networkx as nx
    >>> log = [{"element": "a-b", "start": "2023-05-01 12:00", "duration_hours": 6}]
    >>> result = fit(nx.path_graph("abc"), outages=log, log_from="2023-01-01", log_to="2023-12-31")
    >>> round(result.observed.downtime_minutes_per_year), [x.outages for x in result.elements]
    (360, [1, 0])
    """
    network, asked = read_inputs(network, options, "fit")
    if network.log is None:
        remedy = "Give " + option("outages", "FILE") + ": a table of element, start and end"
        raise InputError("fit needs an outage log", remedy, code="missing-input")
    with start_budget(options) as budget:
        service = service_for(network, asked, counts_devices=True)
        learnt = service.study.learnt
        assert isinstance(learnt, Learnt)
        history, watch = learnt.history, learnt.history.watch
        storms = storm_days(history.evidence.start, watch.start, watch.end)
        model = analysis_of(service, budget.share(0.4))
        check, remarks = checked(service, learnt, model, storms, budget.share(0.6))
        model = with_uncertainty(model, service, options, budget)
        return Fit(
            **service.fields,
            log_from=spelled(watch.start),
            log_to=spelled(watch.end if watch.end % DAY else watch.end - DAY),
            tickets=Tickets(*watch.tally),
            elements=element_rows(learnt),
            together=together_rows(history),
            predicted=SixMeasures(*(getattr(model, each.name) for each in fields(SixMeasures))),
            customer_minutes_per_year=model.customer_minutes_per_year,
            plausible=model.plausible,
            uncertain_inputs=model.uncertain_inputs,
            **check,
            storm_days=storm_rows(history, storms),
            causes=cause_rows(network.log, watch),
            guarantee=model.guarantee,
            **budget.outcome(model.converged and check["observed"] is not None, model.stopped_by),
            remarks=[*model.remarks, *remarks],
        )
