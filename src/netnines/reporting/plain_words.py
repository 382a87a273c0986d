"""Options in plain words, for the report and the app, whose readers type no flags."""

from collections.abc import Collection, Mapping

from netnines.model.text import Mention, Text

_LABELS = {
    "add": "Draw a link",
    "affecting": "Smallest outage that counts",
    "circuits": "Table of circuits",
    "column": "What each column means",
    "credit": "Credits",
    "cut_km": "Km for one cut a year",
    "decimal": "Decimal mark",
    "demands": "Table of demands",
    "delivered": "Judge the share that arrives",
    "down": "Take down",
    "elements": "Table of the routes' elements",
    "encoding": "Text encoding",
    "failure_factor": "Multiply failures by",
    "from_source": "From the source",
    "groups": "Table of shared risks",
    "headroom": "Room to grow at availability",
    "include_planned": "Count planned links",
    "keep_twins": "Keep twin links",
    "largest_part": "Largest part only",
    "links": "More links",
    "load": "Load by hours",
    "log_from": "Log's first day",
    "log_to": "Log's last day",
    "max_latency_ms": "Latency limit (ms)",
    "module": "Modules on offer",
    "need": "Capacity needed",
    "node_availability": "Site availability",
    "node_unavailability": "Site unavailability",
    "nodes": "Table of sites",
    "outages": "Outage log",
    "over": "Layer below",
    "repair_factor": "Multiply repair times by",
    "repair_shape": "Repair times",
    "reroute": "Cost of moving a link",
    "risk": "Risk accepted",
    "routes": "Table of routes",
    "sheet": "Which sheet holds each table",
    "skip_bad_rows": "Leave out bad rows",
    "snap_metres": "Snap distance (m)",
    "suggest": "Links to suggest",
    "target": "SLA target",
    "target_availability": "Availability to reach",
    "trench_metres": "Trench distance (m)",
    "uncertainty": "Plausible range",
    "undirected": "Links are two-way",
}
_MEANINGS = {
    "source": "one end",
    "target": "the other end",
    "mtbf_hours": "hours between failures",
    "failures_per_year": "failures a year",
    "fit": "failures in FIT",
    "mttr_hours": "hours to repair",
    "length_km": "length in km",
    "shared_km": "km in shared trenches",
    "groups": "shared risks",
    "latency_ms": "latency in ms",
    "max_latency_ms": "latency limit in ms",
    "sla_target": "SLA target",
}
# A column's header may state another unit than its field's.
_WITHOUT_UNITS = {
    "mtbf_hours": "time between failures",
    "mttr_hours": "repair time",
    "length_km": "length",
}
# They stand for a value that only the user knows.
_PLACEHOLDERS = ("FILE", "HEADER", "ID", "N", "NAME")


def label(keyword: str) -> str:
    return _LABELS.get(keyword) or keyword.replace("_", " ").capitalize()


def meaning(column: str) -> str:
    """It may be named with its table, as in 'nodes.id'."""
    name = column.rpartition(".")[2]
    return _MEANINGS.get(name, name.replace("_", " "))


def meaning_without_unit(column: str) -> str:
    return _WITHOUT_UNITS.get(column.rpartition(".")[2]) or meaning(column)


def column_reading(column: str, header: str) -> str:
    """What is read, for one entry of the option ``column``."""
    what = meaning_without_unit(column)
    return f"“{header}” as {what}" if header else f"“Ignore the column for {what}”"


def _sheet_reading(entry: str) -> str:
    table, _, name = entry.partition("=")
    what = table.replace("nodes", "sites").replace("groups", "shared risks")
    what = what.replace("over.", "lower layer's ")
    return f"“{name}” as the {what}" if name else f"“No sheet holds the {what}”"


def in_words(keyword: str, value: object) -> str:
    """A spelling, like ``as_flag``.

    >>> in_words("snap_metres", 120), in_words("column", {"mttr_hours": "Restore (min)"})
    ('“Snap distance (m): 120”', '“Restore (min)” as repair time')
    """
    if keyword == "column" and isinstance(value, Mapping):
        if any(header in _PLACEHOLDERS for header in value.values()):
            return in_words(keyword, None)
        return " and ".join(column_reading(name, header) for name, header in value.items())
    if keyword == "sheet" and isinstance(value, list):
        return " and ".join(map(_sheet_reading, value))
    if value is None or value is True or value in _PLACEHOLDERS:
        return f"“{label(keyword)}”"
    values = value if isinstance(value, list | tuple) else [value]
    return f"“{label(keyword)}: {', '.join(map(str, values))}”"


def plain(text: Text) -> str:
    """An option that stands alone in brackets is only a pointer to a flag, so it is left out.

    >>> from netnines.model.text import option
    >>> plain("A is down (" + option("down") + "). Give " + option("repair_hours") + ".")
    'A is down. Give “Repair hours”.'
    """
    return Text(tuple(without_pointers(text))).spelled(in_words)


def without_pointers(text: Text, kept: Collection[str] = ()) -> list[str | Mention]:
    """The parts, less the options in brackets. Fixes stay, and so do the keywords ``kept``."""
    parts = list(text.parts)
    for at in range(1, len(parts) - 1):
        before, mention, after = parts[at - 1 : at + 2]
        if isinstance(before, str) and isinstance(mention, Mention) and isinstance(after, str):
            is_kept = mention.is_fix or any(keyword in kept for keyword in mention.keywords)
            if before.endswith(" (") and after.startswith(")") and not is_kept:
                parts[at - 1 : at + 2] = before[:-2], "", after[1:]
    return parts
