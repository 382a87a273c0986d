"""The options that only one command uses. ``init`` takes them too, to write them down."""

from collections.abc import Iterable
from typing import Annotated, Any, TypedDict

from netnines.model.options import checks
from netnines.model.options.declaration import Option
from netnines.model.options.shared import TableSource

Headroom = Annotated[
    float | str | None,
    Option(
        "Find the largest growth that still reaches this availability.",
        "AVAILABILITY",
        checks.probability,
        typed_as=str,
    ),
]
Sizes = Annotated[bool, Option("Also give how often at least so many customers are cut off.")]
Top = Annotated[int, Option("Weak points to give too.", "N", checks.whole(0))]
ListPathSets = Annotated[bool, Option("List the minimal sets that meet the need.")]
MaxPathSets = Annotated[int, Option("Stop that list here.", "N", checks.whole(1))]
Title = Annotated[str | None, Option("The heading.", "TEXT", otherwise="the file's name")]
Shares = Annotated[
    bool, Option("Add each element's share of the downtime, as weakpoints gives it.")
]


class NewTableOptions(TypedDict, total=False):
    new_links: Annotated[
        Any, Option("The new network's further links, if they differ.", "FILE", typed_as=list[str])
    ]
    new_nodes: Annotated[
        TableSource | None, Option("The new network's nodes, if they differ.", "FILE")
    ]
    new_groups: Annotated[
        TableSource | None, Option("The new network's groups, if they differ.", "FILE")
    ]
    new_over: Annotated[
        Any, Option("The new network's layer below, if it differs.", "FILE", typed_as=str)
    ]


class LostLinkOptions(TypedDict, total=False):
    failed: Annotated[
        Iterable[object] | None, Option("The links that are lost.", "LINK", typed_as=list[str])
    ]
    fixed: Annotated[
        Iterable[object] | None,
        Option("The links that a spare has replaced.", "LINK", typed_as=list[str]),
    ]
