"""Rows that stand for several like links, each of which fails by itself."""

from dataclasses import replace

from netnines.model.errors import InputError
from netnines.model.names import made_distinct
from netnines.model.network import Link, Network

_COUNT = "parallel_links"
_MOST = 100


def with_parallel_links(network: Network) -> Network:
    """The copies follow all the first ones, which keep their ids. A count of 0 is out."""
    firsts: list[Link] = []
    copies: list[Link] = []
    for link in network.links:
        extra = dict(link.extra)
        count = extra.pop(_COUNT, 1)
        if count not in range(_MOST + 1):
            cause = f"link {link.id}: {_COUNT} is {count:g}, not a whole number up to {_MOST}"
            raise InputError(cause, "Give the number of links", network.file, link.line)
        if count == 0:
            extra["status"] = "out"
        firsts.append(replace(link, extra=tuple(extra.items())))
        copies += [firsts[-1]] * (int(count) - 1)
    ids = made_distinct((link.id for link in copies), (link.id for link in firsts))
    copies = [replace(link, id=name) for link, name in zip(copies, ids, strict=True)]
    return replace(network, links=(*firsts, *copies))
