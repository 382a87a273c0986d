"""Which of a table's columns holds which field."""

from collections.abc import Collection, Sequence
from typing import Any, NamedTuple

from netnines.formats.profiles import profile
from netnines.formats.tabular.mappings import require_fitting
from netnines.formats.tabular.naming import Named, named_columns
from netnines.formats.tabular.settings import Settings
from netnines.formats.tabular.synonyms import best_end_pair, end_pairs, header_key, meanings
from netnines.formats.tabular.units import unit_in, years_spelled_out
from netnines.model.columns import COLUMNS, Kind


class Match(NamedTuple):
    """A column that holds a field. Rank 0 is the documented name, -1 one that the user gave."""

    rank: int
    position: int
    unit: float | None = None
    km: float | None = None
    """The length that the figures are for, where an option says so."""


Matches = dict[str, list[Match]]


def match_headers(
    kind: Kind, headers: Sequence[str], settings: Settings, with_ends: bool = True
) -> Matches:
    """The columns of each field that the headers name, the preferred one first."""
    keys = [header_key(header) for header in headers]
    found: Matches = {}
    for field, header in settings.named_headers(kind).items():
        if header and (positions := _positions(header, headers, keys)):
            declared = COLUMNS[kind][field]
            _, unit, km = settings.named_column(kind, field) or Named(header)
            if unit is None:  # a unit in the option overrules the header
                require_fitting(declared, header)
            found[field] = [
                Match(-1, at, unit or unit_in(header, declared), km) for at in positions
            ]
    for field, named in named_columns(tool_of(kind, keys).get("columns")).items():
        if field not in found and settings.named_header(kind, field) is None:
            taken = {match.position for matches in found.values() for match in matches}
            if free := {*_positions(named.header, headers, keys)} - taken:
                found[field] = [Match(0, min(free), named.unit)]
    closed = {*found, *settings.skipped_fields(kind)}
    taken = {match.position for matches in found.values() for match in matches}
    keys = ["" if position in taken else key for position, key in enumerate(keys)]
    if kind in ("demands", "circuits") or (kind == "links" and with_ends):
        _match_ends(keys, found)
    known = meanings(kind)
    for position, key in enumerate(keys):
        if key.endswith("a") and key.startswith(("mtbf", "mttf")):
            key = header_key(years_spelled_out(headers[position]))
        if "." in headers[position] and key and key not in known:
            inner = header_key(headers[position].rpartition(".")[2])
            if known.get(inner, ("",))[0] in ("latitude", "longitude"):  # as in 'location.lat'
                key = inner
        if key in known and known[key][0] not in closed:
            field, rank, unit = known[key]
            found.setdefault(field, []).append(Match(rank, position, unit))
    return {field: sorted(matches) for field, matches in found.items()}


def tool_of(kind: Kind, keys: Collection[str]) -> dict[str, Any]:
    """The profile of the tool that wrote a table with these keys; empty if we know none."""
    tools = (each for each in profile("tables")["tables"] if each["kind"] == kind)
    return next((each for each in tools if all(sign in keys for sign in each["signs"])), {})


def _positions(named: str, headers: Sequence[str], keys: Sequence[str]) -> list[int]:
    exact = [position for position, header in enumerate(headers) if header.strip() == named]
    wanted = header_key(named)
    return exact or [position for position, key in enumerate(keys) if key and key == wanted]


def _match_ends(keys: list[str], found: Matches) -> None:
    """Ends go in pairs, so that 'Source' beside 'From' and 'To' is a note on provenance."""
    sources = end_pairs() if "source" in found else keys
    if pair := best_end_pair(sources, None if "target" in found else set(keys)):
        rank, source, target = pair
        for field, name in (("source", source), ("target", target)):
            matches = [Match(rank, position) for position, key in enumerate(keys) if key == name]
            found.setdefault(field, matches)
