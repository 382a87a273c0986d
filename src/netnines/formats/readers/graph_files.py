"""What the readers of GML, GraphML, GEXF and Pajek have in common."""

from typing import TypeVar

from netnines.model.columns import Kind
from netnines.model.errors import InputError
from netnines.model.remarks import Remark, warning

KIND_OF_TAG: dict[str, Kind] = {"node": "nodes", "edge": "links"}
_Graph = TypeVar("_Graph")


def only_graph(found: list[_Graph], file: str) -> _Graph:
    if len(found) != 1:
        cause = f"the file holds {len(found) or 'no'} graphs"
        raise InputError(cause, "Save the network alone in its file", file)
    return found[0]


def changes_over_time(file: str | None, line: int) -> Remark:
    said = "The network changes over time, but all its nodes and links were counted at once."
    return warning("changes-over-time", f"{said} Save it as it is at one moment.", file, line)
