"""What each element's failure data rest on: a log, a default, or a stated error factor."""

from netnines.model.doubt import DEFAULT_RATE, DEFAULT_REPAIR, Doubt, Doubts, Factor, Term
from netnines.model.failure import Failure, FailureData
from netnines.model.network import Element, Extra, elements_in
from netnines.model.system import Study
from netnines.study.elements.failure_data import says_how_often
from netnines.study.elements.index import label_of

_ABOUT_FAILURE_DATA = ("battery_hours", "error_factor", "class", "in_service_since")
_NO_DATA = FailureData()
_BY_LENGTH = Term(DEFAULT_RATE, rate=1)
_WITH_A_RATE = Term(DEFAULT_REPAIR, repair=1)
_WITH_A_PROBABILITY = Term(DEFAULT_REPAIR, rate=-1, repair=1)  # which stays as it is stated


def doubts_of(study: Study) -> Doubts:
    """For the elements that can fail, and whose data are not taken as sure."""
    found: dict[tuple[str, str], Doubt] = {}
    for element, failure in zip(elements_in(study.network), study.system.failures, strict=True):
        if failure.up and failure.down:
            doubt = study.learnt.doubt(element) if study.learnt else None
            if doubt is None:
                doubt = _stated_doubt(element, failure, study.has_link_default)
            if doubt:
                found[element.table, element.id] = doubt
    return found


def for_a_group(element: Element) -> Extra:
    """The columns that a span or a site keeps when it becomes a group of the links above."""
    return tuple(pair for pair in element.extra if pair[0] in _ABOUT_FAILURE_DATA)


def _stated_doubt(element: Element, failure: Failure, has_link_default: bool) -> Doubt:
    data, terms = element.failure or _NO_DATA, []
    takes_default = element.table == "nodes" or (element.table == "links" and has_link_default)
    is_by_length = not says_how_often(data) and not takes_default
    if error_factor := element.get("error_factor") if element.extra else None:
        if error_factor != 1:
            name = f"the failure rate of {label_of(element)}"
            terms.append(Term(Factor.of_error(name, error_factor), rate=1))
    elif is_by_length:
        terms.append(_BY_LENGTH)
    tells_repair = data.mttr_hours is not None or None not in (
        data.availability,
        data.failures_per_hour,
    )
    if failure.rate is not None and not tells_repair:
        has_rate = is_by_length or data.failures_per_hour is not None
        terms.append(_WITH_A_RATE if has_rate else _WITH_A_PROBABILITY)
    return tuple(terms)
