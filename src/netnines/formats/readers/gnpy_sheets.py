"""GNPy's workbook: a row of its sheet Links is a two-way link, with data for each direction."""

from collections import Counter

from netnines.formats.assemble.build import Draft
from netnines.formats.assemble.directions import UNLIKE_LENGTHS, unlike_lengths
from netnines.formats.tabular.numbers import numbers
from netnines.formats.tabular.raw import RawColumn, RawTable
from netnines.formats.tabular.synonyms import header_key
from netnines.model.columns import COLUMNS
from netnines.model.errors import counted, some
from netnines.model.text import option
from netnines.model.typed import as_text

_DEFAULT_KM = 80.0


def is_from_gnpy(links: RawTable) -> bool:
    return bool(_unread(links, "lineicatt")) and links.has("length_km")


def settle_links(draft: Draft) -> None:
    links = draft.links
    ends = zip(*(end.cells for end in links.ends), strict=True)
    names = [f"{as_text(source)}-{as_text(target)}" for source, target in ends]
    draft.keys = [str(row) for row in range(len(links))]
    _settle_lengths(links, names)
    cables = zip(*(column.cells for column in _unread(links, "cableid")), strict=True)
    uses = Counter(name for row in cables for name in set(map(as_text, row)) if name)
    if shared := [repr(name) for name, count in uses.items() if count > 1]:
        links.warn(
            "shared-cable-id",
            f"Several links have the Cable id {some(shared)}, but were taken to fail alone. If "
            "they share a cable, give "
            + option("column", {"groups": "Cable id"})
            + " and a table of groups.",
        )


def settle_nodes(nodes: RawTable) -> None:
    types = [as_text(cell).upper() for column in _unread(nodes, "type") for cell in column.cells]
    if huts := types.count("ILA") + types.count("FUSED"):
        nodes.assume(
            "amplifier-sites",
            f"The nodes include {counted(huts, 'site')} with only an amplifier or a splice. To ask "
            "about the ROADMs alone, name them with " + option("terminals") + ".",
        )


def _unread(table: RawTable, key: str) -> list[RawColumn]:
    return [column for column in table.unread if header_key(column.header) == key]


def _settle_lengths(links: RawTable, names: list[str]) -> None:
    """The way back is as long as the way out, unless it has a length of its own."""
    ways = []
    for column in links.columns["length_km"][:2]:
        links.columns["length_km"] = [column]
        ways.append(numbers(links, COLUMNS["links"]["length_km"]))
    out = [_DEFAULT_KM if km is None else km for km in ways[0]]
    both = [(km, km if back is None else back) for km, back in zip(out, ways[-1], strict=True)]
    links.columns["length_km"] = [RawColumn("length_km", [*map(max, both)], unit=1.0)]
    if bare := [name for name, km in zip(names, ways[0], strict=True) if km is None]:
        links.warn(
            "gnpy-default-length",
            f"No distance is given for {some(bare, 3)}, so {_DEFAULT_KM:g} km was taken, as GNPy "
            "does. Fill it in.",
            ways[0].index(None),
        )
    pairs = zip(names, both, strict=True)
    if unlike := [name for name, km in pairs if max(km) > UNLIKE_LENGTHS * min(km)]:
        links.remarks.append(unlike_lengths(unlike, links.file))
