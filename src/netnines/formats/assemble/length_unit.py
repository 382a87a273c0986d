"""The unit of lengths whose header names none, by the coordinates or the size of the Earth."""

import math
from statistics import median

from netnines.formats.tabular.raw import RawColumn, RawTable
from netnines.formats.tabular.sample import rough_number, sampled
from netnines.model.columns import HOW_OFTEN_COLUMNS
from netnines.model.earth import EARTH_RADIUS_KM, Place, great_circle_km
from netnines.model.remarks import warning
from netnines.model.text import Text, joined
from netnines.model.typed import as_number, as_text
from netnines.model.units import KM

_HALF_WAY_ROUND_KM = math.pi * EARTH_RADIUS_KM
_LONG_LINK_KM = 1000
_LEAST_DETOUR_IN_METRES = 300
_MOST_DETOUR_IN_MILES = 0.85
_MOST_DETOUR_IN_KM = 5
_MOST_ROWS = 200


def settle_length_unit(links: RawTable, nodes: RawTable | None) -> None:
    if not links.has("length_km"):
        return
    column = links.column("length_km")
    if column.unit is not None or column.row_units:
        return
    typed = [each for each in map(as_number, sampled(column.cells)) if each]
    lengths = [n for n in map(rough_number, sampled(column.cells)) if n]
    if not lengths or any(each.unit for each in typed):
        return
    detour = _detour(links, column, nodes)
    header = column.header
    taken = f"{header!r} names no unit, and was read as"

    def remedy(km: str = "length_kilometres") -> Text:
        fixes = (links.column_fix(name, header) for name in ("length_m", "length_miles", km))
        return ". Say its unit with " + joined(" or ", fixes) + "."

    if sign := _sign_of_metres(links, lengths, detour):
        links.columns["length_km"][0] = column._replace(unit=KM["m"])
        links.warn("guessed-length-unit", f"{taken} metres: {sign}" + remedy())
    elif detour is None and median(lengths) > _LONG_LINK_KM and _lengths_matter(links):
        said = f"{taken} km, but it may be in metres: a typical link has {median(lengths):,.0f}"
        links.warn("guessed-length-unit", said + remedy())
    elif detour is not None and 0.5 < detour < _MOST_DETOUR_IN_MILES and _lengths_matter(links):
        said = f"{taken} km, but it may be in miles: the links are shorter than the distance "
        links.warn("guessed-length-unit", said + "between their ends" + remedy())
    elif not _is_surely_km(links, detour):
        said = f"{taken} km, which no coordinates bear out: it may be in metres or miles"
        doubt = warning("guessed-length-unit", said + remedy("length_km"), links.file)
        if any(links.column(field).for_km for field in HOW_OFTEN_COLUMNS if links.has(field)):
            links.remarks.append(doubt)
        else:
            said = f"{header!r} names no unit; km was taken."
            links.assume("usual-unit", said, if_assumed={"failures-by-length": doubt})


def _sign_of_metres(links: RawTable, lengths: list[float], detour: float | None) -> str | None:
    if detour is not None and detour > _LEAST_DETOUR_IN_METRES:
        return f"in km, the links would be {detour:,.0f} times the distance between their ends"
    if "osmid" in links.unread_by_key():
        return "OpenStreetMap's tools give them so"
    if max(lengths) > _HALF_WAY_ROUND_KM and median(lengths) > _LONG_LINK_KM and detour is None:
        return f"{max(lengths):,.0f} km is more than half way round the Earth"
    return None


def _is_surely_km(links: RawTable, detour: float | None) -> bool:
    """By the user's word, PyPSA's rule, a column in a known unit, or the coordinates."""
    first, *others = links.columns["length_km"]
    if first.rank < 0 or links.tool == "PyPSA" or any(each.unit for each in others):
        return True
    return detour is not None and 0.5 < detour < _MOST_DETOUR_IN_KM


def _lengths_matter(links: RawTable) -> bool:
    stated = [links.column(field) for field in HOW_OFTEN_COLUMNS if links.has(field)]
    return not stated or any(column.for_km for column in stated)


def _detour(links: RawTable, column: RawColumn, nodes: RawTable | None) -> float | None:
    """The median ratio of a link's stated length to the km between its ends."""
    axes = _axes(nodes) if nodes and nodes.has("id") else None
    if not nodes or not axes:
        return None
    row_of = {as_text(name): row for row, name in enumerate(nodes.column("id").cells)}

    def place(end: str, row: int) -> Place | None:
        at = row_of.get(as_text(links.column(end).cells[row]))
        north, east = (None if at is None else rough_number(axis.cells[at]) for axis in axes)
        if north is None or east is None or abs(north) > 90 or abs(east) > 360:
            return None
        return north, east

    ratios = []
    for row in range(0, len(links), len(links) // _MOST_ROWS + 1):
        one, other = place("source", row), place("target", row)
        length = rough_number(column.cells[row])
        if one and other and length and (km := great_circle_km(one, other)):
            ratios.append(length / km)
    return median(ratios) if ratios else None


def _axes(nodes: RawTable) -> list[RawColumn] | None:
    """Latitude and longitude; or y and x, which PyPSA and OSMnx give in degrees."""
    if nodes.has("latitude") and nodes.has("longitude"):
        return [nodes.column("latitude"), nodes.column("longitude")]
    unread = nodes.unread_by_key()
    if "x" not in unread or "y" not in unread:
        return None
    # Whole numbers are a drawing's.
    numbers = [n for n in map(rough_number, sampled(unread["y"].cells)) if n is not None]
    is_drawn = all(n.is_integer() or abs(n) < 1 for n in numbers)
    return None if is_drawn else [unread["y"], unread["x"]]
