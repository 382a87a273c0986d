"""New failure data for an element that has some already."""

from collections.abc import Set
from dataclasses import replace

from netnines.model.columns import RATE_COLUMNS
from netnines.model.errors import InputError
from netnines.model.failure import FailureData


def restated(
    old: FailureData | None, new: FailureData | None, given: Set[str]
) -> FailureData | None:
    """``new``, read from the columns ``given``, and all of ``old`` that it does not contradict.

    Any two of the availability, the failure rate and the repair time fix the third.
    """
    old, new = old or FailureData(), new or FailureData()
    has_chance, has_rate = new.availability is not None, new.failures_per_hour is not None
    # Where both were stated they gave the repair time, which can follow a change in either.
    both = old.unavailability and old.failures_per_hour and new.failures_per_hour != 0
    both = both and new.mttr_hours is None
    chance = old
    if given & {"availability", "unavailability"} or (has_rate and not both):
        chance = new
    rate = old.failures_per_hour
    if given & set(RATE_COLUMNS) or (has_chance and not both):
        rate = new.failures_per_hour
    repair = old.mttr_hours
    if "mttr_hours" in given or (has_chance and (has_rate or (new.unavailability and not repair))):
        repair = new.mttr_hours
    data = replace(chance, failures_per_hour=rate, mttr_hours=repair)
    if rate is not None and repair is not None:
        return FailureData(None, None, rate, repair)
    if data.unavailability and repair == 0:
        cause = "it is stated to be down at times, so its repair cannot take no time"
        raise InputError(cause, "Give availability=1, or a repair time above 0")
    return None if data == FailureData() else data
