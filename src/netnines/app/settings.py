"""The options that the page may set. None of them names a file."""

from collections.abc import Iterator, Mapping
from typing import Any, get_args, get_origin

import netnines
from netnines.app.cells import ungrouped
from netnines.app.tables import ROLES
from netnines.model.errors import InputError
from netnines.model.options.declaration import Option, checked, declared
from netnines.reporting.plain_words import label

SLA_TARGET = "99.9%"
FORMS = {
    "what-if": ("failure_factor", "repair_factor"),
    "question": ("affecting", "from_source", "perfect_terminals", "uncertainty", "tolerance"),
    "data": (
        *("link_availability", "link_unavailability", "node_availability", "node_unavailability"),
        *("cut_km", "repair_hours", "switch_hours"),
        *("include_planned", "undirected", "largest_part"),
    ),
    "reading": (
        *("snap_metres", "trench_metres", "keep_twins", "skip_bad_rows", "layer"),
        *("format", "encoding", "decimal"),
    ),
    "traffic": ("routing", "growth", "link_capacity", "load", "headroom", "delivered"),
    "routes": ("need", "demand"),
    "sla": ("target", "period", "risk", "repair_shape", "credit"),
    "design": ("budget", "target_availability", "suggest", "module", "reroute"),
    "protect": ("max_latency_ms",),
    "fit": ("log_from", "log_to", "date_order", "time_zone"),
}
TABLES = tuple(ROLES)
_TYPED = {keyword for form in FORMS.values() for keyword in form}
FIXABLE = {*_TYPED, "column", "sheet", "service", "source", "terminals"}
"""What the button of a fix may set."""
CONTROLS = {*FIXABLE, *TABLES}
_CHOICES = {
    "routing": ("shortest", "optimal"),
    "period": ("month", "week", "quarter", "year"),
    "repair_shape": ("exponential", "lognormal", "fixed"),
}
_DEFAULTS = {"failure_factor": "1", "repair_factor": "1", "target": SLA_TARGET}
_EXAMPLES = {"load": "1=8 0.5=16", "module": "100G=5000", "headroom": "99.9%"}
_DEFAULTS |= {keyword: f"such as {example}" for keyword, example in _EXAMPLES.items()}


def _function_with(keyword: str) -> Any:
    """The report has the options of every view, but for one."""
    return netnines.traffic if keyword == "headroom" else netnines.report


def _option(keyword: str) -> Option | None:
    return declared(_function_with(keyword)).get(keyword)


def check(keywords: Mapping[str, Any]) -> None:
    for keyword, value in keywords.items():
        checked({keyword: value}, _function_with(keyword))


def _kind(option: Option) -> Any:
    return option.typed_as or (*get_args(option.annotation), option.annotation)[0]


def setting(keyword: str, typed: str) -> Any:
    """The value that was typed, as the command would take it. None stands for the default."""
    option = _option(keyword) if keyword in _TYPED else None
    if option is None:
        raise InputError(f"{keyword[:80]!r} is not a setting", "Reload the page")
    if not (typed := ungrouped(typed.strip())):
        return None
    kind = _kind(option)
    try:
        value = typed.replace(",", " ").split() if get_origin(kind) is list else kind(typed)
    except ValueError:
        remedy = "Give a whole number" if kind is int else "Give a number, such as 2.5"
        raise InputError(f"{label(keyword)} is {typed[:80]!r}", remedy) from None
    check({keyword: value})
    return value


def fields(form: str, values: Mapping[str, Any]) -> Iterator[dict[str, Any]]:
    for keyword in FORMS[form]:
        if option := _option(keyword):
            value = values.get(keyword)
            yield {
                "keyword": keyword,
                "label": label(keyword),
                "help": option.help,
                "is_switch": _kind(option) is bool,
                "choices": _CHOICES.get(keyword),
                "default": _shown(option.default) or _DEFAULTS.get(keyword, option.otherwise or ""),
                "value": _shown(value),
            }


def _shown(value: object) -> str:
    if isinstance(value, Mapping):
        return " ".join(f"{_shown(key)}={_shown(each)}" for key, each in value.items())
    if isinstance(value, list):
        return " ".join(map(str, value))
    if value is None or value is False:
        return ""
    return f"{value:.15g}" if isinstance(value, float) else str(value)
