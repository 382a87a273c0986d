"""The options for an outage log, and for how sure a figure is."""

from typing import Annotated, Any, TypedDict

from netnines.model.options import checks
from netnines.model.options.declaration import Option

DATE_ORDERS = ("dmy", "mdy", "ymd")


def _time_zone(keyword: str, value: object) -> str:
    from zoneinfo import ZoneInfo

    try:
        return ZoneInfo(str(value)).key
    except (KeyError, ValueError, OSError):
        raise checks.refused(keyword, value, "Give a name such as UTC or Europe/Paris") from None


class LogOptions(TypedDict, total=False):
    """How an outage log is read."""

    outages: Annotated[
        Any,
        Option(
            "An outage log (element, start, end), from which failure data are learnt.",
            "FILE",
            typed_as=str,
        ),
    ]
    date_order: Annotated[
        str | None,
        Option(
            f"Of the log's dates, where it cannot be told: {', '.join(DATE_ORDERS)}.",
            "ORDER",
            checks.one_of(DATE_ORDERS),
        ),
    ]
    time_zone: Annotated[
        str | None,
        Option("Of the log's times that name none, as Europe/Paris.", "ZONE", _time_zone),
    ]


class LogPeriodOptions(TypedDict, total=False):
    log_from: Annotated[
        Any,
        Option(
            "The log's first day.", "DATE", otherwise="its first unplanned outage", typed_as=str
        ),
    ]
    log_to: Annotated[
        Any,
        Option("The log's last day.", "DATE", otherwise="its last unplanned outage", typed_as=str),
    ]


class UncertaintyOption(TypedDict, total=False):
    uncertainty: Annotated[
        bool | None,
        Option(
            "Give 90% ranges, for how well the failure data are known.",
            otherwise="with an outage log",
            flags=("--uncertainty/--no-uncertainty",),
        ),
    ]
