"""The options that a command shares with its section of the report."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Annotated, Any, TypedDict

from netnines.model.options import checks
from netnines.model.options.declaration import Option
from netnines.model.options.shared import Probability, TableSource, probability

Need = float | str | Decimal | Fraction
Needs = Need | Mapping[Any, Need] | Sequence[str]
Classes = Sequence[Mapping[str, Any] | str]

POLICIES = ("best", "sat", "highest-rate", "none")


class CutOptions(TypedDict, total=False):
    cuts: Annotated[int, Option("Likeliest minimal cuts to find.", "N", checks.whole(0), 10)]


class SourceOptions(TypedDict, total=False):
    source: Annotated[
        object, Option("The nodes that feed the sites; any will do.", "NAME", typed_as=list[str])
    ]
    from_source: Annotated[bool, Option("Over directed links a source must reach the site.")]


class CustomerOptions(SourceOptions, total=False):
    affecting: Annotated[
        float | str | None,
        Option(
            "Count only outages that cut off at least so many customers, such as 500 or 10%.",
            "N",
            checks.count_or_share,
            typed_as=str,
        ),
    ]


class NeedOptions(TypedDict, total=False):
    elements: Annotated[
        TableSource | None, Option("A table of routes' elements: id, failure data, needs.", "FILE")
    ]
    need: Annotated[
        Needs | None,
        Option(
            "The capacity needed, such as 1500 or 25%; for one demand, DEMAND=25%.",
            "AMOUNT",
            otherwise="every level",
            typed_as=list[str],
        ),
    ]
    demand: Annotated[str | None, Option("Study only this demand's routes.", "NAME")]


class RouteOptions(NeedOptions, total=False):
    classes: Annotated[
        Classes | None,
        Option(
            "Failure classes, each as id=gold,below=50%,target=1e-4.",
            "FIELDS",
            flags=("--class",),
            typed_as=list[str],
        ),
    ]


class CircuitOptions(TypedDict, total=False):
    circuits: Annotated[
        TableSource | None,
        Option("Circuits to protect: source, target; also id, amount, max_latency_ms.", "FILE"),
    ]
    max_latency_ms: Annotated[
        float | None,
        Option("For each path of a circuit with no limit of its own.", "MS", checks.not_negative),
    ]


class StandardOptions(TypedDict, total=False):
    subscribers: Annotated[
        Sequence[float] | None,
        Option(
            "Check the design standard for two areas of these sizes.",
            "N N",
            typed_as=tuple[float, float],
        ),
    ]
    erlangs: Annotated[float | None, Option("The traffic, for the standard.", "A")]
    spread_constant: Annotated[
        float | None, Option("The standard's divisor of the spread.", "M", otherwise="1")
    ]
    class_constants: Annotated[
        Sequence[float] | float | None,
        Option(
            "One for all the standard's classes, or one for each.",
            "C",
            otherwise="1",
            flags=("--class-constant",),
            typed_as=list[float],
        ),
    ]


class GoalOptions(TypedDict, total=False):
    budget: Annotated[
        float | None,
        Option("Pick the best design that costs no more.", "COST", checks.not_negative),
    ]
    target_availability: Annotated[
        Probability, probability("Pick the cheapest design that reaches it.")
    ]
    suggest: Annotated[
        int | None,
        Option("Propose so many candidates from coordinates and weak cuts.", "N", checks.whole(0)),
    ]
    search: Annotated[bool, Option("Search for the best designs, without trying to prove them.")]
    module: Annotated[
        str | Sequence[Any] | Mapping[Any, Any] | None,
        Option(
            "Capacity that a link can gain, and its cost, such as 100G=8000.",
            "CAPACITY=COST",
            checks.module,
            typed_as=str,
        ),
    ]
    reroute: Annotated[
        float | None,
        Option("Let a link move to other spans, for this cost.", "COST", checks.finite),
    ]


class SpareOptions(TypedDict, total=False):
    count: Annotated[int | None, Option("Spares, the fixed ones included.", "N", checks.whole(0))]
    policy: Annotated[
        str | None,
        Option(
            f"Where spares go: {', '.join(POLICIES)}.",
            "NAME",
            checks.one_of(POLICIES),
            otherwise=POLICIES[0],
        ),
    ]
    simulate: Annotated[
        int | None, Option("Play this many events to disconnection.", "RUNS", checks.whole(0))
    ]
    compare: Annotated[
        Sequence[str] | None,
        Option(
            "Other policies to play the same events.",
            "NAME",
            checks.each(checks.one_of(POLICIES)),
            typed_as=list[str],
        ),
    ]
