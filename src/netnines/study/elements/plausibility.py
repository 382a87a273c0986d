"""A check of the whole: figures that follow from a default, and that no real network has."""

import re
from collections.abc import Sequence
from dataclasses import replace

from netnines.model.bulk import column_of
from netnines.model.earth import Place, great_circle_km
from netnines.model.errors import InputError, counted
from netnines.model.failure import Failure
from netnines.model.network import Group, Link, Network, elements_in
from netnines.model.remarks import Remark, warning
from netnines.model.text import Text, option
from netnines.study.elements.failure_data import says_how_often
from netnines.study.elements.index import label_of
from netnines.study.elements.lengths import places

_A_MONTH_A_YEAR = 1 / 12
_USUAL_DETOUR = 1.5
_DATE = re.compile(r"(\d{4}([-/.])\d\d?\2\d\d?|\d\d?([-/.])\d\d?\3\d{4})([ T]|$)")


def check_defaults(
    network: Network, failures: Sequence[Failure], by_length: bool, remarks: list[Remark]
) -> None:
    """Warn of elements that a default takes down for months. ``failures`` are a System's."""
    if any(column_of(elements_in(network), "extra")):
        _check_error_factors(network)
    often = [at for at, failure in enumerate(failures) if failure.down > _A_MONTH_A_YEAR]
    if not often:
        return
    elements = elements_in(network)
    long, frequent, place = [], [], places(network)
    for at in often:
        element = elements[at]
        data = element.failure
        if not says_how_often(data):
            is_doubtful = by_length and isinstance(element, Link) and not _is_far(element, place)
            if is_doubtful or isinstance(element, Group):
                long.append(at)
        elif data and data.availability is None and data.mttr_hours is None:
            frequent.append(at)
    in_km = "that the lengths are in km and not metres, and " + option("cut_km")
    in_unit = Text.of("the unit of its MTBF or rate, or give mttr_hours")
    for found, cause, remedy in (
        (long, "its length", in_km),
        (frequent, "the default repair time", in_unit),
    ):
        if found:
            worst = max(found, key=lambda at: failures[at].down)
            element, days = elements[worst], 365 * failures[worst].down
            said = f"By {cause}, {label_of(element)} is down for {days:.0f} days a year"
            if len(found) > 1:
                said += f" (and {counted(len(found) - 1, 'other')} for over a month)"
            where = (network.file, element.line) if isinstance(element, Link) else (None, None)
            remarks.append(warning("down-for-months", f"{said}. Check " + remedy + ".", *where))


def _check_error_factors(network: Network) -> None:
    for element in elements_in(network):
        if element.extra and (factor := element.get("error_factor")) is not None and factor < 1:
            cause = f"{label_of(element)} has an error_factor of {factor:g}, which is below 1"
            remedy = "Give the 95th percentile of the rate over its median, such as 3"
            raise InputError(cause, remedy, network.file, getattr(element, "line", None))


def with_warning_of_dates(network: Network) -> Network:
    """A log's columns start and end are also names for the ends of links."""
    first = network.links[:20]
    if not first or not all(_DATE.match(link.source) for link in first):
        return network
    said = f"The links' ends are dates, such as {first[0].source!r}. If this is an outage log, "
    said += "give the network first, and the log with "
    dates = warning("ends-are-dates", said + option("outages", "FILE") + ".", network.file)
    return replace(network, remarks=(*network.remarks, dates))


def _is_far(link: Link, place: dict[str, Place]) -> bool:
    """Whether its ends bear out its length, as those of a cable across an ocean do."""
    if link.source not in place or link.target not in place:
        return False
    km = great_circle_km(place[link.source], place[link.target])
    return (link.length_km or 0) <= _USUAL_DETOUR * km
