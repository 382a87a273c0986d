"""How far the default failure data may put a figure out, from what is known already."""

import math

from netnines.model.bulk import column_of
from netnines.model.doubt import DEFAULT_RATE, DEFAULT_REPAIR, Z_95
from netnines.model.network import elements_in
from netnines.results.answer import Answer
from netnines.services.service import Service
from netnines.study.elements.doubts import doubts_of

_DEFAULTS = {"failures-by-length", "default-repair-time"}


def default_error(service: Service, answer: Answer) -> float:
    """The factor on the odds of being down, to first order, that holds them with 90% probability.

    The odds go with a power of each default: 1 on a spur, 2 on a ring, less where data are stated.
    """
    study, up, down = service.study, answer.availability.value, answer.unavailability.value
    if not (up and down) or _DEFAULTS.isdisjoint(each.code for each in study.remarks):
        return 1.0
    elements = elements_in(study.network)
    has_data = any(column_of(elements, "failure")) or any(column_of(elements, "extra"))
    nodes = study.system.failures[study.system.link_count : study.system.first_group]
    if has_data or study.has_link_default or any(column_of(nodes, "down")):
        powers = _powers(service, answer)
    else:
        powers = [_usual_cut_size(service, answer) * down] * 2
    spreads = DEFAULT_RATE.spread * powers[0], DEFAULT_REPAIR.spread * powers[1]
    return math.exp(min(Z_95 * math.hypot(*spreads) / (up * down), 20))


def _powers(service: Service, answer: Answer) -> list[float]:
    """For each default, what the unavailability grows by as its logarithm does."""
    doubts, failures, powers = doubts_of(service.study), service.failures, [0.0, 0.0]
    all_down = sum(column_of(failures, "down")) or 1.0
    even = _usual_cut_size(service, answer) * answer.unavailability.value / all_down
    birnbaum = column_of(answer.birnbaum, "value") if answer.birnbaum else [even] * len(failures)
    for element, (name, failure) in enumerate(zip(service.ids, failures, strict=True)):
        for factor, rate, repair in doubts.get((service.kind(element) + "s", name), ()):
            if factor in (DEFAULT_RATE, DEFAULT_REPAIR):
                growth = birnbaum[element] * failure.up * failure.down
                powers[factor == DEFAULT_REPAIR] += growth * (rate + repair)
    return powers


def _usual_cut_size(service: Service, answer: Answer) -> float:
    """An outage of two elements ends twice as soon as one repair does."""
    if not (frequency := answer.outages_per_hour) or not frequency.value:
        return 1.0
    failing = [each for each in service.failures if each.rate and each.up]
    repair_hours = sum(x.down for x in failing) / (sum(x.up * (x.rate or 0) for x in failing) or 1)
    return repair_hours * frequency.value / answer.unavailability.value
