"""How far a figure could be out, in words that stand beside it."""

from netnines.model.failure import MINUTES_PER_YEAR
from netnines.results import wording
from netnines.results.measures import Measured
from netnines.results.plausible import Uncertain
from netnines.results.quantity import Quantity

_WORTH_SAYING, _WORTH_ROUNDING = 1.1, 1.5  # as factors, either way


def digits_of(result: Measured, usual: int) -> int:
    """Two, where the failure data leave even the first in doubt."""
    if not isinstance(result, Uncertain):
        return usual
    if result.plausible:
        down = result.plausible.unavailability
        return 2 if down.upper > _WORTH_ROUNDING * down.lower else usual
    return 2 if result._default_error >= _WORTH_ROUNDING else usual


def could_be(result: Measured) -> str:
    """The downtimes that are plausible, and why; empty if there is nothing to say."""
    if not isinstance(result, Uncertain):  # a row of a result may have the measures too
        return ""
    if result.plausible:
        minutes = result.plausible.downtime_minutes_per_year
        if minutes.lower == minutes.upper:
            return ""
        return f"{span(minutes)} a year (90% range, for how well the failure data are known)"
    if (factor := result._default_error) < _WORTH_SAYING:
        return ""
    up, down = result.availability, result.unavailability
    low = down.lower / (down.lower + up.upper * factor)
    high = down.upper / (down.upper + up.lower / factor)
    minutes = Quantity(down.value, low, high).scaled(MINUTES_PER_YEAR)
    return f"about {span(minutes)} a year, as it rests on default failure data"


def could_be_sentence(result: Measured) -> str:
    words = could_be(result)
    return words and f"The downtime could be {words}."


def change_span(minutes: Quantity) -> str:
    """The range of a change in downtime, which may lie on both sides of none."""
    if minutes.lower > 0 or minutes.upper < 0:
        return f"{span(abs(minutes))} {'more' if minutes.lower > 0 else 'less'}"
    less, more = (span(Quantity.exactly(abs(end))) for end in (minutes.lower, minutes.upper))
    return f"from {less} less to {more} more" if minutes.lower < minutes.upper else "none"


def span(minutes: Quantity) -> str:
    """Each end in the unit that suits it, since they may be far apart."""
    ends = (Quantity.exactly(end) for end in (minutes.lower, minutes.upper))
    low, high = (wording.minutes(end, 2) for end in ends)
    return low if low == high else f"{low} to {high}"
