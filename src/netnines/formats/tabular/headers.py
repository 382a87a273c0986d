"""Which of a table's columns holds which field."""

from collections.abc import Sequence
from typing import NamedTuple

from netnines.formats.tabular.mappings import require_fitting
from netnines.formats.tabular.settings import Settings
from netnines.formats.tabular.synonyms import best_end_pair, end_pairs, header_key, meanings
from netnines.formats.tabular.units import unit_in, years_spelled_out
from netnines.model.columns import COLUMNS, Kind


class Match(NamedTuple):
    """A column that holds a field. Rank 0 is the documented name, -1 one that the user gave."""

    rank: int
    position: int
    unit: float | None = None


Matches = dict[str, list[Match]]


def match_headers(
    kind: Kind, headers: Sequence[str], settings: Settings, with_ends: bool = True
) -> Matches:
    """The columns of each field that the headers name, the preferred one first."""
    keys = [header_key(header) for header in headers]
    found: Matches = {}
    for field, named in settings.named_headers(kind).items():
        declared = COLUMNS[kind][field]
        if named and (positions := _positions(named, headers, keys)):
            require_fitting(declared, named)
            found[field] = [Match(-1, at, unit_in(named, declared)) for at in positions]
    closed = {*found, *settings.skipped_fields(kind)}
    taken = {match.position for matches in found.values() for match in matches}
    keys = ["" if position in taken else key for position, key in enumerate(keys)]
    if kind == "demands" or (kind == "links" and with_ends):
        _match_ends(keys, found)
    known = meanings(kind)
    for position, key in enumerate(keys):
        if key.endswith("a") and key.startswith(("mtbf", "mttf")):
            key = header_key(years_spelled_out(headers[position]))
        if key in known and known[key][0] not in closed:
            field, rank, unit = known[key]
            found.setdefault(field, []).append(Match(rank, position, unit))
    return {field: sorted(matches) for field, matches in found.items()}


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
