"""The options that most commands take."""

import os
import threading
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import IO, Annotated, Any, TypedDict

from netnines.model.budget import DEFAULT_NEGLIGIBLE, DEFAULT_TOLERANCE
from netnines.model.options import checks
from netnines.model.options.declaration import Option
from netnines.model.options.outages import LogOptions, LogPeriodOptions
from netnines.model.options.what_if import WhatIfOptions

DEFAULT_CUT_KM = 450.0
DEFAULT_REPAIR_HOURS = 24.0
DEFAULT_SWITCH_HOURS = 1.0
DEFAULT_MOMENTARY_MINUTES = 5.0
DEFAULT_SNAP_METRES = 50.0
DEFAULT_TIME_LIMIT = 60.0

FilePath = str | os.PathLike[str]
TableSource = FilePath | IO[Any] | Iterable[Any]
"""A path, an open file, a DataFrame or a list of dicts."""
ColumnNames = Mapping[str, str] | Iterable[str] | None
Probability = float | str | None
"""Text keeps all its digits, and allows '99.9%'."""


def probability(help: str, metavar: str = "P", **more: Any) -> Option:
    return Option(help, metavar, checks.probability, typed_as=str, **more)


class ReadingOptions(LogOptions, total=False):
    """How the files are read."""

    links: Annotated[
        Any,
        Option(
            "More links of the same network: another table, or another layer of a map.",
            "FILE",
            typed_as=list[str],
        ),
    ]
    nodes: Annotated[
        TableSource | None,
        Option("A table of nodes: id, failure data, coordinates, groups.", "FILE"),
    ]
    groups: Annotated[
        TableSource | None, Option("A table of shared-risk groups: id and failure data.", "FILE")
    ]
    over: Annotated[
        Any,
        Option(
            "The layer below (fibre, ducts), as a network. Its links and failing nodes become "
            "shared risks of the links that ride them.",
            "FILE",
            typed_as=str,
        ),
    ]
    layer: Annotated[
        str | None,
        Option("The layer of a Net2Plan design to study.", "NAME", otherwise="its default layer"),
    ]
    column: Annotated[
        ColumnNames,
        Option(
            "Name a column, with its table and unit if need be: length_m=Distance, nodes.id=Code.",
            "NAME=HEADER",
            typed_as=list[str],
        ),
    ]
    sheet: Annotated[
        Mapping[str, str | Sequence[str]] | Iterable[str] | None,
        Option(
            "Name the sheet, layer, section or JSON list that holds a table: nodes=Sites.",
            "TABLE=NAME",
            typed_as=list[str],
        ),
    ]
    skip_bad_rows: Annotated[bool, Option("Leave out rows that cannot be read, with a warning.")]
    format: Annotated[str | None, Option("The file's format, where it cannot be told.", "NAME")]
    encoding: Annotated[
        str | None, Option("The text encoding, such as cp932, where it cannot be told.", "NAME")
    ]
    decimal: Annotated[
        str | None, Option("The decimal mark, '.' or ',', where it cannot be told.", "MARK")
    ]
    keep_twins: Annotated[
        bool, Option("Keep both of a link that is listed once in each direction.")
    ]
    snap_metres: Annotated[
        float | None,
        Option(
            "On a map, ends and points within this distance are one site.",
            "METRES",
            checks.finite,
            otherwise=f"{DEFAULT_SNAP_METRES:g}",
        ),
    ]
    trench_metres: Annotated[
        float | None,
        Option(
            "On a map, links that run within this distance of each other share a risk there.",
            "METRES",
            checks.finite,
            otherwise="off",
        ),
    ]
    edits: Annotated[
        Sequence[Mapping[str, Any]] | None,
        Option("Edits of what was read, in order, as in a study.", flags=()),
    ]


class DataOptions(LogPeriodOptions, WhatIfOptions, total=False):
    """What fills in or changes the network's own data. Given to ``read``, they stay with it."""

    link_availability: Annotated[
        Probability,
        probability("For links with no failure data of their own.", excludes="link_unavailability"),
    ]
    link_unavailability: Annotated[
        Probability, probability("For links with no failure data of their own.", "Q")
    ]
    node_availability: Annotated[
        Probability,
        probability(
            "For nodes with no failure data.", otherwise="1", excludes="node_unavailability"
        ),
    ]
    node_unavailability: Annotated[
        Probability, probability("For nodes with no failure data.", "Q", otherwise="0")
    ]
    cut_km: Annotated[
        float | None,
        Option(
            "Length of link that is cut once a year.",
            "KM",
            checks.positive,
            otherwise=f"{DEFAULT_CUT_KM:g}",
        ),
    ]
    repair_hours: Annotated[
        float | None,
        Option(
            "Where mttr_hours is not given.",
            "HOURS",
            checks.positive,
            otherwise=f"{DEFAULT_REPAIR_HOURS:g}",
        ),
    ]
    switch_hours: Annotated[
        float | None,
        Option(
            "For disconnectors and standby links with no switch_hours of their own.",
            "HOURS",
            checks.finite,
            otherwise=f"{DEFAULT_SWITCH_HOURS:g}",
        ),
    ]
    momentary_minutes: Annotated[
        float | None,
        Option(
            "An interruption that switching ends this soon is no outage.",
            "MINUTES",
            checks.finite,
            otherwise=f"{DEFAULT_MOMENTARY_MINUTES:g}",
        ),
    ]
    undirected: Annotated[bool, Option("Ignore the links' directions.")]
    include_planned: Annotated[bool, Option("Count planned links and nodes as built.")]
    largest_part: Annotated[bool, Option("Keep only the largest connected part.")]


class NetworkOptions(DataOptions, ReadingOptions, total=False):
    """The options of whatever reads a network."""

    scenario: Annotated[str | None, Option("Apply this scenario of the study.", "NAME")]
    strict: Annotated[bool, Option("Treat a warning as an error.")]
    accept: Annotated[
        Sequence[str] | str | None,
        Option(
            "A warning that you have seen, by its code: it becomes an assumption.",
            "CODE",
            checks.each(checks.warning_code),
            typed_as=list[str],
        ),
    ]


class PerfectTerminalOption(TypedDict, total=False):
    perfect_terminals: Annotated[bool, Option("Terminals never fail themselves.")]


class TerminalOptions(PerfectTerminalOption, total=False):
    """Which nodes must be up and connected."""

    terminals: Annotated[
        Sequence[object] | None,
        Option(
            "The nodes that must be up and connected. With directed links the first must reach "
            "the others.",
            "NAME",
            otherwise="all",
            flags=("--terminal", "-t"),
            typed_as=list[str],
        ),
    ]


class LimitOptions(TypedDict, total=False):
    """When to stop."""

    tolerance: Annotated[
        float | None,
        Option("Relative width to stop at; 0 for exact.", "X", checks.finite, DEFAULT_TOLERANCE),
    ]
    negligible: Annotated[
        float | None, Option("Absolute width to stop at.", "X", checks.finite, DEFAULT_NEGLIGIBLE)
    ]
    time_limit: Annotated[
        float | None,
        Option(
            "Give the best answer by then, in seconds.",
            "SECONDS",
            checks.seconds,
            DEFAULT_TIME_LIMIT,
        ),
    ]
    memory_limit: Annotated[
        str | int | None,
        Option("Such as 500M or 4G.", "SIZE", checks.size, otherwise="half the machine's"),
    ]
    threads: Annotated[
        int | None, Option("Threads to use.", "N", checks.whole(1), otherwise="all cores")
    ]
    seed: Annotated[int | None, Option("Seed of the random choices.", "N", checks.whole(0), 0)]
    progress: Annotated[
        Callable[[str], None] | None,
        Option("Called now and then with a line about the work.", check=checks.function, flags=()),
    ]
    cancel: Annotated[
        threading.Event | None,
        Option("Set it to get the best answer so far at once.", check=checks.event, flags=()),
    ]


class Options(TerminalOptions, NetworkOptions, LimitOptions, total=False):
    """The options of a question about a network's terminals."""


class ClusterOptions(Options, total=False):
    """The same, where the work can go to many machines."""

    cluster: Annotated[str | None, Option("A Dask scheduler, or 'local' to start one.", "ADDRESS")]


class NetworkAndLimitOptions(NetworkOptions, LimitOptions, total=False):
    """The options of a question that has no terminals."""
